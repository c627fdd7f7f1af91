package cmcs_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A split puts numbers on two heaps. Their signs say which.
type split struct{ numbers []float64 }

func (s *split) Clone() *split         { return &split{slices.Clone(s.numbers)} }
func (s *split) CopyFrom(other *split) { copy(s.numbers, other.numbers) }

// Cost is the difference between the heaps.
func (s *split) Cost() float64 {
	sum := 0.0
	for _, number := range s.numbers {
		sum += number
	}
	return math.Abs(sum)
}

// The engine solves any problem that has a solution type and a few components.
func ExampleSearch() {
	moveRandom := cmcs.NewMutation("move-random", func(s *split, run *cmcs.Run) {
		s.numbers[run.Rand().IntN(len(s.numbers))] *= -1
	})
	moveUseful := cmcs.NewClimber("move-useful", func(s *split, run *cmcs.Run) {
		for at := range s.numbers {
			before := s.Cost()
			if s.numbers[at] *= -1; s.Cost() >= before {
				s.numbers[at] *= -1
			}
			run.Spend(int64(2 * len(s.numbers)))
		}
	})
	config := cmcs.NewA(cmcs.Chain{
		Components: []string{"move-useful", "move-random"},
		Success:    cmcs.Matrix{{2, 0}, {2, 0}},
		Failure:    cmcs.Matrix{{0, 2}, {1, 1}},
	})
	start := &split{[]float64{31, 17, 24, 9, 13, 28, 6, 22}}
	result, err := cmcs.Search(context.Background(), start, cmcs.Pool[*split]{moveRandom, moveUseful}, config,
		cmcs.Options{Budget: cmcs.Work(1e6)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the heaps differ by", result.Cost)
	// Output: the heaps differ by 0
}
