// Package record gives the readers of tables and grids their rows, whatever the
// file. Text is split at a delimiter, and its cells are whatever they spell. The
// cells of a workbook, of JSON and of arrays arrive with their types, so that a
// number there never depends on a decimal mark, and a date is never a cost.
package record

import (
	"bufio"
	"bytes"
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// A Kind is the type of a cell.
type Kind byte

// The kinds. Text may still spell a number.
const (
	Text   Kind = iota
	Number      // written with a decimal point, and no grouping
	Truth       // 1 or 0
	Date        // a date or a time, as it is shown
)

// A Cell is a value and its type.
type Cell struct {
	Text string
	Kind Kind
}

// Texts returns cells of text, such as a header's.
func Texts(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for at, text := range texts {
		cells[at].Text = text
	}
	return cells
}

// A Source is rows that can be read from the start any number of times.
type Source struct {
	// Text is the file's text. For typed rows it is a view of them, with tabs between
	// the cells, in which to look for headings and for lists of costs without labels.
	Text  input.Source
	typed *Store
}

// FromText returns the rows of delimited or aligned text.
func FromText(text input.Source) Source { return Source{Text: text} }

// IsTyped reports whether the cells have types, and so need no delimiter.
func (s Source) IsTyped() bool { return s.typed != nil }

// All returns a reader of every row.
func (s Source) All(delimiter byte) *Reader {
	if s.typed != nil || s.Text.Whole {
		return s.Head(delimiter)
	}
	return &Reader{stream: bufio.NewReaderSize(s.Text.Open(), MaxBytes), delimiter: delimiter}
}

// Head returns a reader that is cheap to make, for a look at the first rows.
// It may end early, with a row that is cut short.
func (s Source) Head(delimiter byte) *Reader {
	if s.typed != nil {
		return s.typed.Rows()
	}
	return &Reader{stream: bufio.NewReaderSize(bytes.NewReader(s.Text.Head), len(s.Text.Head)+1), delimiter: delimiter}
}

// A Reader steps through the rows of a source.
type Reader struct {
	// Cells is the current row, valid until the next. A comment's cells lack its "# ".
	Cells   [][]byte
	Comment bool
	// Line and LastLine are where the row starts and ends, from 1.
	Line, LastLine int
	Err            error

	stream    *bufio.Reader
	buffer    []byte // holds the cells that are not in the stream's own
	delimiter byte
	store     *Store
	kinds     []Kind // nil for text
}

// Next moves to the next row that holds more than blanks and ruled lines.
func (r *Reader) Next() bool {
	if r.store != nil {
		return r.nextTyped()
	}
	return r.nextOfText()
}

// Cell returns a copy of a cell of the current row.
func (r *Reader) Cell(column int) Cell { return Cell{string(r.Cells[column]), r.kind(column)} }

func (r *Reader) kind(column int) Kind {
	if r.kinds == nil {
		return Text
	}
	return r.kinds[column]
}

// Label returns a cell as a person would name it.
func (r *Reader) Label(column int) []byte {
	if r.kind(column) != Truth {
		return r.Cells[column]
	}
	if string(r.Cells[column]) == "0" {
		return []byte("FALSE")
	}
	return []byte("TRUE")
}

// Cost returns the cost in a cell, or NaN for a forbidden one.
func (r *Reader) Cost(column int, numbers *number.Reader) (float64, error) {
	switch cell := r.Cells[column]; r.kind(column) {
	case Text:
		return numbers.Read(cell, r.Line)
	case Date:
		return 0, fmt.Errorf("line %d: %s is a date or a time, not a cost; give its cell the format of a number", r.Line, input.Quote(string(cell)))
	case Truth:
		numbers.NoteTruth()
		fallthrough
	default:
		return numbers.ReadPlain(cell, r.Line)
	}
}
