package plot

import (
	"fmt"
	"math"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// mostNamed is the largest group whose every index gets its label.
const mostNamed = 30

// A mapBox is where one pair map goes.
type mapBox struct{ corner, size point }

func mapTitle(instance *ap3cmcs.Instance, pair [2]int) string {
	name := func(dim int) string { return shorten(instance.GroupName(dim), 62, textSize) }
	return fmt.Sprintf("%s (rows) × %s (columns)", name(pair[0]), name(pair[1]))
}

// plainLayout puts three squares side by side, and numbers their ends.
func plainLayout(instance *ap3cmcs.Instance, corner point) (boxes [3]mapBox, captions []item, bottom float64) {
	for m, pair := range groupPairs {
		origin := corner + complex(margin+36+float64(m)*(mapSide+48), 30)
		boxes[m] = mapBox{origin, complex(mapSide, mapSide)}
		last := func(dim int) string { return fmt.Sprint(instance.Sizes()[dim] - 1) }
		captions = append(captions,
			heading(origin+complex(mapSide/2, -13), mapTitle(instance, pair), "inside"),
			caption(origin+6i, "0", softInk, "left"),
			caption(origin+complex(0, mapSide-6), last(pair[0]), softInk, "left"),
			caption(origin+complex(-5, mapSide+11), "0", softInk, "right"),
			caption(origin+complex(mapSide+5, mapSide+11), last(pair[1]), softInk, "left"))
	}
	return boxes, captions, imag(corner) + mapSide + 52
}

// namedLayout labels every row and column, and starts a new line of maps when one is full.
func namedLayout(instance *ap3cmcs.Instance, corner point) (boxes [3]mapBox, captions []item, bottom float64) {
	const cell, labelLimit, titleRoom, titleWidth = 17, 150, 36, 230
	x, top := float64(margin), imag(corner)
	for m, pair := range groupPairs {
		rows, columns := labels(instance, pair[0], labelLimit), labels(instance, pair[1], labelLimit)
		size := complex(float64(cell*len(columns)), float64(cell*len(rows)))
		left := math.Ceil(widest(rows, textSize)) + 8
		width := left + max(real(size), titleWidth)
		if x+width > figureWidth-margin {
			x, top = margin, bottom
		}
		origin := complex(x+left, top+titleRoom)
		boxes[m] = mapBox{origin, size}
		captions = append(captions, heading(origin-5-13i, mapTitle(instance, pair), "right"))
		for n, text := range rows {
			captions = append(captions, caption(origin+complex(0, cell*(float64(n)+0.5)), text, softInk, "left"))
		}
		for n, text := range columns {
			name := caption(origin+complex(cell*(float64(n)+0.5), imag(size)+6), text, softInk, "inside")
			name.Label.Rotate, name.Label.Align = 90, "right"
			captions = append(captions, name)
		}
		x, bottom = x+width+2*margin, max(bottom, imag(origin+size)+math.Ceil(widest(columns, textSize))+6)
	}
	return boxes, captions, bottom
}
