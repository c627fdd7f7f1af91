// Package array reads files of named arrays, from NumPy, MATLAB and Octave, and
// chooses the costs and the labels among them. It also reads and writes .npy, and
// Karapetyan's file of 32-bit integers.
package array

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

// MaxArrays bounds the arrays in one file.
const MaxArrays = 10_000

// ErrTooMany is the error for going past [MaxArrays].
var ErrTooMany = fmt.Errorf("the file is past the limit of %d arrays", MaxArrays)

// maxTextBytes bounds an array of text.
const maxTextBytes = 32 << 20

// An Array is the outline of one. Its entries are read only if it is chosen.
type Array struct {
	Name  string
	Shape []int
	// Words is set if the entries are text.
	Words bool
	// ColumnMajor is set if its language flattens arrays with the first index fastest.
	ColumnMajor bool
	// Fault says why it cannot be used.
	Fault error

	// Costs returns the entries with the last index fastest.
	Costs func(numbers *number.Reader) ([]float64, error)
	// Cells, if set, returns them as they were written.
	Cells func() ([]record.Cell, error)
	// Rows is set for what can be read as a table, with or without a Shape.
	Rows table.Rows
}

func (a Array) count() float64 {
	count := 1.0
	for _, size := range a.Shape {
		count *= float64(size)
	}
	return count
}

func (a Array) shapeText() string {
	var sizes []string
	for _, size := range a.Shape {
		sizes = append(sizes, strconv.Itoa(size))
	}
	return "(" + strings.Join(sizes, ", ") + ")"
}

func (a Array) String() string {
	if a.Name == "" {
		return "the array"
	}
	return "the array " + input.Quote(a.Name)
}

func (a Array) costs(settings input.Settings) ([]float64, error) {
	settings.Decimal = '.'
	switch {
	case a.Fault != nil:
		return nil, a.Fault
	case a.Costs == nil:
		return nil, fmt.Errorf("%v holds text, not costs", a)
	case a.count() > ap3cmcs.MaxDenseEntries:
		return nil, fmt.Errorf("%v has shape %s, which is past the limit of %d entries", a, a.shapeText(), ap3cmcs.MaxDenseEntries)
	}
	return a.Costs(number.NewReader(settings, '.'))
}

// cells returns the entries as a table would hold them.
func (a Array) cells(settings input.Settings) (cell func(at int) record.Cell, err error) {
	if a.Fault == nil && a.Cells != nil {
		cells, err := a.Cells()
		if err == nil && float64(len(cells)) != a.count() {
			err = fmt.Errorf("%v is damaged: it has %d entries for the shape %s", a, len(cells), a.shapeText())
		}
		return func(at int) record.Cell { return cells[at] }, err
	}
	values, err := a.costs(input.Settings{Maximize: settings.Maximize, Note: settings.Note})
	return func(at int) record.Cell {
		if math.IsNaN(values[at]) {
			return record.Cell{}
		}
		return record.Cell{Text: number.Format(values[at]), Kind: record.Number}
	}, err
}

// squeezed returns the shape of a MATLAB array, in which a vector has two axes.
func squeezed(shape []int) []int {
	if len(shape) == 2 && min(shape[0], shape[1]) == 1 {
		return []int{max(shape[0], shape[1])}
	}
	return shape
}
