package tune

import (
	"fmt"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A Result is the configuration that a search chose, and how it got there. As a
// table, it shows the ten best candidates.
//
// A score is the mean percentage by which a candidate's runs ended above the best
// cost that the whole search saw on each instance. Scores compare only where the
// instances and the length of run are the same, as within a [Step].
type Result struct {
	// Best is named after its strategy and size, as in "c3".
	Best cmcs.Config
	// Winner is the index of Best in Candidates.
	Winner int
	Method Method
	// Candidates are in order of creation. The paper's method lists only those
	// that were at some time the best of their subset.
	Candidates Candidates
	History    History
	// Runs and Spent count runs from the store at what they first cost.
	Runs  int
	Spent cmcs.Budget
	// RunBudget is the plan's, with its default filled in.
	RunBudget cmcs.Budget
	// Interrupted is set if the context ended first, and Best is the best so far.
	Interrupted bool
	// Notes are things a reader should know, such as how the search was scaled down.
	Notes []string

	subsets Subsets
}

// Fate is how far a candidate got.
type Fate string

// The fates.
const (
	Won        Fate = "won"
	Leading    Fate = "leading"  // It led when the search was interrupted.
	Finalist   Fate = "finalist" // It reached validation, and lost there.
	Dropped    Fate = "dropped"
	Unfinished Fate = "unfinished" // The search ended while it was still in.
)

// A Candidate is one configuration that a search tried.
type Candidate struct {
	// ID is its index in [Result.Candidates]; tables write it as #ID.
	ID     int
	Config cmcs.Config
	// Round is when it was made, from 1, and Parent what from, or -1.
	Round, Parent int
	// Runs, RunBudget and Score are those of its last step. Score is NaN if it had none.
	Runs      int
	RunBudget cmcs.Budget
	Score     float64
	Fate      Fate
	// Reason says why it went no further, as in "worse than #12 (p = 0.003)".
	Reason string

	interrupted bool
}

// Candidates is a table of candidates, shown best first.
type Candidates []Candidate

// A Step is one comparison of candidates on the same instances and seeds.
type Step struct {
	Round      int
	Validation bool
	// Seconds is the budget used when it ended; work counts at [cmcs.WorkPerSecond].
	Seconds float64
	// Each candidate had Runs runs of RunBudget.
	RunBudget cmcs.Budget
	Runs      int
	// Entries are ranked as the search ranked them then, so the first one led.
	Entries []Entry

	interrupted bool
}

// An Entry is a candidate's part in a step.
type Entry struct {
	Candidate int
	Score     float64
	// Dropped is set if the candidate went out after this step.
	Dropped bool
}

// History is a search's steps in order, and a table of them.
type History []Step

// String sums the search up in a few sentences.
func (r *Result) String() string {
	verb := "chose"
	if r.Interrupted {
		verb = "was interrupted; its best so far is"
	}
	summary := fmt.Sprintf("The %s search %s #%d (%s) for runs of %s, after %d runs and %s.",
		r.Method, verb, r.Winner, describe(r.Best), formatBudget(r.RunBudget), r.Runs, formatBudget(r.Spent))
	return strings.Join(append([]string{summary}, r.Notes...), " ")
}

func defaultName(config cmcs.Config) string {
	return fmt.Sprintf("%s%d", strings.ToLower(string(config.Strategy)), len(config.Phases[0].Components))
}
