package plot

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// mapSide is the side of a pair map in pixels, and the most cells it shows.
const mapSide = 230

// groupPairs are the groups in the rows and the columns of each map.
var groupPairs = [3][2]int{{0, 1}, {0, 2}, {1, 2}}

// pairMaps draws a heat map for each pair of groups. They are images, since
// thousands of shapes would be slow to draw and make a notebook large.
func pairMaps(instance *ap3cmcs.Instance, triples []ap3cmcs.Triple) *Figure {
	sizes, matrices := instance.Sizes(), pairValues(instance)
	subtitle := fmt.Sprintf("Each cell is the best %s of a triple that holds its pair.", measure(instance))
	if instance.IsPairwise() {
		subtitle = fmt.Sprintf("Each cell is the %s of a pair; a triple adds up its three.", measure(instance))
	}
	if slices.Max(sizes[:]) > mapSide {
		subtitle += fmt.Sprintf(" At most %d evenly spaced rows and columns are shown.", mapSide)
	}
	if len(triples) > 0 {
		subtitle += " Dots mark the chosen triples."
	}
	f := newFigure(instanceTitle(instance), subtitle)
	var shown []float64
	for m, matrix := range matrices {
		matrices[m] = thinned(matrix, mapSide)
		for r, row := range matrices[m] {
			matrices[m][r] = thinned(row, mapSide)
			shown = append(shown, matrices[m][r]...)
		}
	}
	shades := newShades(shown, instance.Maximizes())

	layout := plainLayout
	if instance.Labelled() && slices.Max(sizes[:]) <= mostNamed {
		layout = namedLayout
	}
	boxes, captions, bottom := layout(instance, complex(0, float64(f.top)))
	f.canvas(int(bottom) + 40 - f.top)
	var maps, dots []item
	for m, pair := range groupPairs {
		box := boxes[m]
		width, height := real(box.size)/float64(sizes[pair[1]]), imag(box.size)/float64(sizes[pair[0]])
		var marks []point
		for _, triple := range triples {
			centre := complex(width*(float64(triple[pair[1]])+0.5), height*(float64(triple[pair[0]])+0.5))
			if len(triples) > 120 { // Too many for shapes: paint them into the image.
				marks = append(marks, centre)
				continue
			}
			size := max(3, min(10, width, height))
			dot := shape(box.corner+centre, "circle", size, size, outlined(markColor, "#fff", 0.5))
			dot.Name = describe(instance, triple)
			dots = append(dots, dot)
		}
		side := max(real(box.size), imag(box.size))
		maps = append(maps, shape(box.corner+box.size/2, heatImage(matrices[m], shades, box.size, marks), side, side, solid(ink)))
	}
	f.addShapes(measure(instance), maps, decoration(2))
	f.addShapes("chosen", dots, named(3))
	f.addShapes("", append(captions, shadeKey(complex(figureWidth/2, bottom+20), shades, instance)...), decoration(4))
	return f
}

// pairValues returns a fresh matrix for each of groupPairs.
func pairValues(instance *ap3cmcs.Instance) (matrices [3][][]float64) {
	if instance.IsPairwise() {
		matrices[0], matrices[1], matrices[2] = instance.PairCosts()
		return matrices
	}
	sizes, maximize := instance.Sizes(), instance.Maximizes()
	for m, pair := range groupPairs {
		for range sizes[pair[0]] {
			matrices[m] = append(matrices[m], slices.Repeat([]float64{math.NaN()}, sizes[pair[1]]))
		}
	}
	keep := func(best *float64, cost float64) {
		if math.IsNaN(*best) || maximize && cost > *best || !maximize && cost < *best {
			*best = cost
		}
	}
	for i := range sizes[0] {
		for j := range sizes[1] {
			for k := range sizes[2] {
				cost := instance.Cost(i, j, k)
				keep(&matrices[0][i][j], cost)
				keep(&matrices[1][i][k], cost)
				keep(&matrices[2][j][k], cost)
			}
		}
	}
	return matrices
}

// heatImage returns a matrix as an ECharts image symbol, with dots painted at the marks.
func heatImage(matrix [][]float64, shades shades, size point, marks []point) string {
	colors := color.Palette{color.Transparent, color.RGBA{0xf2, 0x85, 0x00, 0xff}}
	const mark, firstShade = 1, 2
	for level := range uint8(forbiddenLevel + 1) {
		colors = append(colors, shade(level))
	}
	// Twice the pixels keep the cells' edges sharp on a dense screen.
	width, height := int(2*real(size)), int(2*imag(size))
	// An image symbol cannot be stretched, so the map is centred in a clear square.
	side := max(width, height)
	picture := image.NewPaletted(image.Rect(0, 0, side, side).Sub(image.Pt(side-width, side-height).Div(2)), colors)
	for y := range height {
		row := matrix[y*len(matrix)/height]
		for x := range width {
			picture.SetColorIndex(x, y, firstShade+shades.level(row[x*len(row)/width]))
		}
	}
	for _, p := range marks {
		for n := range 16 {
			picture.SetColorIndex(int(2*real(p))-2+n%4, int(2*imag(p))-2+n/4, mark)
		}
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture) // A valid image always encodes into memory.
	return "image://data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes())
}

// shadeKey explains the shades, centred on p.
func shadeKey(p point, shades shades, instance *ap3cmcs.Instance) (key []item) {
	const step, half = 10, 10 * shadeLevels / 2
	if len(shades.sorted) > 0 {
		best, worst := shades.sorted[0], shades.sorted[len(shades.sorted)-1]
		if shades.maximize {
			best, worst = worst, best
		}
		for level := range uint8(shadeLevels) {
			key = append(key, shape(p+complex((float64(level)+0.5)*step-half, 0), "rect", step, 12, solid(shadeColor(level))))
		}
		key = append(key, caption(p-half, "best: "+number(best, 4), ink, "left"), caption(p+half, "worst: "+number(worst, 4), ink, "right"))
	}
	if instance.ForbiddenCount() > 0 {
		swatch := shape(p+half+150, "rect", 12, 12, solid(shadeColor(forbiddenLevel)))
		swatch.Label = textLabel("forbidden", ink, "right", textSize)
		key = append(key, swatch)
	}
	return key
}
