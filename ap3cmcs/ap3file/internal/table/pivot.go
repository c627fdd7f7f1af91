package table

import (
	"cmp"
	"slices"
)

// findPivot looks for the headers that pandas and spreadsheets give a pivot table,
// and reports whether it found one.
func (t *Table) findPivot(rows []row) bool {
	rows = withoutEmptyEnds(rows[:min(len(rows), maxTitleRows)])
	for at := range len(rows) - 2 {
		top, next := rows[at], rows[at+1]
		if len(top.cells) < 4 || len(top.cells) != len(next.cells) {
			continue
		}
		if t.isRowOfCosts(top, 2) && (t.isNumber(top.cell(0)) || !t.isNumber(top.cell(1))) {
			return false // The body has begun.
		}
		last, header, labelColumns := at, slices.Clone(top.cells), 2
		outer := filledRight(top.cells[1:])
		// A grand total has only an outer label. Like any column that is not used, it gets a note.
		if end := len(top.cells) - 1; next.cells[end] == "" && top.cells[end] != "" {
			outer = outer[:end-1]
		}
		if !t.isNumber(top.cell(0)) && !t.isNumber(next.cell(0)) && isProduct(outer, next.cells[1:]) {
			// Each column stands for two labels, one in each of two rows.
			last, header, labelColumns = at+1, slices.Clone(next.cells), 1
			t.pivot = pivot{outer: append([]string{""}, outer...), groups: [3]string{"", top.cell(0), next.cell(0)}}
			header[0] = ""
			if end := len(header) - 1; end > len(outer) {
				header[end] = top.cells[end]
			}
		} else if distinct(top.cells[2:]) && !slices.ContainsFunc(top.cells[2:], NamesACost) && (top.cell(0) == "" || top.cell(1) == "") {
			t.pivot = pivot{groups: [3]string{2: cmp.Or(top.cell(0), top.cell(1))}}
			header[0], header[1] = "", ""
		} else {
			continue
		}
		// The names of the label columns may have a row of their own.
		names := rows[last+1]
		named := names.filled() == labelColumns && !slices.Contains(names.cells[:labelColumns], "")
		if named {
			copy(header, names.cells[:labelColumns])
			last++
		}
		if last+1 < len(rows) && t.isRowOfCosts(rows[last+1], labelColumns) && (named || labelColumns == 1 || t.pivot.groups[2] == "") {
			t.pivot.found, t.header, t.bodyLine = true, row{cells: append(header, make([]string, max(0, t.width-len(header)))...), line: top.line}, rows[last].line+1
			return true
		}
		t.pivot = pivot{}
	}
	return false
}

// withoutEmptyEnds cuts off the last columns that no row fills.
func withoutEmptyEnds(rows []row) []row {
	width := 0
	for _, r := range rows {
		for at, cell := range r.cells {
			if cell != "" {
				width = max(width, at+1)
			}
		}
	}
	rows = slices.Clone(rows)
	for at, r := range rows {
		rows[at].cells = r.cells[:min(width, len(r.cells))]
	}
	return rows
}

// A pivot is what a header of several rows says beyond a name for each column.
type pivot struct {
	found  bool
	groups [3]string
	outer  []string // for each column, a label of the second group
}

func (t *Table) isNumber(cell string) bool { return cell != "" && t.numbers.IsCost(cell) }

func (t *Table) isRowOfCosts(r row, labelColumns int) bool {
	return r.filled() > labelColumns && !slices.Contains(r.cells[:labelColumns], "") &&
		!slices.ContainsFunc(r.cells[labelColumns:], func(cell string) bool { return !t.numbers.IsCost(cell) })
}

// filledRight repeats each label over the empty cells after it, as merged cells leave them.
func filledRight(cells []string) []string {
	cells = slices.Clone(cells)
	for at := 1; at < len(cells); at++ {
		cells[at] = cmp.Or(cells[at], cells[at-1])
	}
	return cells
}

// isProduct reports whether two rows list every pair of their labels once, with the outer in runs.
func isProduct(outer, inner []string) bool {
	runs := slices.Compact(slices.Clone(outer))
	size := len(outer) / len(runs)
	if len(runs) < 2 || size < 2 || !distinct(runs) || !distinct(inner[:size]) || size*len(runs) != len(outer) {
		return false
	}
	for at := range outer {
		if outer[at] != runs[at/size] || inner[at] != inner[at%size] {
			return false
		}
	}
	return true
}

// findMergedLabels finds the first columns in which a label is written once and
// left blank below, and fills them in in the sample.
func (t *Table) findMergedLabels() {
	first, rows := t.body[0], t.body[:min(len(t.body), sampleRows/2)]
	if t.blankIsDummy() || first.cell(0) == "" || first.cell(1) == "" {
		return
	}
	merged, written := 0, []string{}
	for _, r := range rows {
		blanks := slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
		if blanks > 2 || blanks == 0 && r.cell(1) == "" {
			return
		}
		if merged = max(merged, blanks); blanks == 0 {
			written = append(written, r.cells[0])
		}
	}
	// In a table of pairs, and with a stray empty cell, labels come more than once.
	if 3*len(written) > 2*len(rows) || !distinct(written) || len(rows) < 4 || merged+2 > t.width {
		return
	}
	t.mergedColumns = merged
	for at := 1; at < len(t.body); at++ {
		for column := 0; column < merged && t.body[at].cells[column] == ""; column++ {
			t.body[at].cells[column] = t.body[at-1].cell(column)
		}
	}
}

// fillDown gives a row the labels that it leaves to the rows above, which are kept in above.
func (t *Table) fillDown(cells [][]byte, above *[2][]byte) {
	merged := t.mergedColumns
	if len(cells) <= merged || len(cells[merged]) == 0 {
		return
	}
	leading := true
	for column, cell := range cells[:merged] {
		if leading = leading && len(cell) == 0; leading {
			cells[column] = above[column]
		} else {
			above[column] = append(above[column][:0], cell...)
		}
	}
}
