package ap3cmcs

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// checkClaims holds every claim of a result against the true optimum. It returns
// the error as a share of the sizes of the optimum's terms.
func checkClaims(t *rapid.T, p problem, optimum []Triple, result Result, err error) float64 {
	switch {
	case optimum == nil && (errors.Is(err, ErrInfeasible) || errors.Is(err, ErrNotFound)):
		return 0
	case optimum != nil && errors.Is(err, ErrNotFound):
		return math.Inf(1)
	case optimum == nil || err != nil:
		t.Fatalf("error %v, but the optimum is %v", err, optimum)
	}
	if _, err := p.Evaluate(result.Triples); err != nil {
		t.Fatal(err)
	}
	size := math.SmallestNonzeroFloat64
	for _, triple := range optimum {
		for _, term := range p.terms(triple[0], triple[1], triple[2]) {
			size += math.Abs(term)
		}
	}
	best, rounding := p.exactCost(optimum), size*1e-15
	if want := p.exactCost(result.Triples); math.Abs(result.Cost-want) > max(rounding, math.Abs(want)*1e-15) {
		t.Fatalf("cost %v, but its numbers sum to %v", result.Cost, want)
	}
	excess := (result.Cost - best) * p.sense()
	if (result.Bound-best)*p.sense() > rounding || result.Optimal && (excess > rounding || result.Bound != result.Cost) {
		t.Fatalf("cost %v, bound %v, optimal %v; the optimum is %v", result.Cost, result.Bound, result.Optimal, best)
	}
	if result.Optimal != (result.Stop == cmcs.StopOptimal) {
		t.Fatalf("optimal %v, stop %s", result.Optimal, result.Stop)
	}
	for at, improvement := range result.Trace[1:] {
		if (improvement.Cost-result.Trace[at].Cost)*p.sense() > 0 {
			t.Fatalf("the trace worsens: %v", result.Trace)
		}
	}
	if last := result.Trace[len(result.Trace)-1]; last.Cost != result.Cost {
		t.Fatalf("the trace ends at %v, not %v", last.Cost, result.Cost)
	}
	return excess / size
}

func TestTinyInstancesAreSolvedExactlyAtOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 1, 7)
		optimum := p.optimum()
		result, err := Solve(t.Context(), p.Instance, Options{Budget: cmcs.Work(1)})
		if checkClaims(t, p, optimum, result, err); !result.Optimal && !errors.Is(err, ErrInfeasible) {
			t.Fatalf("nothing was proven: %+v, %v", result, err)
		}
	})
}

func TestEveryComponentKeepsEveryClaimTrue(t *testing.T) {
	// A component of the user's own turns off the shortcut for tiny instances.
	own := []Component{cmcs.NewMutation("idle", func(*State, *cmcs.Run) {})}
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 1, 6)
		optimum := p.optimum()
		for range 4 {
			names := rapid.Permutation(FullPool().Names()).Draw(t, "components")[:4]
			options := Options{Config: cycle(names...), Components: own, Budget: cmcs.Work(rapid.Int64Range(1, 8e6).Draw(t, "work"))}
			result, err := Solve(t.Context(), p.Instance, options)
			checkClaims(t, p, optimum, result, err)
		}
	})
}

func TestSearchReachesTheOptimumOfEveryKind(t *testing.T) {
	own := []Component{cmcs.NewMutation("idle", func(*State, *cmcs.Run) {})}
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 5, 8)
		optimum := p.optimum()
		result, err := Solve(t.Context(), p.Instance, Options{Components: own, Budget: cmcs.Work(1e8)})
		// Rounded costs may hide a difference in the last few digits.
		if excess := checkClaims(t, p, optimum, result, err); excess > 1e-4 {
			t.Fatalf("cost %v, bound %v, stop %s; the optimum is %v", result.Cost, result.Bound, result.Stop, p.exactCost(optimum))
		}
	})
}

func TestAnInstanceGivesBackWhatItWasGiven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 1, 5)
		sizes, forbidden := p.Sizes(), int64(0)
		for at := range sizes[0] * sizes[1] * sizes[2] {
			i, j, k := at/sizes[2]/sizes[1], at/sizes[2]%sizes[1], at%sizes[2]
			if math.IsInf(p.minimised(i, j, k), 1) == p.Allowed(i, j, k) {
				t.Fatalf("Allowed(%d, %d, %d) is wrong", i, j, k)
			}
			if !p.Allowed(i, j, k) {
				forbidden++
			} else if !p.IsPairwise() && p.Cost(i, j, k) != p.terms(i, j, k)[0] {
				t.Fatalf("Cost(%d, %d, %d) is %v, not %v", i, j, k, p.Cost(i, j, k), p.terms(i, j, k))
			}
		}
		if p.ForbiddenCount() != forbidden {
			t.Fatalf("counted %d forbidden triples, want %d", p.ForbiddenCount(), forbidden)
		}
		triples := NewState(p.Instance, 1).Solution().Triples
		for dim, left := range p.Unmatched(triples) {
			if len(left)+len(triples) != sizes[dim] || slices.ContainsFunc(triples, func(t Triple) bool { return slices.Contains(left, t[dim]) }) {
				t.Fatalf("%v leaves %v of dimension %d", triples, left, dim)
			}
		}
	})
}
