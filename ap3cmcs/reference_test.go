package ap3cmcs

import (
	"maps"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A problem is an instance, and the numbers it was made from.
type problem struct {
	*Instance
	// terms returns what adds up to a triple's cost.
	terms func(i, j, k int) []float64
}

// costKinds draw the sorts of number that people have.
var costKinds = map[string]func(*rand.Rand) float64{
	"small":    func(r *rand.Rand) float64 { return float64(1 + r.IntN(100)) },
	"ties":     func(r *rand.Rand) float64 { return float64(r.IntN(2)) },
	"constant": func(*rand.Rand) float64 { return 7.5 },
	"negative": func(r *rand.Rand) float64 { return float64(r.IntN(200) - 150) },
	"decimal":  func(r *rand.Rand) float64 { return float64(r.IntN(20000)-5000) / 100 },
	"real":     func(r *rand.Rand) float64 { return r.NormFloat64() },
	"minute":   func(r *rand.Rand) float64 { return r.Float64() * 1e-200 },
	"offset":   func(r *rand.Rand) float64 { return float64(1e13 + r.Int64N(100)) },
	"wide":     func(r *rand.Rand) float64 { return float64(r.Int64N(1e13)) },
	"tail":     func(r *rand.Rand) float64 { return math.Round(math.Exp(25 * r.Float64())) },
	"outliers": func(r *rand.Rand) float64 {
		if r.IntN(60) == 0 {
			return float64(r.Int64N(2e12) - 1e12)
		}
		return float64(r.IntN(100))
	},
	"big-m": func(r *rand.Rand) float64 { return max(float64(r.IntN(1000))/10, float64(r.IntN(3)/2)*1e11) },
}

var kindNames = slices.Sorted(maps.Keys(costKinds))

func drawProblem(t *rapid.T, smallest, largest int) problem {
	sizes := [3]int(rapid.SliceOfN(rapid.IntRange(smallest, largest), 3, 3).Draw(t, "sizes"))
	if rapid.Bool().Draw(t, "equal") {
		sizes = [3]int{sizes[0], sizes[0], sizes[0]}
	}
	kind := costKinds[rapid.SampledFrom(kindNames).Draw(t, "kind")]
	forbidden := rapid.SampledFrom([]float64{0, 0, 0.1, 0.6, 0.96}).Draw(t, "forbidden")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	var options []InstanceOption
	if rapid.Bool().Draw(t, "maximize") {
		options = append(options, Maximize())
	}
	matrix := func(rows, columns int) [][]float64 {
		values := make([][]float64, rows)
		for r := range values {
			for range columns {
				cost := kind(random)
				if random.Float64() < forbidden {
					cost = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[random.IntN(3)]
				}
				values[r] = append(values[r], cost)
			}
		}
		return values
	}
	var p problem
	var err error
	if rapid.Bool().Draw(t, "pairwise") {
		ij, ik, jk := matrix(sizes[0], sizes[1]), matrix(sizes[0], sizes[2]), matrix(sizes[1], sizes[2])
		p.terms = func(i, j, k int) []float64 { return []float64{ij[i][j], ik[i][k], jk[j][k]} }
		p.Instance, err = NewPairwise(ij, ik, jk, options...)
	} else {
		cube := matrix(sizes[0]*sizes[1], sizes[2])
		p.terms = func(i, j, k int) []float64 { return cube[i*sizes[1]+j][k : k+1] }
		p.Instance, err = NewFunc(sizes, func(i, j, k int) float64 { return p.terms(i, j, k)[0] }, options...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// minimised returns a triple's cost as one to minimise, or +Inf if forbidden.
func (p problem) minimised(i, j, k int) float64 {
	sum := 0.0
	for _, term := range p.terms(i, j, k) {
		sum += term
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.Inf(1)
	}
	return sum * p.sense()
}

func (p problem) sense() float64 {
	if p.Maximizes() {
		return -1
	}
	return 1
}

// exactCost sums the numbers as they would be written, without rounding.
func (p problem) exactCost(triples []Triple) float64 {
	sum := new(big.Rat)
	for _, triple := range triples {
		for _, term := range p.terms(triple[0], triple[1], triple[2]) {
			written, _ := new(big.Rat).SetString(strconv.FormatFloat(term, 'g', -1, 64))
			sum.Add(sum, written)
		}
	}
	cost, _ := sum.Float64()
	return cost
}

// optimum tries every assignment, remembering the best completion for each set of
// used indices. It returns nil if there is no assignment.
func (p problem) optimum() []Triple {
	sizes := p.Sizes()
	count := min(sizes[0], sizes[1], sizes[2])
	type completion struct {
		cost    float64
		triples []Triple
	}
	known := map[[3]int]completion{}
	var complete func(i, js, ks int) completion
	complete = func(i, js, ks int) completion {
		missing := count - bits.OnesCount(uint(js))
		if missing == 0 {
			return completion{triples: []Triple{}}
		}
		best, seen := known[[3]int{i, js, ks}]
		if seen {
			return best
		}
		if best.cost = math.Inf(1); sizes[0]-i > missing {
			best = complete(i+1, js, ks)
		}
		for j := range sizes[1] {
			for k := range sizes[2] {
				if js>>j&1 == 0 && ks>>k&1 == 0 && !math.IsInf(p.minimised(i, j, k), 1) {
					if rest := complete(i+1, js|1<<j, ks|1<<k); p.minimised(i, j, k)+rest.cost < best.cost {
						best = completion{p.minimised(i, j, k) + rest.cost, append([]Triple{{i, j, k}}, rest.triples...)}
					}
				}
			}
		}
		known[[3]int{i, js, ks}] = best
		return best
	}
	return complete(0, 0, 0).triples
}

// cycle applies the components in turn, whatever comes of each.
func cycle(names ...string) cmcs.Config {
	chain := cmcs.Chain{Components: names, Denominator: 1}
	for at := range names {
		row := make([]int, len(names))
		row[(at+1)%len(names)] = 1
		chain.Success, chain.Failure = append(chain.Success, row), append(chain.Failure, row)
	}
	return cmcs.NewA(chain)
}

func generate(t testing.TB, family Family, size int, seed uint64) *Instance {
	t.Helper()
	instance, err := Generate(family, size, seed)
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func solve(t testing.TB, instance *Instance, options Options) Result {
	t.Helper()
	result, err := Solve(t.Context(), instance, options)
	if err != nil {
		t.Fatal(err)
	}
	if cost, err := instance.Evaluate(result.Triples); err != nil || cost != result.Cost {
		t.Fatalf("reported %v for a solution of cost %v, %v", result.Cost, cost, err)
	}
	return result
}
