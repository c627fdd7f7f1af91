package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/go-echarts/go-echarts/v2/opts"
	"gonum.org/v1/gonum/stat"

	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func (s *Series) addInterval(x float64, y study.Interval) {
	s.X, s.Y, s.Low, s.High = append(s.X, x), append(s.Y, y.Mean), append(s.Low, y.Low), append(s.High, y.High)
}

// ByGroup draws each configuration's mean error on each family and size.
func ByGroup(results *study.Results) *Figure {
	if err := checkResults(results); err != nil {
		return failed("ByGroup", err)
	}
	var categories []string
	names := results.Names()
	series := make([]Series, len(names))
	for _, group := range results.ByGroup() {
		n := slices.Index(names, group.Config)
		if n == 0 {
			category := group.Family
			if group.Size > 0 {
				category += " " + strconv.Itoa(group.Size)
			}
			categories = append(categories, category)
		}
		series[n].Name = group.Config
		series[n].addInterval(0, group.Error)
	}
	return Bars(Axes{
		Title: "Error by family and size", Subtitle: scope(results) + ". Lower is better; whiskers are 95% intervals.",
		X: "Family and size", Y: unitOf(results).errors,
	}, categories, series...).noted(results.Caption())
}

// rowFigure has a named row for each thing compared. Its series take the row's
// number as y, on a second, hidden axis, so that they can lie off its centre.
func rowFigure(title, subtitle string, x scale, names []string, rowHeight int) *Figure {
	return newFigure(title, subtitle).frameRows(x, names, rowHeight)
}

func (f *Figure) frameRows(x scale, names []string, rowHeight int) *Figure {
	f.frame(f.xAxis(x), opts.YAxis{Type: "value", Show: opts.Bool(false), Inverse: opts.Bool(true), Min: -0.5, Max: float64(len(names)) - 0.5,
		AxisLabel: &opts.AxisLabel{Show: opts.Bool(false)}}, 24+rowHeight*len(names))
	rows := rowAxis("", names)
	rows.Position = "left"
	f.ExtendYAxis(rows)
	return f
}

// Spread draws every run's error as a dot, in a row for each configuration, over
// a bar that spans the middle half and is cut at the median.
func Spread(results *study.Results) *Figure {
	if err := checkResults(results); err != nil {
		return failed("Spread", err)
	}
	const mostDots = 150
	names, subtitle := results.Names(), scope(results)+". A dot is a run; a bar spans the middle half and is cut at the median."
	if len(results.Runs) > mostDots*len(names) {
		subtitle += fmt.Sprintf(" Each row shows %d runs, evenly spaced by rank.", mostDots)
	}
	if slices.ContainsFunc(results.Runs, func(run study.Run) bool { return !finite(run.Error) }) {
		subtitle += " Runs that found no solution are left out."
	}
	f := rowFigure("The spread of results", subtitle, scale{name: unitOf(results).runs, fromZero: true}, names, 46)
	for n, look := range styles(names) {
		errs := slices.DeleteFunc(results.Errors(names[n]), func(e float64) bool { return !finite(e) })
		if len(errs) == 0 {
			continue
		}
		slices.Sort(errs)
		row := float64(n)
		quartile := func(q float64) float64 { // Midway between the two middle values, where there are two.
			return (stat.Quantile(q, stat.Empirical, errs, nil) + stat.Quantile(q+1e-9, stat.Empirical, errs, nil)) / 2
		}
		f.addSegments(names[n], appendSegment(nil, quartile(0.25), row, quartile(0.75), row), look.color+"33", 30)
		f.addSegments(names[n], appendSegment(nil, quartile(0.5), row-0.36, quartile(0.5), row+0.36), ink, 2)
		var dots []item
		for i, e := range thinned(errs, mostDots) {
			dot := at(e, row+0.5*jitter(i))
			dot.Name = plain(names[n]) + ": " + number(e, 4) + unitOf(results).suffix
			dots = append(dots, dot)
		}
		f.add(pointSeries(names[n], dots, style{look.color, "circle", ""}, 6), named(3))
	}
	return f.noted(results.Caption())
}

// jitter spreads neighbours evenly over [-0.5, 0.5], the same way every time.
func jitter(n int) float64 {
	return math.Round(100*math.Mod(0.5+float64(n)*math.Phi, 1))/100 - 0.5
}
