package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/totals"
)

// groups holds the labels of the three dimensions.
type groups [3]labelSet

func (t *Table) newGroups() *groups {
	blank := labelSet{blankIsLabel: t.blankIsDummy()}
	return &groups{blank, blank, blank}
}

func (t *Table) blankIsDummy() bool { return slices.Contains(t.settings.Dummy, "") }

func (g *groups) sizes() [3]int { return [3]int{len(g[0].labels), len(g[1].labels), len(g[2].labels)} }

func (g *groups) volume() int64 {
	return int64(len(g[0].labels)) * int64(len(g[1].labels)) * int64(len(g[2].labels))
}

// maxDummies is the room that a group's labels have beyond its members.
const maxDummies = 8

// number is [labelSet.number], and fails as soon as the labels are too many for a dense and for a sparse instance.
func (g *groups) number(dim int, cell []byte, line int) (int32, error) {
	index, err := g[dim].number(cell, line)
	if index >= ap3cmcs.MaxSparseSize+maxDummies && g.volume() > ap3cmcs.MaxDenseEntries {
		return 0, fmt.Errorf("line %d: too many labels: the limit is %d in each group", line, ap3cmcs.MaxSparseSize)
	}
	return index, err
}

func (g *groups) names(groupNames [3]string) (names input.Names) {
	for dim, name := range groupNames {
		names.Groups[dim], names.Labels[dim] = cleanLabel([]byte(name)), g[dim].labels
	}
	return names
}

// readTriples reads a row for each triple. Without a column of costs, they all cost 0.
func (t *Table) readTriples(labels []column, costs ...column) (*ap3cmcs.Instance, error) {
	g := t.newGroups()
	at := [3]int{labels[0].index, labels[1].index, labels[2].index}
	rule := bodyRule{labels: labels, anyBlanks: t.blankIsDummy(), costs: costs}
	if len(costs) > 0 {
		rule.seen = g[:]
	}
	anyCost := len(costs) == 0
	parse := func(visit func(entry) error) error {
		err := t.eachRow(rule, func(r *record.Reader) (err error) {
			for dim := range 3 {
				if cell := r.Label(at[dim]); !g[dim].guess(cell) {
					if _, err := g.number(dim, cell, r.Line); err != nil {
						return err
					}
				}
			}
			value := 0.0
			if len(costs) > 0 {
				if value, err = r.Cost(costs[0].index, t.numbers); err != nil {
					return err
				}
				anyCost = anyCost || len(r.Cells[costs[0].index]) > 0
			}
			return visit(entry{g[0].last, g[1].last, g[2].last, int32(r.Line), value})
		})
		if err == nil && !anyCost && g.volume() > 0 {
			return t.refuseEmpty(costs[0])
		}
		return err
	}
	return t.build(g, [3]string{labels[0].name, labels[1].name, labels[2].name}, parse)
}

// A table is held sparse if it lists under one triple in sparseShare, of a cube
// that would take tens of megabytes. Otherwise the cube suits the components better.
const (
	sparseShare    = 1000
	smallestSparse = 4_000_000
)

func (t *Table) build(g *groups, groupNames [3]string, parse entryStream) (*ap3cmcs.Instance, error) {
	entries, total, err := t.collect(parse, g.volume)
	if err != nil {
		return nil, err
	}
	if err := review(t.settings, &g[0], &g[1], &g[2]); err != nil {
		return nil, err
	}
	return t.assemble(g, groupNames, entries, total)
}

// assemble returns the instance of total entries, less those of totals.
func (t *Table) assemble(g *groups, groupNames [3]string, entries entryStream, total int) (*ap3cmcs.Instance, error) {
	labels := func(e entry) []string { return []string{g[0].labels[e.i], g[1].labels[e.j], g[2].labels[e.k]} }
	sizes, volume, names := g.sizes(), g.volume(), g.names(groupNames)
	thin := volume > smallestSparse && volume > sparseShare*int64(total) && ap3cmcs.CheckSparseSizes(sizes, total) == nil
	sparse := thin || volume > ap3cmcs.MaxDenseEntries || t.settings.Dummy != nil
	last := newLastLines(sizes)
	var listed []entry
	var costs []float64
	var err error
	if sparse {
		listed, err = t.withoutRepeats(entries, total, labels)
		for _, e := range listed {
			last.note(e)
		}
	} else {
		costs, err = t.place(entries, int(volume), func(e entry) int {
			last.note(e)
			return (int(e.i)*sizes[1]+int(e.j))*sizes[2] + int(e.k)
		}, labels)
	}
	if err != nil {
		return nil, err
	}
	leftOut, err := t.findTotals(g, func(dim int) totals.Group {
		if sparse {
			return totals.Group{Order: last.order(dim), Lines: listLines(listed, g, dim), Costly: true}
		}
		return totals.Group{Order: last.order(dim), Lines: cubeLines(costs, sizes, names.Labels, dim)}
	})
	if leftOut[0] == nil {
		leftOut = last.unused()
	}
	switch kept, numbers := g.without(leftOut); {
	case err != nil:
		return nil, err
	case kept != nil:
		return t.assemble(kept, groupNames, renumbered(entries, func(e *entry) { e.i, e.j, e.k = numbers[0][e.i], numbers[1][e.j], numbers[2][e.k] }), total)
	case t.unheaded != "" && g[2].has(t.unheaded):
		t.settings.Notef("the last column has no name, and is kept as the member %s", input.Quote(t.unheaded))
	}
	if !sparse {
		return t.settings.Dense(sizes, costs, names)
	}
	return t.settings.Sparse(sizes, func(yield func(ap3cmcs.Triple, float64) bool) {
		for _, e := range listed {
			if !yield(ap3cmcs.Triple{int(e.i), int(e.j), int(e.k)}, e.cost) {
				return
			}
		}
	}, names)
}

// withoutRepeats returns the entries in order, each triple once. A triple may be
// repeated, but not with another cost.
func (t *Table) withoutRepeats(entries entryStream, total int, labels func(entry) []string) ([]entry, error) {
	if total > ap3cmcs.MaxSparseEntries {
		return nil, tooManyRows()
	}
	listed := make([]entry, 0, total)
	if err := entries(func(e entry) error {
		listed = append(listed, e)
		return nil
	}); err != nil {
		return nil, err
	}
	// Most tables come grouped by their first label, which leaves only short runs to sort.
	if byFirst := func(a, b entry) int { return int(a.i - b.i) }; !slices.IsSortedFunc(listed, byFirst) {
		slices.SortFunc(listed, byFirst)
	}
	for start, end := 0, 0; start < len(listed); start = end {
		for end < len(listed) && listed[end].i == listed[start].i {
			end++
		}
		slices.SortFunc(listed[start:end], func(a, b entry) int { return int(cmp.Or(a.j-b.j, a.k-b.k, a.line-b.line)) })
	}
	kept, repeat := listed[:min(1, len(listed))], int32(0)
	for _, e := range listed[len(kept):] {
		switch last := kept[len(kept)-1]; {
		case last.i != e.i || last.j != e.j || last.k != e.k:
			kept = append(kept, e)
		case last.cost != e.cost && (!math.IsNaN(last.cost) || !math.IsNaN(e.cost)):
			return nil, twoCosts(last, e, labels(e))
		default:
			repeat = min(cmp.Or(repeat, e.line), e.line)
		}
	}
	t.noteRepeat(repeat)
	return kept, nil
}

func tooManyRows() error {
	return fmt.Errorf("the table is past the limit of %d rows for a dummy, or for labels that span more than 512^3 triples", ap3cmcs.MaxSparseEntries)
}
