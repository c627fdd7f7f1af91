package table

import (
	"cmp"
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// groups holds the labels of the three dimensions.
type groups [3]labelSet

func (g *groups) sizes() [3]int { return [3]int{len(g[0].labels), len(g[1].labels), len(g[2].labels)} }

func (g *groups) volume() int { return len(g[0].labels) * len(g[1].labels) * len(g[2].labels) }

// number is [labelSet.number], and fails as soon as the labels span too large a cube.
func (g *groups) number(dim int, cell []byte, line int) (int32, error) {
	known := len(g[dim].labels)
	index, err := g[dim].number(cell, line)
	if err != nil || int(index) < known || g.volume() == 0 {
		return index, err
	}
	if err := ap3cmcs.CheckDenseSizes(g.sizes()); err != nil {
		return 0, fmt.Errorf("line %d: too many labels: %w", line, err)
	}
	return index, nil
}

func (g *groups) options(names [3]string) []ap3cmcs.InstanceOption {
	options := []ap3cmcs.InstanceOption{ap3cmcs.WithLabels(g[0].labels, g[1].labels, g[2].labels)}
	if names == [3]string{} {
		return options
	}
	for dim, name := range names {
		names[dim] = cmp.Or(cleanLabel([]byte(name)), "ijk"[dim:dim+1])
	}
	return append(options, ap3cmcs.WithGroupNames(names[0], names[1], names[2]))
}

func (t *Table) readTriples(labels []column, cost column) (*ap3cmcs.Instance, error) {
	var g groups
	at := [3]int{labels[0].index, labels[1].index, labels[2].index}
	parse := func(visit func(entry) error) error {
		return t.eachRow(bodyRule{labels: labels, costs: []column{cost}}, func(cells [][]byte, line int) error {
			for dim := range 3 {
				if cell := cells[at[dim]]; !g[dim].guess(cell) {
					if _, err := g.number(dim, cell, line); err != nil {
						return err
					}
				}
			}
			value, err := t.numbers.Read(cells[cost.index], line)
			if err != nil {
				return err
			}
			return visit(entry{g[0].last, g[1].last, g[2].last, int32(line), value})
		})
	}
	return t.buildDense(&g, [3]string{labels[0].name, labels[1].name, labels[2].name}, parse)
}

func (t *Table) buildDense(g *groups, names [3]string, parse entryStream) (*ap3cmcs.Instance, error) {
	entries, err := t.collect(parse, g.volume)
	if err != nil {
		return nil, err
	}
	if err := review(t.settings, &g[0], &g[1], &g[2]); err != nil {
		return nil, err
	}
	sizes := g.sizes()
	costs, err := place(entries, g.volume(),
		func(e entry) int { return (int(e.i)*sizes[1]+int(e.j))*sizes[2] + int(e.k) },
		func(e entry) []string {
			return []string{g[0].labels[e.i], g[1].labels[e.j], g[2].labels[e.k]}
		})
	if err != nil {
		return nil, err
	}
	return ap3cmcs.NewDense(sizes, costs, t.settings.InstanceOptions(g.options(names)...)...)
}
