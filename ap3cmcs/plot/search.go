package plot

import (
	"errors"
	"fmt"
	"slices"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

// Search draws a configuration search as a column of dots for each step: the
// candidates that it compared, by score. Those dropped there are grey, and the
// winner is followed through. Scores compare only within a column.
func Search(result *tune.Result) *Figure {
	if result == nil || len(result.History) == 0 {
		return failed("Search", errors.New("the search finished no step"))
	}
	const mostSteps, mostDots = 80, 600
	numbers := make([]int, len(result.History))
	for n := range numbers {
		numbers[n] = n + 1
	}
	numbers = thinned(numbers, mostSteps)
	subtitle := fmt.Sprintf("%s, %s. Lower is better. Compare within a column: instances and run lengths change from step to step.",
		count(len(result.Candidates), "candidate"), count(result.Runs, "run"))

	type dot struct {
		x, score float64
		name     string
	}
	var dropped, kept, winner []dot
	var scores []float64
	for _, n := range numbers {
		step := result.History[n-1]
		shown := thinned(step.Entries, min(40, 2*mostDots/len(numbers)))
		for rank, entry := range step.Entries {
			d := dot{float64(n), entry.Score, fmt.Sprintf("#%d: %s%% on %s of %s", entry.Candidate, number(entry.Score, 3), count(step.Runs, "run"), budgetName(step.RunBudget))}
			switch place := slices.Index(shown, entry); {
			case entry.Candidate == result.Winner:
				winner = append(winner, d)
			case place < 0:
				continue
			case entry.Dropped:
				d.x += 0.5 * jitter(place)
				dropped = append(dropped, d)
			default:
				d.x += 0.5 * jitter(place)
				kept = append(kept, d)
			}
			scores = append(scores, step.Entries[rank].Score)
		}
	}
	total := 0
	for _, step := range result.History {
		total += len(step.Entries)
	}
	if total > len(scores) {
		subtitle += " Crowded steps show a sample."
	}

	f := newFigure("The search for "+result.Best.Name, subtitle)
	end := float64(len(result.History))
	x := scale{name: "Step of the search", fixed: extent{0.4, end + 0.6, true}, ticks: linearTicks(1, max(end, 6))}
	x.ticks = slices.DeleteFunc(x.ticks, func(tick float64) bool { return tick > end })
	y := newScale("Score: % above the best cost seen", true, scores, nil)
	names := []string{"dropped", "kept", fmt.Sprintf("the winner, #%d", result.Winner)}
	f.addLegend(names...)
	f.frame(f.xAxis(x), f.yAxis(y), plotHeight)
	f.XAxisList[0].SplitLine.Show = opts.Bool(false)
	looks := []style{{faintInk, "circle", ""}, {blue, "circle", ""}, {palette[1], "diamond", ""}}
	for i, dots := range [][]dot{dropped, kept, winner} {
		items := make([]item, len(dots))
		for n, d := range dots {
			items[n] = at(d.x, y.place(d.score))
			items[n].Name = d.name
		}
		f.add(pointSeries(names[i], items, looks[i], []int{5, 7, 13}[i]), named(3+i))
	}
	if first := slices.IndexFunc(result.History, func(step tune.Step) bool { return step.Validation }); first >= 0 {
		f.shadeFrom(float64(first)+0.5, "validation")
	}
	return f
}

// shadeFrom shades and names the part of the chart to the right of x.
func (f *Figure) shadeFrom(x float64, name string) {
	corners := []opts.MarkAreaData{{XAxis: x}, {}}
	f.add(charts.SingleSeries{Type: "line", Data: []item{}, MarkAreas: &opts.MarkAreas{
		Data:          []any{corners},
		MarkAreaStyle: opts.MarkAreaStyle{Label: textLabel(name, softInk, "top", textSize), ItemStyle: solid(green + "18")},
	}}, decoration(1))
}
