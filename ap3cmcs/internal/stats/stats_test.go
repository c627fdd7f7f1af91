package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

// The paired t-test of Student's 1908 sleep data, as R's t.test prints it.
func TestDifferenceMatchesAPublishedTest(t *testing.T) {
	first := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}
	second := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	e := Mean(Subtract(first, second), nil)
	low, high := e.Interval(1)
	if got := []float64{e.Mean, low, high, e.P()}; !floats.EqualApprox(got, []float64{-1.58, -2.4598858, -0.7001142, 0.002833}, 1e-6) {
		t.Errorf("got %v", got)
	}
}

func TestAnIntervalLeavesOutZeroExactlyWhenPIsSmall(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shift := rapid.SampledFrom([]float64{-3, 0, 0.5, 3}).Draw(t, "shift")
		values := rapid.SliceOfN(rapid.SampledFrom([]float64{-2, -1, 0, 0, 1, 1, 2, 9, math.Inf(1)}), 1, 30).Draw(t, "differences")
		floats.AddConst(shift, values)
		comparisons := rapid.IntRange(1, 30).Draw(t, "comparisons")
		e := Difference(values, nil)
		if low, high := e.Interval(comparisons); (low > 0 || high < 0) != (e.AdjustedP(comparisons) < Significance) || low > e.Mean || high < e.Mean {
			t.Fatalf("%v to %v around %v, with p = %v", low, high, e.Mean, e.AdjustedP(comparisons))
		}
	})
}

func TestIntervalCoversTheTrueMeanAsOftenAsItSays(t *testing.T) {
	const trials, size = 2000, 90
	for _, groups := range []int{1, 9} {
		random, covered := rand.New(rand.NewPCG(5, 5)), 0
		for range trials {
			sample, strata := make([]float64, size), make([]int, size)
			for i := range sample {
				strata[i] = i % groups
				sample[i] = float64(10+100*(strata[i]-groups/2)) + random.NormFloat64()
			}
			if low, high := Mean(sample, strata).Interval(1); low <= 10 && 10 <= high {
				covered++
			}
		}
		if covered < 0.935*trials || covered > 0.985*trials {
			t.Errorf("with %d strata, %d of %d intervals cover the mean", groups, covered, trials)
		}
	}
}

// noises are shapes of error that studies meet. In each, stratum 0 may dominate.
var noises = map[string]func(random *rand.Rand, stratum int) float64{
	"normal":      func(random *rand.Rand, _ int) float64 { return random.NormFloat64() },
	"skewed":      func(random *rand.Rand, _ int) float64 { return math.Exp(1.5 * random.NormFloat64()) },
	"hit or miss": func(random *rand.Rand, _ int) float64 { return float64(random.IntN(2)) },
	"one coarse family": func(random *rand.Rand, stratum int) float64 {
		if stratum == 0 {
			return 2.5 * math.Round(random.NormFloat64())
		}
		return 0.2 * random.NormFloat64()
	},
	"sometimes unsolved": func(random *rand.Rand, _ int) float64 {
		if random.IntN(50) == 0 {
			return math.Inf(1)
		}
		return random.Float64()
	},
}

func TestASweepOfEqualConfigurationsSeldomNamesAWinner(t *testing.T) {
	const trials = 1500
	for name, noise := range noises {
		for _, design := range []struct{ configs, groups, each int }{{2, 1, 6}, {2, 3, 10}, {5, 1, 3}, {5, 3, 2}, {5, 3, 5}, {6, 3, 10}, {11, 1, 12}} {
			random, wrong := rand.New(rand.NewPCG(7, 7)), 0
			strata := make([]int, design.groups*design.each)
			for i := range strata {
				strata[i] = i % design.groups
			}
			for range trials {
				var earlier [][]float64
				for range design.configs {
					errors := make([]float64, len(strata))
					for i, stratum := range strata {
						errors[i] = noise(random, stratum)
					}
					if slices.ContainsFunc(earlier, func(other []float64) bool {
						return Difference(Subtract(errors, other), strata).AdjustedP(design.configs*(design.configs-1)/2) < Significance
					}) {
						wrong++
						break
					}
					earlier = append(earlier, errors)
				}
			}
			t.Logf("%s, %+v: %.1f%%", name, design, 100*float64(wrong)/trials)
			if wrong > 0.062*trials { // Two standard errors above 5%.
				t.Errorf("%s, %+v: %d of %d sweeps name a winner", name, design, wrong, trials)
			}
		}
	}
}

func TestEqualArmsSeldomDifferWhateverVaries(t *testing.T) {
	const trials, instances = 1500, 30
	strata := slices.Repeat([]int{0, 1, 2}, instances/3)
	for _, spread := range []struct{ search, instance, noise float64 }{{1, 0, 1}, {0, 1, 1}, {0, 0, 1}, {1, 1, 0.1}} {
		for _, searches := range []int{3, 10} {
			random, wrong, found := rand.New(rand.NewPCG(9, 9)), 0, 0
			for range trials {
				table, ofInstance := make([][]float64, searches), make([]float64, instances)
				for i := range ofInstance {
					ofInstance[i] = spread.instance*random.NormFloat64() + float64(10*(strata[i]-1))
				}
				for s := range table {
					ofSearch := spread.search * random.NormFloat64()
					for _, effect := range ofInstance {
						table[s] = append(table[s], ofSearch+effect+spread.noise*random.NormFloat64())
					}
				}
				if CrossedDifference(table, strata).P() < Significance {
					wrong++
				}
				for _, row := range table {
					floats.AddConst(2, row)
				}
				if CrossedDifference(table, strata).P() < Significance {
					found++
				}
			}
			if wrong > 0.062*trials || searches == 10 && found < 0.95*trials {
				t.Errorf("%+v, %d searches: of %d, %d false differences, and %d real ones found", spread, searches, trials, wrong, found)
			}
		}
	}
}

func TestSmallStrataArePooled(t *testing.T) {
	sample := []float64{1, 2, 30, 40}
	if got, want := Mean(sample, []int{0, 0, 1, 1}), Mean(sample, nil); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// Darwin's plants: Fisher counted 1,726 of the 32,768 ways to sign them as no less extreme.
func TestSignFlipsMatchFishersCount(t *testing.T) {
	heights := []float64{49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48}
	if got := signFlipP(heights); math.Abs(got-1726.0/32768) > 0.002 {
		t.Errorf("got %v", got)
	}
	if got := Difference([]float64{1, 1, 1, 0, 1, 1, 1, -1}, nil).P(); got != 16.0/128 {
		t.Errorf("six of seven equal differences give p = %v", got)
	}
}

func TestCopiesOfASearchOrOfAnInstanceAreNoMoreEvidence(t *testing.T) {
	for _, size := range [][2]int{{50, 3}, {3, 50}} {
		table := slices.Repeat([][]float64{slices.Repeat([]float64{1}, size[1])}, size[0])
		if got := CrossedDifference(table, nil).P(); got != 0.25 {
			t.Errorf("%d searches on %d instances give p = %v", size[0], size[1], got)
		}
	}
}
