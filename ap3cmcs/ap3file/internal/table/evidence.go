package table

import (
	"slices"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// Evidence says how much a table of nothing but numbers looks like labels and
// costs, and not like the rows of a cube.
type Evidence int

// The grades of evidence, weakest first.
const (
	Unlikely Evidence = iota
	Possible          // it has a header, or its first columns are whole numbers without gaps
	Likely            // the first columns look like indices
	Certain           // the header names a cost, or every combination is listed once
)

// Evidence grades the table.
func (t *Table) Evidence() Evidence {
	// Between spaces, a title such as "Costs of my plan" looks like a header too.
	delimited := t.delimiter != record.Spaces
	if t.pivot.found || delimited && slices.ContainsFunc(t.columns, func(c column) bool { return costRank(c.name) >= isScore }) {
		return Certain
	}
	columns := t.candidates()
	if len(columns) == 4 && t.leavesOneBlank(columns[:3]) {
		return Certain
	}
	grade := Unlikely
	if t.ListsOnlyIndices() {
		grade = Likely
	}
	if len(columns) >= 4 && count(t.body, func(r row) bool { return len(r.cells) == t.width }) >= len(t.body)-1 {
		grade = max(indexEvidence(columns[:3]), min(Likely, indexEvidence(columns[1:4])))
		if len(columns) > 4 && indexEvidence(columns[:4]) == Certain {
			grade = max(grade, Likely) // Reading it names the four groups.
		}
		if len(columns) > 5 {
			grade = min(grade, Likely)
		}
	}
	endsWithCost := t.width <= 5 && NamesACost(t.names.cell(t.width-1))
	if len(t.header.cells) == t.width && grade < Certain && (delimited || endsWithCost || grade > Unlikely) {
		grade++
	}
	return grade
}

// ListsOnlyIndices reports whether the rows could be allowed triples without costs.
func (t *Table) ListsOnlyIndices() bool {
	if len(t.columns) != 3 || len(t.body) < 3 {
		return false
	}
	seen, _ := combinations(t.columns)
	return seen == len(t.body) && indexEvidence(t.columns) >= Likely
}

func indexEvidence(columns []column) Evidence {
	consecutive := true
	for _, c := range columns {
		lowest, highest := 1<<30, 0
		for _, value := range c.values {
			index, err := strconv.ParseFloat(value, 64)
			if err != nil || index < 0 || index > 1e15 || index != float64(int64(index)) {
				return Unlikely
			}
			lowest, highest = min(lowest, int(index)), max(highest, int(index))
		}
		consecutive = consecutive && lowest <= 1 && highest-lowest+1 == c.distinct
	}
	seen, space := combinations(columns)
	rows, first := len(columns[0].values), columns[0]
	grouped := len(slices.Compact(slices.Clone(first.values))) == first.distinct && 2*first.distinct <= rows
	switch {
	case !nearlyKey(columns):
		return Unlikely
	case rows >= 8 && space == float64(seen):
		return Certain
	case grouped || consecutive && (rows < 200 || space < 30*float64(rows)) || rows >= 8 && space <= 4*float64(rows):
		return Likely
	case consecutive:
		return Possible
	}
	return Unlikely
}
