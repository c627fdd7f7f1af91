package plot

import (
	"fmt"
	"slices"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

// What became of a candidate in a step, and so which series shows it.
const (
	dropped = iota
	kept
	winner
)

// Search draws a configuration search round by round, as a column of dots for
// each step: the candidates that it compared, by score. Those dropped there are
// grey, and the winner is followed through. Scores compare only within a column.
func Search(result *tune.Result) *Figure {
	if result == nil || len(result.History) == 0 {
		return failed("Search", noData(result != nil && result.Interrupted, "the search finished no step"))
	}
	const mostSteps, mostDots = 80, 1000
	const leastScore = 0.0101 // Anything less is drawn at the foot of the axis, so as not to stretch it.
	steps := thinned(result.History, mostSteps)
	sampled := len(steps) < len(result.History)
	var dots [3][]item
	var scores []float64
	var rounds extent
	for n, step := range steps {
		x, width := column(steps, n)
		rounds.include(float64(step.Round))
		shown := thinned(step.Entries, min(40, mostDots/len(steps)))
		sampled = sampled || len(shown) < len(step.Entries)
		for _, entry := range step.Entries {
			place, kind := slices.Index(shown, entry), kept
			switch {
			case entry.Candidate == result.Winner:
				place, kind = 0, winner
			case place < 0:
				continue
			case entry.Dropped:
				kind = dropped
			}
			dot := at(x+0.55*width*jitter(place), entry.Score)
			dot.Name = fmt.Sprintf("#%d: %s%% over %s of %s", entry.Candidate, number(entry.Score, 3), count(step.Runs, "run"), budgetName(step.RunBudget))
			if dots[kind] = append(dots[kind], dot); entry.Score < leastScore {
				entry.Score = 0
			}
			scores = append(scores, entry.Score)
		}
	}

	subtitle := fmt.Sprintf("%s, %s. Lower is better, but compare only within a column.", count(len(result.Candidates), "candidate"), count(result.Runs, "run"))
	if sampled {
		subtitle += " Crowded steps show a sample."
	}
	f := newFigure("The search for "+result.Best.Name, subtitle)
	x := scale{name: "Round of the search", fixed: extent{rounds.low - 0.5, rounds.high + 0.5, true}}
	x.ticks = slices.DeleteFunc(linearTicks(rounds.low, max(rounds.high, rounds.low+8)), func(tick float64) bool { return tick > rounds.high })
	y := newScale("Score: % above the best cost seen", true, scores, nil)
	names := []string{"dropped", "kept", fmt.Sprintf("the winner, #%d", result.Winner)}
	if result.Interrupted {
		names[winner] = fmt.Sprintf("the leader so far, #%d", result.Winner)
	}
	f.addLegend(names...)
	f.ItemWidth = dotIcon
	f.frame(f.xAxis(x), f.yAxis(y), plotHeight)
	f.XAxisList[0].SplitLine.Show = opts.Bool(false)
	looks := []style{{faintInk, "circle", ""}, {blue, "circle", ""}, {palette[1], "diamond", ""}}
	for kind, items := range dots {
		for _, dot := range items {
			dot.Value[1] = value(y.place(float64(dot.Value[1])))
		}
		f.add(pointSeries(names[kind], append([]item{}, items...), looks[kind], []int{5, 6, 12}[kind]), named(3+kind))
	}
	if first := slices.IndexFunc(steps, func(step tune.Step) bool { return step.Validation }); first >= 0 {
		start, width := column(steps, first)
		f.shade(start-width/2, x.fixed.high, green+"18", "validation")
		rounds.high = float64(steps[first].Round - 1)
	}
	for round := rounds.high - 1; round >= rounds.low && len(x.ticks) > int(rounds.high-rounds.low); round -= 2 {
		f.shade(round-0.5, round+0.5, softInk+"10", "")
	}
	return f.noted(result.Caption())
}

// column shares a round's unit of width among its steps.
func column(steps []tune.Step, n int) (x, width float64) {
	before, all := 0.0, 0.0
	for i, step := range steps {
		if step.Round == steps[n].Round {
			if all++; i < n {
				before++
			}
		}
	}
	return float64(steps[n].Round) - 0.5 + (before+0.5)/all, 1 / all
}

// shade colours and names a stretch of the x axis.
func (f *Figure) shade(from, to float64, color, name string) {
	style := opts.MarkAreaStyle{ItemStyle: solid(color)}
	if name != "" {
		style.Label = &textLabel(name, softInk, "top", textSize).Label
	}
	f.add(charts.SingleSeries{Type: "line", Data: []item{}, MarkAreas: &opts.MarkAreas{
		Data: []any{[]opts.MarkAreaData{{XAxis: from}, {XAxis: to}}}, MarkAreaStyle: style,
	}}, decoration(1))
}
