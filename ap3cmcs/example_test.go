package ap3cmcs_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

func ExampleSolve() {
	instance, err := ap3cmcs.Generate(ap3cmcs.Random, 40, 1)
	if err != nil {
		log.Fatal(err)
	}
	result, err := ap3cmcs.Solve(context.Background(), instance, ap3cmcs.Options{Budget: cmcs.Work(1e9)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Cost, result.Optimal)
	// Output: 40 true
}

// Scores by pairs, groups of unequal size, and a pair that is not allowed.
func ExampleNewPairwise() {
	no := math.NaN()
	instance, err := ap3cmcs.NewPairwise(
		[][]float64{{3, 1.5}, {2, 2.5}},     // subject and day
		[][]float64{{no, 1, 2}, {4, 1, 0}},  // subject and room
		[][]float64{{1, 1, 1}, {0.5, 1, 1}}, // day and room
		ap3cmcs.Maximize(),
		ap3cmcs.WithLabels([]string{"art", "physics"}, []string{"Mon", "Tue"}, []string{"lab", "hall", "studio"}),
	)
	if err != nil {
		log.Fatal(err)
	}
	result, err := ap3cmcs.Solve(context.Background(), instance, ap3cmcs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range result.Triples {
		fmt.Println(instance.Label(0, t[0]), instance.Label(1, t[1]), instance.Label(2, t[2]))
	}
	fmt.Println("score", result.Cost, "- unused:", instance.Label(2, instance.Unmatched(result.Triples)[2][0]))
	// Output:
	// art Mon studio
	// physics Tue lab
	// score 13 - unused: hall
}

// A component of one's own is one function, and a configuration names it.
func ExampleComponent() {
	sweep := cmcs.NewClimber("sweep", func(s *ap3cmcs.State, run *cmcs.Run) {
		dim := run.Rand().IntN(3)
		for a := range s.Size() {
			for b := a + 1; b < s.Choices(dim); b++ {
				if s.SwapDelta(dim, a, b) < 0 {
					s.Swap(dim, a, b)
				}
			}
		}
	})
	config := cmcs.NewA(cmcs.Chain{
		Components: []string{"sweep", ap3cmcs.ShuffleThree},
		Success:    cmcs.Matrix{{2, 0}, {2, 0}},
		Failure:    cmcs.Matrix{{1, 1}, {2, 0}},
	})
	instance, err := ap3cmcs.Generate(ap3cmcs.Clique, 6, 1)
	if err != nil {
		log.Fatal(err)
	}
	mine, err := ap3cmcs.Solve(context.Background(), instance,
		ap3cmcs.Options{Config: config, Components: []ap3cmcs.Component{sweep}, Budget: cmcs.Work(1e7)})
	if err != nil {
		log.Fatal(err)
	}
	exact, err := ap3cmcs.Solve(context.Background(), instance, ap3cmcs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("above the optimum by", mine.Cost-exact.Cost)
	// Output: above the optimum by 0
}
