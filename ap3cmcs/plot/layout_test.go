package plot

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestLogTicksHoldTheData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := math.Pow(10, rapid.Float64Range(-12, 15).Draw(t, "power"))
		high := low * math.Pow(10, rapid.Float64Range(0, 25).Draw(t, "decades"))
		bounds, ticks := logTicks(low, high)
		if bounds.low > low*1.000001 || bounds.high < high/1.000001 || bounds.low < low/2 || bounds.high > high*2 {
			t.Fatalf("%+v does not fit %v to %v", bounds, low, high)
		}
		if len(ticks) < 2 || len(ticks) > 14 || !slices.IsSorted(ticks) || ticks[0] < bounds.low || ticks[len(ticks)-1] > bounds.high {
			t.Fatalf("ticks %v for %+v", ticks, bounds)
		}
	})
}

func TestTextFitsItsRoom(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, width := rapid.String().Draw(t, "text"), rapid.Float64Range(30, 300).Draw(t, "width")
		wrapped, lines := wrap(text, width, textSize, 3)
		if got := widest([]string{wrapped, shorten(text, width, textSize), shortenMiddle(text, width, textSize)}, textSize); got > width+1e-9 || lines > 3 {
			t.Fatalf("%v wide on %d lines", got, lines)
		}
	})
	if got, _ := wrap("all-dimension-hungarian", 68, 11, 3); got != "all-\ndimension-\nhungarian" {
		t.Errorf("wrapped as %q", got)
	}
}

func TestLongLegendPushesThePlotDown(t *testing.T) {
	var series []Series
	for i := range 9 {
		series = append(series, Series{Name: strings.Repeat("n", 25+i), Y: []float64{1}})
	}
	if one, nine := Lines(Axes{}, series[0]), Lines(Axes{}, series...); nine.top != one.top+2*legendRow {
		t.Errorf("the plot starts at %d under nine names and %d under one, want two more rows", nine.top, one.top)
	}
}

func TestHistogramBinsHoldEveryValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(-1e6, 1e6), 1, 200).Draw(t, "values")
		whole := rapid.Bool().Draw(t, "whole")
		var all extent
		for i, v := range values {
			if values[i] = math.Round(v*1000) / 1000; whole {
				values[i] = math.Round(v)
			}
			all.include(values[i])
		}
		bins := newBins(all, whole, len(values))
		for _, v := range values {
			if bin := bins.of(v); bin >= bins.count || bins.count > 70 || v < bins.edge(bin)-bins.width/1e3 || v > bins.edge(bin+1)+bins.width/1e3 {
				t.Fatalf("%v is in bin %d of %+v", v, bin, bins)
			}
		}
	})
}

func TestHistogramOfOneToAHundredIsFlat(t *testing.T) {
	values := []float64{math.NaN()}
	for v := range 100 {
		values = append(values, float64(v+1))
	}
	outline := points(t, Histogram(Axes{}, Series{Y: values}), "line", "", 0)
	wantPoint(t, outline[0], 0, 0)
	wantPoint(t, outline[len(outline)-1], 100, 0)
	for _, p := range outline[1 : len(outline)-1] {
		wantPoint(t, p, float64(p.Value[0]), 5)
	}
}

func TestPathHasEqualScales(t *testing.T) {
	f := Path(Axes{}, Series{X: []float64{0, 100}, Y: []float64{5, 6}})
	x, y, grid := f.XAxisList[0], f.YAxisList[0], f.GridList[0]
	if math.Abs(x.Max.(float64)-x.Min.(float64)-y.Max.(float64)+y.Min.(float64)) > 1e-9 || grid.Width != grid.Height {
		t.Errorf("x %v to %v and y %v to %v on %+v", x.Min, x.Max, y.Min, y.Max, grid)
	}
}
