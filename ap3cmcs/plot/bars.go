package plot

import (
	"fmt"
	"slices"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
)

// whiskerScript draws an interval on a bar. Only the chart knows where a bar
// is, since the others move when the legend hides a series.
const whiskerScript = `function (params, api) {
	var rows = %t, shown = api.currentSeriesIndices().filter(function (i) { return i < %d; });
	var slot = api.barLayout({count: shown.length, barGap: '%s', barCategoryGap: '%s', barMaxWidth: %s})[shown.indexOf(%d)];
	if (!slot) { return; }
	var ends = [1, 2].map(function (d) {
		var p = api.coord(rows ? [api.value(d), api.value(0)] : [api.value(0), api.value(d)]);
		p[rows ? 1 : 0] += slot.offsetCenter; return p;
	});
	return {type: 'line', shape: {x1: ends[0][0], y1: ends[0][1], x2: ends[1][0], y2: ends[1][1]}, style: {stroke: '%s', lineWidth: 1.2}};
}`

const barGap, categoryGap, barLimit = "10%", "28%", "56"

// Bars draws one bar for each category and series, with its interval as a
// whisker. A series holds one Y for each category; its X is not used. Where the
// categories do not fit side by side, the chart is turned on its side.
func Bars(axes Axes, categories []string, series ...Series) *Figure {
	series, err := checked(series)
	if err != nil {
		return failed("Bars", err)
	}
	for _, s := range series {
		if len(s.Y) != len(categories) {
			return failed("Bars", fmt.Errorf("series %q has %d values for %d categories", s.Name, len(s.Y), len(categories)))
		}
	}
	f := newFigure(axes.Title, axes.Subtitle)
	f.addLegend(namesOf(series)...)
	f.Trigger, f.Tooltip.AxisPointer = "axis", &opts.AxisPointer{Type: "shadow"}
	_, y := axes.scales(series)
	y.fromZero = true
	if y.log && y.floor == 0 { // Leave the shortest bar some length.
		y.fixed, y.ticks = logTicks(y.fixed.low/1.5, y.fixed.high/1.001)
	}
	labels := make([]string, len(categories))
	for i, category := range categories {
		labels[i] = plain(category)
	}
	rows := (widest(labels, textSize)+6)*float64(len(labels)) > figureWidth-110
	if rows {
		f.frame(f.xAxis(y), rowAxis(axes.X, categories), 24+len(categories)*max(24, 12*len(series)))
	} else {
		f.frame(categoryAxis(axes.X, labels), f.yAxis(y), plotHeight)
	}
	looks := styles(namesOf(series))
	for i, s := range series {
		heights := make([]value, len(s.Y))
		for n, height := range s.Y {
			heights[n] = value(y.place(height))
		}
		f.add(charts.SingleSeries{
			Type: "bar", Name: s.Name, Data: heights, ItemStyle: looks[i].fill(),
			BarGap: barGap, BarCategoryGap: categoryGap, BarMaxWidth: barLimit,
		}, seriesExtra{})
	}
	for i, s := range series {
		var whiskers []item
		for n := range s.Low {
			if finite(s.Low[n]) && finite(s.High[n]) {
				whiskers = append(whiskers, item{Value: []value{value(n), value(y.place(s.Low[n])), value(y.place(s.High[n]))}})
			}
		}
		if len(whiskers) == 0 {
			continue
		}
		encode := &opts.Encode{X: 0, Y: []int{1, 2}}
		if rows {
			encode.X, encode.Y = encode.Y, encode.X
		}
		f.add(charts.SingleSeries{
			Type: "custom", Name: s.Name, Data: whiskers, Encode: encode,
			RenderItem: opts.FuncOpts(fmt.Sprintf(whiskerScript, rows, len(series), barGap, categoryGap, barLimit, i, ink)),
		}, decoration(4))
	}
	return f
}

// fill paints an area; a style with a broken line is paler, with an outline.
func (s style) fill() *opts.ItemStyle {
	if slices.Index(dashes, s.dash) > 0 {
		return &opts.ItemStyle{Color: s.color + "55", BorderColor: s.color, BorderWidth: 1}
	}
	return solid(s.color)
}
