package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// experiment is what replicate --json prints. Fields may be added to version 1.
type experiment struct {
	Version       int                `json:"version"`
	SearchWork    int64              `json:"search_work"`
	RunWork       int64              `json:"run_work"`
	Hardware      string             `json:"hardware"`
	Interrupted   bool               `json:"interrupted"`
	InPercent     bool               `json:"in_percent"`
	Notes         []string           `json:"notes"`
	Arms          []replicatedArm    `json:"arms"`
	Tests         []replicatedTest   `json:"tests"`
	TestsByFamily []replicatedTest   `json:"tests_by_family"`
	Searches      []replicatedSearch `json:"searches"`
}

type replicatedArm struct {
	Arm      string       `json:"arm"`
	Training string       `json:"training"`
	Searches int          `json:"searches"`
	Mean     finiteOrNull `json:"mean_error"`
	Low      finiteOrNull `json:"low"`
	High     finiteOrNull `json:"high"`
}

type replicatedTest struct {
	Question string `json:"question,omitempty"`
	Training string `json:"training"`
	Family   string `json:"family,omitempty"`
	Work     int64  `json:"work"`
	comparedPair
}

type replicatedSearch struct {
	Arm          string       `json:"arm"`
	Training     string       `json:"training"`
	Seed         uint64       `json:"seed"`
	Config       cmcs.Config  `json:"config"`
	Mean         finiteOrNull `json:"mean_error"`
	CompareFlags []string     `json:"compare_flags"`
}

func experimentOf(r *replicate.Results) experiment {
	type n = finiteOrNull
	test := func(t replicate.Test) replicatedTest {
		d := t.Difference
		pair := comparedPair{t.First, t.Second, n(d.Mean), n(d.Low), n(d.High), t.Wins, t.Ties, t.Losses, t.P, t.AdjustedP, t.Winner()}
		return replicatedTest{t.Question, t.Training, t.Family, t.Budget.Work, pair}
	}
	return experiment{
		Version: 1, SearchWork: r.Budget.Work, RunWork: r.RunBudget.Work, Hardware: r.Hardware,
		Interrupted: r.Interrupted, InPercent: r.InPercent(), Notes: notesOn(r, r.Tests(), r.TestsByFamily()),
		Arms: listOf(r.Summary(), func(a replicate.ArmSummary) replicatedArm {
			return replicatedArm{a.Arm, a.Training, len(a.Searches), n(a.Error.Mean), n(a.Error.Low), n(a.Error.High)}
		}),
		Tests: listOf(r.Tests(), test), TestsByFamily: listOf(r.TestsByFamily(), test),
		Searches: listOf(r.Searches, func(s replicate.Search) replicatedSearch {
			flags := flagsOfCases(r.TestCases(s.Training))
			if flags != nil {
				flags = append(flags, "--work", fmt.Sprint(r.RunBudget.Work), "--seed", fmt.Sprint(s.Seed))
			}
			return replicatedSearch{s.Arm, s.Training, s.Seed, s.Config, n(s.Error), flags}
		}),
	}
}

// flagsOfCases returns the flags with which compare runs exactly these cases. It is nil
// unless they are a part of the test set, where errors do not depend on the rivals.
func flagsOfCases(cases study.Cases) []string {
	var families []string
	var sizes []int
	for _, c := range cases {
		families, sizes = append(families, c.Family), append(sizes, c.Size)
	}
	families, sizes = slices.Compact(families), slices.Compact(slices.Sorted(slices.Values(sizes)))
	count := len(cases) / max(1, len(families)*len(sizes))
	if !slices.EqualFunc(cases, study.TestSet().Families(families...).Sizes(sizes...).First(count), func(a, b study.Case) bool {
		first, _ := a.Spec()
		second, _ := b.Spec()
		return first == second
	}) {
		return nil
	}
	return []string{"--families", strings.Join(families, ","), "--sizes", strings.Join(listOf(sizes, strconv.Itoa), ","), "--count", strconv.Itoa(count)}
}
