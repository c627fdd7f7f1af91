package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
)

// Gap draws a run's best cost and its proven bound closing in on each other, with
// a mark where the prover's tree begins. It leaves out the start of the run, whose
// wide gap would flatten the rest.
func Gap(result ap3cmcs.Result) *Figure {
	cutShort := result.Stop == cmcs.StopCancelled
	if len(result.History) == 0 {
		return failed("Gap", noData(cutShort, "the result has no history: it must come from Solve"))
	}
	last := result.History[len(result.History)-1]
	axes := Axes{Title: "The gap between cost and bound", X: workAxis, Y: "Cost", LogX: true}
	when := func(p ap3cmcs.Progress) float64 { return float64(max(p.Work, 1)) }
	if result.History[0].Elapsed > 0 {
		axes.X, when = timeAxis, func(p ap3cmcs.Progress) float64 { return p.Elapsed.Seconds() }
	}
	all := withImprovements(result, when)
	if slices.ContainsFunc(all, func(p ap3cmcs.Progress) bool { return p.Bound > p.Cost }) {
		axes.Title, axes.Y = "The gap between score and bound", "Score"
	}
	shown := narrowPart(all)
	best, bound := Series{Name: "best so far"}, Series{Name: "proven bound"}
	for n, now := range shown {
		for _, p := range shown[max(n-1, 0) : n+1] {
			best.X, best.Y, bound.Y = append(best.X, when(now)), append(best.Y, p.Cost), append(bound.Y, p.Bound)
		}
	}
	bound.X = best.X

	axes.Subtitle = fmt.Sprintf("It ends at %s, with a bound of %s.", number(result.Cost, 10), number(result.Bound, 10))
	if result.Optimal {
		axes.Subtitle = number(result.Cost, 10) + " is proven optimal."
	}
	if last.Nodes > 0 {
		axes.Subtitle += " The tree solved " + count(int(last.Nodes), "node") + "."
	}
	if len(shown) < len(all) {
		axes.Subtitle += " The start is off the chart."
	}
	f := newFigure(axes.Title, axes.Subtitle)
	x, y := axes.scales([]Series{best, bound})
	f.addLegend(best.Name, bound.Name)
	f.frame(f.xAxis(x), f.yAxis(y), plotHeight)
	f.Trigger = "axis"
	for i, s := range []Series{best, bound} {
		look := nthStyle(i)
		if len(shown) > 1 {
			look.symbol = "none"
		}
		f.add(lineSeries(s.Name, s.items(x, y), look), seriesExtra{Z: 3})
	}
	f.addBand(Series{X: best.X, Low: bound.Y, High: best.Y}, x, y, softInk, 0.12)
	if root := slices.IndexFunc(shown, hasTree); root > 0 {
		f.Marked(when(shown[root]), "the tree's first nodes")
	}
	return f.noted(interrupted.Caption(cutShort))
}

func hasTree(p ap3cmcs.Progress) bool { return p.Nodes > 0 }

// withImprovements adds to a history, which follows the bound, the moments at which only the cost moved.
func withImprovements(result ap3cmcs.Result, when func(ap3cmcs.Progress) float64) []ap3cmcs.Progress {
	all := slices.Clone(result.History)
	for _, step := range thinned(result.Trace, 300) {
		p := ap3cmcs.Progress{Elapsed: step.Elapsed, Work: step.Work, Cost: step.Cost, Bound: math.NaN()}
		if when(p) > when(result.History[0]) && when(p) < when(result.History[len(result.History)-1]) {
			all = append(all, p)
		}
	}
	slices.SortStableFunc(all, func(a, b ap3cmcs.Progress) int { return cmp.Compare(when(a), when(b)) })
	for n := 1; n < len(all); n++ {
		if math.IsNaN(all[n].Bound) {
			all[n].Bound, all[n].Nodes = all[n-1].Bound, all[n-1].Nodes
		}
		// The trace is of all chains, and may be ahead of the first.
		if math.Abs(all[n-1].Cost-result.Cost) < math.Abs(all[n].Cost-result.Cost) {
			all[n].Cost = all[n-1].Cost
		}
	}
	return all
}

// narrowPart starts once the gap is within a few times what it was before the tree began,
// or without a tree before the end.
func narrowPart(all []ap3cmcs.Progress) []ap3cmcs.Progress {
	const widest = 6
	gap := func(p ap3cmcs.Progress) float64 { return math.Abs(p.Cost - p.Bound) }
	settled := slices.IndexFunc(all, func(p ap3cmcs.Progress) bool { return hasTree(p) || gap(p) == 0 })
	if settled < 0 {
		settled = len(all)
	}
	limit := widest * gap(all[max(settled-1, 0)])
	return all[max(0, slices.IndexFunc(all, func(p ap3cmcs.Progress) bool { return gap(p) <= limit })):]
}
