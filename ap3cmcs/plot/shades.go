package plot

import (
	"fmt"
	"image/color"
	"slices"
	"sort"
)

const (
	shadeLevels = 16
	// forbiddenLevel follows the shades, which run from the best to the worst.
	forbiddenLevel = shadeLevels
	markColor      = "#f28500"
)

// shades colour costs by rank, so that one outlier does not wash out the rest.
type shades struct {
	sorted   []float64
	maximize bool
}

func newShades(costs []float64, maximize bool) shades {
	sorted := slices.DeleteFunc(slices.Clone(costs), func(cost float64) bool { return !finite(cost) })
	slices.Sort(sorted)
	return shades{slices.Compact(sorted), maximize}
}

func (s shades) level(cost float64) uint8 {
	if !finite(cost) {
		return forbiddenLevel
	}
	rank := sort.SearchFloat64s(s.sorted, cost)
	if s.maximize {
		rank = len(s.sorted) - 1 - rank
	}
	return uint8(rank * (shadeLevels - 1) / max(len(s.sorted)-1, 1))
}

// shade runs from dark to pale blue; what is forbidden is a warm grey.
func shade(level uint8) color.RGBA {
	if level == forbiddenLevel {
		return color.RGBA{0xd9, 0xcf, 0xc1, 0xff}
	}
	// Most of the range goes to the best costs, which are the ones that matter.
	rest := 1 - float64(level)/(shadeLevels-1)
	mix := func(dark, pale float64) uint8 { return uint8(pale + (dark-pale)*rest*rest) }
	return color.RGBA{mix(8, 238), mix(69, 245), mix(135, 251), 0xff}
}

func shadeColor(level uint8) string {
	c := shade(level)
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

// shadeInk is the colour of text on a shade.
func shadeInk(level uint8) string {
	if level <= 3 {
		return "#fff"
	}
	return ink
}
