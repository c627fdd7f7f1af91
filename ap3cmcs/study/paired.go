package study

import (
	"fmt"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/stats"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// A PairedTest compares two configurations instance by instance.
type PairedTest struct {
	First, Second string
	// Difference is First's error minus Second's: negative if First is better. Its
	// interval is widened so that those of all the tests made together hold at once.
	Difference Interval
	// Wins, Ties and Losses count instances, from First's side.
	Wins, Ties, Losses int
	// P is from the two-sided t-test that gives the interval, or from flipping the signs
	// of the differences if that is more. AdjustedP is P times the number of tests, and
	// is below 0.05 exactly when the interval leaves out zero.
	P, AdjustedP float64

	estimate stats.Estimate
	legend   texttable.Legend
	// sampled is what was counted, and caveat what its number means for the verdict.
	sampled, caveat string
}

// Winner names the better configuration if the interval of the difference leaves out
// zero. It is empty otherwise, and if the study was interrupted.
func (t PairedTest) Winner() string {
	switch {
	case t.legend.Interrupted:
		return ""
	case t.Difference.High < 0:
		return t.First
	case t.Difference.Low > 0:
		return t.Second
	}
	return ""
}

// PairedTests is a [Table].
type PairedTests []PairedTest

// PairedTests tests every pair of configurations. The chance that any of the tests
// names a false winner is about 5% at most, unless the differences are few and skewed.
// With fewer than six instances that differ, none can find a winner.
func (r *Results) PairedTests() (tests PairedTests) {
	var samples [][]float64
	for k := range r.Configs {
		samples = append(samples, r.sample(r.runsOf(k), finalError))
	}
	legend, sampled := r.legend(), "instances"
	if len(r.Cases) == 1 {
		sampled = "seeds, or instances,"
	}
	tests = texttable.NoRows(PairedTest{legend: legend})
	for a := range samples {
		for b := a + 1; b < len(samples); b++ {
			differences := stats.Subtract(samples[a], samples[b])
			test := PairedTest{First: r.Configs[a].Name, Second: r.Configs[b].Name, estimate: stats.Difference(differences, r.strata(differences)), legend: legend, sampled: sampled}
			test.Wins, test.Ties, test.Losses = stats.Signs(differences)
			tests = append(tests, test)
		}
	}
	return tests.Among(len(tests))
}

// Among returns the tests corrected for the given number of comparisons, or for their
// own number if that is more. Use it when showing the tests of several studies together.
func (ts PairedTests) Among(comparisons int) PairedTests {
	corrected := ts.none()
	comparisons = max(comparisons, len(ts))
	for _, t := range ts {
		low, high := t.estimate.Interval(comparisons)
		t.Difference, t.P, t.AdjustedP = Interval{t.estimate.Mean, low, high}, t.estimate.P(), t.estimate.AdjustedP(comparisons)
		t.caveat = t.estimate.Caveat(comparisons, t.Wins+t.Ties+t.Losses, t.sampled)
		corrected = append(corrected, t)
	}
	return corrected
}

// none returns an empty table with the same legend.
func (ts PairedTests) none() PairedTests { return texttable.NoRows(PairedTest{legend: ts.legend()}) }

// Between returns the test of two configurations, turned so that first is its First.
func (ts PairedTests) Between(first, second string) (PairedTest, bool) {
	for _, t := range ts {
		if t.First == second && t.Second == first {
			t.First, t.Second, t.Wins, t.Losses, t.estimate = first, second, t.Losses, t.Wins, t.estimate.Negated()
			t.Difference = Interval{-t.Difference.Mean, -t.Difference.High, -t.Difference.Low}
		}
		if t.First == first && t.Second == second {
			return t, true
		}
	}
	return PairedTest{}, false
}

// Header implements [Table].
func (ts PairedTests) Header() []string {
	return []string{"First", "Second", ts.legend().Heading("Difference"), "95% interval", "Won/tied/lost", "Adjusted p", "Better"}
}

// Rows implements [Table].
func (ts PairedTests) Rows() [][]string {
	return rowsOf(ts, func(t PairedTest) []string {
		return []string{
			t.First, t.Second, texttable.Rounded(t.Difference.Mean), t.legend.Evidence(t.Difference.span()), fmt.Sprintf("%d/%d/%d", t.Wins, t.Ties, t.Losses),
			t.legend.Evidence(strconv.FormatFloat(t.AdjustedP, 'g', 2, 64)), t.legend.Verdict(t.Winner()),
		}
	})
}

// String returns the table and its notes as plain text.
func (ts PairedTests) String() string { return texttable.Captioned(ts) }

func (ts PairedTests) exact() grid {
	header := []string{"first", "second", "mean_difference", "low", "high", "wins", "ties", "losses", "p", "adjusted_p", "winner"}
	return grid{header, rowsOf(ts, func(t PairedTest) []string {
		return []string{
			t.First, t.Second, texttable.Precise(t.Difference.Mean), texttable.Precise(t.Difference.Low), texttable.Precise(t.Difference.High),
			strconv.Itoa(t.Wins), strconv.Itoa(t.Ties), strconv.Itoa(t.Losses), texttable.Precise(t.P), texttable.Precise(t.AdjustedP), t.Winner(),
		}
	})}
}
