package literal

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

// maxFields bounds the different fields of a list of records.
const maxFields = 2100

// A pathVisitor tells of each plain value with the keys and positions that lead to it,
// and of the end of each outermost item.
type pathVisitor struct {
	path    []string
	counts  []int
	value   func(path []string, l *lexer) error
	itemEnd func() error
}

func (p *pathVisitor) step(key string) []string {
	if len(p.counts) == 0 {
		p.counts = []int{0}
	}
	last := len(p.counts) - 1
	if p.counts[last]++; key == "" && last > 0 {
		key = strconv.Itoa(p.counts[last])
	}
	return append(p.path, key)
}

func (p *pathVisitor) open(key string, _ *lexer) {
	p.path = p.step(key)
	p.counts = append(p.counts, 0)
}

func (p *pathVisitor) leaf(key string, l *lexer) { l.err = cmp.Or(l.err, p.value(p.step(key), l)) }

func (p *pathVisitor) close(l *lexer) {
	p.path, p.counts = p.path[:len(p.path)-1], p.counts[:len(p.counts)-1]
	if len(p.path) == 0 && p.itemEnd != nil {
		l.err = cmp.Or(l.err, p.itemEnd())
	}
}

// keyedRows reads objects three deep, whose keys are labels.
func keyedRows(text input.Source, n *node) table.Rows {
	return func(emit func([]record.Cell) error) error {
		if err := emit(record.Texts("i", "j", "k", "cost")); err != nil {
			return err
		}
		return walk(text, n, &pathVisitor{value: func(path []string, l *lexer) error {
			return emit(append(record.Texts(path...), l.typedCell()))
		}})
	}
}

// listRows reads a list of lists.
func listRows(text input.Source, n *node) table.Rows {
	return func(emit func([]record.Cell) error) error {
		var row []record.Cell
		return walk(text, n, &pathVisitor{
			value: func(_ []string, l *lexer) error {
				if row = append(row, l.typedCell()); len(row) > maxFields {
					l.failf("a row is past the limit of %d entries", maxFields)
				}
				return nil
			},
			itemEnd: func() error {
				err := emit(row)
				row = row[:0]
				return err
			},
		})
	}
}

// recordRows reads objects as rows. A field that one lacks is an empty cell.
func recordRows(text input.Source, n *node) table.Rows {
	return func(emit func([]record.Cell) error) error {
		var header []string
		columns := map[string]int{}
		column := func(path []string, l *lexer) int {
			name := strings.Join(path[1:], ".")
			at, known := columns[name]
			if !known {
				at = len(header)
				if columns[name], header = at, append(header, name); at == maxFields || len(name) > maxFields {
					l.failf("the records are past the limit of %d different fields, or letters in a field's name", maxFields)
				}
			}
			return at
		}
		err := walk(text, n, &pathVisitor{value: func(path []string, l *lexer) error {
			column(path, l)
			return nil
		}})
		if err == nil {
			err = emit(record.Texts(header...))
		}
		if err != nil {
			return err
		}
		row := make([]record.Cell, len(header))
		return walk(text, n, &pathVisitor{
			value: func(path []string, l *lexer) error {
				if at := column(path, l); at < len(row) {
					row[at] = l.typedCell()
				}
				return nil
			},
			itemEnd: func() error {
				defer clear(row)
				return emit(row)
			},
		})
	}
}
