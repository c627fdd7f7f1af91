package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// A pairForm is a way for a row to name two labels and their groups.
type pairForm struct {
	blanks int
	// groups are in the order of the dimensions; more may come with the rows.
	groups []string
	// split returns no groups if the form leaves them to be worked out.
	split func(cells [][]byte) (groups, labels [2][]byte)
}

// pairForm returns how the columns name pairs, or nil if they name triples.
func (t *Table) pairForm(labels []column) *pairForm {
	at := make([]int, len(labels))
	for position, c := range labels {
		at[position] = c.index
	}
	switch {
	case len(labels) == 2:
		return &pairForm{split: func(cells [][]byte) (_, _ [2][]byte) { return [2][]byte{}, [2][]byte{cells[at[0]], cells[at[1]]} }}
	case len(labels) == 4:
		return &pairForm{split: func(cells [][]byte) (_, _ [2][]byte) {
			return [2][]byte{cells[at[0]], cells[at[2]]}, [2][]byte{cells[at[1]], cells[at[3]]}
		}}
	case len(labels) == 3 && t.leavesOneBlank(labels):
		return blankForm(labels)
	case len(labels) == 3:
		for _, kind := range labels {
			if namesMatrices(kind, t.whole) {
				return matrixForm(kind, without(labels, kind))
			}
		}
	}
	return nil
}

func (t *Table) leavesOneBlank(labels []column) bool {
	oneBlank := count(t.body, func(r row) bool { return count(labels, func(c column) bool { return r.cell(c.index) == "" }) == 1 })
	return 10*oneBlank > 9*len(t.body) && count(labels, func(c column) bool { return c.filled < len(t.body) }) > 1 || !t.whole && oneBlank == len(t.body)
}

// blankForm reads rows such as "Café,,R01,5", with a column for each group.
func blankForm(columns []column) *pairForm {
	form := &pairForm{blanks: 1}
	var names [3][]byte
	for dim, c := range columns {
		name := cmp.Or(c.name, "ijk"[dim:dim+1])
		form.groups, names[dim] = append(form.groups, name), []byte(name)
	}
	form.split = func(cells [][]byte) (groups, labels [2][]byte) {
		side := 0
		for dim := range columns {
			if cell := cells[columns[dim].index]; len(cell) > 0 && side < 2 {
				groups[side], labels[side] = names[dim], cell
				side++
			}
		}
		return groups, labels
	}
	return form
}

// matrixForm reads rows such as "IK,0,3,5" or "team-room,Café,R01,5".
func matrixForm(kind column, labels []column) *pairForm {
	form := &pairForm{}
	if first, _, _ := splitMatrixName(kind.values[0]); len(kind.values[0]) == 2 {
		for _, letters := range []string{"ijk", "IJK", "abc", "ABC", "xyz", "XYZ"} {
			if strings.Contains(letters, first) {
				form.groups = strings.Split(letters, "")
			}
		}
	}
	known := map[string][2][]byte{}
	form.split = func(cells [][]byte) (groups, _ [2][]byte) {
		groups, seen := known[string(cells[kind.index])]
		if !seen {
			name := input.Clean(cells[kind.index])
			first, second, ok := splitMatrixName(name)
			if !ok {
				first, second = name, name // Refused as a pair within one group.
			}
			groups = [2][]byte{[]byte(first), []byte(second)}
			known[string(cells[kind.index])] = groups
		}
		return groups, [2][]byte{cells[labels[0].index], cells[labels[1].index]}
	}
	return form
}

func splitMatrixName(name string) (first, second string, ok bool) {
	for _, letters := range []string{"ijk", "abc", "xyz"} {
		if len(name) == 2 && strings.Trim(strings.ToLower(name), letters) == "" {
			return name[:1], name[1:], name[0] != name[1]
		}
	}
	parts := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("-_/:,>×– ", r) })
	if len(parts) != 2 {
		return "", "", false
	}
	return parts[0], parts[1], parts[0] != parts[1]
}

