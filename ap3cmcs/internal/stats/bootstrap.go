// Package stats has the statistics of a study that gonum does not provide whole.
package stats

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const resamples = 2000

// MeanInterval returns the sample's mean and its 95% percentile bootstrap
// interval. The same sample always gives the same interval. An empty sample
// gives NaN.
func MeanInterval(sample []float64) (mean, low, high float64) {
	if len(sample) == 0 {
		return math.NaN(), math.NaN(), math.NaN()
	}
	mean = stat.Mean(sample, nil)
	if math.IsInf(mean, 0) || math.IsNaN(mean) || slices.Min(sample) == slices.Max(sample) {
		return mean, mean, mean
	}
	random := rand.New(rand.NewPCG(1, 2))
	means := make([]float64, resamples)
	for i := range means {
		for range sample {
			means[i] += sample[random.IntN(len(sample))]
		}
		means[i] /= float64(len(sample))
	}
	slices.Sort(means)
	return mean, stat.Quantile(0.025, stat.Empirical, means, nil), stat.Quantile(0.975, stat.Empirical, means, nil)
}

// Median returns the middle value, or the mean of the middle two; NaN if empty.
func Median(sample []float64) float64 {
	if len(sample) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(sample))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
