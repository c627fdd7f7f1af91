package tune

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// A landscape stands in for the solver, so that a test knows the true cost of
// every candidate. It keeps the batches that it was given.
type landscape struct {
	cost    func(study.Job) float64
	batches [][]study.Job
	// slowness is how many times its budget a timed run takes, on the fake clock of synctest.
	slowness float64
}

func (l *landscape) run(ctx context.Context, jobs []study.Job) ([]study.Outcome, error) {
	l.batches = append(l.batches, jobs)
	outcomes := make([]study.Outcome, len(jobs))
	for i, job := range jobs {
		took := time.Duration(l.slowness * float64(job.Budget.Time))
		if took > 0 {
			select {
			case <-time.After(took):
			case <-ctx.Done():
			}
		}
		if ctx.Err() != nil {
			return outcomes, ctx.Err()
		}
		outcomes[i] = study.Outcome{Cost: l.cost(job), Took: took, Report: cmcs.Report{Stop: cmcs.StopWork, Work: job.Budget.Work}}
	}
	return outcomes, nil
}

func (l *landscape) search(t *testing.T, plan Plan) *Result {
	t.Helper()
	s, err := newSetup(plan, 1)
	if err != nil {
		t.Fatal(err)
	}
	result, err := newSearch(s, l.run, &reporter{}).conduct(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// noise is in [0, 1), and the same whenever a job is repeated.
func noise(job study.Job) float64 {
	var config uint64
	_, _ = fmt.Sscanf(digest(fmt.Sprint(job.Config))[:16], "%x", &config)
	return rand.New(rand.NewPCG(job.Seed, config)).Float64()
}

// lacking counts the names that a chain does not use.
func lacking(chain cmcs.Chain, names ...string) (count float64) {
	for _, name := range names {
		if !slices.Contains(chain.Components, name) {
			count++
		}
	}
	return count
}

var (
	planted      = []string{ap3cmcs.BestSwap, ap3cmcs.Hungarian2, ap3cmcs.WorstSwap}
	plantedLater = []string{ap3cmcs.MinDimensionHungarian, ap3cmcs.RandomSwap, ap3cmcs.ShuffleThree}
)

// plantedCost is lowest with planted in the first phase and plantedLater in a second.
func plantedCost(job study.Job) float64 {
	cost := 100 + 5*lacking(job.Config.Phases[0], planted...) + 4*noise(job)
	if len(job.Config.Phases) == 2 {
		cost += 3 * lacking(job.Config.Phases[1], plantedLater...)
	}
	return cost
}
