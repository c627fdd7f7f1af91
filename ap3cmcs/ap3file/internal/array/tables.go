package array

import (
	"fmt"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

// columns returns the longest vectors, if there are enough of them for a table.
func (f *file) columns() []Array {
	vectors := f.withAxes(1)
	if len(vectors) == 0 {
		return nil
	}
	rows := slices.MaxFunc(vectors, func(a, b Array) int { return a.Shape[0] - b.Shape[0] }).Shape[0]
	columns := keep(vectors, func(a Array) bool { return a.Shape[0] == rows })
	// Three lists of text alone are more likely labels than allowed triples.
	enough := len(columns) > 3 || len(columns) == 3 && (len(f.arrays) == 3 && f.settings.Format != "" || slices.ContainsFunc(columns, areNumbers))
	if rows < 2 || !enough && (len(columns) < 2 || f.settings.Members.Group == "") {
		return nil
	}
	return columns
}

func (f *file) tableSettings() input.Settings {
	settings := f.settings
	if !slices.Contains([]string{table.Triples, table.Pairs, table.Wide}, settings.Format) {
		settings.Format = ""
	}
	return settings
}

func checkRows(a Array) error {
	if a.Shape[0] > ap3cmcs.MaxSparseEntries {
		return fmt.Errorf("%v has %d rows, which is past the limit of %d for a table", a, a.Shape[0], ap3cmcs.MaxSparseEntries)
	}
	return nil
}

func (f *file) readColumns(columns []Array) (*ap3cmcs.Instance, error) {
	f.account(columns...)
	if err := checkRows(columns[0]); err != nil {
		return nil, err
	}
	if count := columns[0].count() * float64(len(columns)); count > ap3cmcs.MaxDenseEntries {
		return nil, fmt.Errorf("the columns hold %.0f entries, which is past the limit of %d", count, ap3cmcs.MaxDenseEntries)
	}
	header, cells := make([]record.Cell, len(columns)), make([]func(int) record.Cell, len(columns))
	for at, column := range columns {
		var err error
		if cells[at], err = column.cells(f.settings); err != nil {
			return nil, err
		}
		header[at].Text = column.lastName()
	}
	settings := f.tableSettings()
	settings.Header = table.HeaderYes
	return table.ReadRows(numberedRows(header, columns[0].Shape[0], len(columns), func(row, column int) record.Cell { return cells[column](row) }), settings, nil)
}

func numberedRows(header []record.Cell, rows, width int, cell func(row, column int) record.Cell) table.Rows {
	return func(emit func([]record.Cell) error) error {
		var err error
		if header != nil {
			err = emit(header)
		}
		cells := make([]record.Cell, width)
		for row := 0; row < rows && err == nil; row++ {
			for column := range cells {
				cells[column] = cell(row, column)
			}
			err = emit(cells)
		}
		return err
	}
}

// readTable reads records, or a matrix whose rows are labels and costs.
func (f *file) readTable(a Array) (*ap3cmcs.Instance, error) {
	settings := f.tableSettings()
	if a.Shape == nil {
		settings.Header = table.HeaderYes
		return table.ReadRows(a.Rows, settings, nil)
	}
	var header []record.Cell
	// pandas keeps the names of the columns beside the rows.
	if named := f.named("columns"); len(named) == 1 && named[0].Cells != nil && slices.Equal(named[0].Shape, a.Shape[1:]) {
		f.account(named...)
		var err error
		if header, err = named[0].Cells(); err != nil {
			return nil, err
		}
	}
	var unlike error
	if !a.Words && header == nil && settings.Format == "" && settings.Labels == nil && settings.Members.Group == "" {
		unlike = fmt.Errorf("%v has shape %s, which pairs only two groups, but costs need three axes", a, a.shapeText())
		if a.Shape[1] != 4 {
			return nil, unlike
		}
		if unlike = fmt.Errorf("%w; if each row is three indices and a cost, give --format triples", unlike); a.Shape[0] <= 4 {
			return nil, unlike
		}
	}
	if a.Rows != nil {
		return table.ReadRows(func(emit func([]record.Cell) error) error {
			if header != nil {
				if err := emit(header); err != nil {
					return err
				}
			}
			return a.Rows(emit)
		}, settings, unlike)
	}
	if err := checkRows(a); err != nil {
		return nil, err
	}
	cell, err := a.cells(settings)
	if err != nil {
		return nil, err
	}
	return table.ReadRows(numberedRows(header, a.Shape[0], a.Shape[1], func(row, column int) record.Cell { return cell(row*a.Shape[1] + column) }), settings, unlike)
}
