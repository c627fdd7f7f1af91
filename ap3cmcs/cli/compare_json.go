package cli

import (
	"encoding/json"
	"math"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// comparison is what compare --json prints. Fields may be added to version 1.
type comparison struct {
	Version       int              `json:"version"`
	BudgetSeconds float64          `json:"budget_seconds,omitempty"`
	BudgetWork    int64            `json:"budget_work,omitempty"`
	Hardware      string           `json:"hardware"`
	Interrupted   bool             `json:"interrupted"`
	InPercent     bool             `json:"in_percent"`
	Notes         []string         `json:"notes"`
	Summary       []comparedConfig `json:"summary"`
	Groups        []comparedGroup  `json:"groups"`
	Tests         []comparedPair   `json:"tests"`
	Runs          []comparedRun    `json:"runs"`
}

type comparedConfig struct {
	Config string       `json:"config"`
	Mean   finiteOrNull `json:"mean_error"`
	Low    finiteOrNull `json:"low"`
	High   finiteOrNull `json:"high"`
	Median finiteOrNull `json:"median_error"`
	Worst  finiteOrNull `json:"worst_error"`
	Hits   int          `json:"hits"`
	Runs   int          `json:"runs"`
}

type comparedGroup struct {
	Config    string       `json:"config"`
	Family    string       `json:"family"`
	Size      int          `json:"size"`
	Instances int          `json:"instances"`
	Mean      finiteOrNull `json:"mean_error"`
	Low       finiteOrNull `json:"low"`
	High      finiteOrNull `json:"high"`
}

type comparedPair struct {
	First     string       `json:"first"`
	Second    string       `json:"second"`
	Mean      finiteOrNull `json:"mean_difference"`
	Low       finiteOrNull `json:"low"`
	High      finiteOrNull `json:"high"`
	Wins      int          `json:"wins"`
	Ties      int          `json:"ties"`
	Losses    int          `json:"losses"`
	P         float64      `json:"p"`
	AdjustedP float64      `json:"adjusted_p"`
	Winner    string       `json:"winner"`
}

type comparedRun struct {
	Config    string          `json:"config"`
	Instance  string          `json:"instance"`
	Seed      uint64          `json:"seed"`
	Cost      finiteOrNull    `json:"cost"`
	Reference finiteOrNull    `json:"reference"`
	Error     finiteOrNull    `json:"error"`
	Bound     finiteOrNull    `json:"bound"`
	Optimal   bool            `json:"optimal"`
	Stop      cmcs.StopReason `json:"stop"`
	Work      int64           `json:"work"`
	// Seconds is left out under a work budget, so that the output is repeatable.
	Seconds float64 `json:"seconds,omitempty"`
}

// finiteOrNull is a number that may be infinite or NaN, which JSON cannot hold.
type finiteOrNull float64

func (x finiteOrNull) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(x))
}

// listOf never returns nil, which JSON would show as null.
func listOf[T, U any](items []T, convert func(T) U) []U {
	list := make([]U, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return list
}

func comparisonOf(r *study.Results) comparison {
	type n = finiteOrNull
	return comparison{
		Version: 1, BudgetSeconds: r.Budget.Time.Seconds(), BudgetWork: r.Budget.Work,
		Hardware: r.Hardware(), Interrupted: r.Interrupted, InPercent: r.InPercent(), Notes: notesOn(r, r.PairedTests()),
		Summary: listOf(r.Summary(), func(s study.ConfigSummary) comparedConfig {
			return comparedConfig{s.Config, n(s.Error.Mean), n(s.Error.Low), n(s.Error.High), n(s.Median), n(s.Worst), s.Hits, s.Runs}
		}),
		Groups: listOf(r.ByGroup(), func(g study.Group) comparedGroup {
			return comparedGroup{g.Config, g.Family, g.Size, g.Instances, n(g.Error.Mean), n(g.Error.Low), n(g.Error.High)}
		}),
		Tests: listOf(r.PairedTests(), func(t study.PairedTest) comparedPair {
			d := t.Difference
			return comparedPair{t.First, t.Second, n(d.Mean), n(d.Low), n(d.High), t.Wins, t.Ties, t.Losses, t.P, t.AdjustedP, t.Winner()}
		}),
		Runs: listOf(r.Runs, func(run study.Run) comparedRun {
			compared := comparedRun{
				Config: r.Configs[run.Config].Name, Instance: r.Cases[run.Case].Name, Seed: run.Seed, Cost: n(run.Cost), Reference: n(run.Reference),
				Error: n(run.Error), Bound: n(run.Bound), Optimal: run.Optimal, Stop: run.Stop, Work: run.Work,
			}
			if r.Budget.Time != 0 {
				compared.Seconds = run.Elapsed.Seconds()
			}
			return compared
		}),
	}
}
