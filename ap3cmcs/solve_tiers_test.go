package ap3cmcs

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

func exactSum(terms []float64) *big.Float {
	total := new(big.Float).SetPrec(512)
	for _, term := range terms {
		total.Add(total, big.NewFloat(term))
	}
	return total
}

// wantExactly compares solutions with the best totals, to far less than any small cost.
func wantExactly(t *testing.T, in *Instance, result Result, totals []*big.Float) {
	t.Helper()
	if !result.Optimal || result.Stop != cmcs.StopOptimal || len(result.solutions()) != len(totals) {
		t.Fatalf("%d of %d solutions, stopped by %s", len(result.solutions()), len(totals), result.Stop)
	}
	for nth, solution := range result.solutions() {
		total := exactSum(in.terms(innerTriples(solution.Triples)))
		if off, _ := total.Sub(total, totals[nth]).Float64(); math.Abs(off) > 1e-6 {
			t.Fatalf("solution %d is off by %g", nth, off)
		}
	}
}

func TestSmallCostsDecideAmongSolutionsThatShareHugeOnes(t *testing.T) {
	eachPuzzleOf(t, 3, drawHugeAndSmall, func(t *testing.T, p *puzzle, random *rand.Rand) {
		all, best := p.solutions(), []int{0, 1, 3, 12}[random.IntN(4)]
		if len(all) == 0 {
			return
		}
		var totals []*big.Float
		for _, v := range all[:min(len(all), max(best, 1))] {
			totals = append(totals, v.exact.Mul(v.exact, big.NewFloat(p.sign())))
		}
		result, err := Solve(t.Context(), p.instance, Options{Budget: cmcs.Work(2e9), Best: best, Seed: random.Uint64(), Threads: 1})
		p.checkClaims(t, all, result, err)
		wantExactly(t, p.instance, result, totals)
	})
}

// Too many solutions share the huge cost here for a search to list them all.
func TestAForcedCostLeavesTheRestRankedInLittleWork(t *testing.T) {
	const size = 10
	for name, huge := range map[string]func(j, k int, small float64) float64{
		"a reward":      func(j, k int, small float64) float64 { return []float64{-1e30, small}[min(j+k, 1)] },
		"a mild reward": func(j, k int, small float64) float64 { return []float64{-1e12, small}[min(j+k, 1)] },
		"a cost":        func(j, k int, _ float64) float64 { return []float64{1e30, math.NaN()}[min(j+k, 1)] },
		"two rewards":   func(j, k int, small float64) float64 { return []float64{-2.5e30, -1e30, small}[min(j+k, 2)] },
	} {
		t.Run(name, func(t *testing.T) {
			small := func(i, j, k int) float64 {
				return 100 * rand.New(rand.NewPCG(uint64(i), uint64(j*size+k))).Float64()
			}
			rest, _ := NewFunc([3]int{size - 1, size - 1, size - 1}, func(i, j, k int) float64 { return small(i+1, j+1, k+1) })
			whole, _ := NewFunc([3]int{size, size, size}, func(i, j, k int) float64 {
				if i == 0 {
					return huge(j, k, small(i, j, k))
				}
				return small(i, j, k)
			})
			for _, best := range []int{0, 5} {
				options := Options{Best: best, Budget: cmcs.Work(2e8)}
				want, _ := Solve(t.Context(), rest, options)
				var totals []*big.Float
				for _, solution := range want.solutions() {
					totals = append(totals, exactSum([]float64{solution.Cost, whole.Cost(0, 0, 0)}))
				}
				result, err := Solve(t.Context(), whole, options)
				if err != nil {
					t.Fatal(err)
				}
				wantExactly(t, whole, result, totals)
			}
		})
	}
}

func TestEqualTotalsAreOrderedByTheirExactSums(t *testing.T) {
	costs := map[Triple]float64{{0, 0, 0}: math.Pi * 1e30, {1, 1, 1}: 9, {2, 2, 2}: 9, {1, 1, 2}: 1, {2, 2, 1}: 1, {1, 2, 1}: 5, {2, 1, 2}: 5}
	instance := sparse(t, [3]int{3, 3, 3}, costs)
	var solutions []Solution
	for _, triples := range [][]Triple{{{1, 1, 1}, {2, 2, 2}}, {{1, 1, 2}, {2, 2, 1}}, {{1, 2, 1}, {2, 1, 2}}} {
		solutions = append(solutions, instance.solution(innerTriples(append(triples, Triple{}))))
	}
	var got []float64
	for _, solution := range instance.best(solutions, 3) {
		got = append(got, costs[solution.Triples[1]])
	}
	if !slices.Equal(got, []float64{1, 5, 9}) {
		t.Errorf("the order is %v", got)
	}
}

func TestABudgetThatEndsTheCappedRunIsTheReasonForStopping(t *testing.T) {
	const size = 30
	random := rand.New(rand.NewPCG(1, 2))
	costs := make([]float64, size*size*size)
	for at := range costs {
		costs[at] = float64(random.IntN(1000))
	}
	costs[0] = -1e30
	instance, err := NewDense([3]int{size, size, size}, costs)
	if err != nil {
		t.Fatal(err)
	}
	whole, err := Solve(t.Context(), instance, Options{Budget: cmcs.Work(2e9)})
	if err != nil || whole.Stop != cmcs.StopOptimal || whole.Tolerance != 0 {
		t.Fatalf("stopped by %s with the tolerance %g: %v", whole.Stop, whole.Tolerance, err)
	}
	part, err := Solve(t.Context(), instance, Options{Budget: cmcs.Work(whole.Work / 2)})
	if err != nil || part.Stop != cmcs.StopWork || !part.Optimal || part.Tolerance == 0 {
		t.Errorf("with half the work, stopped by %s with the tolerance %g: %v", part.Stop, part.Tolerance, err)
	}
}
