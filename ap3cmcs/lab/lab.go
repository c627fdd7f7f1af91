// Package lab has one-line forms of [ap3cmcs.Solve], [study.Compare] and
// [tune.Configure] for notebooks. They use every core and the default store, stop
// at the stop button, and on an error fail the cell as [show.Must] does.
package lab

import (
	"cmp"
	"sync"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/show"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

// A Bench holds what a notebook's experiments share. A zero field has the default
// of the long form.
type Bench struct {
	// RunBudget is for one run, and SearchBudget for finding one configuration.
	RunBudget, SearchBudget cmcs.Budget
	// Seed is that of a run, of a configuration search, and of a comparison's first run.
	Seed uint64
	// Seeds is how many runs a comparison makes of each configuration on each case.
	Seeds int
}

// WithRunBudget returns a copy with another budget for one run.
func (b Bench) WithRunBudget(budget cmcs.Budget) Bench {
	b.RunBudget = budget
	return b
}

// Solve runs a configuration once, as a single chain.
func (b Bench) Solve(instance *ap3cmcs.Instance, config cmcs.Config) ap3cmcs.Result {
	options := ap3cmcs.Options{Config: config, Budget: b.RunBudget, Seed: b.Seed, Chains: 1}
	return finish(ap3cmcs.Solve(show.Context(), instance, options))
}

// Compare runs every configuration on every case, with the same seeds.
func (b Bench) Compare(cases study.Cases, configs ...cmcs.Config) *study.Results {
	plan := study.Plan{Configs: configs, Cases: cases, Budget: b.RunBudget, Seeds: b.Seeds, FirstSeed: b.Seed}
	return finish(study.Compare(show.Context(), plan, study.Options{}))
}

// Configure searches for a configuration. Where the plan's budgets or seed are zero,
// it takes the bench's.
func (b Bench) Configure(plan tune.Plan) *tune.Result {
	plan.Budget, plan.RunBudget, plan.Seed = cmp.Or(plan.Budget, b.SearchBudget), cmp.Or(plan.RunBudget, b.RunBudget), cmp.Or(plan.Seed, b.Seed)
	return finish(tune.Configure(show.Context(), plan, study.Options{}))
}

var announceStop = sync.OnceFunc(func() { show.Markdown(interrupted.Mark("what follows is not final.")) })

// finish is [show.Must], and also warns of a stop, as the cell may go on to print a winner.
func finish[T any](value T, err error) T {
	if show.Context().Err() != nil {
		announceStop()
	}
	return show.Must(value, err)
}
