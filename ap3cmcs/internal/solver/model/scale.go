package model

import "math"

const (
	// exactWhole is the size up to which a float holds every whole number.
	exactWhole = 1 << 53
	// roomBits is the size that totals may reach, and termBits that of a rounded term.
	roomBits, termBits = 60, 50
	maxGrain           = 1 << 20
)

// A Scale turns the user's numbers into integer costs, and totals back.
type Scale struct {
	// Grain divides every cost. It leaves room for prices finer than the user's unit.
	Grain int64
	// Whole says that no cost under the ceiling was rounded.
	Whole bool
	// Factor is negative when maximising. A term costs about term * Factor * Grain.
	Factor float64
	// Ceiling is the most that the size of term * Factor counts for.
	Ceiling float64
}

// newScale is exact if it can be. largest is the size of the largest term, and
// totals reach that times reach.
func newScale(places int, largest, reach float64, maximize bool) Scale {
	s := Scale{Grain: 1, Factor: math.Pow10(places)}
	size := largest * s.Factor
	if s.Whole = places <= MaxPlaces && size <= exactWhole && size*reach <= 1<<roomBits; s.Whole {
		for s.Grain < maxGrain && size*reach*float64(2*s.Grain) <= 1<<(roomBits-4) {
			s.Grain *= 2
		}
		s.Ceiling = math.Ceil(size)
	} else {
		_, largestBits := math.Frexp(largest)
		_, reachBits := math.Frexp(reach)
		s.Factor = math.Ldexp(1, min(min(termBits, roomBits-reachBits)-largestBits, 1000))
		s.Ceiling = largest * s.Factor
	}
	if maximize {
		s.Factor = -s.Factor
	}
	return s
}

// Units returns the integer cost of a term, which is not NaN.
func (s *Scale) Units(term float64) int64 {
	term = float64(term * s.Factor)
	if term > s.Ceiling {
		term = s.Ceiling
	} else if term < -s.Ceiling {
		term = -s.Ceiling
	}
	if s.Whole {
		return int64(math.RoundToEven(term)) * s.Grain
	}
	return int64(math.Floor(term))
}

// User returns a total in the user's terms.
func (s *Scale) User(total int64) float64 { return float64(total)/float64(s.Grain)/s.Factor + 0 }

// UserBound is [Scale.User] for a bound, which rounding must not strengthen.
func (s *Scale) UserBound(bound int64) float64 {
	if size := max(bound, -bound); size/s.Grain > exactWhole {
		bound -= size >> 50
	}
	return s.User(bound)
}

// RoundUp returns the least multiple of the grain at or above a total.
func (s *Scale) RoundUp(total int64) int64 { return (total + s.Grain - 1) &^ (s.Grain - 1) }

// Margin returns the gain that is not worth looking for, where the sizes of a
// solution's costs add up to size. It is about 1e-10 of that, or zero if costs are exact.
func (s *Scale) Margin(size int64) int64 {
	if s.Whole {
		return 0
	}
	return size >> 33
}

// A Sum adds integers whose partial sums may overflow.
type Sum struct {
	wrapped int64
	rough   float64
}

// Add adds a term so many times.
func (s *Sum) Add(term int64, times int32) {
	s.wrapped += term * int64(times)
	s.rough += float64(float64(term) * float64(times))
}

// Value returns the sum, held to twice the size of any total.
func (s *Sum) Value() int64 {
	const limit = 4 << roomBits
	switch {
	case s.rough > limit:
		return limit
	case s.rough < -limit:
		return -limit
	}
	return s.wrapped
}
