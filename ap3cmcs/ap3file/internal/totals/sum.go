package totals

import (
	"math"
	"slices"
)

// A Sum gathers costs, to tell whether another sums them up.
type Sum struct {
	total, size     float64 // size adds up their magnitudes
	lowest, highest float64
	count, nonZero  int
}

// Add takes in a cost, unless it is forbidden.
func (s *Sum) Add(cost float64) {
	if !math.IsNaN(cost) {
		one := Sum{total: cost, size: math.Abs(cost), lowest: cost, highest: cost, count: 1}
		if cost != 0 {
			one.nonZero = 1
		}
		s.Merge(one)
	}
}

// Merge takes in the costs of another sum.
func (s *Sum) Merge(other Sum) {
	if s.count == 0 {
		*s = other
	} else if other.count > 0 {
		*s = Sum{s.total + other.total, s.size + other.size, min(s.lowest, other.lowest), max(s.highest, other.highest), s.count + other.count, s.nonZero + other.nonZero}
	}
}

// Terms returns how many of the costs are not 0.
func (s Sum) Terms() int { return s.nonZero }

// Count returns how many costs there are.
func (s Sum) Count() int { return s.count }

// Chance returns how likely it is that one more cost like these comes within
// a unit of a given one, such as their mean.
func (s Sum) Chance() float64 {
	unit := min(lastPlace(s.lowest), lastPlace(s.highest))
	return min(1, 3*unit/(s.highest-s.lowest+unit))
}

// floatError is the share of a sum that rounding to binary may change. Spreadsheets keep 15 digits.
const floatError = 1e-12

// A Test reports whether a cost sums up some others in one way.
type Test func(others Sum, cost float64) bool

// The tests, each list passing whatever those before it do. The later ones are passed by chance more often.
var (
	// ExactSums allows for no rounding.
	ExactSums = []Test{isSum(func(float64) float64 { return 0 })}
	// Sums allows for rounding in decimals.
	Sums = []Test{isSum(lastDecimal)}
	// Means adds the mean.
	Means = append(slices.Clip(Sums), isMean(func(cost float64) float64 { return lastDecimal(cost) / 2 }))
	// Summaries adds the extremes, and rounding to whole numbers.
	Summaries = append(slices.Clip(Means), isSum(lastPlace), isMean(lastPlace),
		func(s Sum, cost float64) bool { return s.count > 0 && cost == s.lowest },
		func(s Sum, cost float64) bool { return s.count > 0 && cost == s.highest })
)

func isSum(unit func(cost float64) float64) Test {
	return func(s Sum, cost float64) bool {
		return math.Abs(cost-s.total) <= floatError*s.size+unit(cost)*float64(s.count+1)/2
	}
}

func isMean(slack func(cost float64) float64) Test {
	return func(s Sum, cost float64) bool {
		return math.Abs(cost-s.total/float64(s.count)) <= floatError*s.size+slack(cost)
	}
}

func lastPlace(value float64) float64 { return min(1, unitOf(value)) }

func lastDecimal(value float64) float64 { return math.Mod(lastPlace(value), 1) }

// unitOf returns the place of a number's last digit that is not 0: 100 for 1200, and 0.01 for 1.25.
func unitOf(value float64) float64 {
	const largest = 1e9
	if value == math.Trunc(value) {
		if value == 0 || math.Abs(value) > 1e18 {
			return largest
		}
		unit := int64(1)
		for whole := int64(value); unit < largest && whole%10 == 0; whole /= 10 {
			unit *= 10
		}
		return float64(unit)
	}
	for power := 0; power > -12; power-- {
		unit := math.Pow10(power)
		if steps := value / unit; math.Abs(steps-math.Round(steps)) <= 1e-14*math.Abs(steps) {
			return unit
		}
	}
	return 1e-12
}
