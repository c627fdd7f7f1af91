package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// mostFlips is the largest sample whose signs are flipped. Beyond it, t is close enough.
	mostFlips = 100
	// sizeSteps is how finely the sizes of differences are told apart.
	sizeSteps = 100
)

// agreementP is the chance that so many coins all fall the same way.
func agreementP(coins int) float64 { return min(1, math.Ldexp(2, -coins)) }

// signFlipP is the two-sided p-value of Fisher's randomisation test: the chance of a sum
// as far from zero, had a coin given each difference its sign. Unlike t, it is exact
// for any symmetric differences, however few or coarse.
func signFlipP(differences []float64) float64 {
	sizes, negative, total := make([]int, len(differences)), 0, 0
	largest := floats.Norm(differences, math.Inf(1))
	for i, d := range differences {
		sizes[i] = int(math.Ceil(math.Abs(d) / largest * sizeSteps))
		if total += sizes[i]; d < 0 {
			negative += sizes[i]
		}
	}
	// ways[s] counts the ways to put sizes that sum to s on the lighter side.
	ways := make([]float64, min(negative, total-negative)+1)
	ways[0] = 1
	for _, size := range sizes {
		for s := len(ways) - 1; s >= size; s-- {
			ways[s] += ways[s-size]
		}
	}
	return min(1, math.Ldexp(2*floats.Sum(ways), -len(sizes)))
}

// leastP is the p-value that t may not undercut. Signs are flipped only in a pooled
// sample: strata may differ in sign by design, which flipping would take for noise.
// An infinite mean rests on its infinite differences alone.
func leastP(differences []float64, strata []int) float64 {
	sum := floats.Sum(differences)
	finite := !math.IsInf(sum, 0) && !math.IsNaN(sum)
	differing := slices.DeleteFunc(slices.Clone(differences), func(d float64) bool {
		return math.Abs(d) <= Tolerance || !finite && !math.IsInf(d, 0)
	})
	if finite && len(differing) <= mostFlips && len(stratify(differences, strata)) == 1 {
		return signFlipP(differing)
	}
	return agreementP(len(differing))
}
