package plot

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func checkResults(results *study.Results) error {
	if results == nil || len(results.Runs) == 0 {
		return noData(results != nil && results.Interrupted, "the study has no finished run")
	}
	return nil
}

// scope says what a study covers, as in "12 instances, runs of 30M work".
func scope(results *study.Results) string {
	return count(len(results.Cases), "instance") + ", runs of " + budgetName(results.Budget)
}

func spentAxis(curves study.Curves) string {
	if curves.Unit == "work" {
		return workAxis
	}
	return timeAxis
}

// ErrorCurves draws the paper's Figure 1: each configuration's mean error against
// the logarithm of time or work, with its 95% interval as a band, and a mark where
// C's second phase or B's polishing begins. It leaves out the first fall from the
// random start, which would flatten the rest.
func ErrorCurves(results *study.Results) *Figure {
	if err := checkResults(results); err != nil {
		return failed("ErrorCurves", err)
	}
	turns := turnsOf(results.Configs)
	shares := append(floats.LogSpan(make([]float64, 46), 1e-3, 1)[:45], 1)
	for _, t := range turns {
		shares = append(shares, t.share)
	}
	curves := results.ErrorCurvesAt(shares...)
	axes := Axes{
		Title: "How the error falls", Subtitle: scope(results) + ". Lower is better; bands are 95% intervals.",
		X: spentAxis(curves), Y: unitOf(results).errors, LogX: true, LogY: true,
	}
	series := settled(curves)
	x, y := axes.scales(series)
	if ends := levels(series, turns); len(series) > 1 && ends.low > 0 {
		// The closer the curves end, the less of their fall is shown.
		spread := ends.high / ends.low
		ceiling := ends.high * max(3, spread*spread)
		series = enteringAt(series, ceiling)
		if x, y = axes.scales(series); y.fixed.high > ceiling {
			y.fixed, y.ticks = logTicks(y.fixed.low, ceiling)
		}
	}
	f := lineFigure(axes, x, y, series, false)
	f.addTurns(turns, lastX(series), results.Names())
	return f.noted(results.Caption())
}

// Timeline is [ErrorCurves] on linear axes, against the share of the budget spent.
// It shows what happens late in a run, such as Strategy C's second phase, which
// a logarithmic axis squeezes into its last few pixels.
func Timeline(results *study.Results) *Figure {
	if err := checkResults(results); err != nil {
		return failed("Timeline", err)
	}
	const steps = 50
	turns := turnsOf(results.Configs)
	var shares []float64
	for step := range steps {
		shares = append(shares, float64(step+1)/steps)
	}
	for _, t := range turns {
		shares = append(shares, t.share)
	}
	series := curveSeries(results.ErrorCurvesAt(shares...), 0)
	end := lastX(series)
	for _, s := range series {
		for i := range s.X {
			s.X[i] /= end
		}
	}
	axes := Axes{Title: "The error through a run", Subtitle: scope(results) + ". Lower is better; bands are 95% intervals."}
	x, y := scale{name: "Share of the budget spent", fixed: extent{0, 1, true}}, scale{name: unitOf(results).errors}
	if ends := levels(series, turns); ends.high > 0 {
		y.fixed = closeUp(series, ends)
		y.ticks = linearTicks(y.fixed.low, y.fixed.high)
	}
	f := lineFigure(axes, x, y, series, false)
	f.addTurns(turns, 1, results.Names())
	return f.noted(results.Caption())
}

// TimeToTarget draws the share of each configuration's runs that have come
// within errorPercent of the best cost, against the logarithm of time or work.
func TimeToTarget(results *study.Results, errorPercent float64) *Figure {
	if err := checkResults(results); err != nil {
		return failed("TimeToTarget", err)
	}
	curves := results.TimeToTarget(errorPercent)
	var spent extent
	for _, c := range curves.Series {
		spent.include(c.X...)
	}
	start := min(spent.low/1.5, spent.high/10)
	series := make([]Series, len(curves.Series))
	for i, c := range curves.Series {
		series[i] = Series{Name: c.Config, X: append([]float64{start}, thinned(c.X, 200)...), Y: []float64{0}}
		for _, share := range thinned(c.Y, 200) {
			series[i].Y = append(series[i].Y, 100*share)
		}
	}
	axes := Axes{
		Title:    fmt.Sprintf("Time to come within %s%s of the best cost", number(errorPercent, 6), unitOf(results).suffix),
		Subtitle: scope(results) + ". Higher and further left is better.",
		X:        spentAxis(curves), Y: "Runs that have reached it, %", LogX: true,
	}
	if errorPercent == 0 {
		axes.Title = "Time to reach the best cost"
	}
	x, y := axes.scales(series)
	y.fixed = extent{0, 100, true}
	return lineFigure(axes, x, y, series, true).noted(results.Caption())
}
