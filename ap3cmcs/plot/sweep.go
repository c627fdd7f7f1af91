package plot

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// SweepOptions say what [Sweep] draws. The zero value draws the mean error
// against Strategy C's split, or Strategy B's threshold.
type SweepOptions struct {
	// Value reads another parameter from a configuration, and Parameter names it.
	Value     func(cmcs.Config) float64
	Parameter string
	// Baseline, if set, names the configuration whose error is subtracted, instance
	// by instance. The bands are then the intervals of [study.Results.PairedTests], wider
	// if the chart shows more comparisons than those, so one that misses zero is a verdict.
	Baseline string
	// ByFamily draws a line for each family instead of one for all.
	ByFamily bool
}

// Sweep draws the error of a study's configurations against a parameter in which
// they differ, with 95% intervals. Several studies get a line each, named by budget.
func Sweep(options SweepOptions, studies ...*study.Results) *Figure {
	var series []Series
	var notes []string
	var drawable []*study.Results
	shown := 0
	for _, results := range studies {
		if err := checkResults(results); err == nil {
			shown, drawable = shown+len(options.families(results))*(len(results.Configs)-1), append(drawable, results)
		} else if !errors.Is(err, errNothingYet) {
			return failed("Sweep", err)
		}
		notes = append(notes, results.Caption())
	}
	if len(drawable) == 0 {
		return failed("Sweep", noData(len(studies) > 0, "there is no study to draw"))
	}
	for _, results := range drawable {
		if err := options.chooseParameter(results.Configs); err != nil {
			return failed("Sweep", err)
		}
		for _, family := range options.families(results) {
			line, caption, err := options.line(results.Where(func(c study.Case) bool { return !options.ByFamily || c.Family == family }), shown)
			if err != nil {
				return failed("Sweep", err)
			}
			if line.Name = family; len(studies) > 1 {
				line.Name = strings.TrimPrefix(family+", "+budgetName(results.Budget), ", ")
			}
			series, notes = append(series, line), append(notes, caption)
		}
	}
	axes := Axes{Title: "Error across a parameter", Subtitle: "Lower is better; bands are 95% intervals.", X: options.Parameter, Y: unitOf(studies...).errors}
	if options.Baseline != "" {
		axes.Subtitle = "Bands are 95% intervals, corrected for all comparisons. A point differs from the baseline if its band misses the dashed line."
		if !slices.ContainsFunc(series, func(line Series) bool { return line.Low != nil }) {
			axes.Subtitle = "Below the dashed line is better."
		}
	}
	if len(studies) == 1 {
		axes.Subtitle = scope(studies[0]) + ". " + axes.Subtitle
	}
	if options.Baseline == "" {
		return Lines(axes, series...).noted(notes...)
	}
	axes.Y = "Error minus that of " + options.Baseline + ", " + unitOf(studies...).gaps
	f := Lines(axes, series...)
	f.addRule(opts.MarkLineNameYAxisItem{YAxis: 0})
	return f.noted(notes...)
}

func (o *SweepOptions) chooseParameter(configs []cmcs.Config) error {
	all := func(strategy cmcs.Strategy) bool {
		return !slices.ContainsFunc(configs, func(c cmcs.Config) bool { return c.Strategy != strategy })
	}
	switch {
	case o.Value != nil:
		o.Parameter = cmp.Or(o.Parameter, "Parameter")
	case all(cmcs.StrategyC):
		o.Value, o.Parameter = func(c cmcs.Config) float64 { return c.Split }, cmp.Or(o.Parameter, "Split: the share of the budget for phase 1")
	case all(cmcs.StrategyB):
		o.Value, o.Parameter = func(c cmcs.Config) float64 { return c.Threshold }, cmp.Or(o.Parameter, "Threshold: the share of the budget before polishing begins")
	default:
		return errors.New("the configurations are neither all Strategy C nor all B, so SweepOptions.Value must say what varies")
	}
	return nil
}

func (o *SweepOptions) families(results *study.Results) (families []string) {
	if !o.ByFamily {
		return []string{""}
	}
	for _, c := range results.Cases {
		if !slices.Contains(families, c.Family) {
			families = append(families, c.Family)
		}
	}
	return families
}

// line also returns the caption of the tests that it shows.
func (o *SweepOptions) line(results *study.Results, shown int) (line Series, caption string, err error) {
	if _, err := results.Select(cmp.Or(o.Baseline, results.Configs[0].Name)); err != nil {
		return line, "", err
	}
	var drawn study.PairedTests
	summary, tests := results.Summary(), results.PairedTests().Among(shown)
	for _, config := range slices.SortedStableFunc(slices.Values(results.Configs), func(a, b cmcs.Config) int { return cmp.Compare(o.Value(a), o.Value(b)) }) {
		y := summary[slices.Index(results.Names(), config.Name)].Error
		if o.Baseline != "" { // The baseline has no test against itself, and so a difference of zero.
			test, _ := tests.Between(config.Name, o.Baseline)
			y, drawn = test.Difference, append(drawn, test)
		}
		line.addInterval(o.Value(config), y)
	}
	if o.Baseline != "" && results.Interrupted { // The band would read as a verdict.
		line.Low, line.High = nil, nil
	}
	return line, drawn.Caption(), nil
}