// namesMatrices reports whether a column's values are the three pairs of three groups.
func namesMatrices(c column, whole bool) bool {
	pairs, groups := map[[2]string]bool{}, map[string]bool{}
	for _, value := range c.values {
		first, second, ok := splitMatrixName(value)
		if !ok {
			return false
		}
		pairs[[2]string{min(first, second), max(first, second)}], groups[first], groups[second] = true, true, true
	}
	// Shifts such as "Mon-Tue" and "Mon-Wed" can be real labels: the header or the letters must agree.
	announced := input.Mentions(c.name, strings.Fields("pair pairs pairing matrix kind type groups dims dimensions relation edge table"))
	lettered := len(c.values[0]) == 2 && strings.Trim(c.values[0], "ijkIJK") == ""
	return (announced || lettered || c.name == "" && whole) && (len(pairs) == 3 && len(groups) == 3 || !whole && len(groups) <= 3)
}

// findGroupColumns finds, among four columns, two that name the groups of the
// labels in the other two. It returns them as group, label, group, label.
func (t *Table) findGroupColumns(columns []column) ([]column, bool) {
	if len(columns) != 4 || t.settings.Format == Triples {
		return nil, false
	}
	for _, order := range [][4]int{{0, 1, 2, 3}, {0, 2, 1, 3}, {1, 0, 3, 2}, {2, 0, 3, 1}} {
		first, second := columns[order[0]], columns[order[2]]
		pairs, groups := map[[2]string]bool{}, map[string]bool{}
		for at, a := range first.values {
			b := second.values[at]
			pairs[[2]string{min(a, b), max(a, b)}], groups[a], groups[b] = true, true, true
		}
		if len(pairs) == 3 && len(groups) == 3 && !slices.ContainsFunc(slices.Collect(maps.Keys(pairs)), func(p [2]string) bool { return p[0] == p[1] }) {
			return []column{first, columns[order[1]], second, columns[order[3]]}, true
		}
	}
	return nil, false
}

// A pairReader numbers the labels of a table of pairs.
type pairReader struct {
	groupNames labelSet
	groups     groups
	// ungrouped holds every label of a form that names no groups.
	ungrouped labelSet
}

// An entry of a table of pairs holds two nodes. A node is 3 x its number in its
// group + its group, or its number among the ungrouped.
func (p *pairReader) node(group, label []byte, line int) (int32, error) {
	if group == nil {
		node, err := p.ungrouped.number(label, line)
		if node >= 3*ap3cmcs.MaxPairwiseSize {
			err = fmt.Errorf("line %d: too many labels: the limit for pairwise costs is %d in each group", line, ap3cmcs.MaxPairwiseSize)
		}
		return node, err
	}
	dim, err := p.groupNames.number(group, line)
	if err != nil {
		return 0, err
	}
	if dim >= 3 {
		return 0, fmt.Errorf("line %d: %s would be a fourth group", line, input.Quote(p.groupNames.labels[dim]))
	}
	index, err := p.groups[dim].number(label, line)
	if index >= ap3cmcs.MaxPairwiseSize {
		err = fmt.Errorf("line %d: too many labels: the limit for pairwise costs is %d in each group", line, ap3cmcs.MaxPairwiseSize)
	}
	return 3*index + dim, err
}

func (p *pairReader) room() int64 {
	sizes := p.groups.sizes()
	nodes := len(p.ungrouped.labels) + sizes[0] + sizes[1] + sizes[2]
	return int64(nodes * nodes / 3)
}

