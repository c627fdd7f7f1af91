package model

import "math"

// A Source holds the user's costs. It is immutable.
type Source interface {
	Sizes() [3]int
	// Terms returns the user's numbers that add up to a triple's cost. One is NaN if
	// the triple is forbidden. Only a source with dummies is asked about Nobody.
	Terms(triple Triple) [3]float64
	// Survey describes the terms. It is asked often.
	Survey() Survey
	// Values yields numbers that tell this source from every other of its form.
	Values(yield func(float64) bool)
	// Form names the kind of source, as in "sparse".
	Form() string
	// Forbidden counts the forbidden triples of three real members.
	Forbidden() int64
	// Scan offers every column of open rows whose reduced cost is below the limit of its
	// owner, or else calls Pass. It should offer those below their other rows' limits.
	// It offers a row no column twice, and returns false if the meter stops it.
	Scan(list *Shortlist, meter Meter) bool
}

// A Merger is a source in which members may be alike.
type Merger interface {
	// Merged returns a source with one index for each set of members that are alike,
	// and each member's index in it.
	Merged() (merged Source, indexOf [3][]int32)
}

// A Survey describes a source's terms. The zero value has seen none.
type Survey struct {
	// Terms is the number of terms in a triple's cost.
	Terms int
	// No term is below Low or above High. Zero is between them.
	Low, High float64
	// Places is the number of decimal places, or more than MaxPlaces.
	Places int
	// Dummies says that a triple may hold one Nobody.
	Dummies bool
	// TermOverhead is the extra work of finding a triple's terms, where that takes unusually long.
	TermOverhead int64
}

// MaxPlaces is the most decimal places that are treated as exact.
const MaxPlaces = 9

// Add takes note of a term, which may be NaN.
func (s *Survey) Add(term float64) {
	if math.IsNaN(term) {
		return
	}
	if term < s.Low {
		s.Low = term
	} else if term > s.High {
		s.High = term
	}
	for ; s.Places <= MaxPlaces && math.Abs(term) < exactWhole; s.Places++ {
		if power := math.Pow10(s.Places); math.RoundToEven(term*power)/power == term {
			return
		}
	}
}

// Sum adds up the user's numbers so that 0.1 + 0.2 is 0.3, and so that small terms
// survive beside huge ones.
func (s *Survey) Sum(terms []float64) float64 {
	power, whole := 1.0, s.Places <= MaxPlaces && max(-s.Low, s.High) < 1e280
	if whole {
		power = math.Pow10(s.Places)
	}
	var total, lost float64
	for _, term := range terms {
		if whole {
			term = math.RoundToEven(term * power)
		}
		next := total + term
		taken := next - total
		total, lost = next, lost+((total-(next-taken))+(term-taken))
	}
	return (total+lost)/power + 0 // Adding zero turns -0 into 0.
}
