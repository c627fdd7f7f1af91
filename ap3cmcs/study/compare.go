package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

// maxRuns keeps a mistyped count from taking all memory.
const maxRuns = 10_000_000

// A Plan runs every configuration on every case with the same seeds.
type Plan struct {
	Configs []cmcs.Config
	// Cases is the test set if nil.
	Cases Cases
	// Budget is for one run; zero means a second.
	Budget cmcs.Budget
	// Seeds is how many runs each configuration makes on each case; 0 means one.
	// Their seeds count up from FirstSeed.
	Seeds     int
	FirstSeed uint64
}

// Runs returns how many runs the plan has, stored or not.
func (p Plan) Runs() int {
	p = p.withDefaults()
	return len(p.Configs) * len(p.Cases) * p.Seeds
}

// CoreHours returns the sum of the runs' budgets; for work, an estimate.
func (p Plan) CoreHours() float64 {
	return float64(p.Runs()) * p.withDefaults().Budget.Seconds() / time.Hour.Seconds()
}

// Validate reports why the plan cannot run, as far as can be told without running it.
func (p Plan) Validate() error {
	switch p = p.withDefaults(); {
	case len(p.Configs) == 0:
		return errors.New("the plan has no configurations")
	case len(p.Cases) == 0:
		return errors.New("the plan has no instances")
	case p.Seeds < 0:
		return fmt.Errorf("the number of seeds, %d, is negative", p.Seeds)
	case p.Seeds > maxRuns || p.Runs() > maxRuns:
		return fmt.Errorf("the plan has more than %d runs: divide it", maxRuns)
	}
	keys := keyMaker{checked: map[problemPart]bool{}}
	for _, config := range p.Configs {
		for _, c := range p.Cases {
			if err := keys.check(Job{Config: config, Case: c, Budget: p.Budget}, config.ComponentNames()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p Plan) withDefaults() Plan {
	if p.Cases == nil {
		p.Cases = TestSet()
	}
	p.Budget, p.Seeds = cmp.Or(p.Budget, cmcs.Time(time.Second)), cmp.Or(p.Seeds, 1)
	return p
}

// Compare runs a plan. A configuration without a name is named after its
// strategy, and a repeated name gets a number.
//
// Cancelling ctx is no error: the results are then marked as interrupted, and
// hold the instances and seeds that every configuration has finished.
func Compare(ctx context.Context, plan Plan, options Options) (*Results, error) {
	plan = plan.withDefaults()
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	runner, err := NewRunner(options)
	if err != nil {
		return nil, err
	}
	results := &Results{Configs: uniquelyNamed(plan.Configs), Cases: slices.Clone(plan.Cases), Budget: plan.Budget}
	var jobs []Job
	var runs []Run
	for c := range plan.Cases {
		for repeat := range plan.Seeds {
			for k, config := range results.Configs {
				seed := plan.FirstSeed + uint64(repeat)
				jobs = append(jobs, Job{config, plan.Cases[c], seed, plan.Budget})
				runs = append(runs, Run{Config: k, Case: c, Seed: seed})
			}
		}
	}
	outcomes, err := runner.Run(ctx, jobs)
	_ = runner.Close() // Leftover scratch files are no reason to withhold results.
	if err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	for i := range runs {
		runs[i].Outcome = outcomes[i]
	}
	for block := range slices.Chunk(runs, len(results.Configs)) {
		if !slices.ContainsFunc(block, func(run Run) bool { return !run.Finished() }) {
			results.Runs = append(results.Runs, block...)
		}
	}
	results.Notes = runner.Notes()
	if results.Interrupted = len(results.Runs) < len(runs); results.Interrupted {
		results.Notes = append(results.Notes, interrupted.Mark(fmt.Sprintf("these results hold %d of %d runs.", len(results.Runs), len(runs))))
	}
	results = results.Where(func(Case) bool { return true }) // Drops cases without runs.
	results.measureErrors()
	results.Notes = append(results.Notes, results.caveats()...)
	return results, nil
}

// Splits returns a Strategy C configuration at each split, named as in "split 0.6".
func Splits(config cmcs.Config, splits ...float64) []cmcs.Config {
	configs := make([]cmcs.Config, len(splits))
	for i, split := range splits {
		configs[i] = config.WithSplit(split).Named("split " + strconv.FormatFloat(split, 'g', 6, 64))
	}
	return configs
}

// SortedSplits is [Splits] for a list and any more, in rising order and each once.
func SortedSplits(config cmcs.Config, splits []float64, more ...float64) []cmcs.Config {
	sorted := Splits(config, slices.Sorted(slices.Values(slices.Concat(splits, more)))...)
	return slices.CompactFunc(sorted, func(a, b cmcs.Config) bool { return a.Name == b.Name })
}

func uniquelyNamed(configs []cmcs.Config) []cmcs.Config {
	named, taken := make([]cmcs.Config, len(configs)), map[string]bool{}
	for i, config := range configs {
		base := cmp.Or(config.Name, string(config.Strategy))
		name := base
		for number := 2; taken[name]; number++ {
			name = fmt.Sprintf("%s (%d)", base, number)
		}
		named[i], taken[name] = config.Named(name), true
	}
	return named
}
