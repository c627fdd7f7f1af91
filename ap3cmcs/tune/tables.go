package tune

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

const summaryRows = 10

// Header names the columns of the best candidates.
func (r *Result) Header() []string { return r.Candidates.Header() }

// Rows returns the ten best candidates.
func (r *Result) Rows() [][]string { return r.Candidates.Top(summaryRows).Rows() }

// Top returns the count candidates that got furthest, best first.
func (c Candidates) Top(count int) Candidates {
	stage := func(c Candidate) int { return slices.Index([]Fate{Finalist, Leading, Won}, c.Fate) }
	sorted := slices.SortedStableFunc(slices.Values(c), func(a, b Candidate) int {
		return cmp.Or(stage(b)-stage(a), cmp.Compare(b.RunBudget.Seconds(), a.RunBudget.Seconds()), b.Runs-a.Runs, cmp.Compare(a.Score, b.Score))
	})
	return sorted[:min(max(count, 0), len(sorted))]
}

// Header names the columns.
func (Candidates) Header() []string {
	return []string{"Candidate", "Round", "Components", "Runs", "Run budget", "Score, %", "Fate", "Why"}
}

// Rows returns one row for each candidate, best first.
func (c Candidates) Rows() [][]string {
	rows := make([][]string, len(c))
	for i, candidate := range c.Top(len(c)) {
		rows[i] = []string{
			fmt.Sprintf("#%d", candidate.ID), strconv.Itoa(candidate.Round), describe(candidate.Config), strconv.Itoa(candidate.Runs),
			formatBudget(candidate.RunBudget), formatScore(candidate.Score), string(candidate.Fate), candidate.Reason,
		}
	}
	return rows
}

// Header names the columns.
func (History) Header() []string {
	return []string{"Round", "Seconds", "Candidates", "Runs each", "Run budget", "Leader", "Score, %", "Dropped"}
}

// Rows returns one row for each step.
func (h History) Rows() [][]string {
	var rows [][]string
	for _, step := range h {
		if len(step.Entries) == 0 {
			continue
		}
		round, dropped := strconv.Itoa(step.Round), 0
		if step.Validation {
			round = "validation"
		}
		for _, entry := range step.Entries {
			if entry.Dropped {
				dropped++
			}
		}
		rows = append(rows, []string{
			round, fmt.Sprintf("%.2f", step.Seconds), strconv.Itoa(len(step.Entries)), strconv.Itoa(step.Runs), formatBudget(step.RunBudget),
			fmt.Sprintf("#%d", step.Entries[0].Candidate), formatScore(step.Entries[0].Score), strconv.Itoa(dropped),
		})
	}
	return rows
}

// describe names a configuration's components, and parameters that are not the paper's.
func describe(config cmcs.Config) string {
	var phases []string
	for _, chain := range config.Phases {
		phases = append(phases, strings.Join(chain.Components, ", "))
	}
	text := strings.Join(slices.Compact(phases), " then ")
	switch {
	case config.Strategy == cmcs.StrategyC && config.Split != cmcs.DefaultSplit:
		text += fmt.Sprintf("; split %v", config.Split)
	case config.Strategy == cmcs.StrategyB && config.Threshold != cmcs.DefaultThreshold:
		text += fmt.Sprintf("; threshold %v", config.Threshold)
	}
	return text
}

func formatScore(score float64) string {
	if math.IsNaN(score) {
		return ""
	}
	return fmt.Sprintf("%.3f", score)
}

// formatBudget rounds to about three digits.
func formatBudget(budget cmcs.Budget) string {
	switch {
	case budget == cmcs.Budget{}:
		return ""
	case budget.Work != 0:
		return strings.NewReplacer("e+0", "e", "e+", "e").Replace(fmt.Sprintf("%.3g work", float64(budget.Work)))
	}
	unit := time.Duration(math.Pow(10, math.Floor(math.Log10(float64(budget.Time)))-2))
	return budget.Time.Round(min(unit, time.Second)).String()
}
