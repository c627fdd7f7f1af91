package ap3cmcs

import (
	"math"
	"math/bits"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/near"
)

// quickCountWork is about a fifth of a second.
const quickCountWork = 150_000_000

// QuickForbiddenCount is [Instance.ForbiddenCount], but returns false where a caliper lets
// so many pairs through that it would be a wait. That depends on the instance alone.
func (in *Instance) QuickForbiddenCount() (count int64, known bool) {
	if points, byFeatures := in.source.(*near.Source); byFeatures {
		return points.ForbiddenWithin(quickCountWork)
	}
	return in.ForbiddenCount(), true
}

func (in *Instance) countForbidden() int64 {
	if in.table.Forbidden == math.MaxInt64 {
		return 0
	}
	sizes := in.sizes
	forbidden := int64(sizes[0]) * int64(sizes[1]) * int64(sizes[2])
	if !in.IsPairwise() {
		for cost := range in.table.SourceValues {
			if !math.IsNaN(cost) {
				forbidden--
			}
		}
		return forbidden
	}
	ik, jk := allowedBits(in.table.PairSource(1), sizes[2]), allowedBits(in.table.PairSource(2), sizes[2])
	for at, cost := range in.table.PairSource(0) {
		if !math.IsNaN(cost) {
			ofJ := jk[at%sizes[1]]
			for word, ofI := range ik[at/sizes[1]] {
				forbidden -= int64(bits.OnesCount64(ofI & ofJ[word]))
			}
		}
	}
	return forbidden
}

// allowedBits returns each row of a matrix as a bit set of its allowed columns.
func allowedBits(matrix []float64, width int) [][]uint64 {
	rows := make([][]uint64, len(matrix)/width)
	for r := range rows {
		rows[r] = make([]uint64, (width+63)/64)
		for column, cost := range matrix[r*width:][:width] {
			if !math.IsNaN(cost) {
				rows[r][column/64] |= 1 << (column % 64)
			}
		}
	}
	return rows
}
