package replicate

import (
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/stats"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// Results are the winners of an experiment and how they did on the test cases.
type Results struct {
	// Searches are ordered by seed and arm. Every arm has the same seeds.
	Searches  []Search
	Contrasts []Contrast
	// Budget was the work of each search, and RunBudget the run that it configured for.
	Budget, RunBudget cmcs.Budget
	// Interrupted is set if the experiment was cancelled before its last search. Its
	// tables and charts then say so, and its tests name no winner.
	Interrupted bool
	// Command and Hardware record what made the results, for a reader of saved ones.
	Command, Hardware string
	// Notes say what a reader should know, such as what errors are measured from.
	Notes []string

	tests []testSet
}

// A Search is one run of the configurator, and its winner.
type Search struct {
	// Arm and Training are the names of its arm and of that arm's instances.
	Arm, Training string
	Seed          uint64
	Config        cmcs.Config
	// Error is the winner's mean error on the test cases, in runs of RunBudget.
	Error float64

	trials []trial
}

// A testSet is the test cases of the arms that have one name of instances.
type testSet struct {
	training string
	cases    study.Cases
	// references are what errors are measured from, case by case.
	references []float64
}

func newResults(plan Plan) *Results {
	r := &Results{Contrasts: plan.Contrasts, Budget: plan.Budget, RunBudget: plan.RunBudget}
	for _, arm := range plan.Arms {
		if r.testSet(arm.Instances.Name) == nil {
			r.tests = append(r.tests, testSet{training: arm.Instances.Name, cases: slices.Clone(arm.Instances.Test)})
		}
	}
	return r
}

func (r *Results) testSet(training string) *testSet {
	if at := slices.IndexFunc(r.tests, func(t testSet) bool { return t.training == training }); at >= 0 {
		return &r.tests[at]
	}
	return nil
}

// TestCases returns the cases that arms with this name of instances were tested on.
func (r *Results) TestCases(training string) study.Cases {
	if t := r.testSet(training); t != nil {
		return slices.Clone(t.cases)
	}
	return nil
}

func (r *Results) note(texts ...string) {
	for _, text := range texts {
		if !slices.Contains(r.Notes, text) {
			r.Notes = append(r.Notes, text)
		}
	}
}

// measure sets each case's reference: its best-known cost or, without one, the best
// that any winner reached on it. Arms on other instances count if they share the case.
func (r *Results) measure() {
	for t := range r.tests {
		set := &r.tests[t]
		set.references = nil
		for _, c := range set.cases {
			set.references = append(set.references, r.reference(c))
		}
	}
	r.score()
	r.note(r.caveats()...)
}

// caveats lists what would mislead a reader of the errors.
func (r *Results) caveats() (notes []string) {
	if slices.ContainsFunc(r.tests, func(set testSet) bool {
		return slices.ContainsFunc(set.cases, func(c study.Case) bool { return c.BestKnown == nil })
	}) {
		notes = append(notes, "Where no best-known cost is recorded, errors are measured from the best cost that any winner reached.")
	}
	if !r.InPercent() {
		notes = append(notes, "Where the best cost is 0, errors are plain differences, not percentages.")
	}
	if slices.ContainsFunc(r.Searches, func(s Search) bool {
		return slices.ContainsFunc(s.trials, func(t trial) bool { return slices.Min(r.errors(s, t.Work, t.Work)) < -stats.Tolerance })
	}) {
		notes = append(notes, "Some runs beat the best-known cost, so their errors are negative.")
	}
	if slices.ContainsFunc(r.Searches, func(s Search) bool { return math.IsInf(s.Error, 0) }) {
		notes = append(notes, "Some winners found no feasible solution, so their errors are infinite.")
	}
	return notes
}

func (r *Results) reference(c study.Case) float64 {
	if c.BestKnown != nil {
		return *c.BestKnown
	}
	best, places := math.NaN(), map[string]int{}
	for _, set := range r.tests {
		places[set.training] = slices.IndexFunc(set.cases, c.Same)
	}
	for _, search := range r.Searches {
		at := places[search.Training]
		if at < 0 {
			continue
		}
		for _, t := range search.trials {
			if final := float64(t.Costs[at][len(t.At)-1]); math.IsNaN(best) || !math.IsNaN(final) && (final > best) == c.Maximize {
				best = final
			}
		}
	}
	return best
}

// score sets each search's Error.
func (r *Results) score() {
	for i, search := range r.Searches {
		r.Searches[i].Error = stats.Mean(r.errors(search, r.RunBudget.Work, r.RunBudget.Work), nil).Mean
	}
}

// errors returns a winner's error on each test case once at of a run's work is spent,
// or nil if that was not measured.
func (r *Results) errors(search Search, work, at int64) (errors []float64) {
	set := r.testSet(search.Training)
	for _, t := range search.trials {
		if point := slices.Index(t.At, at); t.Work == work && point >= 0 {
			for c, row := range t.Costs {
				e := set.cases[c].Error(float64(row[point]), set.references[c])
				if math.IsNaN(e) {
					e = math.Inf(1)
				}
				errors = append(errors, e)
			}
		}
	}
	return errors
}
