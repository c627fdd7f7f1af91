package totals

import "math"

// A Sum gathers costs, to tell whether another sums them up.
type Sum struct {
	total, size float64 // size adds up their magnitudes
	count       int
	nonZero     int
}

// Add takes in a cost, unless it is forbidden.
func (s *Sum) Add(cost float64) {
	if !math.IsNaN(cost) {
		s.total, s.size, s.count = s.total+cost, s.size+math.Abs(cost), s.count+1
		if cost != 0 {
			s.nonZero++
		}
	}
}

// Since returns what was added after the sum was earlier.
func (s Sum) Since(earlier Sum) Sum {
	// The rounding errors of the whole remain.
	return Sum{s.total - earlier.total, s.size, s.count - earlier.count, s.nonZero - earlier.nonZero}
}

// Terms returns how many of the costs are not 0.
func (s Sum) Terms() int { return s.nonZero }

// floatError is the share of a sum that rounding to binary may change. Spreadsheets keep 15 digits.
const floatError = 1e-12

// IsSum reports whether cost is the sum. One cost is too little to show that whole
// numbers were rounded, so only decimals may be.
func (s Sum) IsSum(cost float64) bool {
	return math.Abs(cost-s.total) <= floatError*s.size+lastDecimal(cost)*float64(s.count+1)/2
}

// IsMean reports whether cost is the mean, to the decimals that it has.
func (s Sum) IsMean(cost float64) bool {
	return math.Abs(cost-s.total/float64(s.count)) <= floatError*s.size+lastDecimal(cost)/2
}

func lastDecimal(value float64) float64 {
	if unit := unitOf(value); unit < 1 {
		return unit
	}
	return 0
}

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
