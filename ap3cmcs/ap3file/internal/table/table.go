// Package table reads and writes costs as rows of labels: CSV, TSV and tables
// aligned with spaces, of triples, pairs or members, and stacks of grids.
//
// A sample of the rows settles the delimiter, the header and the use of each
// column. Every row is then held to that, and one that differs is an error.
package table

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// The kinds of table, by their names in --format.
const (
	Triples = "triples"
	Pairs   = "pairs"
	Wide    = "wide"
)

// A Table is rows whose delimiter, header and columns have been studied.
type Table struct {
	source    record.Source
	settings  input.Settings
	numbers   *number.Reader
	delimiter byte

	header     row // as written; no cells if there is none
	names      row // one for each column
	titleLines int
	bodyLine   int
	width      int
	body       []row // a sample
	whole      bool  // the sample is every row
	columns    []column

	pivot         pivot
	mergedColumns int // on the left, where an empty cell repeats the label above

	skipped   []int    // lines of totals, remarks and repeated headers
	namedRows []string // headings that --totals names, whose rows were skipped
	rowsTaken int      // in all passes so far
	strayLine int      // the first with words past the last column

	unheaded     string // the label given to a wide table's last column, if it has no name
	totalsSought bool
	// Rows with headings for labels were left out, or are known not to be there.
	hasHeadings, hasNoHeadings bool
}

// typedDelimiter stands in for the delimiter that typed rows lack. Their numbers
// that are kept as text are read as they would be between commas.
const typedDelimiter = ','

// New studies the first rows of source.
func New(source record.Source, settings input.Settings) (*Table, error) {
	t := &Table{source: source, settings: settings, delimiter: settings.Delimiter, numbers: number.NewReader(settings, '.')}
	if source.IsTyped() {
		t.delimiter = typedDelimiter
	} else if t.delimiter == 0 {
		t.delimiter = findDelimiter(source, t.numbers, t.narrowest())
	}
	if t.delimiter == ';' {
		t.numbers = number.NewReader(settings, ',')
	}
	sample, whole, err := t.takeSample()
	if err != nil {
		return nil, err
	}
	t.whole = whole
	return t, t.findBody(sample)
}

// narrowest returns the fewest cells that a row may have.
func (t *Table) narrowest() int {
	if t.settings.Members.Group != "" {
		return 2
	}
	return 3
}

// leastFilled returns the fewest cells that a row of the body fills.
func (t *Table) leastFilled() int {
	if t.blankIsDummy() {
		return 2
	}
	return t.narrowest()
}

// HasHeader reports whether a row names the columns.
func (t *Table) HasHeader() bool { return t.header.cells != nil }

// Width returns the number of cells in most rows.
func (t *Table) Width() int { return t.width }

func (t *Table) firstLine() int {
	if t.HasHeader() {
		return t.header.line
	}
	return t.bodyLine
}

// Read returns the instance.
func (t *Table) Read() (*ap3cmcs.Instance, error) {
	instance, err := t.read()
	if errors.Is(err, errHeadingIsMember) {
		t.hasNoHeadings = true
		instance, err = t.read()
	}
	if err != nil {
		return nil, err
	}
	if t.titleLines > 0 {
		t.settings.Notef("took the text above line %d for a title", t.firstLine())
	}
	if t.mergedColumns > 0 {
		t.settings.Notef("took an empty label to repeat the one above it")
	}
	if t.strayLine > 0 {
		t.settings.Notef("left out the text past the last column, from line %d on", t.strayLine)
	}
	advice := ""
	if t.hasHeadings {
		advice = "; to keep each row that has its labels, give --totals no"
	}
	if len(t.skipped) == 1 {
		t.settings.Notef("left out line %d: a total, a remark or a second header%s", t.skipped[0], advice)
	} else if len(t.skipped) > 1 {
		t.settings.Notef("left out %d lines of totals, remarks or headers, from line %d on%s", len(t.skipped), t.skipped[0], advice)
	}
	return instance, nil
}

func (t *Table) read() (*ap3cmcs.Instance, error) {
	if t.settings.Members.Group != "" {
		return t.readMembers()
	}
	if t.settings.Format == Wide || t.settings.Format == "" && t.isPlainlyWide() {
		return t.readWide()
	}
	if t.settings.Format == "" && t.mayBeWide() {
		return nil, fmt.Errorf("line %d: the columns of numbers may each stand for a label (give --format wide), or be a label and a cost (give --format triples)", t.firstLine())
	}
	if labels := t.costlessLabels(); labels != nil {
		return t.readAllowed(labels)
	}
	if err := t.refuseMisfit(); err != nil {
		return nil, err
	}
	labels, cost, err := t.chooseColumns()
	if err != nil {
		return nil, err
	}
	if t.settings.Cost == "" || t.settings.Labels == nil {
		if unused := t.filledBesides(append(labels, cost)); len(unused) > 0 {
			t.settings.Notef("labels are in columns %s and costs in %v; not used: %s", list(labels), cost, list(unused))
		} else if cost.index < labels[len(labels)-1].index && !NamesACost(cost.name) {
			t.settings.Notef("labels are in columns %s and costs in %v", list(labels), cost)
		}
	}
	if !t.settings.Maximize && input.Mentions(cost.name, gainWords) && costRank(cost.name) < mentionsCost {
		t.settings.Notef("the total of %v is minimised; for the largest, give --maximize", cost)
	}
	if form := t.pairForm(labels); form != nil && t.settings.Format != Triples && (form.blanks == 0 || !t.blankIsDummy()) {
		instance, err := t.readPairs(form, labels, cost)
		if err != nil && len(t.columns) == 3 && t.settings.Format == "" && !NamesACost(cost.name) {
			err = fmt.Errorf("%w; if the rows are allowed triples without costs, give --format triples", err)
		}
		return instance, err
	}
	if len(labels) != 3 || t.settings.Format == Pairs {
		return nil, fmt.Errorf("line %d: the label columns %s do not suit a table of %s", t.firstLine(), list(labels), cmp.Or(t.settings.Format, "triples or pairs"))
	}
	return t.readTriples(labels, cost)
}

// readAllowed reads a table that lists what is allowed, and no costs.
func (t *Table) readAllowed(labels []column) (*ap3cmcs.Instance, error) {
	t.totalsSought = true // There is nothing to sum up.
	t.noteUnused(labels)
	if t.leavesOneBlank(labels) && !t.blankIsDummy() && t.settings.Format != Triples {
		t.settings.Notef("no column holds costs, so the pairs in columns %s are allowed and cost 0; a triple needs all three of its pairs", list(labels))
		return t.readPairs(blankForm(labels), labels)
	}
	t.settings.Notef("no column holds costs, so the triples in columns %s are allowed and cost 0", list(labels))
	return t.readTriples(labels)
}

// filledBesides returns the columns that hold anything, besides those used.
func (t *Table) filledBesides(used []column) []column {
	return keep(without(t.columns, used...), func(c column) bool { return c.filled > 0 })
}

func (t *Table) noteUnused(used []column) {
	if unused := t.filledBesides(used); len(unused) > 0 {
		t.settings.Notef("left out the columns %s", list(unused))
	}
}
