package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// wideColumns splits the columns into two of labels and those that stand for the third group.
func (t *Table) wideColumns() (labels, costs []column, err error) {
	if labels, err = t.chosenLabels(); err != nil {
		return nil, nil, err
	}
	columns := keep(t.columns, func(c column) bool { return c.filled > 0 || c.name != "" })
	if len(columns) > 3 && columns[0].name == "" && t.header.cells != nil && columns[0].countsRows() {
		columns = columns[1:]
	}
	if len(labels) == 0 && len(columns) > 2 {
		labels = columns[:2]
	}
	costs = keep(without(columns, labels...), func(c column) bool {
		return !mentions(c.name, asideWords) && (len(words(c.name)) > 2 || !mentions(c.name, totalWords))
	})
	if len(labels) != 2 || len(costs) == 0 {
		return nil, nil, fmt.Errorf("line %d: a wide table needs two columns of labels, then one of costs for each label of the third group", t.firstLine())
	}
	return labels, costs, nil
}

// mayBeWide reports whether the table could have a row for each pair of labels
// and a column for each label of the third group.
func (t *Table) mayBeWide() bool {
	labels, costs, err := t.wideColumns()
	if err != nil || len(costs) < 2 || len(costs) == 2 && costs[0].distinct == 1 || t.settings.Cost != "" || t.settings.Labels != nil ||
		slices.ContainsFunc(costs, func(c column) bool { return !c.numeric && c.filled > 0 || namesACost(c.name) }) {
		return false
	}
	seen, space := combinations(labels)
	return seen == len(t.body) && seen >= 4 && space <= 1.5*float64(seen)
}

// isPlainlyWide reports whether a table that may be wide has too many columns of
// numbers, under names of one pattern, to be anything else.
func (t *Table) isPlainlyWide() bool {
	if !t.mayBeWide() || t.header.cells == nil {
		return false
	}
	labels, costs, _ := t.wideColumns()
	pattern := func(c column) string { return strings.Join(words(c.name), " ") }
	if pattern(labels[0]) == pattern(costs[0]) {
		return false // Names such as V1 to V4 say nothing.
	}
	return len(costs) > 3 || !slices.ContainsFunc(costs, func(c column) bool { return pattern(c) != pattern(costs[0]) })
}

func (t *Table) readWide() (*ap3cmcs.Instance, error) {
	labels, costs, err := t.wideColumns()
	if err != nil {
		return nil, err
	}
	var g groups
	for at, c := range costs {
		if int(g[2].add(cleanLabel([]byte(cmp.Or(c.name, strconv.Itoa(at)))), t.firstLine())) != at {
			return nil, fmt.Errorf("line %d: two columns are named %v", t.firstLine(), c)
		}
	}
	parse := func(visit func(entry) error) error {
		return t.eachRow(bodyRule{labels: labels, costs: costs}, func(cells [][]byte, line int) (err error) {
			e := entry{line: int32(line)}
			if e.i, err = g.number(0, cells[labels[0].index], line); err != nil {
				return err
			}
			if e.j, err = g.number(1, cells[labels[1].index], line); err != nil {
				return err
			}
			for k := range costs {
				if e.cost, err = t.numbers.Read(cells[costs[k].index], line); err != nil {
					return err
				}
				e.k = int32(k)
				if err = visit(e); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if t.settings.Format == "" {
		t.settings.Notef("read as a wide table: the columns %s are the third group", list(costs))
	}
	return t.buildDense(&g, [3]string{labels[0].name, labels[1].name, ""}, parse)
}
