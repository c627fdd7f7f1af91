package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

func (c column) String() string {
	if c.name == "" {
		return strconv.Itoa(c.index + 1)
	}
	return input.Quote(c.name)
}

func list(columns []column) string {
	const most = 12
	var names []string
	for _, c := range columns[:min(len(columns), most)] {
		names = append(names, c.String())
	}
	if len(columns) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

func without(columns []column, dropped ...column) []column {
	return slices.DeleteFunc(slices.Clone(columns), func(c column) bool {
		return slices.ContainsFunc(dropped, func(d column) bool { return d.index == c.index })
	})
}

func keep(columns []column, holds func(column) bool) []column {
	return slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !holds(c) })
}

// lookUp returns the column with the given name, or else at the given position from 1.
func (t *Table) lookUp(choice string) (column, error) {
	choice = strings.TrimSpace(choice)
	named := keep(t.columns, func(c column) bool { return c.name == choice })
	if len(named) == 0 {
		named = keep(t.columns, func(c column) bool { return strings.EqualFold(c.name, choice) })
	}
	if len(named) > 1 {
		return column{}, fmt.Errorf("several columns are named %q: give a position from 1", choice)
	}
	if len(named) == 1 {
		return named[0], nil
	}
	if position, err := strconv.Atoi(choice); err == nil && position >= 1 && position <= len(t.columns) {
		return t.columns[position-1], nil
	}
	return column{}, fmt.Errorf("there is no column %q; the columns are %s", choice, list(t.columns))
}

// chosenLabels returns the columns that the user named as labels.
func (t *Table) chosenLabels() ([]column, error) { return t.lookUpAll(t.settings.Labels) }

func (t *Table) lookUpAll(choices []string) (labels []column, err error) {
	for _, choice := range choices {
		found, err := t.lookUp(choice)
		if err != nil {
			return nil, err
		}
		if len(without(labels, found)) < len(labels) {
			return nil, fmt.Errorf("column %v is chosen twice", found)
		}
		labels = append(labels, found)
	}
	return labels, nil
}

// candidates returns the columns that may be labels or the cost.
func (t *Table) candidates() []column {
	columns := keep(t.columns, func(c column) bool { return c.filled > 0 || c.name != "" && !t.whole || costRank(c.name) == isCost })
	for _, c := range columns {
		rowNames := t.header.cells != nil && c.distinct == len(c.values) && c.distinct > 1 &&
			(c.index == 0 && strings.Trim(c.name, "#") == "" || slices.Contains(indexNames, strings.Join(input.Words(c.name), " ")))
		aside := input.Mentions(c.name, asideWords) && !NamesACost(c.name) && (!c.numeric || len(columns) > 4)
		if len(columns) > 3 && (rowNames || aside) || len(columns) > 4 && c.countsRows() {
			columns = without(columns, c)
		}
	}
	return columns
}

// countsRows reports whether the column numbers the rows from 0 or 1.
func (c column) countsRows() bool {
	start, err := strconv.Atoi(c.values[0])
	if err != nil || start > 1 || start < 0 || len(c.values) < 3 || NamesACost(c.name) {
		return false
	}
	for at, value := range c.values[:min(len(c.values), sampleRows/2)] {
		if value != strconv.Itoa(start+at) {
			return false
		}
	}
	return true
}

// chooseColumns settles the cost column and the label columns.
func (t *Table) chooseColumns() (labels []column, cost column, err error) {
	if labels, err = t.chosenLabels(); err != nil {
		return nil, cost, err
	}
	rest := without(t.candidates(), labels...)
	if t.settings.Cost != "" {
		cost, err = t.lookUp(t.settings.Cost)
	} else {
		cost, err = t.findCost(rest, len(labels) > 0)
	}
	switch {
	case err != nil:
		return nil, cost, err
	case len(without(labels, cost)) < len(labels):
		return nil, cost, fmt.Errorf("column %v is chosen twice", cost)
	case len(labels) > 0:
		return labels, cost, nil
	}
	labels, err = t.findLabels(without(rest, cost), cost)
	return labels, cost, err
}

func (t *Table) findCost(columns []column, labelsChosen bool) (column, error) {
	numeric := keep(columns, func(c column) bool { return c.numeric || costRank(c.name) == isCost })
	if len(numeric) == 0 {
		if named := keep(columns, func(c column) bool { return NamesACost(c.name) }); len(named) == 1 {
			return named[0], nil
		}
		if empty, ok := t.emptyColumn(); ok {
			return column{}, t.refuseEmpty(empty)
		}
		first := t.body[0]
		return column{}, fmt.Errorf("line %d: no column holds costs in %s", first.line, input.Quote(strings.Join(first.cells, " | ")))
	}
	rank := func(c column) int { return costRank(c.name) }
	best := rank(slices.MaxFunc(numeric, func(a, b column) int { return rank(a) - rank(b) }))
	numeric = keep(numeric, func(c column) bool { return rank(c) == best })
	if len(numeric) == 1 {
		return numeric[0], nil
	}
	if !labelsChosen && (best == notCost || len(columns) <= 4) {
		if cost, ok := t.costByShape(columns, numeric); ok {
			return cost, nil
		}
	}
	if last := numeric[len(numeric)-1]; !labelsChosen && best == notCost {
		if err := t.refuseMoreGroups(without(columns, last)); err != nil {
			return column{}, err
		}
	}
	if !labelsChosen && len(numeric) > 2 {
		if err := t.refuseFewLabels(columns); err != nil {
			return column{}, err
		}
	}
	return column{}, fmt.Errorf("line %d: any of the columns %s could be the cost; choose one with --cost", t.firstLine(), list(numeric))
}

