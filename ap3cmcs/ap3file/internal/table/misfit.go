package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// Some tables hold no three-index costs at all, though columns could be picked
// from them. The checks here name what they hold instead.

// refuseMisfit fails on a matrix of two groups, or on a list of members.
func (t *Table) refuseMisfit() error {
	if t.settings.Format != "" || t.settings.Cost != "" || t.settings.Labels != nil {
		return nil
	}
	columns := keep(t.columns, func(c column) bool { return c.filled > 0 })
	rows := len(t.body)
	if len(columns) < 3 || rows < 2 {
		return nil
	}
	if costs := t.matrixColumns(columns); costs != nil {
		return t.refuseMatrix(costs)
	}
	if group, features := t.memberColumns(columns); len(features) > 0 {
		return fmt.Errorf("line %d: the rows look like members, not triples; give --group %s and --features with some of %s, or else --labels and --cost",
			t.firstLine(), group.flag(), listFeatures(features))
	}
	return nil
}

func (c column) flag() string {
	if c.name == "" || strings.ContainsAny(c.name, " ,'\"\n") {
		return fmt.Sprint(c.index + 1)
	}
	return c.name
}

// matrixColumns returns the columns of costs, if the rows hold nothing else but perhaps a label of their own.
func (t *Table) matrixColumns(columns []column) []column {
	side, costs, rows := columns[0], columns[1:], len(t.body)
	if len(costs) < 3 || slices.ContainsFunc(costs, func(c column) bool { return !c.numeric || NamesACost(c.name) }) {
		return nil
	}
	switch ownLabels := side.distinct == rows; {
	case t.HasHeader() && side.numeric && side.name != "" && !NamesACost(side.name) && bestEvidence(columns) == Unlikely && (onePattern(columns) || rows == len(columns)):
		return columns
	case len(costs) == 3 && t.HasHeader() && onePattern(costs) && !onePattern(columns):
		return costs
	case len(costs) == 3 && ownLabels && (!side.numeric || t.HasHeader() && side.name == ""):
		return costs
	case len(costs) > 3 && ownLabels && (bestEvidence(costs) == Unlikely || bestEvidence(costs) < Certain && rows <= len(columns)):
		return costs
	}
	return nil
}

// bestEvidence grades as indices the likeliest three neighbours among the first columns.
func bestEvidence(columns []column) (best Evidence) {
	for at := range min(len(columns)-2, 4) {
		best = max(best, indexEvidence(columns[at:at+3]))
	}
	return best
}

// onePattern reports whether the columns' names differ only in their numbers.
func onePattern(columns []column) bool {
	first := input.Words(columns[0].name)
	return !slices.ContainsFunc(columns, func(c column) bool { return !slices.Equal(input.Words(c.name), first) })
}

func (t *Table) refuseMatrix(costs []column) error {
	shape := fmt.Sprintf("a matrix of %d columns", len(costs))
	if t.whole {
		shape = fmt.Sprintf("a matrix of %d by %d", len(t.body), len(costs))
	}
	advice := "if each row is three labels and a cost, give --format triples"
	switch name := costs[0].name; {
	case name == "V1" || t.names.cell(0) == "" && t.HasHeader() && strings.Contains(name, "."):
		advice = "if R flattened an array into it, " + input.SaveFromR
	case len(costs) > 4:
		advice = "three groups need a matrix for each member of the third, or a second column of labels"
	}
	return fmt.Errorf("line %d: the table is %s, which pairs only two groups; %s", t.firstLine(), shape, advice)
}

