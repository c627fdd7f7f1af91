package table

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// A matrix is a grid, and any that continue it to the right. Side 0 is its rows, and side 1 its columns.
type matrix struct {
	*grid
	parts []*grid

	// What [Stack.readMatrices] makes of them.
	size   [2]int
	labels [2][]string // nil on a side without labels
	values []float64   // row by row
	// excused holds the faults of cells that need not be read if they are totals.
	excused []excuse
}

type excuse struct {
	at    [2]int
	fault error
}

func (m *matrix) totalCosts() (total int) {
	for _, part := range m.parts {
		total += part.costs
	}
	return total
}

func cleanLabels(labels []string) []string {
	if len(labels) == 0 || rIndex.MatchString(labels[0]) {
		return nil
	}
	clean := make([]string, len(labels))
	for at, label := range labels {
		clean[at] = cleanLabel([]byte(label))
	}
	return clean
}

// readMatrices reads the costs and the labels of the matrices, as the file has them.
func (s *Stack) readMatrices(matrices []*matrix) error {
	for _, m := range matrices {
		var columns []string
		for _, part := range m.parts {
			columns = append(columns, part.columns...)
		}
		m.size, m.labels = [2]int{len(m.lines), m.totalCosts()}, [2][]string{cleanLabels(m.rows), cleanLabels(columns)}
		if m.labels[1] != nil && len(columns) != m.size[1] {
			return m.errorf(m.lines[0], "this grid has %d columns, but names %d", m.size[1], len(columns))
		}
	}
	return s.numbers.ReadAll(func() error {
		var r *record.Reader
		for at, m := range matrices {
			if at == 0 || m.page != matrices[at-1].page {
				r = m.page.All(m.page.delimiter)
			}
			if err := s.readMatrix(r, m); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Stack) readMatrix(r *record.Reader, m *matrix) error {
	// A ragged grid is refused below, and must not take its whole area first.
	if m.size[0]*m.size[1] > maxGridCells {
		return m.errorf(m.lines[0], "this grid of %d by %d is past the limit of %d costs", m.size[0], m.size[1], maxGridCells)
	}
	m.values, m.excused = make([]float64, 0, min(m.size[0]*m.size[1], s.cells+m.size[1])), nil
	left := 0
	for _, g := range m.parts {
		skip := g.page.margin + min(1, len(g.rows))
		for row, line := range g.lines {
			for r.Line < line {
				if !r.Next() {
					return cmp.Or(r.Err, errors.New("the file changed while it was being read"))
				}
			}
			if left == 0 {
				m.values = append(m.values, make([]float64, m.size[1])...)
			}
			for column := range g.costs {
				cost, err := s.readCell(r, g, skip, column)
				if at := [2]int{row, left + column}; err != nil {
					if cost = math.NaN(); !m.excuse(at, err) {
						return err
					}
				}
				m.values[row*m.size[1]+left+column] = cost
			}
		}
		left += g.costs
	}
	return nil
}

func (s *Stack) readCell(r *record.Reader, g *grid, skip, column int) (float64, error) {
	if len(r.Cells) <= skip+column {
		return 0, g.errorf(r.Line, "the row is short: it has %d of the grid's %d costs", max(0, len(r.Cells)-skip), g.costs)
	}
	cost, err := r.Cost(skip+column, s.numbers)
	if err == nil && g.exponent != "" {
		cost, err = scale(cost, g.exponent)
	}
	return cost, g.page.locate(err)
}

// excuse puts off a cell's fault, such as a formula without a value, if a heading says that it is a total.
func (m *matrix) excuse(at [2]int, fault error) bool {
	closes := func(side int) bool {
		return m.labels[side] != nil && at[side] >= m.size[side]-2 && totals.Named(m.labels[side][at[side]])
	}
	if closes(0) || closes(1) || totals.Named(m.title) || totals.Named(m.page.Sheet) {
		m.excused = append(m.excused, excuse{at, fault})
		return len(m.excused) <= 1<<16
	}
	return false
}

// labelsOrIndices stands in for the labels of a side that has none.
func labelsOrIndices(labels []string, size int) []string {
	for len(labels) < size {
		labels = append(labels, strconv.Itoa(len(labels)))
	}
	return labels
}

// dropTotals takes the rows and columns of totals out of the matrices. Sides with
// the same labels are weighed together, since one small grid proves little.
func dropTotals(matrices []*matrix, finder *totals.Finder) {
	// A member's label comes again in another matrix, beside the same others.
	uses := map[[2]string]int{}
	for _, m := range matrices {
		for _, labels := range m.labels {
			beside := companions(labels)
			for _, label := range labels {
				uses[beside(label)]++
			}
		}
	}
	for side := range 2 {
		var keys []string
		alike := map[string][]*matrix{}
		for _, m := range matrices {
			labels := slices.Sorted(slices.Values(labelsOrIndices(m.labels[side], m.size[side])))
			if key := strings.Join(labels, "\x00"); len(slices.Compact(labels)) == m.size[side] {
				if alike[key] = append(alike[key], m); len(alike[key]) == 1 {
					keys = append(keys, key)
				}
			}
		}
		for _, key := range keys {
			beside := companions(alike[key][0].labels[side])
			dropFromSide(alike[key], side, finder, func(label string) bool { return label == "" || uses[beside(label)] == 1 && len(matrices) > 1 })
		}
	}
}

// companions pairs each label with the least of the others, which stands for their group.
func companions(labels []string) func(label string) [2]string {
	sorted := append(slices.Sorted(slices.Values(labels)), "", "")
	return func(label string) [2]string {
		if label == sorted[0] {
			return [2]string{label, sorted[1]}
		}
		return [2]string{label, sorted[0]}
	}
}

func dropFromSide(matrices []*matrix, side int, finder *totals.Finder, isLone func(label string) bool) {
	var known labelSet
	blocks := make([]totals.Block, len(matrices))
	for at, m := range matrices {
		blocks[at] = matrixBlock(m.values, m.size, m.labels[1-side], side)
		for place, label := range labelsOrIndices(m.labels[side], m.size[side]) {
			blocks[at].Members[place] = int(known.add(label, 0))
		}
	}
	unreadable := make([]bool, len(known.labels))
	for at, m := range matrices {
		for _, e := range m.excused {
			unreadable[blocks[at].Members[e.at[side]]] = true
		}
	}
	lone := func(member int) bool {
		return isLone(known.labels[member]) || unreadable[member] && totals.Named(known.labels[member])
	}
	isTotal := finder.Find(totals.Group{Labels: known.labels, Lines: totals.InBlocks(blocks...), Lone: lone})
	for at, m := range matrices {
		for place, member := range slices.Backward(blocks[at].Members) {
			if isTotal[member] {
				m.drop(side, place)
			}
		}
	}
}

// drop takes out one row or column.
func (m *matrix) drop(side, place int) {
	kept := m.values[:0]
	for at, value := range m.values {
		if [2]int{at / m.size[1], at % m.size[1]}[side] != place {
			kept = append(kept, value)
		}
	}
	m.values = kept
	m.size[side]--
	if m.labels[side] != nil {
		m.labels[side] = slices.Delete(m.labels[side], place, place+1)
	}
	m.excused = slices.DeleteFunc(m.excused, func(e excuse) bool { return e.at[side] == place })
	for at, e := range m.excused {
		if e.at[side] > place {
			m.excused[at].at[side]--
		}
	}
}

// settleCorner takes the header for one without a corner after all, if the column
// that it would leave unnamed has not turned out to be a total.
func (m *matrix) settleCorner() {
	if columns := m.labels[1]; m.cornerInDoubt && columns[len(columns)-1] == "" {
		m.labels[1], m.corner = append([]string{cleanLabel([]byte(m.corner))}, columns[:len(columns)-1]...), ""
	}
}
