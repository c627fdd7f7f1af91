package ap3file

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// An AnswerTable is one part of an [Answer]. show.Table accepts it. If the solve was
// interrupted, a line under the table says so, or in CSV a last column.
type AnswerTable interface {
	Header() []string
	Rows() [][]string
	// String returns the table in aligned columns.
	String() string
	// WriteCSV writes every digit, and keeps labels from running as formulas.
	WriteCSV(w io.Writer) error
}

// An answerPart is a table that an answer may have, and a sheet of its workbook.
type answerPart struct {
	name string
	grid func() answerGrid
}

func (a Answer) parts() []answerPart {
	parts := []answerPart{{"triples", a.tripleGrid}, {"summary", a.summaryGrid}, {"left-over", a.leftOverGrid}}
	if len(a.result.Alternatives) > 0 {
		parts = append(parts, answerPart{"alternatives", a.alternativeGrid})
	}
	if a.byFeatures() {
		parts = append(parts, answerPart{"members", a.memberGrid}, answerPart{"balance", a.balanceGrid})
	}
	return parts
}

// Table returns a part of the answer by name. Every answer has "triples",
// "summary" and "left-over". One with alternatives has "alternatives", and one
// for members given by features has "members" and "balance".
func (a Answer) Table(name string) (AnswerTable, error) {
	var names []string
	for _, part := range a.parts() {
		if part.name == name {
			return part.grid(), nil
		}
		names = append(names, part.name)
	}
	return nil, fmt.Errorf("this answer has no table %q, only %s", name, strings.Join(names, ", "))
}

func (a Answer) tripleGrid() answerGrid {
	grid := a.grid(a.Header())
	for _, triple := range a.result.Triples {
		grid.add(a.tripleCells(triple)...)
	}
	return grid
}

func (a Answer) tripleCells(triple ap3cmcs.Triple) []answerCell {
	cells := make([]answerCell, 3, 4)
	for dim, index := range triple {
		if cells[dim] = textCell(a.label(dim, index)); index == ap3cmcs.Nobody {
			cells[dim].rounded = "(nobody)"
		}
	}
	if a.byFeatures() {
		return append(cells, roundedCell(a.cost(triple), 4))
	}
	return append(cells, numberCell(a.cost(triple)))
}

// alternativeGrid gives a solution without triples a row of its own, lest it go unseen.
func (a Answer) alternativeGrid() answerGrid {
	grid := a.grid(append([]string{"solution", "total"}, a.Header()...))
	for at, solution := range a.result.Alternatives {
		which := []answerCell{numberCell(at + 1), numberCell(solution.Cost)}
		if len(solution.Triples) == 0 {
			grid.add(which...)
		}
		for _, triple := range solution.Triples {
			grid.add(slices.Concat(which, a.tripleCells(triple))...)
		}
	}
	return grid
}

func (a Answer) leftOverGrid() answerGrid {
	grid := a.grid([]string{"group", "member"})
	if a.byFeatures() {
		grid.header = append(grid.header, "row")
	}
	if a.mayLeaveOut() {
		grid.header = append(grid.header, a.objective())
	}
	for dim, indices := range a.instance.Unmatched(a.result.Triples) {
		for _, index := range indices {
			cells := a.memberCells(dim, index)
			if a.mayLeaveOut() {
				cells = append(cells, numberCell(a.skipCost(dim, index)))
			}
			grid.add(cells...)
		}
	}
	return grid
}

func (a Answer) memberCells(dim, index int) []answerCell {
	cells := []answerCell{textCell(a.instance.GroupName(dim)), textCell(a.label(dim, index))}
	if a.byFeatures() {
		cells = append(cells, numberCell(a.instance.Row(dim, index)))
	}
	return cells
}

// memberGrid follows the rows of the user's table, so that it can be set beside them.
func (a Answer) memberGrid() answerGrid {
	const rowColumn = 2
	grid := a.grid([]string{"group", "member", "row", "triple"})
	for at, triple := range a.result.Triples {
		for dim, index := range triple {
			grid.add(append(a.memberCells(dim, index), numberCell(at+1))...)
		}
	}
	for dim, indices := range a.instance.Unmatched(a.result.Triples) {
		for _, index := range indices {
			grid.add(a.memberCells(dim, index)...)
		}
	}
	slices.SortStableFunc(grid.rows, func(x, y []answerCell) int { return cmp.Compare(x[rowColumn].value, y[rowColumn].value) })
	return grid
}

func (a Answer) balanceGrid() answerGrid {
	balance := a.instance.Balance(a.result.Triples)
	grid := a.grid(balance.Header())
	stages := [2]answerCell{textCell("before"), textCell("after")}
	for _, feature := range balance {
		for stage, groups := range [2]ap3cmcs.GroupBalance{feature.Before, feature.After} {
			cells := []answerCell{textCell(feature.Feature), stages[stage]}
			for _, value := range slices.Concat(groups.Means[:], groups.Differences[:]) {
				cells = append(cells, roundedCell(value, 3))
			}
			grid.add(cells...)
		}
	}
	for stage, counts := range [2][3]int{balance[0].Before.Counts, balance[0].After.Counts} {
		grid.add(textCell("(members)"), stages[stage], numberCell(counts[0]), numberCell(counts[1]), numberCell(counts[2]))
	}
	return grid
}
