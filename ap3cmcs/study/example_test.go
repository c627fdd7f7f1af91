package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func ExampleCompare() {
	blind := cmcs.NewA(cmcs.Chain{Components: []string{ap3cmcs.RandomSwap}, Success: cmcs.Matrix{{1}}, Failure: cmcs.Matrix{{1}}})
	plan := study.Plan{
		Configs: []cmcs.Config{blind.Named("blind"), ap3cmcs.PaperC3()},
		Cases:   study.TestSet().Sizes(40).First(3),
		Budget:  cmcs.Work(1e6),
	}
	results, err := study.Compare(context.Background(), plan, study.Options{NoStore: true})
	if err != nil {
		log.Fatal(err)
	}
	test := results.PairedTests()[0]
	fmt.Printf("%s wins on %d of %d instances\n", test.Winner(), test.Losses, len(results.Cases))
	// Output: paper-c3 wins on 9 of 9 instances
}

func ExamplePlan_CoreHours() {
	plan := study.Plan{Configs: study.Splits(ap3cmcs.PaperC3(), 0.2, 0.4, 0.6, 0.8), Seeds: 10}
	fmt.Println(plan.Runs(), "runs,", plan.CoreHours(), "core-hour")
	// Output: 3600 runs, 1 core-hour
}

func ExampleLongRun() {
	// Mutate once, then climb until the climber fails.
	chain := cmcs.Chain{
		Components: []string{"mutate", "climb"},
		Success:    cmcs.Matrix{{0, 2}, {0, 2}},
		Failure:    cmcs.Matrix{{0, 2}, {2, 0}},
	}
	shares, err := study.LongRun(chain, []float64{0, 0.75})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", shares)
	// Output: [0.20 0.80]
}
