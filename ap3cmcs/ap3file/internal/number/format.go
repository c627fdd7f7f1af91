package number

import (
	"math"
	"strconv"
)

// Append appends the shortest text that reads back as cost; "nan" if forbidden.
func Append(text []byte, cost float64) []byte {
	switch size := math.Abs(cost); {
	case math.IsNaN(cost) || math.IsInf(cost, 0):
		return append(text, "nan"...)
	case size < MaxExact && cost == math.Trunc(cost):
		return strconv.AppendInt(text, int64(cost), 10)
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(text, cost, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, cost, 'f', -1, 64)
}

// Format returns what [Append] appends.
func Format(cost float64) string { return string(Append(nil, cost)) }
