package plot

import (
	"math"
	"slices"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

const (
	workAxis = "Work (1M is about a millisecond)"
	timeAxis = "Time, s"
)

// Trace draws how one run's best cost fell, with a mark for the component that
// made each improvement. The bound is drawn as a line; pass NaN for none. A first
// plunge that would flatten the rest is left out.
func Trace(report cmcs.Report, bound float64) *Figure {
	cutShort := report.Stop == cmcs.StopCancelled
	if len(report.Trace) == 0 {
		return failed("Trace", noData(cutShort, "the run has no solution in its trace"))
	}
	axes := Axes{Title: "The best cost so far", X: workAxis, Y: "Cost", LogX: true}
	when, end := func(step cmcs.Improvement) float64 { return float64(step.Work) }, float64(report.Work)
	if report.Stop == cmcs.StopTime {
		axes.X, end = timeAxis, report.Elapsed.Seconds()
		when = func(step cmcs.Improvement) float64 { return step.Elapsed.Seconds() }
	}
	trace := afterPlunge(report.Trace, bound)
	// The start, at zero, has no place on a logarithmic axis: put it just before the first step.
	start := max(end, 1e-9) / 10
	if first := slices.IndexFunc(trace, func(step cmcs.Improvement) bool { return when(step) > 0 }); first >= 0 {
		start = when(trace[first]) / 2
	}
	best := Series{Name: "best so far"}
	var finders []Series
	for _, step := range thinned(trace, 300) {
		x := max(when(step), start)
		best.X, best.Y = append(best.X, x), append(best.Y, step.Cost)
		if step.Component == "" {
			continue
		}
		n := slices.Index(namesOf(finders), step.Component)
		if n < 0 {
			n, finders = len(finders), append(finders, Series{Name: step.Component})
		}
		finders[n].X, finders[n].Y = append(finders[n].X, x), append(finders[n].Y, step.Cost)
	}
	first, last := report.Trace[0].Cost, best.Y[len(best.Y)-1]
	// The last step overruns a round budget, which should not lengthen the axis.
	end, _ = strconv.ParseFloat(strconv.FormatFloat(end, 'g', 2, 64), 64)
	end = max(end, slices.Max(best.X))
	best.X, best.Y = append(best.X, end), append(best.Y, last)
	if last > first {
		axes.Title, axes.Y = "The best score so far", "Score"
	}
	axes.Subtitle = "From " + number(first, 10) + " to " + number(last, 10) + "."
	if len(trace) < len(report.Trace) {
		axes.Subtitle += " The start is off the chart."
	}
	lines := []Series{best}
	if finite(bound) {
		axes.Subtitle += " No solution is better than " + number(bound, 10) + "."
		lines = append(lines, Series{Name: "proven bound", X: []float64{best.X[0], end}, Y: []float64{bound, bound}})
	}
	axes.LogY = last > 0 && best.Y[0] > 3*last && (!finite(bound) || bound > 0)

	f := newFigure(axes.Title, axes.Subtitle)
	f.extras.yAxisID = "either-scale"
	x, y := axes.scales(lines)
	f.addLegend(slices.Concat(namesOf(lines), namesOf(finders))...)
	f.ItemWidth = 20
	f.frame(f.xAxis(x), f.yAxis(y), plotHeight)
	for i, s := range lines {
		line := lineSeries(s.Name, s.items(x, y), style{[]string{faintInk, ink}[i], "none", dashes[i]})
		line.Step, line.LineStyle.Width = "end", 1.5
		f.add(line, seriesExtra{Z: 2})
	}
	for i, s := range finders {
		f.add(pointSeries(s.Name, s.items(x, y), nthStyle(i), 8), seriesExtra{Z: 3})
	}
	return f.noted(interrupted.Caption(cutShort))
}

// afterPlunge drops the first few solutions if one step among them closes most of
// the gap to the bound, or without one to the final cost.
func afterPlunge(trace []cmcs.Improvement, bound float64) []cmcs.Improvement {
	if !finite(bound) {
		bound = trace[len(trace)-1].Cost
	}
	for n := min(3, len(trace)-2); n > 0; n-- {
		if math.Abs(trace[n].Cost-bound) < math.Abs(trace[n-1].Cost-bound)/5 {
			return trace[n:]
		}
	}
	return trace
}
