package ap3cmcs_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// clouds returns three groups that lie apart, on a grid of the given step.
func clouds(seed uint64, sizes [3]int, step float64, strata int) ap3cmcs.Features {
	random, features := rand.New(rand.NewPCG(seed, 0)), ap3cmcs.Features{Names: []string{"x", "y"}}
	for dim, size := range sizes {
		for range size {
			member := ap3cmcs.Member{Group: fmt.Sprint(dim), Stratum: []string{"", "a", "b"}[random.IntN(strata)]}
			for _, centre := range [3][2]float64{{0, 0}, {0.5, 0}, {0, 0.5}}[dim] {
				member.Values = append(member.Values, step*math.Round((centre+random.NormFloat64())/step))
			}
			features.Members = append(features.Members, member)
		}
	}
	return features
}

// asMatrices works every distance out plainly.
func asMatrices(t *testing.T, features ap3cmcs.Features, rules ap3cmcs.Rules) *ap3cmcs.Instance {
	t.Helper()
	matrix := func(rows, columns string) (distances [][]float64) {
		for _, a := range features.Members {
			var row []float64
			for _, b := range features.Members {
				distance := math.Hypot(a.Values[0]-b.Values[0], a.Values[1]-b.Values[1])
				if a.Stratum != b.Stratum || features.Caliper != nil && distance > *features.Caliper {
					distance = math.NaN()
				}
				if b.Group == columns {
					row = append(row, distance)
				}
			}
			if a.Group == rows {
				distances = append(distances, row)
			}
		}
		return distances
	}
	instance, err := ap3cmcs.NewPairwise(matrix("0", "1"), matrix("0", "2"), matrix("1", "2"), ap3cmcs.WithRules(rules))
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func solveFor(t *testing.T, instance *ap3cmcs.Instance, options ap3cmcs.Options, work int64) ap3cmcs.Result {
	t.Helper()
	options.Budget = cmcs.Work(work)
	result, err := ap3cmcs.Solve(t.Context(), instance, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// These are large enough to be coarsened, and too large for brute force.
func TestFeaturesAgreeWithTheirMatrices(t *testing.T) {
	for name, c := range map[string]struct {
		step    float64
		strata  int
		caliper *float64
		rules   ap3cmcs.Rules
		best    int
	}{
		"plain":          {step: 1e-6, strata: 1},
		"ties":           {step: 1, strata: 1},
		"ties, unmerged": {step: 1, strata: 1, best: 2},
		"strata":         {step: 1e-6, strata: 3},
		"caliper":        {step: 1e-6, strata: 1, caliper: new(0.9)},
		"optional":       {step: 1e-6, strata: 2, rules: ap3cmcs.Rules{Optional: true, SkipCost: 0.4}},
		"capacity":       {step: 1e-6, strata: 1, rules: ap3cmcs.Rules{Capacity: [3]int{1, 2, 3}}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			features := clouds(1, [3]int{70, 100, 140}, c.step, c.strata)
			features.Caliper = c.caliper
			instance := byFeatures(t, features, ap3cmcs.WithRules(c.rules))
			matrices := asMatrices(t, features, instance.Rules())
			got, other := solveFor(t, instance, ap3cmcs.Options{Best: c.best}, 2e8), solveFor(t, matrices, ap3cmcs.Options{}, 1e8)
			if cost, err := matrices.Evaluate(got.Triples); err != nil || math.Abs(cost-got.Cost) > 1e-9 {
				t.Fatalf("the answer of cost %v costs %v: %v", got.Cost, cost, err)
			}
			if instance.Rules().Most && len(other.Triples) > len(got.Triples) {
				t.Errorf("%d triples, where %d are possible", len(got.Triples), len(other.Triples))
			}
			if len(other.Triples) >= len(got.Triples) && got.Bound > other.Cost+1e-9 || got.Cost > 1.005*got.Bound {
				t.Errorf("cost %v and bound %v, where the matrices give %v", got.Cost, got.Bound, other.Cost)
			}
		})
	}
}

func TestGroupsThatLieApartGetASmallGapOnAnyThreads(t *testing.T) {
	instance := byFeatures(t, clouds(2, [3]int{400, 450, 700}, 1e-6, 1))
	one, two := solveFor(t, instance, ap3cmcs.Options{Threads: 1}, 6e8), solveFor(t, instance, ap3cmcs.Options{Threads: 2}, 6e8)
	if one.Cost > 1.001*one.Bound {
		t.Errorf("cost %v, bound %v", one.Cost, one.Bound)
	}
	if !reflect.DeepEqual(one.Solution, two.Solution) || one.Bound != two.Bound || one.Work != two.Work {
		t.Errorf("one thread gives %v in %d work, and two %v in %d", one.Cost, one.Work, two.Cost, two.Work)
	}
}

func TestAShortRunUnderATightCaliperMatchesMostMembers(t *testing.T) {
	const size = 6000
	random, features := rand.New(rand.NewPCG(1, 1)), ap3cmcs.Features{Names: []string{"x", "y"}, Caliper: new(0.2)}
	for row := range 3 * size {
		features.Members = append(features.Members, ap3cmcs.Member{Group: fmt.Sprint(row % 3), Values: []float64{random.NormFloat64(), random.NormFloat64()}})
	}
	if result := solveFor(t, byFeatures(t, features), ap3cmcs.Options{}, 2e8); len(result.Triples) < size/2 {
		t.Errorf("%d triples after %d work", len(result.Triples), result.Work)
	}
}

func TestTutoringOptimum(t *testing.T) {
	const path = "../../shared/data/public/matching/tutoring.csv"
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the public tables are not beside the checkout: %v", err)
	}
	instance, err := ap3file.ReadFile(path, ap3file.Options{
		Group: "treat", Features: []string{"Age", "Income", "Transfer", "GPA", "EdMother", "EdFather"}, Standardize: true,
	})
	if err != nil {
		t.Fatal(err)
	}
	if result := solveFor(t, instance, ap3cmcs.Options{}, 1e9); math.Abs(result.Cost-300.52593) > 5e-6 || !result.Optimal {
		t.Errorf("cost %v, bound %v", result.Cost, result.Bound)
	}
}
