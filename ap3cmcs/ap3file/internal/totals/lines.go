package totals

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// A Block is costs at regular steps, as in a cube or a matrix. NaN is forbidden.
type Block struct {
	Costs []float64
	// Starts gives where each line starts, and Step leads from one of its costs to the next.
	Starts iter.Seq[int]
	Step   int
	// Members has the member at each place in a line.
	Members []int
}

// InBlocks returns the lines of the blocks.
func InBlocks(blocks ...Block) Lines {
	var cells []Cell
	return func(through int) iter.Seq[[]Cell] {
		return func(yield func([]Cell) bool) {
			for _, b := range blocks {
				offset := slices.Index(b.Members, through) * b.Step
				for start := range b.Starts {
					if math.IsNaN(b.Costs[start+offset]) {
						continue
					}
					cells = cells[:0]
					for place, member := range b.Members {
						if cost := b.Costs[start+place*b.Step]; !math.IsNaN(cost) {
							cells = append(cells, Cell{member, cost})
						}
					}
					if !yield(cells) {
						return
					}
				}
			}
		}
	}
}

// InList returns the lines of a list of costs, each with a number for its line.
// The first few lines are gathered apart, since they nearly always settle the matter.
func InList(list iter.Seq2[int64, Cell]) Lines {
	const few = 16
	type listed struct {
		line int64
		Cell
	}
	return func(through int) iter.Seq[[]Cell] {
		return func(yield func([]Cell) bool) {
			var wanted []int64
			for line, cell := range list {
				if cell.Member == through && !math.IsNaN(cell.Cost) {
					wanted = append(wanted, line)
				}
			}
			slices.Sort(wanted)
			split := min(few, len(wanted))
			for _, batch := range [][]int64{wanted[:split], wanted[split:]} {
				if len(batch) == 0 {
					return
				}
				var gathered []listed
				for line, cell := range list {
					if _, found := slices.BinarySearch(batch, line); found && !math.IsNaN(cell.Cost) {
						gathered = append(gathered, listed{line, cell})
					}
				}
				slices.SortFunc(gathered, func(a, b listed) int { return cmp.Compare(a.line, b.line) })
				var cells []Cell
				for at, item := range gathered {
					if cells = append(cells, item.Cell); at+1 < len(gathered) && gathered[at+1].line == item.line {
						continue
					}
					if !yield(cells) {
						return
					}
					cells = cells[:0]
				}
			}
		}
	}
}
