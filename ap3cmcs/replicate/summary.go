package replicate

import (
	"slices"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/stats"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// An ArmSummary describes the errors of one arm's winners, in runs of RunBudget.
type ArmSummary struct {
	Arm, Training string
	// Error has a 95% interval for other searches and other instances alike.
	Error study.Interval
	// Searches holds the mean error of each winner, by seed.
	Searches []float64

	// byFamily is empty unless the experiment has several families.
	byFamily []float64
	families []string
	legend   texttable.Legend
}

// A Summary has an entry for each arm. It is a [study.Table].
type Summary []ArmSummary

// Summary describes each arm's errors.
func (r *Results) Summary() (summary Summary) {
	summary = texttable.NoRows(ArmSummary{legend: r.legend()})
	var parts []*Results
	families := r.Families()
	if len(families) < 2 {
		families = nil
	}
	for _, family := range families {
		parts = append(parts, r.Family(family))
	}
	work := r.RunBudget.Work
	for _, arm := range r.arms() {
		table := r.table(arm.Arm, arm.Training, work, work)
		s := ArmSummary{Arm: arm.Arm, Training: arm.Training, Error: r.interval(table, arm.Training), Searches: stats.RowMeans(table), families: families, legend: r.legend()}
		for _, part := range parts {
			s.byFamily = append(s.byFamily, stats.CrossedMean(part.table(arm.Arm, arm.Training, work, work), nil).Mean)
		}
		summary = append(summary, s)
	}
	return summary
}

// table has a row of errors for each search of an arm, or is nil if they were not measured.
func (r *Results) table(arm, training string, work, at int64) (table [][]float64) {
	for _, search := range r.searchesOf(arm, training) {
		if row := r.errors(search, work, at); row != nil {
			table = append(table, row)
		}
	}
	return table
}

// strata are the families and sizes, whose mix the experiment fixes.
func (r *Results) strata(training string) []int {
	return stats.Strata(r.testSet(training).cases, func(c study.Case) study.Case { return study.Case{Family: c.Family, Size: c.Size} })
}

func (r *Results) interval(table [][]float64, training string) study.Interval {
	estimate := stats.CrossedMean(table, r.strata(training))
	low, high := estimate.Range()
	return study.Interval{Mean: estimate.Mean, Low: low, High: high}
}

// InPercent reports whether every error is a percentage, as [study.Results.InPercent] does.
func (r *Results) InPercent() bool {
	return !slices.ContainsFunc(r.tests, func(set testSet) bool { return slices.Contains(set.references, 0) })
}

// Caption returns the notes, one on a line.
func (r *Results) Caption() string { return interrupted.Caption(r.Interrupted, r.Notes...) }

func (r *Results) legend() texttable.Legend {
	return texttable.Legend{Plain: !r.InPercent(), Interrupted: r.Interrupted, Notes: r.Caption()}
}

func (s Summary) legend() texttable.Legend {
	return texttable.LegendOf(s, func(a ArmSummary) texttable.Legend { return a.legend })
}

// Header implements [study.Table].
func (s Summary) Header() []string {
	return append([]string{"Arm", "Trained on", "Searches", s.legend().Heading("Mean error"), "95% interval", "Best to worst search"}, s.families()...)
}

func (s Summary) families() []string {
	if len(s) == 0 {
		return nil
	}
	return s[0].families
}

// Rows implements [study.Table].
func (s Summary) Rows() (rows [][]string) {
	for _, a := range s {
		row := []string{
			a.Arm, a.Training, strconv.Itoa(len(a.Searches)), texttable.Rounded(a.Error.Mean),
			texttable.Span(a.Error.Low, a.Error.High), texttable.Span(slices.Min(a.Searches), slices.Max(a.Searches)),
		}
		for _, mean := range a.byFamily {
			row = append(row, texttable.Rounded(mean))
		}
		rows = append(rows, row)
	}
	return rows
}

// Caption returns the experiment's notes. show.Table puts it under the table.
func (s Summary) Caption() string { return s.legend().Notes }

// String returns the table and its notes as plain text.
func (s Summary) String() string { return texttable.Captioned(s) }
