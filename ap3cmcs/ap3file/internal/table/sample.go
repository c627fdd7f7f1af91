package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// A row is a record kept for study.
type row struct {
	cells   []string
	line    int
	comment bool
	// endsEmpty is set on a grid's row whose last cells were empty, and are cut off.
	endsEmpty bool
}

func rowOf(r *record.Reader) row { return toRow(r.Cells, r.Line, r.Comment) }

func toRow(raw [][]byte, line int, comment bool) row {
	cells := make([]string, len(raw))
	for at, cell := range raw {
		cells[at] = input.Clean(cell)
	}
	return row{cells: cells, line: line, comment: comment}
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func (r row) filled() int { return count(r.cells, func(cell string) bool { return cell != "" }) }

func count[T any](items []T, holds func(T) bool) (n int) {
	for _, item := range items {
		if holds(item) {
			n++
		}
	}
	return n
}

// commonWidth returns the most frequent number of cells, and how many rows have it.
func commonWidth(rows []row) (width, times int) {
	seen := map[int]int{}
	for _, r := range rows {
		if seen[len(r.cells)]++; seen[len(r.cells)] >= times {
			width, times = len(r.cells), seen[len(r.cells)]
		}
	}
	return width, times
}

var delimiterLine = regexp.MustCompile(`(?i)^"?sep=([,;|\t:])"?[,;\t]*\r?\n`)

// findDelimiter returns the delimiter under which most rows look like labels and a cost.
func findDelimiter(source record.Source, numbers *number.Reader, narrowest int) byte {
	if parts := delimiterLine.FindSubmatch(source.Text.Head); parts != nil {
		return parts[1][0]
	}
	type trial struct {
		plausible, width int
		even             bool
	}
	trials, most := map[byte]trial{}, 0
	for _, delimiter := range []byte{'\t', ';', '|', ',', record.Aligned, record.Spaces} {
		var rows []row
		for r := source.Head(delimiter); len(rows) < 100 && r.Next(); {
			if got := rowOf(r); !got.comment && len(got.cells) >= narrowest && got.filled() >= 2 && slices.ContainsFunc(got.cells, numbers.IsCost) {
				rows = append(rows, got)
			}
		}
		width, times := commonWidth(rows)
		trials[delimiter] = trial{len(rows), width, 10*times >= 9*len(rows)}
		most = max(most, len(rows))
	}
	for _, delimiter := range []byte{'\t', ';', '|', ','} {
		tabsAlign := delimiter == '\t' && !trials['\t'].even && trials[record.Aligned].even && trials[record.Aligned].plausible >= trials['\t'].plausible
		if plausible := trials[delimiter].plausible; 2*plausible > most && !tabsAlign {
			return delimiter
		}
	}
	// Labels with single spaces inside need wider gaps between them.
	wide, narrow := trials[record.Aligned], trials[record.Spaces]
	if 2*wide.plausible > most && wide.even && (wide.width > 3 || !narrow.even || narrow.width != 4) {
		return record.Aligned
	}
	if most > 0 {
		return record.Spaces
	}
	return mostFrequentDelimiter(source.Text.Head)
}

func mostFrequentDelimiter(head []byte) byte {
	return slices.MaxFunc([]byte(",;\t|"), func(a, b byte) int { return bytes.Count(head, []byte{a}) - bytes.Count(head, []byte{b}) })
}

const (
	sampleRows  = 2000
	sampleCells = 1 << 20
	// maxSurveyedRows keeps a table past the limits from being read to its end.
	maxSurveyedRows = 1 << 22
)

// takeSample returns the first rows, and whether they are all. A table with
// columns to spare also gives rows from all over, since a sorted one shows few
// of its labels at the start.
func (t *Table) takeSample() (rows []row, whole bool, err error) {
	r, cells := t.source.All(t.delimiter), 0
	for len(rows) < sampleRows && cells < sampleCells {
		if !r.Next() {
			return rows, true, r.Err
		}
		rows, cells = append(rows, rowOf(r)), cells+len(r.Cells)
	}
	if rows[len(rows)-1].filled() <= 4 && len(r.Cells) <= 4 {
		return rows, false, nil
	}
	for seen := len(rows); seen < maxSurveyedRows && cells < 2*sampleCells && r.Next(); seen++ {
		// An odd stride that keeps growing falls in step with no pattern of the rows.
		if stride := seen/(sampleRows/4) | 1; seen%stride == 0 {
			rows, cells = append(rows, rowOf(r)), cells+len(r.Cells)
		}
	}
	return rows, false, r.Err
}

// A column is what the sample shows of one column of the table.
type column struct {
	index    int
	name     string
	values   []string // one for each sampled row
	filled   int
	numeric  bool
	distinct int
}

func profile(index int, name string, rows []row, numbers *number.Reader) column {
	c := column{index: index, name: name, values: make([]string, len(rows))}
	isCost, costs := map[string]bool{}, 0
	for at, r := range rows {
		value := r.cell(index)
		if c.values[at] = value; value == "" {
			continue
		}
		c.filled++
		known, seen := isCost[value]
		if !seen {
			known = numbers.IsCost(value)
			isCost[value] = known
		}
		if known {
			costs++
		}
	}
	c.distinct, c.numeric = len(isCost), costs > 0 && 2*costs >= c.filled
	return c
}

// combinations returns how many different rows the columns make in the sample,
// and how many they could make.
func combinations(columns []column) (seen int, possible float64) {
	keys, possible := map[string]bool{}, 1.0
	for _, c := range columns {
		possible *= float64(c.distinct)
	}
	for at := range columns[0].values {
		var key strings.Builder
		for _, c := range columns {
			key.WriteString(c.values[at])
			key.WriteByte(0)
		}
		keys[key.String()] = true
	}
	return len(keys), possible
}

// nearlyKey reports whether the columns tell the rows apart, but for a few repeats.
func nearlyKey(columns []column) bool {
	seen, _ := combinations(columns)
	rows := len(columns[0].values)
	return rows-seen <= (rows+6)/10
}
