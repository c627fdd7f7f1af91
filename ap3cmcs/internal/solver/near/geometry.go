package near

import "math"

// Every function here adds the same squares in the same order, and rounding keeps
// order. So a gap between boxes is never more than a distance between their points.

func distance(a, b []float64) float64 { return math.Sqrt(squaredDistance(a, b)) }

func squaredDistance(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for axis, x := range a {
		step := x - b[axis]
		sum += float64(step * step)
	}
	return sum
}

// A box has an interval on each axis.
type box []interval

type interval struct{ low, high float64 }

// outside returns twice the one of two numbers that is positive, if any, with no branch.
func outside(below, above float64) float64 {
	return (below + math.Abs(below)) + (above + math.Abs(above))
}

func (b box) gap(other box) float64 {
	other = other[:len(b)]
	sum := 0.0
	for axis, span := range b {
		step := outside(other[axis].low-span.high, span.low-other[axis].high)
		sum += float64(step * step)
	}
	return float64(math.Sqrt(sum) * 0.5)
}

func (b box) gapTo(point []float64) float64 {
	point = point[:len(b)]
	sum := 0.0
	for axis, span := range b {
		step := outside(point[axis]-span.high, span.low-point[axis])
		sum += float64(step * step)
	}
	return float64(math.Sqrt(sum) * 0.5)
}

func (b box) diagonal() float64 {
	sum := 0.0
	for _, span := range b {
		sum += float64((span.high - span.low) * (span.high - span.low))
	}
	return math.Sqrt(sum)
}

// boxAround returns the least box that holds count points.
func boxAround(count int, point func(at int) []float64) (b box) {
	for _, x := range point(0) {
		b = append(b, interval{x, x})
	}
	for at := range count {
		for axis, x := range point(at) {
			if span := &b[axis]; x < span.low {
				span.low = x
			} else if x > span.high {
				span.high = x
			}
		}
	}
	return b
}

// larger and smaller are quicker than max and min, which mind NaN.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
