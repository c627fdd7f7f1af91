// Package stats is the one method behind every interval, band and verdict: Student's
// t for a mean, checked by flipping signs, with Bonferroni's correction for comparisons
// made together.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Significance is the accepted chance of any false winner among comparisons made together.
const Significance = 0.05

// An Estimate is a mean and how uncertain it is.
type Estimate struct {
	Mean float64
	// variance is that of the mean, known with freedom degrees of freedom.
	variance float64
	freedom  int
	// leastP is the chance that the pairs would lean so far one way by luck. Among
	// a few coarse differences, t alone would take that for certainty.
	leastP float64
	// nonNegative is set if no value of the sample was below zero.
	nonNegative bool
}

// P is the two-sided p-value of a mean of zero.
func (e Estimate) P() float64 {
	switch {
	case math.IsNaN(e.Mean) || e.Mean == 0:
		return 1
	case e.exact():
		return e.leastP
	}
	return max(e.leastP, 2*e.student().Survival(math.Abs(e.Mean)/math.Sqrt(e.variance)))
}

// AdjustedP is P for one of several comparisons.
func (e Estimate) AdjustedP(comparisons int) float64 { return min(1, float64(comparisons)*e.P()) }

// Interval is one of several that all hold with 95% confidence. It leaves out zero
// exactly when AdjustedP is below [Significance].
func (e Estimate) Interval(comparisons int) (low, high float64) {
	reach := e.reach(comparisons)
	low, high = e.Mean-reach, e.Mean+reach
	if e.AdjustedP(comparisons) >= Significance {
		return min(low, 0), max(high, 0)
	}
	return low, high
}

// Range is the 95% interval of one mean error. It stops at zero if the errors do.
func (e Estimate) Range() (low, high float64) {
	reach := e.reach(1)
	if low = e.Mean - reach; e.nonNegative {
		low = max(low, 0)
	}
	return low, e.Mean + reach
}

func (e Estimate) reach(comparisons int) float64 {
	if e.exact() {
		return 0
	}
	return e.student().Quantile(1-Significance/2/float64(comparisons)) * math.Sqrt(e.variance)
}

func (e Estimate) exact() bool { return !(e.variance > 0) || math.IsInf(e.Mean, 0) }

func (e Estimate) student() distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: float64(e.freedom)}
}

// Negated is the estimate of the same difference, taken the other way round.
func (e Estimate) Negated() Estimate {
	e.Mean = -e.Mean
	return e
}
