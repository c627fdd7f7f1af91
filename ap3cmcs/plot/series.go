package plot

import (
	"errors"
	"fmt"
	"slices"
)

// Axes holds the words around a general chart, and its scales.
type Axes struct {
	Title, Subtitle string
	// X and Y are the titles of the axes.
	X, Y string
	// LogX and LogY make an axis logarithmic. Values of zero or less are then
	// drawn at its end, on a tick marked "≤".
	LogX, LogY bool
}

// A Series is a named row of numbers. NaN and infinite values are gaps.
type Series struct {
	// Name is shown in the legend, unless it is empty.
	Name string
	// X holds one value for each of Y; nil means 1, 2, 3 and so on.
	X, Y []float64
	// Low and High, if not nil, bound an interval around each of Y.
	Low, High []float64
}

// checked returns the series with X filled in, or their first fault.
func checked(all []Series) ([]Series, error) {
	if len(all) == 0 {
		return nil, errors.New("there is no series to draw")
	}
	all = slices.Clone(all)
	for i, s := range all {
		switch {
		case s.X != nil && len(s.X) != len(s.Y):
			return nil, fmt.Errorf("series %q has %d values in X and %d in Y", s.Name, len(s.X), len(s.Y))
		case (s.Low != nil || s.High != nil) && (len(s.Low) != len(s.Y) || len(s.High) != len(s.Y)):
			return nil, fmt.Errorf("series %q has %d values in Y, %d in Low and %d in High", s.Name, len(s.Y), len(s.Low), len(s.High))
		case s.X == nil:
			for n := range s.Y {
				all[i].X = append(all[i].X, float64(n+1))
			}
		}
	}
	return all, nil
}

func namesOf(all []Series) []string {
	names := make([]string, len(all))
	for i, s := range all {
		names[i] = s.Name
	}
	return names
}

// scales fits both axes to the series.
func (a Axes) scales(all []Series) (x, y scale) {
	var xs, ys, bands []float64
	for _, s := range all {
		xs, ys, bands = append(xs, s.X...), append(ys, s.Y...), slices.Concat(bands, s.Low, s.High)
	}
	return newScale(a.X, a.LogX, xs, nil), newScale(a.Y, a.LogY, ys, bands)
}

func (s Series) items(x, y scale) []item {
	items := make([]item, len(s.Y))
	for i := range items {
		items[i] = at(x.place(s.X[i]), y.place(s.Y[i]))
	}
	return items
}

// thinned returns at most limit of the values, evenly spaced, with both ends.
func thinned[T any](values []T, limit int) []T {
	if len(values) <= limit {
		return values
	}
	kept := make([]T, limit)
	for i := range kept {
		kept[i] = values[i*(len(values)-1)/(limit-1)]
	}
	return kept
}
