package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// wideColumns splits the columns into those of labels and those that stand for the other groups.
func (t *Table) wideColumns() (labels, costs []column, err error) {
	if labels, err = t.chosenLabels(); err != nil {
		return nil, nil, err
	}
	columns := keep(t.columns, func(c column) bool { return c.filled > 0 || c.name != "" })
	if len(columns) > 3 && (columns[0].name == "" || namesAnID(columns[0].name)) && t.HasHeader() && !t.pivot.found && columns[0].countsRows() {
		columns = columns[1:]
	}
	want := 2
	if t.pivot.outer != nil {
		want = 1
	}
	if len(labels) == 0 && len(columns) > 2 {
		labels = columns[:want]
	}
	costs = keep(without(columns, labels...), func(c column) bool {
		// A column of words, or of formulas without values, cannot be a member that is called Total.
		unreadableTotal := totals.Named(c.name) && (!c.numeric || slices.Contains(c.values, number.Uncalculated))
		grandTotal := t.pivot.outer != nil && c.index >= len(t.pivot.outer)
		return !input.Mentions(c.name, asideWords) && !unreadableTotal && !grandTotal
	})
	if len(labels) != want || len(costs) == 0 {
		return nil, nil, fmt.Errorf("line %d: a wide table needs two columns of labels, then one of costs for each label of the third group", t.firstLine())
	}
	return labels, costs, nil
}

// mayBeWide reports whether the table could have a row for each pair of labels
// and a column for each label of the third group.
func (t *Table) mayBeWide() bool {
	labels, costs, err := t.wideColumns()
	if err != nil || t.settings.Cost != "" || t.settings.Labels != nil {
		return false
	}
	costs = t.withoutSumColumns(costs)
	if len(costs) < 2 || len(costs) == 2 && costs[0].distinct == 1 ||
		slices.ContainsFunc(costs, func(c column) bool { return !c.numeric && c.filled > 0 || NamesACost(c.name) }) {
		return false
	}
	seen, space := combinations(labels)
	// Above a pivot table's rows, the header says what they are, however few they list.
	return seen == len(t.body) && (t.pivot.found || seen >= 4 && space <= 1.5*float64(seen))
}

// isPlainlyWide reports whether a table that may be wide has a pivot table's header, a
// column of totals, or too many columns of numbers, under names of one pattern, to be anything else.
func (t *Table) isPlainlyWide() bool {
	if !t.mayBeWide() || !t.HasHeader() {
		return false
	}
	labels, costs, _ := t.wideColumns()
	if t.pivot.found {
		return true
	}
	// Names such as V1 to V4 say nothing.
	members := t.withoutSumColumns(costs)
	return !onePattern([]column{labels[0], costs[0]}) && (len(members) > 3 || onePattern(members) || t.closesSample(costs))
}

// withoutSumColumns returns the columns less those that seem to be totals, which would blur the table's shape.
func (t *Table) withoutSumColumns(costs []column) []column {
	costs = keep(costs, func(c column) bool { return !totals.Named(c.name) })
	for len(costs) > 2 && !onePattern(costs) && t.closesSample(costs) {
		costs = costs[:len(costs)-1]
	}
	return costs
}

// closesSample reports whether the last column sums up the others in the first rows.
func (t *Table) closesSample(costs []column) bool {
	numbers := number.NewReader(input.Settings{Decimal: t.settings.Decimal}, '.')
	for _, r := range t.body[:min(len(t.body), 20)] {
		var sum totals.Sum
		for at, c := range costs {
			cost, err := numbers.Read([]byte(r.cell(c.index)), r.line)
			if at < len(costs)-1 && err == nil {
				sum.Add(cost)
			} else if at == len(costs)-1 && (err != nil || !slices.ContainsFunc(totals.Means, func(test totals.Test) bool { return test(sum, cost) })) {
				return false
			}
		}
	}
	return true
}

func (t *Table) readWide() (*ap3cmcs.Instance, error) {
	labels, costs, err := t.wideColumns()
	if err != nil {
		return nil, err
	}
	g := t.newGroups()
	heads := make([]entry, len(costs))
	for at, c := range costs {
		name := cleanLabel([]byte(cmp.Or(c.name, strconv.Itoa(at))))
		if t.pivot.outer == nil && g[2].has(name) && totals.Named(name) {
			name = fmt.Sprintf("%s (column %d)", name, c.index+1)
		}
		if c.name == "" && at == len(costs)-1 && costs[0].name != "" {
			name = fmt.Sprint("column ", c.index+1)
			t.unheaded = name
		}
		heads[at].k = g[2].add(name, t.firstLine())
		if t.pivot.outer != nil {
			heads[at].j = g[1].add(cleanLabel([]byte(row{cells: t.pivot.outer}.cell(c.index))), t.firstLine())
		} else if int(heads[at].k) != at {
			return nil, fmt.Errorf("line %d: two columns are named %v", t.firstLine(), c)
		}
	}
	parse := func(visit func(entry) error) error {
		return t.eachRow(bodyRule{labels: labels, anyBlanks: t.blankIsDummy(), costs: costs, seen: g[:len(labels)]}, func(r *record.Reader) (err error) {
			var own [2]int32
			for dim, c := range labels {
				if own[dim], err = g.number(dim, r.Label(c.index), r.Line); err != nil {
					return err
				}
			}
			for at, e := range heads {
				if e.cost, err = r.Cost(costs[at].index, t.numbers); err != nil {
					return err
				}
				// The second label comes from the row or from the column; the other is 0.
				e.i, e.j, e.line = own[0], e.j+own[1], int32(r.Line)
				if err = visit(e); err != nil {
					return err
				}
			}
			return nil
		})
	}
	names := t.pivot.groups
	for dim, c := range labels {
		names[dim] = c.name
	}
	t.noteUnused(slices.Concat(labels, costs))
	instance, err := t.build(g, names, parse)
	if err == nil && t.settings.Format == "" && t.pivot.outer == nil {
		members := make([]string, instance.Sizes()[2])
		for k := range members {
			members[k] = instance.Label(2, k)
		}
		t.settings.Notef("read as a wide table: the columns %s are the third group", input.List(members))
	}
	return instance, err
}
