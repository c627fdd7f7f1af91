package plot

import (
	"fmt"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// Solution draws the three groups as columns and each triple as a line through
// them, with its cost at the end. Indices that are left over are pale. With more
// than 30 in a group, it marks the triples on the maps of [Instance] instead.
func Solution(instance *ap3cmcs.Instance, solution ap3cmcs.Solution) *Figure {
	if err := checkTriples(instance, solution.Triples); err != nil {
		return failed("Solution", err)
	}
	total, err := instance.Evaluate(solution.Triples)
	if err != nil {
		return failed("Solution", err)
	}
	sizes := instance.Sizes()
	title := fmt.Sprintf("A solution with a total %s of %s", measure(instance), number(total, 12))
	longest := slices.Max(sizes[:])
	if longest > mostNamed {
		return pairMaps(instance, solution.Triples).Titled(title)
	}
	subtitle := "Each line is one triple."
	if slices.Min(sizes[:]) < longest {
		subtitle += " What is left over is pale."
	}
	f := newFigure(title, subtitle)
	row := max(26, min(44, 200/longest))
	corner := f.canvas(40 + row*longest + margin)
	place := func(dim, index int) point {
		return corner + complex(margin+90+270*float64(dim), 40+float64(row)*(float64(index)+0.5+float64(longest-sizes[dim])/2))
	}
	var boxes, lines, captions []item
	var texts [3][]string
	var widths [3]float64
	for dim := range sizes {
		texts[dim] = labels(instance, dim, 150)
		widths[dim] = max(32, widest(texts[dim], textSize)+16)
		top := complex(real(place(dim, 0)), imag(corner)+22)
		captions = append(captions, heading(top, shorten(instance.GroupName(dim), 150, textSize), "inside"))
	}
	box := func(dim, index int, border, text, tip string) {
		b := frameAt(place(dim, index), widths[dim], 21, outlined("#fff", border, 1.5))
		b.Name, b.Label = tip, textLabel(texts[dim][index], text, "inside", textSize)
		boxes = append(boxes, b)
	}
	const costColumn = figureWidth - margin
	captions = append(captions, heading(complex(costColumn-40, imag(corner)+22), measure(instance), "left"))
	for n, triple := range solution.Triples {
		look, tip := nthStyle(n), describe(instance, triple)
		var points []point
		for dim, index := range triple {
			box(dim, index, look.color, ink, tip)
			half := complex(widths[dim]/2, 0)
			points = append(points, place(dim, index)-half, place(dim, index)+half)
		}
		line := stroke(tip, 2, points[1:5]...)
		line.LineStyle.Color, line.LineStyle.Type = look.color, look.dash
		lines = append(lines, line)
		cost := number(instance.Cost(triple[0], triple[1], triple[2]), 6)
		captions = append(captions, caption(complex(costColumn-40, imag(points[5])), cost, ink, "left"))
	}
	for dim, indices := range instance.Unmatched(solution.Triples) {
		for _, index := range indices {
			box(dim, index, gridInk, "#80868f", plain(instance.Label(dim, index))+": left over")
		}
	}
	f.addStrokes("triples", blue, lines)
	f.addShapes("indices", boxes, named(3))
	f.addShapes("", captions, decoration(4))
	return f
}
