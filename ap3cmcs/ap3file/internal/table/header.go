package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// The values of --header.
const (
	HeaderYes = "yes"
	HeaderNo  = "no"
)

var errNoRows = errors.New("no costs found: expected numbers, or rows of labels and a cost; if the delimiter is unusual, give --delimiter")

// findBody divides the sample into title, header and body, and profiles the columns.
func (t *Table) findBody(sample []row) error {
	full := slices.DeleteFunc(slices.Clone(sample), func(r row) bool { return r.filled() < 2 || len(r.cells) < t.narrowest() })
	plain := slices.DeleteFunc(slices.Clone(full), func(r row) bool { return r.comment })
	if len(plain) == 0 {
		if width, times := commonWidth(sample); width == 2 && times > 2 && t.numbers.IsCost(sample[len(sample)-1].cell(1)) {
			return errors.New("the table has only two columns; three groups need three of labels and one of costs")
		}
		return errNoRows
	}
	t.width, _ = commonWidth(plain)
	if t.settings.Header != HeaderNo && t.settings.Members.Group == "" && t.settings.Format != Triples && t.settings.Format != Pairs && t.findPivot(sample) {
		if t.takeBody(sample, plain) == nil && t.mayBeWide() {
			t.titleLines = 0
			return nil
		}
		t.pivot, t.header, t.columns, t.mergedColumns = pivot{}, row{}, nil, 0
	}
	// The later rows show which columns hold numbers, free of any title.
	later := slices.DeleteFunc(slices.Clone(plain[min(len(plain)/2, 20):]), func(r row) bool { return len(r.cells) != t.width })
	var numeric []int
	for index := range t.width {
		if profile(index, "", later, t.numbers).numeric {
			numeric = append(numeric, index)
		}
	}
	header, err := t.findHeader(full, plain, numeric)
	if err != nil {
		return err
	}
	t.header = header
	t.bodyLine = header.line + 1
	if header.cells == nil {
		first := slices.IndexFunc(sample, func(r row) bool { return !r.comment && t.startsBody(r, plain, numeric) })
		t.bodyLine = plain[0].line
		if first >= 0 {
			t.bodyLine = min(sample[first].line, plain[len(plain)-1].line)
		}
	}
	return t.takeBody(sample, plain)
}

func (t *Table) takeBody(sample, plain []row) error {
	t.body = t.withoutSumRows(slices.DeleteFunc(slices.Clone(plain), func(r row) bool { return r.line < t.bodyLine || t.repeatsHeader(r) }))
	if len(t.body) == 0 {
		return fmt.Errorf("line %d: the table has a header but no rows", t.header.line)
	}
	t.findMergedLabels()
	t.titleLines = count(sample, func(r row) bool { return !r.comment && r.line < t.bodyLine && r.line != t.header.line })
	t.profileColumns()
	return nil
}

func (t *Table) profileColumns() {
	names := t.header.cells
	// R and pandas write no name above the rows' own names.
	if len(names) == t.width-1 && profile(t.width-1, "", t.body, t.numbers).filled > 0 &&
		profile(0, "", t.body, t.numbers).distinct == len(t.body) && len(t.body) > 1 {
		names = append([]string{""}, names...)
	}
	t.names = row{cells: names}
	for index := range max(t.width, len(names)) {
		t.columns = append(t.columns, profile(index, t.names.cell(index), t.body, t.numbers))
	}
}

// startsBody reports whether a row of a table without a header is past the title.
// A damaged row must count, so that it is reported and not passed over.
func (t *Table) startsBody(r row, rows []row, numeric []int) bool {
	if len(r.cells) == t.width && r.filled() >= min(t.leastFilled(), t.width-1) && (r.filled() >= t.leastFilled() || t.sharesLabels(r, rows, 1)) {
		return true
	}
	if len(numeric) < t.width {
		return t.isData(r, numeric) || r.filled() >= 2 && t.sharesLabels(r, rows, 1)
	}
	// Above numbers, a short line may state the sizes, which no index exceeds.
	below := rowsBelow(r, rows)
	for index, cell := range r.cells {
		if size, err := strconv.Atoi(cell); err == nil && len(r.cells) >= 3 && size < profile(index, "", below, t.numbers).distinct {
			return t.isData(r, numeric)
		}
	}
	return len(r.cells) > t.width && t.isData(r, numeric)
}

func (t *Table) isData(r row, numeric []int) bool {
	return r.filled() >= t.leastFilled() && slices.ContainsFunc(numeric, func(index int) bool { return r.cell(index) != "" }) &&
		!slices.ContainsFunc(numeric, func(index int) bool { return !t.numbers.IsCost(r.cell(index)) })
}

func (t *Table) repeatsHeader(r row) bool {
	return t.header.cells != nil && slices.Equal(r.cells, t.header.cells)
}

