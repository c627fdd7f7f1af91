package plot

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func checkExperiment(results *replicate.Results) error {
	if results == nil || len(results.Searches) == 0 {
		return noData(results != nil && results.Interrupted, "the experiment has no finished search")
	}
	return nil
}

// testedOn says which families the errors are means over.
func testedOn(results *replicate.Results) string {
	families := results.Families()
	if last := len(families) - 1; last > 0 {
		return "Tested on " + strings.Join(families[:last], ", ") + " and " + families[last]
	}
	return "Tested on " + strings.Join(families, "")
}

// Searches draws a row for each arm of an experiment, with a dot for the winner of each
// search, over the arm's mean error and its 95% interval.
func Searches(results *replicate.Results) *Figure {
	if err := checkExperiment(results); err != nil {
		return failed("Searches", err)
	}
	summary, unit := results.Summary(), unitOf(results)
	var arms, rows []string
	var reach extent
	for _, arm := range summary {
		arms, rows = append(arms, arm.Arm), append(rows, arm.Arm)
		if slices.ContainsFunc(summary, func(other replicate.ArmSummary) bool { return other.Training != arm.Training }) {
			rows[len(rows)-1] += ", trained on " + arm.Training
		}
		reach.include(arm.Searches...)
		reach.include(arm.Error.Low, arm.Error.High)
	}
	subtitle := fmt.Sprintf("%s, in runs of %s. A dot is one search's winner; a bar is the 95%% interval of their mean.",
		testedOn(results), budgetName(results.RunBudget))
	f := rowFigure("Every search of every arm", subtitle, paddedScale(unit.errors, reach), rows, 38)
	var distinct []string
	for _, arm := range arms {
		if !slices.Contains(distinct, arm) {
			distinct = append(distinct, arm)
		}
	}
	for n, arm := range summary {
		row, color := float64(n), styles(distinct)[slices.Index(distinct, arm.Arm)].color
		f.addSegments(rows[n], appendSegment(nil, arm.Error.Low, row, arm.Error.High, row), color+"33", 26)
		f.addSegments(rows[n], appendSegment(nil, arm.Error.Mean, row-0.38, arm.Error.Mean, row+0.38), ink, 2)
		var dots []item
		for _, search := range results.Searches {
			if search.Arm == arm.Arm && search.Training == arm.Training {
				dot := at(search.Error, row+0.5*jitter(len(dots)))
				dot.Name = plain(fmt.Sprintf("%s, seed %d: %s%s", rows[n], search.Seed, number(search.Error, 4), unit.suffix))
				dots = append(dots, dot)
			}
		}
		f.add(pointSeries(rows[n], dots, style{color, "circle", ""}, 8), named(3))
	}
	return f.noted(results.Caption())
}

// Contrasts draws the difference that each test found between two arms, with the
// interval that decides it.
func Contrasts(tests replicate.Tests) *Figure {
	cutShort := interrupted.Note(tests.Caption()) != ""
	if len(tests) == 0 {
		return failed("Contrasts", noData(cutShort, "there is no test to draw"))
	}
	var rows []differenceRow
	for _, test := range tests {
		name := test.First + " minus " + test.Second
		if slices.ContainsFunc(tests, func(other replicate.Test) bool { return other.Training != test.Training }) {
			name += ", trained on " + test.Training
		}
		if test.Family != "" {
			name += ", tested on " + test.Family
		}
		if slices.ContainsFunc(tests, func(other replicate.Test) bool { return other.Budget != test.Budget }) {
			name += ", " + budgetName(test.Budget)
		}
		rows = append(rows, differenceRow{name, test.Difference, test.Winner() != "", nthStyle(0)})
	}
	f := differenceFigure("Differences between the arms", "Left of the dashed line, the first arm is better.", unitOf(tests), rows, cutShort)
	return f.noted(tests.Caption())
}

// ThroughRun draws the paper's Figure 1 as its caption reads: each arm's mean error on
// the way through runs of one length.
func ThroughRun(results *replicate.Results, budget cmcs.Budget) *Figure {
	if err := checkExperiment(results); err != nil {
		return failed("ThroughRun", err)
	}
	f := armCurves("ThroughRun", "Error on the way through a run of "+budgetName(budget), workAxis, results, results.ThroughRun(budget))
	var marked []float64
	for _, search := range results.Searches {
		if split := search.Config.Split; search.Config.Strategy == cmcs.StrategyC && !slices.Contains(marked, split) {
			marked = append(marked, split)
			f.Marked(split*float64(budget.Work), "C's second phase")
		}
	}
	return f
}

// ByBudget draws the paper's Figure 1 as its text reads: each arm's mean error at the
// end of a separate run for each budget.
func ByBudget(results *replicate.Results) *Figure {
	if err := checkExperiment(results); err != nil {
		return failed("ByBudget", err)
	}
	return armCurves("ByBudget", "Error at the end of runs of each length", "Budget of the run, in work", results, results.ByBudget())
}

func armCurves(function, title, x string, results *replicate.Results, curves study.Curves) *Figure {
	if len(curves.Series) == 0 {
		return failed(function, errors.New("no arm was followed through runs of that length"))
	}
	return Lines(Axes{
		Title: title, Subtitle: testedOn(results) + ". Lower is better; bands are 95% intervals over searches and instances.",
		X: x, Y: unitOf(results).errors, LogX: true, LogY: true,
	}, settled(curves)...).noted(results.Caption())
}
