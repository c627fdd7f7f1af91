package study

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

const (
	// An error curve has 15 points for each of the three decades below the budget.
	curvePoints = 46
	curveSpan   = 1000
)

// A Curve is a measure Y of one configuration against the budget spent, X, with
// a band from Low to High. X is positive and rising, and every value is finite.
type Curve struct {
	Config          string
	X, Y, Low, High []float64
}

func (c *Curve) add(x float64, y Interval) {
	c.X, c.Y, c.Low, c.High = append(c.X, x), append(c.Y, y.Mean), append(c.Low, y.Low), append(c.High, y.High)
}

// Curves has a curve for each configuration. It is a [Table].
type Curves struct {
	// Unit is that of X, and follows the budget: "seconds" or "work".
	Unit   string
	Series []Curve
	// Notes are the study's, one on a line.
	Notes string
}

// ErrorCurves returns the mean error, with its 95% interval,
// from a thousandth of the budget on. A curve starts once each of its runs has a
// solution, and ends at the mean of the [Results.Summary].
func (r *Results) ErrorCurves() Curves {
	grid := floats.LogSpan(make([]float64, curvePoints), r.end()/curveSpan, r.end())
	grid[curvePoints-1] = r.end()
	return r.errorCurves(grid)
}

// ErrorCurvesAt is [Results.ErrorCurves] at the given shares of the budget. It leaves
// out those that are not above 0 and at most 1.
func (r *Results) ErrorCurvesAt(shares ...float64) Curves {
	var grid []float64
	for _, share := range shares {
		if share > 0 && share <= 1 {
			grid = append(grid, share*r.end())
		}
	}
	slices.Sort(grid)
	return r.errorCurves(slices.Compact(grid))
}

func (r *Results) errorCurves(grid []float64) Curves {
	curves := Curves{Unit: r.unit(), Notes: r.Caption()}
	for k, config := range r.Configs {
		curve, runs := Curve{Config: config.Name}, r.runsOf(k)
		for _, x := range grid {
			y := r.interval(r.sample(runs, func(run *Run) float64 { return r.errorAt(run, x) }))
			if !math.IsInf(y.Mean, 0) && !math.IsNaN(y.Mean) {
				curve.add(x, y)
			}
		}
		curves.Series = append(curves.Series, curve)
	}
	return curves
}

// TimeToTarget returns the share of runs, from 0 to 1, whose error is at most
// errorPercent. Each curve is a step function that ends at the budget, and has no band.
func (r *Results) TimeToTarget(errorPercent float64) Curves {
	curves, end := Curves{Unit: r.unit(), Notes: r.Caption()}, r.end()
	for k, config := range r.Configs {
		curve, runs := Curve{Config: config.Name}, r.runsOf(k)
		var times []float64
		for _, run := range runs {
			if run.Error <= errorPercent+tolerance {
				times = append(times, r.timeToReach(run, errorPercent+tolerance))
			}
		}
		slices.Sort(times)
		for _, x := range slices.Compact(append(slices.Clone(times), end)) {
			reached := sort.Search(len(times), func(i int) bool { return times[i] > x })
			share := float64(reached) / float64(max(1, len(runs)))
			curve.add(x, Interval{share, share, share})
		}
		curves.Series = append(curves.Series, curve)
	}
	return curves
}

// errorAt counts a last step that ran over the budget as made at the budget.
func (r *Results) errorAt(run *Run, x float64) float64 {
	if x >= r.end() {
		return run.Error
	}
	made := sort.Search(len(run.Trace), func(i int) bool { return r.spent(run.Trace[i]) > x })
	if made == 0 {
		return math.Inf(1)
	}
	return r.Cases[run.Case].Error(run.Trace[made-1].Cost, run.Reference)
}

// timeToReach puts what a run starts with at a millionth of the budget, so that
// it has a place on a logarithmic axis.
func (r *Results) timeToReach(run *Run, target float64) float64 {
	for _, step := range run.Trace {
		if r.Cases[run.Case].Error(step.Cost, run.Reference) <= target {
			return min(max(r.spent(step), r.end()/1e6), r.end())
		}
	}
	return r.end()
}

func (r *Results) unit() string {
	if r.Budget.Work != 0 {
		return "work"
	}
	return "seconds"
}

func (r *Results) spent(step cmcs.Improvement) float64 {
	if r.Budget.Work != 0 {
		return float64(step.Work)
	}
	return step.Elapsed.Seconds()
}

func (r *Results) end() float64 {
	return r.spent(cmcs.Improvement{Elapsed: r.Budget.Time, Work: r.Budget.Work})
}

// Header implements [Table].
func (c Curves) Header() []string { return []string{"Configuration", c.Unit, "Value", "Low", "High"} }

// Rows implements [Table].
func (c Curves) Rows() [][]string {
	return c.rows(func(x float64) string { return strconv.FormatFloat(x, 'g', 4, 64) })
}

// String returns the table and its notes as plain text.
func (c Curves) String() string { return texttable.Captioned(c) }

func (c Curves) exact() grid {
	return grid{[]string{"config", c.Unit, "value", "low", "high"}, c.rows(texttable.Precise)}
}

func (c Curves) rows(format func(float64) string) (rows [][]string) {
	for _, curve := range c.Series {
		for i, x := range curve.X {
			rows = append(rows, []string{curve.Config, format(x), format(curve.Y[i]), format(curve.Low[i]), format(curve.High[i])})
		}
	}
	return rows
}
