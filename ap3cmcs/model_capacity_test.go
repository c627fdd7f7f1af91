package ap3cmcs

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// roomyCube has costs from 0 to 99, and so large a share of its triples forbidden.
func roomyCube(t *testing.T, sizes, capacity [3]int, forbidden float64) *Instance {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	instance, err := NewFunc(sizes, func(int, int, int) float64 {
		if random.Float64() < forbidden {
			return math.NaN()
		}
		return float64(random.IntN(100))
	}, WithRules(Rules{Capacity: capacity}))
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func solveValidly(t *testing.T, instance *Instance, options Options) Result {
	t.Helper()
	result, err := Solve(t.Context(), instance, options)
	if err != nil {
		t.Fatalf("%v on %v: %v", instance, options.Budget, err)
	}
	if cost, err := instance.Evaluate(result.Triples); err != nil || cost != result.Cost {
		t.Fatalf("%v: a solution of cost %v evaluates to %v, %v", instance, result.Cost, cost, err)
	}
	return result
}

func TestAnyCapacitiesThatACubeCanFillAreFilledOnNoBudget(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for seed := range uint64(400) {
		sizes := [3]int{1 + random.IntN(9), 1 + random.IntN(9), 1 + random.IntN(9)}
		triples, capacity := sizes[0]*sizes[1]*sizes[2], [3]int{}
		for dim, size := range sizes {
			// A member can be in triples/size, which leaves no choice at all.
			capacity[dim] = []int{1, 1 + random.IntN(triples/size), triples / size, triples/size + 3}[random.IntN(4)]
		}
		instance := roomyCube(t, sizes, capacity, 0)
		if problem := instance.problem(); problem.Count() <= triples {
			solveValidly(t, instance, Options{Budget: cmcs.Work(1), Seed: seed})
		} else if _, err := Solve(t.Context(), instance, Options{Budget: cmcs.Work(1e8)}); !errors.Is(err, ErrInfeasible) {
			t.Errorf("%v has too few triples, and the error is %v", instance, err)
		}
	}
}

func TestLargeCapacitiesGetAnAssignmentAtOnceAndAGoodOneSoon(t *testing.T) {
	for _, instance := range []*Instance{
		roomyCube(t, [3]int{100, 100, 100}, [3]int{1000, 1000, 1000}, 0),
		roomyCube(t, [3]int{20, 40, 70}, [3]int{900, 400, 5000}, 0.3),
	} {
		chance := solveValidly(t, instance, Options{Config: PaperC3(), Budget: cmcs.Work(1)})
		const budget = 2e8
		if soon := solveValidly(t, instance, Options{Budget: cmcs.Work(budget)}); soon.Cost > chance.Cost/2 || soon.Work > 1.1*budget {
			t.Errorf("%v: %d work took the cost from %v to %v", instance, soon.Work, chance.Cost, soon.Cost)
		}
	}
}

func TestAThinCubeWithLargeCapacitiesIsFilledInOneRound(t *testing.T) {
	random, listed := rand.New(rand.NewPCG(1, 1)), map[Triple]float64{}
	for range 40_000 {
		listed[Triple{random.IntN(100), random.IntN(100), random.IntN(100)}] = float64(random.IntN(100))
	}
	instance := sparse(t, [3]int{100, 100, 100}, listed, WithRules(Rules{Capacity: [3]int{100, 100, 100}}))
	solveValidly(t, instance, Options{Budget: cmcs.Work(3e8)})
}

func TestEveryComponentKeepsToItsBudgetUnderLargeCapacities(t *testing.T) {
	const budget = 2e7
	instance := roomyCube(t, [3]int{20, 20, 20}, [3]int{300, 300, 300}, 0)
	for _, name := range FullPool().Names() {
		config := cmcs.NewA(cmcs.Chain{Components: []string{RandomSwap, name}, Success: cmcs.Matrix{{0, 2}, {2, 0}}, Failure: cmcs.Matrix{{0, 2}, {2, 0}}})
		if name == RandomSwap {
			config = Tuned()
		}
		if result := solveValidly(t, instance, Options{Config: config, Budget: cmcs.Work(budget)}); result.Work > 1.2*budget {
			t.Errorf("%s spent %d", name, result.Work)
		}
	}
}
