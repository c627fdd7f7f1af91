package ap3cmcs

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

var (
	puzzleCount = flag.Uint64("puzzles", 300, "the number of small instances that are compared with brute force")
	firstPuzzle = flag.Uint64("first-puzzle", 0, "the seed of the first of those")
)

func eachPuzzle(t *testing.T, share uint64, check func(t *testing.T, p *puzzle, random *rand.Rand)) {
	eachPuzzleOf(t, share, drawCosts, check)
}

func eachPuzzleOf(t *testing.T, share uint64, costs func(*rand.Rand) (func() float64, int), check func(t *testing.T, p *puzzle, random *rand.Rand)) {
	for seed := *firstPuzzle; seed < *firstPuzzle+max(1, *puzzleCount/share) && !t.Failed(); seed++ {
		random := rand.New(rand.NewPCG(seed, share))
		p := drawPuzzle(t, random, costs)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			defer func() {
				if t.Failed() {
					t.Log(p)
				}
			}()
			check(t, p, random)
		})
	}
}

// checkClaims holds whatever a result says to the truth, however little that is.
func (p *puzzle) checkClaims(t *testing.T, all []verdict, result Result, err error) {
	t.Helper()
	switch infeasible := result.Infeasible; {
	case errors.Is(err, ErrInfeasible):
		if len(all) > 0 || len(slices.Concat(infeasible.Members[:]...)) == 0 {
			t.Fatalf("%d solutions exist, and the error is %q with members %v", len(all), err, infeasible.Members)
		}
		return
	case errors.Is(err, ErrNotFound):
		return
	case err != nil:
		t.Fatal(err)
	}
	found := p.checkSolution(t, result.Solution)
	if best := all[0]; result.Bound*p.sign() > best.cost+p.slack(best) || p.rules.Most && result.MaxTriples < best.complete {
		t.Fatalf("the bounds %v and %d cut off the optimum %+v", result.Bound, result.MaxTriples, best)
	}
	if result.Optimal && (found.complete != all[0].complete || found.cost > all[0].cost+p.slack(found)) {
		t.Fatalf("%+v is called optimal, but %+v is", found, all[0])
	}
	for nth, solution := range result.Alternatives {
		v := p.checkSolution(t, solution)
		if slices.ContainsFunc(result.Alternatives[:nth], func(other Solution) bool { return slices.Equal(other.Triples, solution.Triples) }) {
			t.Fatalf("alternative %d is a repeat", nth)
		}
		if result.Ranked && (v.complete != all[nth].complete || v.cost > all[nth].cost+p.slack(v)+p.slack(found)) {
			t.Fatalf("alternative %d is %+v, not %+v", nth, v, all[nth])
		}
	}
	for at := 1; at < len(result.Trace); at++ {
		if result.Trace[at].Cost*p.sign() >= result.Trace[at-1].Cost*p.sign() {
			t.Fatalf("the trace does not improve: %v", result.Trace)
		}
	}
	if result.Trace[len(result.Trace)-1].Cost != result.Cost {
		t.Fatalf("the trace %v does not end at %v", result.Trace, result.Cost)
	}
}

func (p *puzzle) checkSolution(t *testing.T, solution Solution) verdict {
	t.Helper()
	v, valid := p.judge(solution.Triples)
	if cost, err := p.instance.Evaluate(solution.Triples); !valid || err != nil || math.Abs(cost-solution.Cost) > p.slack(v) || math.Abs(cost*p.sign()-v.cost) > p.slack(v) {
		t.Fatalf("%v evaluates to %v, %v, and by brute force to %+v, %v", solution, cost, err, v, valid)
	}
	return v
}

func TestEveryCombinationAgreesWithBruteForce(t *testing.T) {
	eachPuzzle(t, 1, func(t *testing.T, p *puzzle, random *rand.Rand) {
		all, best := p.solutions(), []int{0, 0, 1, 2, 5, 12}[random.IntN(6)]
		result, err := Solve(t.Context(), p.instance, Options{Budget: cmcs.Work(3e8), Best: best, Seed: random.Uint64(), Threads: 1})
		if p.checkClaims(t, all, result, err); len(all) == 0 {
			if !errors.Is(err, ErrInfeasible) {
				t.Fatalf("there is no solution, and the error is %v", err)
			}
			return
		}
		if p.places < 0 && p.maximize && result.Stop == cmcs.StopPrecision && all[0].size < 1e30 && p.instance.survey.High >= 1e30 {
			return // A huge reward that the optimum has to do without blurs arbitrary floats.
		}
		if !result.Optimal || len(result.Alternatives) != min(best, len(all)) || p.places >= 0 && result.Tolerance != 0 {
			t.Fatalf("%v: optimal %v within %g, with %d of %d alternatives, after %d work; bound %v, cost %v, not %+v", err, result.Optimal, result.Tolerance, len(result.Alternatives), min(best, len(all)), result.Work, result.Bound, result.Cost, all[0])
		}
		// Arbitrary floats that are orders of magnitude apart cannot share one scale.
		apart := p.places < 0 && slices.ContainsFunc(all[:len(result.Alternatives)], func(v verdict) bool { return v.size > 1e6 })
		if best > 0 && !result.Ranked && !apart {
			t.Fatalf("the alternatives are not proven: stopped by %s after %d work", result.Stop, result.Work)
		}
	})
}