// memberColumns returns a column of three groups and the numbers that may be their
// members' features, if the table looks so and no column is named as a cost.
func (t *Table) memberColumns(columns []column) (group column, features []column) {
	rows := len(t.body)
	threes := keep(columns, func(c column) bool {
		return c.distinct == 3 || c.distinct < 3 && !t.whole && input.Mentions(c.name, groupWords)
	})
	if len(threes) == 0 || !t.HasHeader() || slices.ContainsFunc(columns, func(c column) bool { return costRank(c.name) >= mentionsCost }) {
		return group, nil
	}
	group = slices.Concat(keep(threes, func(c column) bool { return input.Mentions(c.name, groupWords) }), threes)[0]
	rest := without(t.candidates(), group)
	features = keep(rest, func(c column) bool { return c.numeric })
	measures := count(features, func(c column) bool { return 2*c.distinct > rows })
	hasID := slices.ContainsFunc(columns, func(c column) bool { return c.distinct == rows && (!c.numeric || namesAnID(c.name)) })
	scored := slices.ContainsFunc(columns, func(c column) bool { return NamesACost(c.name) })
	// Two more columns of labels would make triples.
	fewLabels := count(rest, func(c column) bool { return !c.numeric && c.distinct < rows }) < 2
	called := input.Mentions(group.name, groupWords)
	if rows >= 6 && fewLabels && (called || !scored) && (measures >= 2 && (hasID || called) || len(features) >= 5) {
		return group, features
	}
	return group, nil
}

// refuseMoreGroups fails if it takes more than three of the columns to tell the rows apart.
func (t *Table) refuseMoreGroups(columns []column) error {
	columns = withoutSynonyms(columns)
	if len(columns) < 4 || len(columns) > 6 || !nearlyKey(columns) || len(threeKeys(columns)) > 0 {
		return nil
	}
	return fmt.Errorf("line %d: the columns %s make %s groups, and a problem has three; join two of them into one column, or keep the rows of one label",
		t.firstLine(), list(columns), [...]string{4: "four", 5: "five", 6: "six"}[len(columns)])
}

// refuseFewLabels fails if no choice of a cost would leave three columns that look like labels.
func (t *Table) refuseFewLabels(columns []column) error {
	labels := keep(columns, func(c column) bool { return !c.numeric || 2*c.distinct <= len(t.body) })
	numbers := list(without(columns, labels...))
	switch len(labels) {
	case 0, 1:
		return fmt.Errorf("line %d: the columns %s hold numbers, and too few hold labels, so the table pairs only two groups; if some of the numbers are labels, give --labels and --cost", t.firstLine(), numbers)
	case 2:
		return fmt.Errorf("line %d: only the columns %s look like labels; if each of %s stands for a member of the third group, give --format wide, and otherwise --labels and --cost", t.firstLine(), list(labels), numbers)
	}
	return nil
}

func (t *Table) refuseEmpty(c column) error {
	return fmt.Errorf("line %d: the column %v is empty; fill it in, or delete it to allow the listed triples at no cost", t.firstLine(), c)
}

// emptyColumn returns a column that has a name and nothing below it.
func (t *Table) emptyColumn() (column, bool) {
	empty := keep(t.columns, func(c column) bool { return c.filled == 0 && c.name != "" && !input.Mentions(c.name, asideWords) })
	if len(empty) == 0 {
		return column{}, false
	}
	return empty[0], true
}

// costlessLabels returns the three columns of a table that only lists what is allowed.
func (t *Table) costlessLabels() []column {
	columns, err := t.chosenLabels()
	rest := without(t.candidates(), columns...)
	if columns == nil {
		columns, rest = rest, nil
	}
	_, empty := t.emptyColumn()
	if err != nil || len(columns) != 3 || empty || t.settings.NeedsCosts || t.settings.Cost != "" || t.settings.Format != "" && t.settings.Format != Triples && (t.settings.Format != Pairs || !t.leavesOneBlank(columns)) ||
		slices.ContainsFunc(t.columns, func(c column) bool { return NamesACost(c.name) }) || slices.ContainsFunc(rest, func(c column) bool { return c.numeric }) {
		return nil
	}
	lettered := strings.EqualFold(columns[0].name+columns[1].name+columns[2].name, "ijk")
	words := !slices.ContainsFunc(columns, func(c column) bool { return c.numeric || slices.ContainsFunc(c.values, isProse) })
	if t.settings.Format != "" || t.settings.Labels != nil || lettered || words && len(t.body) > 1 {
		return columns
	}
	return nil
}

func isProse(cell string) bool { return strings.Count(cell, " ") > 5 }
