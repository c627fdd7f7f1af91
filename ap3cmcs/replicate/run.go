// Package replicate repeats the configuration search for each arm of an experiment,
// tests every winner, and compares the arms.
//
// One search of each strategy cannot tell which strategy is better, as searches
// differ among themselves. So here both the searches and the test instances are the
// sample. Make [Arms], put them in a [Plan], and [Run] it.
package replicate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/activity"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

// A wave is the searches that run side by side: whole seeds of every arm, and about
// this many. A cluster needs the larger batches, and a laptop the memory.
const localWave, clusterWave = 32, 256

// Run makes a plan's searches and tests. Runs are stored, so the same call resumes.
//
// Cancelling ctx is no error: the results are then marked as interrupted, and hold
// the seeds that every arm has finished.
func Run(ctx context.Context, plan Plan, options study.Options) (*Results, error) {
	plan, err := plan.resolved()
	if err != nil {
		return nil, err
	}
	options.Progress = activity.OrWatcher(options.Progress)
	e := experiment{Plan: plan, options: options, results: newResults(plan)}
	size := localWave
	if options.Slurm != nil {
		size = clusterWave
	}
	seeds := make([]uint64, plan.Searches)
	for i := range seeds {
		seeds[i] = plan.FirstSeed + uint64(i)
	}
	for wave := range slices.Chunk(seeds, max(1, size/len(plan.Arms))) {
		err := e.runWave(ctx, wave)
		if e.results.Interrupted = ctx.Err() != nil && errors.Is(err, ctx.Err()); e.results.Interrupted {
			e.results.note(interrupted.Mark(fmt.Sprintf("these results hold %d of each arm's %d searches.", len(e.results.Searches)/len(plan.Arms), plan.Searches)))
			break
		}
		if err != nil {
			return nil, err
		}
	}
	if options.Progress != nil && !e.results.Interrupted {
		options.Progress.Update(e.done, e.done, fmt.Sprintf("%d searches, and their tests", len(e.results.Searches)))
	}
	e.results.Hardware = strings.Join(e.machines, "; ")
	e.results.measure()
	return e.results, nil
}

type experiment struct {
	Plan
	options  study.Options
	results  *Results
	machines []string
	// done is the planned seconds of the stages that have begun.
	done float64
}

func (e *experiment) runWave(ctx context.Context, seeds []uint64) error {
	var plans []tune.Plan
	for _, seed := range seeds {
		for _, arm := range e.Arms {
			plans = append(plans, e.search(arm, seed))
		}
	}
	found, err := tune.ConfigureAll(ctx, plans, e.stage("searching", seeds, e.searchSeconds()))
	if err != nil {
		return err
	}
	searches := make([]Search, len(found))
	for i, result := range found {
		arm := e.Arms[i%len(e.Arms)]
		searches[i] = Search{Arm: arm.Name, Training: arm.Instances.Name, Seed: plans[i].Seed, Config: result.Best.Named(arm.Name)}
		e.results.note(result.Notes...)
	}
	if err := e.test(ctx, searches, e.stage("testing", seeds, e.testSeconds())); err != nil {
		return err
	}
	e.results.Searches = append(e.results.Searches, searches...)
	return nil
}

// test gives each search its trials.
func (e *experiment) test(ctx context.Context, searches []Search, options study.Options) error {
	var jobs []study.Job
	for i, search := range searches {
		arm := e.Arms[i%len(e.Arms)]
		for _, budget := range e.budgets(arm) {
			for _, c := range arm.Instances.Test {
				jobs = append(jobs, study.Job{Config: search.Config, Case: c, Seed: search.Seed, Budget: budget})
			}
		}
	}
	runner, err := study.NewRunner(options)
	if err != nil {
		return err
	}
	outcomes, err := runner.Run(ctx, jobs)
	_ = runner.Close() // Leftover scratch files are no reason to withhold results.
	if err != nil {
		return err
	}
	e.results.note(runner.Notes()...)
	for _, outcome := range outcomes {
		if !slices.Contains(e.machines, outcome.Machine) {
			e.machines = append(e.machines, outcome.Machine)
		}
	}
	for i := range searches {
		arm := e.Arms[i%len(e.Arms)]
		for _, budget := range e.budgets(arm) {
			count := len(arm.Instances.Test)
			searches[i].trials = append(searches[i].trials, newTrial(outcomes[:count], budget.Work, budget.Work >= e.RunBudget.Work))
			outcomes = outcomes[count:]
		}
	}
	return nil
}

// stage returns options whose progress is that of the whole experiment.
func (e *experiment) stage(verb string, seeds []uint64, secondsPerSeed float64) study.Options {
	options, seconds := e.options, float64(len(seeds))*secondsPerSeed
	if options.Progress != nil {
		options.Progress = part{
			sink: options.Progress, before: e.done, size: seconds, total: float64(e.Searches) * (e.searchSeconds() + e.testSeconds()),
			title: fmt.Sprintf("%s with seeds %d to %d: ", verb, seeds[0], seeds[len(seeds)-1]),
		}
	}
	e.done += seconds
	return options
}

type part struct {
	sink                study.Progress
	before, size, total float64
	title               string
}

func (p part) Update(done, total float64, note string) {
	p.sink.Update(min(p.before+p.size*done/total, p.total), p.total, p.title+note)
}
