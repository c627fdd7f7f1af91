package tune_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

func ExampleConfigure() {
	plan := tune.Plan{
		Strategy: cmcs.StrategyC, Components: 2, Split: new(0.6),
		Training: study.Generated(ap3cmcs.PaperFamilies(), []int{15}, 2, 1),
		Budget:   cmcs.Work(1e8), // About a tenth of a second.
	}
	result, err := tune.Configure(context.Background(), plan, study.Options{NoStore: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Best.Name, result.Best.Split, result.Candidates[result.Winner].Fate)
	// Output: c2 0.6 won
}

// level is a solution of a toy problem: get a number close to zero.
type level struct{ value float64 }

func (l *level) Cost() float64         { return 1 + l.value*l.value }
func (l *level) Clone() *level         { return &level{l.value} }
func (l *level) CopyFrom(other *level) { *l = *other }

func ExampleConfigure_ownProblem() {
	pool := cmcs.Pool[*level]{
		cmcs.NewMutation("jump", func(l *level, run *cmcs.Run) { l.value += 100 * run.Rand().NormFloat64() }),
		cmcs.NewMutation("nudge", func(l *level, run *cmcs.Run) { l.value += run.Rand().NormFloat64() / 100 }),
		cmcs.NewClimber("creep", func(l *level, _ *cmcs.Run) { l.value *= 0.9999 }),
		cmcs.NewClimber("shrink", func(l *level, _ *cmcs.Run) { l.value *= 0.9 }),
	}
	far := study.FromProblem("far", pool, func(uint64) *level { return &level{1e9} })
	plan := tune.Plan{Strategy: cmcs.StrategyA, Components: 2, Training: study.Cases{far}, Budget: cmcs.Work(1e7), RunBudget: cmcs.Work(1e4)}
	result, err := tune.Configure(context.Background(), plan, study.Options{NoStore: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Best.Phases[0].Components[0])
	// Output: shrink
}

func ExamplePlan_Estimate() {
	// The paper's protocol for a three-component Strategy A.
	plan := tune.Plan{Method: tune.Paper, Strategy: cmcs.StrategyA, Evaluations: 240}
	estimate, err := plan.Estimate(study.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(estimate.Sets, "subsets,", estimate.Runs, "runs,", estimate.CoreHours, "core-hours")
	// Output: 160 subsets, 475200 runs, 132 core-hours
}

func ExampleCountSubsets() {
	for _, row := range tune.CountSubsets(tune.ListedPool(), 3) {
		fmt.Println(row.Strategy, row.Sets, row.Minutes)
	}
	// Output:
	// A 96 384
	// B 96 384
	// C 9216 55296
}
