package replicate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/stats"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// A Test is the answer to a contrast. It pairs the arms by seed and by instance.
type Test struct {
	Contrast
	// Family is that of the test cases, or empty for all of them.
	Family string
	// FirstError and SecondError are the arms' mean errors.
	FirstError, SecondError float64
	// Difference is First's error minus Second's: negative if First is better. Its
	// interval is for other searches and other instances alike, and is widened so that
	// those of all the tests made together hold at once.
	Difference study.Interval
	// Wins, Ties and Losses count searches, from First's side.
	Wins, Ties, Losses int
	// P and AdjustedP are as in [study.PairedTest].
	P, AdjustedP float64

	estimate stats.Estimate
	legend   texttable.Legend
	// instances counts the test cases, and comparisons the tests made together.
	instances, comparisons int
}

// Winner names the better arm if the interval of the difference leaves out zero. It is
// empty otherwise, and if the experiment was interrupted.
func (t Test) Winner() string {
	if t.legend.Interrupted {
		return ""
	}
	return study.PairedTest{First: t.First, Second: t.Second, Difference: t.Difference}.Winner()
}

// Tests is a [study.Table].
type Tests []Test

// Tests answers every contrast. The chance that any of them names a false winner is
// about 5% at most, unless the differences are skewed. It takes six searches and six
// instances to find a winner, and more for several contrasts.
func (r *Results) Tests() Tests { return r.uncorrected("").corrected() }

// TestsByFamily answers every contrast on each family of its test cases, if these have
// several. It is corrected for all its rows.
func (r *Results) TestsByFamily() (tests Tests) {
	tests = texttable.NoRows(Test{legend: r.legend()})
	for _, family := range r.Families() {
		mixed := r.keeping(func(s Search) bool {
			return slices.ContainsFunc(r.testSet(s.Training).cases, func(c study.Case) bool { return c.Family != family })
		})
		tests = append(tests, mixed.Family(family).uncorrected(family)...)
	}
	slices.SortStableFunc(tests, func(a, b Test) int {
		return slices.Index(r.Contrasts, a.Contrast) - slices.Index(r.Contrasts, b.Contrast)
	})
	return tests.corrected()
}

func (r *Results) uncorrected(family string) (tests Tests) {
	tests = texttable.NoRows(Test{legend: r.legend()})
	for _, c := range r.Contrasts {
		work := c.Budget.Work
		first, second := r.table(c.First, c.Training, work, work), r.table(c.Second, c.Training, work, work)
		if first == nil || len(first) != len(second) {
			continue
		}
		differences := make([][]float64, len(first))
		for s := range first {
			differences[s] = stats.Subtract(first[s], second[s])
		}
		test := Test{
			Contrast: c, Family: family, FirstError: stats.CrossedMean(first, nil).Mean, SecondError: stats.CrossedMean(second, nil).Mean,
			estimate: stats.CrossedDifference(differences, r.strata(c.Training)), legend: r.legend(), instances: len(first[0]),
		}
		test.Wins, test.Ties, test.Losses = stats.Signs(stats.Subtract(stats.RowMeans(first), stats.RowMeans(second)))
		tests = append(tests, test)
	}
	return tests
}

func (ts Tests) corrected() Tests {
	for i, t := range ts {
		low, high := t.estimate.Interval(len(ts))
		ts[i].comparisons = len(ts)
		ts[i].Difference, ts[i].P, ts[i].AdjustedP = study.Interval{Mean: t.estimate.Mean, Low: low, High: high}, t.estimate.P(), t.estimate.AdjustedP(len(ts))
	}
	return ts
}

// About keeps the tests whose question holds one of the texts. They stay corrected for
// the whole table, so that choosing among them finds no winner that it lacks.
func (ts Tests) About(texts ...string) Tests {
	kept := texttable.NoRows(Test{legend: ts.legend()})
	for _, t := range ts {
		if slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(t.Question, text) }) {
			kept = append(kept, t)
		}
	}
	return kept
}

func (ts Tests) legend() texttable.Legend {
	return texttable.LegendOf(ts, func(t Test) texttable.Legend { return t.legend })
}

// InPercent reports whether the errors are percentages: see [Results.InPercent].
func (ts Tests) InPercent() bool { return !ts.legend().Plain }

// Header implements [study.Table].
func (ts Tests) Header() []string {
	legend := ts.legend()
	return []string{"First", "Second", "Trained on", "Tested on", "Work", legend.Heading("Errors"), "Difference", "95% interval", "Won/tied/lost", "Better"}
}

// Rows implements [study.Table].
func (ts Tests) Rows() (rows [][]string) {
	for _, t := range ts {
		rows = append(rows, []string{
			t.First, t.Second, t.Training, cmp.Or(t.Family, t.Training), shortWork.Replace(strconv.FormatFloat(float64(t.Budget.Work), 'e', -1, 64)),
			texttable.Rounded(t.FirstError) + ", " + texttable.Rounded(t.SecondError), texttable.Rounded(t.Difference.Mean),
			t.legend.Evidence(texttable.Span(t.Difference.Low, t.Difference.High)), fmt.Sprintf("%d/%d/%d", t.Wins, t.Ties, t.Losses), t.legend.Verdict(t.Winner()),
		})
	}
	return rows
}

// shortWork turns 1e+08 into 1e8, as it is typed.
var shortWork = strings.NewReplacer("e+0", "e", "e+", "e")

// Caption returns the experiment's notes, and warns if a sample is small. show.Table
// puts it under the table.
func (ts Tests) Caption() string {
	legend := ts.legend()
	if legend.Interrupted {
		return legend.Notes
	}
	for _, t := range ts {
		legend = legend.With(t.estimate.Caveat(t.comparisons, t.Wins+t.Ties+t.Losses, "searches"), t.estimate.Caveat(t.comparisons, t.instances, "instances"))
	}
	return legend.Notes
}

// String returns the table and its notes as plain text.
func (ts Tests) String() string { return texttable.Captioned(ts) }