// costByShape finds the cost among numeric columns as the one that the others index best.
func (t *Table) costByShape(columns, numeric []column) (column, bool) {
	last := numeric[len(numeric)-1]
	if _, grouped := t.findGroupColumns(without(columns, last)); grouped {
		return last, true
	}
	columns = keep(columns, func(c column) bool { return len(columns) <= 4 || c.numeric || 2*c.filled > len(c.values) })
	if len(columns) > 4 || len(columns) < 2 {
		return column{}, false
	}
	_, lastSpace := combinations(without(columns, last))
	for _, c := range numeric[:len(numeric)-1] {
		others := without(columns, c)
		seen, space := combinations(others)
		if rows := len(c.values); seen == rows && rows >= 8 && 2*space <= lastSpace {
			if space <= 1.5*float64(rows) {
				return c, true
			}
			if 4*space <= lastSpace {
				return column{}, false
			}
		}
	}
	// Costs with decimals beside a last column of whole numbers are too likely to pass over.
	hasDecimals := func(c column) bool {
		return slices.ContainsFunc(c.values, func(v string) bool {
			return strings.ContainsAny(strings.TrimRight(strings.TrimRight(v, "0"), ".,"), ".,")
		})
	}
	complete := lastSpace <= 1.5*float64(len(last.values))
	return last, complete || hasDecimals(last) || !slices.ContainsFunc(numeric, hasDecimals)
}

func (t *Table) findLabels(columns []column, cost column) ([]column, error) {
	if empty, ok := t.emptyColumn(); ok && len(columns) == 2 && empty.index < cost.index {
		return nil, fmt.Errorf("line %d: the column %v is empty, which leaves only two groups", t.firstLine(), empty)
	}
	if len(columns) < 2 {
		return nil, fmt.Errorf("line %d: a table needs three columns of labels and one of costs, or two and one for pairs; this has %s",
			t.firstLine(), list(append(columns, cost)))
	}
	if grouped, ok := t.findGroupColumns(columns); ok {
		return grouped, nil
	}
	// Drop what cannot be a label, worst first, while there are columns to spare.
	rows := len(t.body)
	for _, unfit := range []func(column) bool{
		func(c column) bool { return 2*c.filled <= rows },
		func(c column) bool { return c.numeric && NamesACost(c.name) },
		func(c column) bool { return c.distinct == 1 && rows > 1 },
		func(c column) bool { return c.distinct == rows && rows > 3 },
		func(c column) bool { return c.filled < rows },
	} {
		if fit := keep(columns, func(c column) bool { return !unfit(c) }); len(fit) >= 3 {
			columns = fit
		}
	}
	if len(columns) <= 3 {
		return columns, nil
	}
	if before := keep(columns, func(c column) bool { return c.index < cost.index }); len(before) == 3 && nearlyKey(before) {
		return before, nil
	}
	if labels := tightestKey(withoutSynonyms(columns)); labels != nil {
		return labels, nil
	}
	if err := t.refuseMoreGroups(columns); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("line %d: any three of the columns %s could be the labels; choose them with --labels", t.firstLine(), list(columns))
}

// withoutSynonyms keeps one of columns that say the same, such as a code and a
// name, and prefers words.
func withoutSynonyms(columns []column) []column {
	for at, a := range columns[:min(len(columns), 16)] {
		for _, b := range columns[at+1 : min(len(columns), 16)] {
			if len(columns) <= 3 || a.distinct != b.distinct || 2*a.distinct > len(a.values) {
				continue
			}
			if seen, _ := combinations([]column{a, b}); seen == a.distinct {
				if a.numeric && !b.numeric {
					b = a
				}
				return withoutSynonyms(without(columns, b))
			}
		}
	}
	return columns
}

// tightestKey returns the three columns that index the rows with clearly the least room to spare.
func tightestKey(columns []column) []column {
	if len(columns) == 3 {
		return columns
	}
	if len(columns) > 10 {
		return nil
	}
	keys := threeKeys(columns)
	slices.SortStableFunc(keys, func(a, b key) int { return cmp.Compare(a.space, b.space) })
	if len(keys) == 0 || len(keys) > 1 && keys[1].space < 2*keys[0].space {
		return nil
	}
	return keys[0].columns
}

// A key is three columns that tell the rows apart, and the triples that they span.
type key struct {
	columns []column
	space   float64
}

func threeKeys(columns []column) (keys []key) {
	for a := range columns {
		for b := a + 1; b < len(columns); b++ {
			for c := b + 1; c < len(columns); c++ {
				if three := []column{columns[a], columns[b], columns[c]}; nearlyKey(three) {
					keys = append(keys, key{three, float64(three[0].distinct) * float64(three[1].distinct) * float64(three[2].distinct)})
				}
			}
		}
	}
	return keys
}
