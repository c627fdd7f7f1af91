// Package texttable writes the tables of studies and experiments as plain text.
package texttable

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/stats"
)

// A Table is text in columns.
type Table interface {
	Header() []string
	Rows() [][]string
}

// String aligns the columns, and quotes a cell that holds a control character.
func String(table Table) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{table.Header()}, table.Rows()...) {
		cells := make([]string, len(row))
		for i, cell := range row {
			if cells[i] = cell; strings.ContainsFunc(cell, unicode.IsControl) {
				cells[i] = strconv.Quote(cell)
			}
		}
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	_ = columns.Flush() // A strings.Builder takes everything.
	return strings.TrimSuffix(text.String(), "\n")
}

// Rounded keeps three decimals, and never shows a small error as none.
func Rounded(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "-"
	case size <= stats.Tolerance:
		return "0.000"
	case size < 0.001 || size >= 1e9:
		return strconv.FormatFloat(x, 'g', 2, 64)
	}
	return strconv.FormatFloat(x, 'f', 3, 64)
}

// Span writes the ends of an interval.
func Span(low, high float64) string { return Rounded(low) + " to " + Rounded(high) }

// A Legend is what a reader of a table of errors should know.
type Legend struct {
	// Plain is set if some errors are differences in cost, and not percentages.
	Plain bool
	// Interrupted is set if the work was cut short. Its first part is no fair sample of
	// the whole, so its tests decide nothing.
	Interrupted bool
	// Notes has one on each line.
	Notes string
}

// Heading marks a column of errors as percentages, if they all are.
func (l Legend) Heading(name string) string {
	if l.Plain {
		return name
	}
	return name + " %"
}

// With adds notes, but for those that are empty or already there.
func (l Legend) With(notes ...string) Legend {
	for _, note := range notes {
		if !strings.Contains(l.Notes, note) {
			l.Notes = strings.TrimPrefix(l.Notes+"\n"+note, "\n")
		}
	}
	return l
}

// Lines returns the notes of a caption, and never nil.
func Lines(caption string) []string {
	return append([]string{}, strings.FieldsFunc(caption, func(r rune) bool { return r == '\n' })...)
}

// Verdict is what a table says of a comparison with that winner, or with none.
func (l Legend) Verdict(winner string) string {
	if l.Interrupted {
		return "interrupted"
	}
	return cmp.Or(winner, "undecided")
}

// Evidence is what a table shows of a test's interval or p: nothing if it was interrupted.
func (l Legend) Evidence(figures string) string {
	if l.Interrupted {
		return "-"
	}
	return figures
}

// NoRows begins a table whose rows hold its legend.
//
// Tables such as study.PairedTests are slices in the public API, so they have no field
// for a legend, and yet an empty one must say that it was interrupted. The only room
// in an empty slice is its spare capacity, so the blank row waits there until the first
// append overwrites it. Only [LegendOf] may read it.
func NoRows[Row any](blank Row) []Row { return []Row{blank}[:0] }

// LegendOf returns what the rows of a table share, or what [NoRows] was given.
func LegendOf[Row any](rows []Row, legend func(Row) Legend) Legend {
	if cap(rows) == 0 {
		return Legend{}
	}
	return legend(rows[:1][0])
}

// Precise keeps every digit. It is empty for NaN, and "Inf" has no sign for a spreadsheet to trip on.
func Precise(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+")
}

// Captioned is [String] with the table's notes under it.
func Captioned(table interface {
	Table
	Caption() string
}) string {
	return strings.TrimSuffix(String(table)+"\n"+table.Caption(), "\n")
}

// Caption returns a table's notes, if it has any.
func Caption(table Table) string {
	if captioned, ok := table.(interface{ Caption() string }); ok {
		return captioned.Caption()
	}
	return ""
}
