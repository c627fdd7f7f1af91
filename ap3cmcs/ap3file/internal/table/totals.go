package table

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// A total that is laid out as a member is read as one, and taken out afterwards.
// This file shows each shape of table to package totals.

func upTo(size int) []int {
	numbers := make([]int, size)
	for at := range numbers {
		numbers[at] = at
	}
	return numbers
}

// crossing returns the members of a group whose lines count as evidence on another
// group. A total of totals may be worked out in either direction, so it does not.
func crossing(labels []string, size int) int {
	if size > 2 && labels != nil && totals.Named(labels[size-1]) {
		return size - 1
	}
	return size
}

// startsOf gives a*aStep + b*bStep for each a and b below their counts.
func startsOf(aCount, aStep, bCount, bStep int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := range aCount * bCount {
			if !yield(at/bCount*aStep + at%bCount*bStep) {
				return
			}
		}
	}
}

// cubeLines returns the lines along one group of a cube with k fastest.
func cubeLines(costs []float64, sizes [3]int, labels [3][]string, dim int) totals.Lines {
	steps := [3]int{sizes[1] * sizes[2], sizes[2], 1}
	a, b := (dim+1)%3, (dim+2)%3
	starts := startsOf(crossing(labels[a], sizes[a]), steps[a], crossing(labels[b], sizes[b]), steps[b])
	return totals.InBlocks(totals.Block{Costs: costs, Starts: starts, Step: steps[dim], Members: upTo(sizes[dim])})
}

// matrixBlock returns the lines along the rows of a matrix, on side 0, or along its columns.
func matrixBlock(costs []float64, shape [2]int, across []string, side int) totals.Block {
	steps := [2]int{shape[1], 1}
	starts := startsOf(1, 0, crossing(across, shape[1-side]), steps[1-side])
	return totals.Block{Costs: costs, Starts: starts, Step: steps[side], Members: upTo(shape[side])}
}

// pairLines returns the lines along one group of the matrices IJ, IK and JK.
func pairLines(costs []float64, g *groups, dim int) totals.Lines {
	t := Triangle{Dims: [3][2]int{{0, 1}, {0, 2}, {1, 2}}, Sizes: g.sizes()}
	var blocks []totals.Block
	for matrix, dims := range t.Dims {
		if side := slices.Index(dims[:], dim); side >= 0 {
			start, _ := t.Place(matrix)
			blocks = append(blocks, matrixBlock(costs[start:], [2]int{t.Sizes[dims[0]], t.Sizes[dims[1]]}, g[dims[1-side]].labels, side))
		}
	}
	return totals.InBlocks(blocks...)
}

// listLines returns the lines along one group of listed triples.
func listLines(listed []entry, g *groups, dim int) totals.Lines {
	var limits [3]int32
	for other, size := range g.sizes() {
		if limits[other] = int32(size); other != dim {
			limits[other] = int32(crossing(g[other].labels, size))
		}
	}
	return totals.InList(func(yield func(int64, totals.Cell) bool) {
		for _, e := range listed {
			if e.i >= limits[0] || e.j >= limits[1] || e.k >= limits[2] {
				continue
			}
			member, a, b := e.i, e.j, e.k
			switch dim {
			case 1:
				member, a = a, member
			case 2:
				member, b = b, member
			}
			if !yield(int64(a)<<32|int64(b), totals.Cell{Member: int(member), Cost: e.cost}) {
				return
			}
		}
	})
}

// lastLines holds the last line on which each member of each group has a cost.
// A subtotal may first come before a member does, but it also comes after them all.
type lastLines [3][]int32

func newLastLines(sizes [3]int) lastLines {
	return lastLines{make([]int32, sizes[0]), make([]int32, sizes[1]), make([]int32, sizes[2])}
}

func (l *lastLines) note(e entry) {
	l[0][e.i], l[1][e.j], l[2][e.k] = max(l[0][e.i], e.line), max(l[1][e.j], e.line), max(l[2][e.k], e.line)
}

func (l *lastLines) order(dim int) []int {
	order := upTo(len(l[dim]))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l[dim][a], l[dim][b]) })
	return order
}

// unused marks the members that are on no line, since they only stood beside a total.
func (l *lastLines) unused() (marked [3][]bool) {
	for dim, lines := range l {
		for _, line := range lines {
			marked[dim] = append(marked[dim], line == 0)
		}
	}
	return marked
}

// A renumbering gives each member its number among those that are kept, and each total -1.
type renumbering [3][]int32

// findTotals marks the totals of each group.
func (t *Table) findTotals(g *groups, costsOf func(dim int) totals.Group) (isTotal [3][]bool, err error) {
	finder := totals.NewFinder(t.settings)
	if t.totalsSought || !finder.Looks(g[0].labels, g[1].labels, g[2].labels) {
		return isTotal, nil
	}
	t.totalsSought = true
	finder.LeftOut(t.namedRows)
	for dim := range g {
		labels, group := g[dim].labels, costsOf(dim)
		group.Labels, group.Lone = labels, func(member int) bool { return dim == 2 && t.unheaded != "" && labels[member] == t.unheaded }
		isTotal[dim] = finder.Find(group)
	}
	return isTotal, finder.Finish()
}

// without returns the groups less the marked members, or nil if none is.
func (g *groups) without(marked [3][]bool) (kept *groups, numbers renumbering) {
	if !slices.Contains(slices.Concat(marked[:]...), true) {
		return nil, numbers
	}
	kept = &groups{}
	for dim := range g {
		for member, label := range g[dim].labels {
			number := int32(-1)
			if !marked[dim][member] {
				number = kept[dim].add(label, g[dim].lines[member])
			}
			numbers[dim] = append(numbers[dim], number)
		}
	}
	return kept, numbers
}

// renumbered returns the entries that change keeps.
func renumbered(entries entryStream, change func(e *entry)) entryStream {
	return func(visit func(entry) error) error {
		return entries(func(e entry) error {
			if change(&e); min(e.i, e.j, e.k) < 0 {
				return nil
			}
			return visit(e)
		})
	}
}
