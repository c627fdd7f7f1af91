package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const (
	// Tolerance is the error below which two costs differ only by rounding.
	Tolerance = 1e-9
	// leastStratum is the fewest values that tell enough of a stratum's own spread.
	leastStratum = 5
)

// Mean estimates the mean of what a sample was drawn from; NaN if it is empty.
//
// strata, if not nil, numbers the stratum of each value from 0. Their sizes are taken
// as fixed by design, so the differences between them widen nothing. The smallest
// sets the degrees of freedom, as one stratum may hold nearly all of the variance.
func Mean(sample []float64, strata []int) Estimate {
	if len(sample) == 0 {
		return Estimate{Mean: math.NaN()}
	}
	e := Estimate{Mean: stat.Mean(sample, nil), freedom: len(sample), nonNegative: slices.Min(sample) >= 0}
	for _, stratum := range stratify(sample, strata) {
		if e.freedom = min(e.freedom, len(stratum)-1); slices.Min(stratum) < slices.Max(stratum) {
			e.variance += float64(len(stratum)) * stat.Variance(stratum, nil) / float64(len(sample)*len(sample))
		}
	}
	return e
}

// stratify returns the whole sample as one stratum if some stratum is too small.
func stratify(sample []float64, strata []int) [][]float64 {
	if len(strata) == 0 {
		return [][]float64{sample}
	}
	parts := make([][]float64, slices.Max(strata)+1)
	for i, stratum := range strata {
		parts[stratum] = append(parts[stratum], sample[i])
	}
	if slices.ContainsFunc(parts, func(part []float64) bool { return len(part) < leastStratum }) {
		return [][]float64{sample}
	}
	return parts
}

// Strata numbers items by the first appearance of their keys.
func Strata[T any, K comparable](items []T, key func(T) K) []int {
	strata, numbers := make([]int, len(items)), map[K]int{}
	for i, item := range items {
		if _, known := numbers[key(item)]; !known {
			numbers[key(item)] = len(numbers)
		}
		strata[i] = numbers[key(item)]
	}
	return strata
}

// Subtract returns first less second, pair by pair. A pair is a tie, and gives zero,
// if it differs only by rounding or both are infinite.
func Subtract(first, second []float64) []float64 {
	differences := make([]float64, len(first))
	for i := range first {
		if difference := first[i] - second[i]; math.Abs(difference) > Tolerance {
			differences[i] = difference
		}
	}
	return differences
}

// Difference is [Mean] for the differences of pairs.
func Difference(differences []float64, strata []int) Estimate {
	e := Mean(differences, strata)
	e.leastP = leastP(differences, strata)
	return e
}

// Signs counts the negative, zero and positive values.
func Signs(values []float64) (negative, zero, positive int) {
	for _, value := range values {
		switch {
		case value < 0:
			negative++
		case value > 0:
			positive++
		default:
			zero++
		}
	}
	return negative, zero, positive
}

// Median returns the middle value, or the mean of the middle two; NaN if empty.
func Median(sample []float64) float64 {
	if len(sample) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(sample))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
