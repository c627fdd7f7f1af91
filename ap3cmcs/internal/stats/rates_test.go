package stats

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var trials = flag.Int("trials", 200, "simulated studies behind each false-winner rate")

// A shape draws a difference whose mean is zero, so that any winner is false.
type shape func(*rand.Rand) float64

func coin(random *rand.Rand) float64 { return float64(2*random.IntN(2) - 1) }

var symmetric = map[string]shape{
	"normal":    (*rand.Rand).NormFloat64,
	"coin":      coin,
	"two camps": func(random *rand.Rand) float64 { return coin(random) + 0.1*random.NormFloat64() },
	"many ties": func(random *rand.Rand) float64 { return float64(random.IntN(2) - random.IntN(2)) },
}

func exponential(random *rand.Rand) float64 { return random.ExpFloat64() - 1 }
func lognormal(random *rand.Rand) float64   { return math.Exp(random.NormFloat64()) - math.Exp(0.5) }

func (s shape) sample(random *rand.Rand, size int) []float64 {
	sample := make([]float64, size)
	for i := range sample {
		sample[i] = s(random)
	}
	return sample
}

// A spread is how much each source adds to a table of differences.
type spread struct{ search, instance, run float64 }

// With instances alone, the searches are identical.
var spreads = []spread{{instance: 1}, {search: 1}, {run: 1}, {1, 1, 0}, {0, 1, 0.3}, {1, 0, 0.3}, {1, 1, 1}}

func (s shape) table(random *rand.Rand, by spread, searches, instances int) (table [][]float64) {
	ofInstance := s.sample(random, instances)
	for _, ofSearch := range s.sample(random, searches) {
		row := make([]float64, instances)
		for i := range row {
			row[i] = by.search*ofSearch + by.instance*ofInstance[i] + by.run*s(random)
		}
		table = append(table, row)
	}
	return table
}

// checkRate fails unless the share of studies that name a winner is from least to most,
// give or take three standard errors.
func checkRate(t *testing.T, what string, least, most float64, study func(*rand.Rand) Estimate) {
	t.Helper()
	random, winners := rand.New(rand.NewPCG(1, 1)), 0
	for range *trials {
		if study(random).P() < Significance {
			winners++
		}
	}
	rate := float64(winners) / float64(*trials)
	slack := func(share float64) float64 { return 3 * math.Sqrt(share*(1-share)/float64(*trials)) }
	t.Logf("%s: %.1f%%", what, 100*rate)
	if rate < least-slack(least) || rate > most+slack(most) {
		t.Errorf("%s: %.3f of the studies name a winner, want %v to %v", what, rate, least, most)
	}
}

func TestFalseWinnersAmongSymmetricDifferences(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(symmetric)) {
		for _, instances := range []int{2, 3, 5, 6, 7, 8, 10, 13, 21, 30} {
			checkRate(t, fmt.Sprintf("%s, %d instances", name, instances), 0, Significance, func(random *rand.Rand) Estimate {
				return Difference(symmetric[name].sample(random, instances), nil)
			})
		}
	}
}

func TestFalseWinnersAmongSearchesAndInstances(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(symmetric)) {
		for _, by := range spreads {
			for _, searches := range []int{1, 2, 3, 5, 7, 10} {
				for _, instances := range []int{2, 3, 5, 10, 30} {
					checkRate(t, fmt.Sprintf("%s, %+v, %d searches, %d instances", name, by, searches, instances), 0, Significance, func(random *rand.Rand) Estimate {
						return CrossedDifference(symmetric[name].table(random, by, searches, instances), nil)
					})
				}
			}
		}
	}
}

// These are the rates that the manual and [Estimate.Caveat] admit to.
func TestFalseWinnersAmongSkewedDifferences(t *testing.T) {
	for _, c := range []struct {
		name  string
		draw  shape
		rates map[int]float64
	}{
		{"exponential", exponential, map[int]float64{5: 0, 6: 0.07, 10: 0.09, 30: 0.07, 90: 0.06}},
		{"lognormal", lognormal, map[int]float64{5: 0, 6: 0.11, 10: 0.15, 30: 0.12, 90: 0.09}},
	} {
		for _, size := range slices.Sorted(maps.Keys(c.rates)) {
			checkRate(t, fmt.Sprintf("%s, %d instances", c.name, size), max(0, c.rates[size]-0.005), c.rates[size], func(random *rand.Rand) Estimate {
				return Difference(c.draw.sample(random, size), nil)
			})
		}
		for _, by := range spreads {
			checkRate(t, fmt.Sprintf("%s, %+v, 10 searches, 30 instances", c.name, by), 0, c.rates[10], func(random *rand.Rand) Estimate {
				return CrossedDifference(c.draw.table(random, by, 10, 30), nil)
			})
		}
	}
}

// The t-test alone finds a gain of one standard deviation on ten instances 80% of the time.
func TestRealWinnersAreFound(t *testing.T) {
	gain := shape(func(random *rand.Rand) float64 { return 1 + random.NormFloat64() })
	checkRate(t, "10 instances", 0.78, 0.80, func(random *rand.Rand) Estimate { return Difference(gain.sample(random, 10), nil) })
	for _, by := range spreads {
		checkRate(t, fmt.Sprintf("%+v, 10 searches, 30 instances", by), 0.78, 1, func(random *rand.Rand) Estimate {
			return CrossedDifference(gain.table(random, by, 10, 30), nil)
		})
	}
}