// findHeader returns the header, or an empty row. full holds the rows wide enough
// to matter, and plain those of them that are not comments.
func (t *Table) findHeader(full, plain []row, numeric []int) (row, error) {
	if t.settings.Header == HeaderNo {
		return row{}, nil
	}
	firstData := slices.IndexFunc(plain, func(r row) bool { return t.isData(r, numeric) })
	if firstData < 0 {
		firstData = min(1, len(plain)-1)
	}
	if header, ok := t.headerNamingCost(plain, firstData); ok {
		return header, nil
	}
	for _, r := range slices.Backward(plain[:min(firstData, maxTitleRows)]) {
		hasWord := len(numeric) == 0 && !resemblesNext(r, plain) || slices.ContainsFunc(numeric, func(index int) bool { return !t.numbers.IsCost(r.cell(index)) })
		if t.spansTable(r) && hasWord && (t.settings.Header == HeaderYes || !t.sharesLabels(r, plain, 1)) {
			return r, nil
		}
	}
	// numpy.savetxt writes its header as a comment.
	if before := slices.IndexFunc(full, func(r row) bool { return !r.comment }) - 1; before >= 0 && len(full[before].cells) == t.width && t.namesCost(full[before]) {
		return full[before], nil
	}
	first := plain[max(0, slices.IndexFunc(plain, func(r row) bool { return r.filled() >= 3 && len(r.cells) == t.width }))]
	if t.settings.Header == HeaderYes || numbersColumns(first) && len(numeric) < first.filled() || numbersAfterCorner(first, plain) {
		return first, nil
	}
	if t.standsAlone(first, plain) {
		return row{}, fmt.Errorf("line %d: %s may be a header or a row of costs; give --header yes or --header no",
			first.line, input.Quote(strings.Join(first.cells, " ")))
	}
	return row{}, nil
}

// resemblesNext reports whether a row of words differs from the one below only in its numbers, as no header does.
func resemblesNext(top row, rows []row) bool {
	below := rowsBelow(top, rows)
	return len(below) > 0 && slices.EqualFunc(top.cells, below[0].cells, func(a, b string) bool {
		return strings.ContainsAny(a, "0123456789") && slices.Equal(input.Words(a), input.Words(b))
	})
}

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 50

func (t *Table) spansTable(r row) bool {
	return r.filled() >= t.narrowest() && len(r.cells) >= t.width-1 && (t.delimiter != record.Spaces || len(r.cells) <= t.width)
}

func (t *Table) namesCost(r row) bool {
	return t.spansTable(r) && !slices.ContainsFunc(r.cells, number.Is) && slices.ContainsFunc(r.cells, NamesACost)
}

// headerNamingCost returns the row near the top that names a cost column.
func (t *Table) headerNamingCost(rows []row, firstData int) (row, bool) {
	top := rows[:min(firstData, maxTitleRows)]
	// A title may hold a number where the costs are, and so pass for the first row.
	if firstData+1 < len(rows) && firstData < maxTitleRows && !t.sharesLabels(rows[firstData], rows, 1) {
		top = rows[:firstData+2]
	}
	named := slices.DeleteFunc(slices.Clone(top), func(r row) bool { return !t.namesCost(r) })
	if len(named) == 0 {
		return row{}, false
	}
	// Below a title that mentions costs, the header is the row unlike those after it.
	header := named[0]
	for _, r := range named[1:] {
		if r.filled() >= header.filled() && !t.sharesLabels(r, rows, 1) && t.namesNumbers(r, rows) {
			header = r
		}
	}
	return header, t.namesNumbers(header, rows) || !t.sharesLabels(header, rows, 2)
}

// namesNumbers reports whether a row names as a cost a column of numbers.
func (t *Table) namesNumbers(header row, rows []row) bool {
	below := rowsBelow(header, rows)
	for index, name := range header.cells {
		if NamesACost(name) && profile(index, name, below, t.numbers).numeric {
			return true
		}
	}
	return false
}

func rowsBelow(top row, rows []row) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.line <= top.line })
}

// sharesLabels reports whether at least atLeast of a row's words come again in
// their own columns, as a header's would not.
func (t *Table) sharesLabels(candidate row, rows []row, atLeast int) bool {
	shared := 0
	for index, cell := range candidate.cells {
		if cell != "" && slices.ContainsFunc(rows, func(r row) bool {
			return r.line > candidate.line && r.cell(index) == cell && !slices.Equal(r.cells, candidate.cells)
		}) {
			shared++
		}
	}
	return shared >= atLeast
}

// standsAlone reports whether a row of words has no cell in common with the rows
// below, although those share their labels: a header with a number for a name.
func (t *Table) standsAlone(first row, rows []row) bool {
	labels := row{line: first.line, cells: slices.Clone(first.cells)}
	for index, cell := range labels.cells {
		if t.numbers.IsCost(cell) {
			labels.cells[index] = ""
		}
	}
	below := rowsBelow(first, rows)
	if labels.filled() < 2 || len(below) < 8 || t.sharesLabels(labels, rows, 1) {
		return false
	}
	for index, cell := range labels.cells {
		if cell != "" && 2*profile(index, "", below, t.numbers).distinct > len(below) {
			return false
		}
	}
	return true
}

// numbersColumns reports whether a row is 0, 1, 2 and so on, as pandas names columns.
func numbersColumns(r row) bool {
	cells := r.cells
	if cells[0] == "" {
		cells = cells[1:]
	}
	return counts(cells, 0)
}

// numbersAfterCorner reports whether a row counts the columns, above rows that each have a name.
func numbersAfterCorner(top row, rows []row) bool {
	return top.cells[0] == "" && len(top.cells) > 3 && areIndices(top.cells[1:]) &&
		!slices.ContainsFunc(rowsBelow(top, rows), func(r row) bool { return r.cells[0] == "" })
}