// drawHugeAndSmall gives small costs, and now and then a huge cost or a huge reward.
func drawHugeAndSmall(random *rand.Rand) (draw func() float64, places int) {
	huge := [][]float64{{1e30}, {-1e30}, {1e30, -1e30}, {1e15, -1e18}, {-1e100, 1e20, -1e20}, {1e16, -1e16}}[random.IntN(6)]
	odds := 2 + random.IntN(12)
	return func() float64 {
		if random.IntN(odds) == 0 {
			return huge[random.IntN(len(huge))]
		}
		return float64(random.IntN(600)-200) / 10
	}, -1
}

func TestClaimsHoldBesideHugeCostsOnAnyBudget(t *testing.T) {
	eachPuzzleOf(t, 2, drawHugeAndSmall, func(t *testing.T, p *puzzle, random *rand.Rand) {
		result, err := Solve(t.Context(), p.instance, Options{Budget: cmcs.Work(1 << (18 + random.IntN(7))), Best: random.IntN(4), Seed: random.Uint64(), Threads: 1})
		all := p.solutions()
		if err == nil && result.Optimal {
			// A proof holds to a tolerance of its own solution's costs, which may be huge and cancel.
			all[0].size = max(all[0].size, p.checkSolution(t, result.Solution).size)
		}
		p.checkClaims(t, all, result, err)
	})
}

func TestHugeCostsDoNotBlurTheRankingOfSmallOnes(t *testing.T) {
	eachPuzzleOf(t, 3, drawHugeAndSmall, func(t *testing.T, p *puzzle, random *rand.Rand) {
		all, best := p.solutions(), []int{2, 5, 12, 40}[random.IntN(4)]
		if len(all) == 0 || len(all) > 300 {
			return
		}
		result, err := Solve(t.Context(), p.instance, Options{Budget: cmcs.Work(2e9), Best: best, Seed: random.Uint64(), Threads: 1})
		if p.checkClaims(t, all, result, err); !result.Ranked || !result.Optimal || len(result.Alternatives) != min(best, len(all)) {
			t.Fatalf("%v: ranked %v, with %d of %d alternatives, stopped by %s", err, result.Ranked, len(result.Alternatives), min(best, len(all)), result.Stop)
		}
		for nth, solution := range result.Alternatives {
			if v, want := p.checkSolution(t, solution), all[nth]; v.complete != want.complete || v.cost > want.cost+1e-8+1e-14*math.Abs(want.cost) {
				t.Fatalf("alternative %d is %+v, not %+v", nth, v, want)
			}
		}
	})
}

// sweep is a user's component that uses all of a state's methods, and checks what they promise.
func sweep(t *testing.T) Component {
	return cmcs.NewClimber("sweep", func(s *State, run *cmcs.Run) {
		dim, a := run.Rand().IntN(3), run.Rand().IntN(s.Size())
		b, before := run.Rand().IntN(s.Choices(dim)), s.Cost()
		delta := s.SwapDelta(dim, a, b)
		if s.Cost() != before {
			t.Errorf("SwapDelta changed the cost from %v to %v", before, s.Cost())
		}
		trial := s.Clone()
		if trial.Swap(dim, a, b); s.modelled != nil && math.Abs(trial.Cost()-before-delta) > 1e-9*(math.Abs(before)+math.Abs(delta)) {
			t.Errorf("a swap took the cost from %v to %v, not by %v", before, trial.Cost(), delta)
		}
		first, last := trial.Triple(0), trial.Triple(s.Size()-1)
		trial.SetTriple(0, last)
		trial.SetTriple(s.Size()-1, first)
		if s.CopyFrom(trial); math.IsNaN(s.TripleCost(first[0], first[1], first[2])) {
			t.Error("a triple costs NaN")
		}
	})
}

func TestAnyChainOnAnyBudgetKeepsItsClaimsAndRepeats(t *testing.T) {
	eachPuzzle(t, 2, func(t *testing.T, p *puzzle, random *rand.Rand) {
		names := append(FullPool().Names(), "sweep", "sweep")
		random.Shuffle(len(names), func(a, b int) { names[a], names[b] = names[b], names[a] })
		names = slices.Compact(slices.Sorted(slices.Values(names[:4])))
		even := slices.Repeat(cmcs.Matrix{slices.Repeat([]int{1}, len(names))}, len(names))
		chain := cmcs.Chain{Components: names, Success: even, Failure: even}
		options := Options{
			Config: cmcs.NewC(chain, chain, 0.5), Budget: cmcs.Work(1 << random.IntN(21)), Components: []Component{sweep(t)},
			Best: random.IntN(4), Seed: random.Uint64(), Chains: 1 + random.IntN(2), Threads: 1,
		}
		result, err := Solve(t.Context(), p.instance, options)
		p.checkClaims(t, p.solutions(), result, err)
		options.Threads = 3
		again, _ := Solve(t.Context(), p.instance, options)
		if !reflect.DeepEqual([]any{result.Solution, result.Alternatives, result.Bound, result.Work}, []any{again.Solution, again.Alternatives, again.Bound, again.Work}) {
			t.Fatalf("with more threads, %+v became %+v", result, again)
		}
	})
}
