package ap3cmcs

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model/search"
)

// alternatives returns the best of the podium's solutions and the earlier ones.
func (s *modelSolve) alternatives(found *search.Search, earlier Result) (solutions []Solution) {
	in, m := s.instance, found.Model
	for _, columns := range found.Podium.Solutions() {
		solutions = append(solutions, in.solution(m.Members(columns)))
	}
	if (s.options.Best > 1 || m.Floored) && !math.IsNaN(earlier.Cost) {
		solutions = distinct(append(solutions, earlier.solutions()...))
	}
	return in.best(solutions, s.options.Best)
}

// best returns up to count solutions, and at least one, in the order of the user's own
// numbers. Neither rounded costs nor rounded totals keep that order.
func (in *Instance) best(solutions []Solution, count int) []Solution {
	type entry struct {
		Solution
		exact func() *big.Float
	}
	entries := make([]entry, len(solutions))
	for at, solution := range solutions {
		entries[at] = entry{solution, sync.OnceValue(func() *big.Float { return in.exactCost(solution.Triples) })}
	}
	slices.SortStableFunc(entries, func(a, b entry) int {
		if in.rules.Most && in.complete(a.Triples) != in.complete(b.Triples) {
			return in.complete(b.Triples) - in.complete(a.Triples)
		}
		if in.maximize {
			a, b = b, a
		}
		if a.Cost != b.Cost {
			return cmp.Compare(a.Cost, b.Cost)
		}
		return a.exact().Cmp(b.exact())
	})
	for at, entry := range entries {
		solutions[at] = entry.Solution
	}
	return solutions[:min(len(solutions), max(count, 1))]
}

// exactCost returns a solution's cost without rounding. Decimal costs count in units of their
// last place, so that 0.1 + 0.2 ties with 0.3.
func (in *Instance) exactCost(triples []Triple) *big.Float {
	const allBits = 2200 // From the least float to the greatest.
	places := in.survey.Places
	if in.plain() {
		places = in.source.Survey().Places
	}
	power := math.Pow10(places)
	total, term, scale := new(big.Float).SetPrec(allBits), new(big.Float).SetPrec(allBits), big.NewFloat(power)
	for _, cost := range in.terms(innerTriples(triples)) {
		if units := cost * power; places <= model.MaxPlaces && math.Abs(units) < 1<<53 {
			term.SetFloat64(math.RoundToEven(units))
		} else {
			term.Mul(big.NewFloat(cost), scale)
		}
		total.Add(total, term)
	}
	return total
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
	// The search's margin follows the best's size, which will do for all unless it dwarfs one.
	const dwarfs = 1000
	shared := in.size(solutions[0].Triples)
	for _, solution := range solutions {
		if size := in.size(solution.Triples); size > 0 {
			shared = min(shared, dwarfs*size)
		}
	}
	return m.Trusts(bound) && !slices.ContainsFunc(solutions, func(solution Solution) bool {
		rivalled := !in.rules.Most || in.complete(solution.Triples) <= last.Complete
		return rivalled && math.Copysign(1, m.Factor)*(solution.Cost-limit) > float64(tolerance*max(shared, in.size(solution.Triples)))
	})
}

// floored returns a model in which huge rewards count for just enough to come first, if
// they have blurred the small costs of a result that is not settled. Otherwise it returns nil.
func (s *modelSolve) floored(problem model.Problem, last *model.Model) *model.Model {
	if s.result.settles(s.options.Best) {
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
