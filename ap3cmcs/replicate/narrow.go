package replicate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// Select returns the results of the named arms, on whatever instances, and the
// contrasts among them.
func (r *Results) Select(arms ...string) (*Results, error) {
	var known []string
	for _, first := range r.arms() {
		if !slices.Contains(known, first.Arm) {
			known = append(known, first.Arm)
		}
	}
	for _, arm := range arms {
		// An experiment that was interrupted in its first searches knows no arm.
		if !slices.Contains(known, arm) && (len(known) > 0 || !r.Interrupted) {
			return nil, fmt.Errorf("no arm is named %q; the experiment has %s", arm, strings.Join(known, ", "))
		}
	}
	return r.keeping(func(s Search) bool { return slices.Contains(arms, s.Arm) }), nil
}

// TrainedOn returns the results of the arms whose instances have one of these names.
func (r *Results) TrainedOn(names ...string) *Results {
	return r.keeping(func(s Search) bool { return slices.Contains(names, s.Training) })
}

// Family returns the results on the test cases of one family.
func (r *Results) Family(name string) *Results {
	return r.Where(func(c study.Case) bool { return c.Family == name })
}

// Where returns the results on the test cases that keep accepts. An arm that is left
// with none is dropped.
func (r *Results) Where(keep func(study.Case) bool) *Results {
	kept := r.keeping(func(s Search) bool { return slices.ContainsFunc(r.testSet(s.Training).cases, keep) })
	for i, search := range kept.Searches {
		kept.Searches[i].trials = slices.Clone(search.trials)
		for t, trial := range search.trials {
			kept.Searches[i].trials[t].Costs = ofCases(trial.Costs, r.testSet(search.Training).cases, keep)
		}
	}
	for t, set := range kept.tests {
		kept.tests[t] = testSet{set.training, ofCases(set.cases, set.cases, keep), ofCases(set.references, set.cases, keep)}
	}
	kept.score()
	return kept
}

func ofCases[T any](values []T, cases study.Cases, keep func(study.Case) bool) (kept []T) {
	for c, value := range values {
		if keep(cases[c]) {
			kept = append(kept, value)
		}
	}
	return kept
}

func (r *Results) keeping(keep func(Search) bool) *Results {
	kept := *r
	kept.Notes = slices.Clone(r.Notes)
	kept.Searches = slices.DeleteFunc(slices.Clone(r.Searches), func(s Search) bool { return !keep(s) })
	kept.Contrasts = slices.DeleteFunc(slices.Clone(r.Contrasts), func(c Contrast) bool {
		return len(kept.searchesOf(c.First, c.Training)) == 0 || len(kept.searchesOf(c.Second, c.Training)) == 0
	})
	kept.tests = slices.DeleteFunc(slices.Clone(r.tests), func(set testSet) bool {
		return !slices.ContainsFunc(kept.Searches, func(s Search) bool { return s.Training == set.training })
	})
	return &kept
}

// arms returns the first search of each arm.
func (r *Results) arms() (firsts []Search) {
	for _, s := range r.Searches {
		if !slices.ContainsFunc(firsts, func(first Search) bool { return first.Arm == s.Arm && first.Training == s.Training }) {
			firsts = append(firsts, s)
		}
	}
	return firsts
}

func (r *Results) searchesOf(arm, training string) []Search {
	return slices.DeleteFunc(slices.Clone(r.Searches), func(s Search) bool { return s.Arm != arm || s.Training != training })
}

// Families lists the families of the test cases.
func (r *Results) Families() (families []string) {
	for _, set := range r.tests {
		for _, c := range set.cases {
			if !slices.Contains(families, c.Family) {
				families = append(families, c.Family)
			}
		}
	}
	return families
}