// readPairs reads a row for each pair. Without a column of costs, they all cost 0.
func (t *Table) readPairs(form *pairForm, labels []column, costs ...column) (*ap3cmcs.Instance, error) {
	p := &pairReader{}
	for _, name := range form.groups {
		p.groupNames.add(cleanLabel([]byte(name)), t.firstLine())
	}
	entries, _, err := t.collect(func(visit func(entry) error) error {
		return t.eachRow(bodyRule{labels: labels, blanks: form.blanks, costs: costs}, func(r *record.Reader) (err error) {
			line := r.Line
			e := entry{line: int32(line)}
			groups, labels := form.split(r.Cells)
			if e.i, err = p.node(groups[0], labels[0], line); err != nil {
				return err
			}
			if e.j, err = p.node(groups[1], labels[1], line); err != nil {
				return err
			}
			if groups[0] == nil && e.i == e.j {
				return fmt.Errorf("line %d: %s is paired with itself; %s", line, input.Quote(input.Clean(labels[0])), thirdGroupAdvice)
			}
			if groups[0] != nil && e.i%3 == e.j%3 {
				return fmt.Errorf("line %d: a pair must join two different groups, but this names only %s", line, input.Quote(input.Clean(groups[0])))
			}
			if len(costs) > 0 {
				if e.cost, err = r.Cost(costs[0].index, t.numbers); err != nil {
					return err
				}
			}
			return visit(e)
		})
	}, p.room)
	if err != nil {
		return nil, err
	}
	if err := review(t.settings, &p.ungrouped, &p.groups[0], &p.groups[1], &p.groups[2]); err != nil {
		return nil, err
	}
	if len(p.ungrouped.labels) > 0 {
		if entries, err = p.sortIntoGroups(entries); err != nil {
			return nil, err
		}
		t.settings.Notef("read as pairs from three groups, those of %s, %s and %s",
			input.Quote(p.groups[0].labels[0]), input.Quote(p.groups[1].labels[0]), input.Quote(p.groups[2].labels[0]))
	}
	var names [3]string
	copy(names[:], p.groupNames.labels)
	return t.assemblePairs(&p.groups, names, entries)
}

// assemblePairs returns the instance of the entries, less those of totals.
func (t *Table) assemblePairs(g *groups, groupNames [3]string, entries entryStream) (*ap3cmcs.Instance, error) {
	sizes := g.sizes()
	if g.volume() == 0 {
		return nil, errTwoGroups
	}
	if err := ap3cmcs.CheckPairwiseSizes(sizes); err != nil {
		return nil, err
	}
	starts := [4]int{0, sizes[0] * sizes[1], sizes[0] * (sizes[1] + sizes[2]), Triangle{Sizes: sizes}.Count()}
	var listed [3]bool
	label := func(node int32) string { return g[node%3].labels[node/3] }
	costs, err := t.place(entries, starts[3], func(e entry) int {
		a, b := int(e.i), int(e.j)
		if a%3 > b%3 {
			a, b = b, a
		}
		matrix := a%3 + b%3 - 1
		listed[matrix] = true
		return starts[matrix] + a/3*sizes[b%3] + b/3
	}, func(e entry) []string { return []string{label(e.i), label(e.j)} })
	if err != nil {
		return nil, err
	}
	if matrix := slices.Index(listed[:], false); matrix >= 0 {
		a, b := g[matrix/2].labels[0], g[min(2, matrix+1)].labels[0]
		return nil, fmt.Errorf("no row pairs the group of %s with the group of %s; list those pairs, with cost 0 if they do not matter", input.Quote(a), input.Quote(b))
	}
	isTotal, err := t.findTotals(g, func(dim int) totals.Group { return totals.Group{Lines: pairLines(costs, g, dim)} })
	switch kept, numbers := g.without(isTotal); {
	case err != nil:
		return nil, err
	case kept != nil:
		node := func(old int32) int32 { return 3*numbers[old%3][old/3] + old%3 }
		return t.assemblePairs(kept, groupNames, renumbered(entries, func(e *entry) { e.i, e.j = node(e.i), node(e.j) }))
	}
	return t.settings.Pairwise(sizes, costs, g.names(groupNames))
}
