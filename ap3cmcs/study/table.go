package study

import (
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/csvsafe"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// A Table is text in columns, rounded for reading. show.Table puts one into a notebook.
type Table interface {
	Header() []string
	Rows() [][]string
}

// An exactTable also has a form for programs: one full-precision value in a column.
type exactTable interface{ exact() grid }

type grid struct {
	header []string
	rows   [][]string
}

// A captioned table has notes for show.Table.
type captioned struct {
	grid
	notes string
}

func (c captioned) Caption() string { return c.notes }
func (c captioned) String() string  { return texttable.Captioned(c) }

func (g grid) Header() []string { return g.header }
func (g grid) Rows() [][]string { return g.rows }
func (g grid) String() string   { return texttable.String(g) }

func rowsOf[T any](items []T, row func(T) []string) [][]string {
	rows := make([][]string, len(items))
	for i, item := range items {
		rows[i] = row(item)
	}
	return rows
}

var plainNumber = regexp.MustCompile(`^-?\d+(\.\d+)?(e[-+]?\d+)?$`)

// WriteCSV writes a table so that a spreadsheet takes no text for a formula.
// This package's tables are written at full precision, one value in a column.
// Another table may give such a form, header first, by a method CSVRecords.
// A table of interrupted work gets one more column, "interrupted", which is "true".
func WriteCSV(w io.Writer, table Table) error {
	cutShort := interrupted.Note(texttable.Caption(table)) != ""
	if exact, ok := table.(exactTable); ok {
		table = exact.exact()
	}
	records := append([][]string{table.Header()}, table.Rows()...)
	if own, ok := table.(interface{ CSVRecords() [][]string }); ok {
		records = own.CSVRecords()
	}
	records = rowsOf(records, slices.Clone)
	if cutShort {
		records = rowsOf(records, func(record []string) []string { return append(record, "true") })
		records[0][len(records[0])-1] = "interrupted"
	}
	for _, record := range records {
		for i, cell := range record {
			if !plainNumber.MatchString(cell) {
				record[i] = csvsafe.Text(cell)
			}
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// SaveCSV is [WriteCSV] to a file, which is replaced whole or not at all.
func SaveCSV(path string, table Table) error {
	return atomicfile.Write(path, func(w io.Writer) error { return WriteCSV(w, table) })
}

// RunTable returns one row for each run, at full precision.
func (r *Results) RunTable() Table {
	header := []string{"config", "instance", "family", "size", "seed", "cost", "reference", "error", "bound", "optimal", "stop", "seconds", "work", "steps"}
	return captioned{grid{header, rowsOf(r.Runs, func(run Run) []string {
		c := r.Cases[run.Case]
		return []string{
			r.Configs[run.Config].Name, c.Name, c.Family, strconv.Itoa(c.Size), strconv.FormatUint(run.Seed, 10),
			texttable.Precise(run.Cost), texttable.Precise(run.Reference), texttable.Precise(run.Error), texttable.Precise(run.Bound), strconv.FormatBool(run.Optimal),
			string(run.Stop), texttable.Precise(run.Elapsed.Seconds()), strconv.FormatInt(run.Work, 10), strconv.FormatInt(run.Steps, 10),
		}
	})}, r.Caption()}
}
