package ap3cmcs

import (
	"cmp"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/search"
)

const (
	// The podium grows by this factor when rounded costs leave the ranking in doubt.
	podiumGrowth = 8
	// It stops at about podiumMembers in all, as no budget pays for adding up their costs.
	podiumMembers = 2_000_000
	// A solution of up to fewTriples is ranked past the tolerance if a cost reaches hugeCost,
	// as the tolerance could then hide whole costs. The podium grows up to idleRoom for that.
	fewTriples, hugeCost, idleRoom = 8, 1e9, 2000
)

// alternatives returns the best of the podium's solutions and the earlier ones, in the
// order of the user's own numbers, which rounded costs may not keep.
func (s *modelSolve) alternatives(found *search.Search, earlier Result) (solutions []Solution) {
	in, m := s.instance, found.Model
	for _, columns := range found.Podium.Solutions() {
		solutions = append(solutions, in.solution(m.Members(columns)))
	}
	order := func(a, b Solution) int {
		if in.rules.Most && in.complete(a.Triples) != in.complete(b.Triples) {
			return in.complete(b.Triples) - in.complete(a.Triples)
		}
		return cmp.Compare(math.Copysign(1, m.Factor)*a.Cost, math.Copysign(1, m.Factor)*b.Cost)
	}
	if (s.options.Best > 1 || m.Floored) && !math.IsNaN(earlier.Cost) {
		solutions = distinct(slices.Concat(solutions, []Solution{earlier.Solution}, earlier.Alternatives))
	}
	slices.SortStableFunc(solutions, order)
	return solutions[:min(len(solutions), max(s.options.Best, 1))]
}

// distinct drops each solution that has come before.
func distinct(solutions []Solution) []Solution {
	seen := map[uint64]bool{}
	return slices.DeleteFunc(solutions, func(solution Solution) bool {
		var hash uint64
		for _, triple := range solution.Triples {
			hash += model.Hash(triple.inner())
		}
		repeated := seen[hash]
		seen[hash] = true
		return repeated
	})
}

// outrank reports whether it is proven that no solution off the podium beats one of these
// by more than tolerance times its size. Rounding never overstates a cost, so none of those
// is better than the podium's last seemed.
func (s *modelSolve) outrank(solutions []Solution, found *search.Search, tolerance float64) bool {
	in, m, podium := s.instance, found.Model, found.Podium.Solutions()
	if !found.Ranked() || len(podium) < found.Podium.Room() {
		return found.Ranked()
	}
	last := model.NewPacking(m, podium[len(podium)-1]...)
	bound := last.Cost() - 4*m.Margin(found.Best.Size())
	limit := m.User(bound)
	return m.Trusts(bound) && !slices.ContainsFunc(solutions, func(solution Solution) bool {
		rivalled := !in.rules.Most || in.complete(solution.Triples) <= last.Complete
		return rivalled && math.Copysign(1, m.Factor)*(solution.Cost-limit) > float64(tolerance*in.size(solution.Triples))
	})
}

// floored returns a model in which huge rewards count for just enough to come first, if
// they have blurred the small costs of a result that is not settled. Otherwise it returns nil.
func (s *modelSolve) floored(problem model.Problem, last *model.Model) *model.Model {
	if s.settled() {
		return nil
	}
	survey, worst := problem.Survey(), s.result.Solution
	dearest := survey.High
	if s.instance.maximize {
		dearest = -survey.Low
	}
	if listed := s.result.Alternatives; len(listed) > 0 {
		worst = listed[len(listed)-1]
	}
	terms := survey.Terms*last.Longest + len(last.Rows)
	problem.Floor = float64(4*(s.instance.size(worst.Triples)+float64(dearest*float64(terms)))) + math.SmallestNonzeroFloat64
	if m := model.New(problem); m.Floored && problem.Floor > 2*s.floor {
		s.floor = problem.Floor
		return m
	}
	return nil
}

// widen makes room on the podium if that may settle the ranking, and reports whether it has.
// Beside a huge cost the small ones round to nothing, and their solutions tie. A podium that
// holds all of those lets the user's numbers decide.
func (s *modelSolve) widen(found *search.Search) bool {
	m := found.Model
	most := min(maxBest, podiumMembers/(3*m.Longest+len(m.Rows)))
	if s.result.Ranked {
		survey := m.Source.Survey()
		if m.Whole || m.Floored || m.Longest > fewTriples || max(-survey.Low, survey.High) < hugeCost || s.outrank(s.result.Alternatives, found, 0) {
			return false
		}
		most = min(most, idleRoom)
	}
	if s.options.Best <= 1 || s.room >= most {
		return false
	}
	s.room = min(podiumGrowth*s.room, most)
	return true
}
