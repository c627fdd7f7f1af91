package ap3cmcs

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/exact"
)

// The ways in which forbidden triples can leave [Solve] without an answer.
var (
	ErrInfeasible = errors.New("no complete assignment exists: it is proven that the allowed triples cannot form one")
	ErrNotFound   = errors.New("no complete assignment was found within the budget, and it is not proven that none exists: try a larger budget")
)

// Result is the best solution of [Solve] and how it was found. All its costs,
// the trace's too, are in the instance's own terms.
type Result struct {
	Solution
	// Bound is a proven limit on the optimum: a lower one, or an upper one when
	// maximising. It is tight only if the configuration uses prices.
	Bound float64
	// Optimal reports whether Cost is proven optimal. Bound then equals it.
	Optimal bool
	// Tolerance is zero if that proof is exact, as it is for whole or decimal costs whose
	// total fits 2^53 units. Otherwise no solution is better by more than Tolerance times
	// the sum of the sizes of this one's costs. It is then 1e-12, or at worst 1e-9.
	Tolerance float64
	// History follows the first chain's bound as it rises, and ends at this result.
	// Under a work budget its times are zero, so that it repeats exactly.
	History []Progress
	// Alternatives holds up to [Options].Best distinct solutions, best first. Ranked
	// reports whether they are proven to be the best, within Tolerance, or else all that there are.
	Alternatives []Solution
	Ranked       bool
	// MaxTriples is, under [Rules].Most, a proven limit on the number of triples. Bound
	// is then for solutions that have at least as many as this one.
	MaxTriples int
	// Infeasible names who cannot be placed, if the error is [ErrInfeasible].
	Infeasible *InfeasibleError
	// AssignmentSolves counts the two-index problems solved to optimality.
	AssignmentSolves int64
	Seed             uint64
	// Report sums over the chains. Its trace leaves out solutions that hold a
	// forbidden triple or an extreme outlier.
	cmcs.Report
}

// settles reports whether all is proven that a call for so many alternatives asks.
func (r *Result) settles(best int) bool { return r.Optimal && (r.Ranked || best <= 1) }

// solutions returns the alternatives, or else the one solution.
func (r *Result) solutions() []Solution {
	if len(r.Alternatives) == 0 {
		return []Solution{r.Solution}
	}
	return r.Alternatives
}

// conclude merges the chains' outcomes and puts them in the user's terms.
func conclude(instance *Instance, outcomes []outcome, budget cmcs.Budget, atOnce bool) (Result, error) {
	table := instance.table
	best := slices.MinFunc(outcomes, func(a, b outcome) int { return cmp.Compare(a.Best.inner.Total, b.Best.inner.Total) }).Best
	result := Result{Solution: best.Solution(), Report: mergeReports(instance, outcomes, budget)}
	bound := int64(0)
	for _, outcome := range outcomes {
		result.AssignmentSolves += outcome.Best.inner.Chain.AssignmentSolves.Load()
		bound = max(bound, outcome.Best.inner.Chain.Bound.Load())
	}
	result.Bound = table.UserBound(bound)
	result.Optimal = best.inner.Total <= bound && table.Exact(best.inner.Total) || result.Bound == result.Cost
	infeasible := bound >= table.Forbidden

	if atOnce || exact.Tiny(table) && (math.IsNaN(result.Cost) || best.inner.Total <= bound && !result.Optimal) {
		// Settle on the user's own numbers what the integers left open.
		if optimum := exact.BySubsets(table); optimum != nil {
			result.Solution, result.Optimal = instance.solution(optimum), true
		} else {
			infeasible = true
		}
	}
	switch {
	case infeasible:
		return Result{Report: result.Report}, ErrInfeasible
	case math.IsNaN(result.Cost):
		return Result{Report: result.Report, Bound: result.Bound}, ErrNotFound
	case result.Optimal:
		result.Bound, result.Stop = result.Cost, cmcs.StopOptimal
	case best.inner.Total <= bound:
		result.Stop = cmcs.StopPrecision
	}
	result.endTrace(instance)
	return result, nil
}

func mergeReports(instance *Instance, outcomes []outcome, budget cmcs.Budget) cmcs.Report {
	var merged cmcs.Report
	var found []cmcs.Improvement
	for _, outcome := range outcomes {
		addReport(&merged, outcome.Report)
		found = append(found, outcome.Trace...)
	}
	sortImprovements(found, budget)
	table := instance.table
	record := table.Shown(min(table.Forbidden, table.Linear))
	for _, improvement := range found {
		if improvement.Cost < record {
			record, improvement.Cost = improvement.Cost, table.ShownToUser(improvement.Cost)
			merged.Trace = append(merged.Trace, improvement)
		}
	}
	return merged
}

// addReport adds all but the trace. The first reason to stop stands, unless another is cancellation.
func addReport(total *cmcs.Report, more cmcs.Report) {
	total.Work, total.Steps, total.Elapsed = total.Work+more.Work, total.Steps+more.Steps, max(total.Elapsed, more.Elapsed)
	if total.Stop == "" || more.Stop == cmcs.StopCancelled {
		total.Stop = more.Stop
	}
	if total.Transitions == nil {
		total.Transitions = more.Transitions
		return
	}
	for phase, counts := range more.Transitions {
		addCounts(total.Transitions[phase].Success, counts.Success)
		addCounts(total.Transitions[phase].Failure, counts.Failure)
	}
}

func sortImprovements(found []cmcs.Improvement, budget cmcs.Budget) {
	slices.SortStableFunc(found, func(a, b cmcs.Improvement) int {
		if budget.Work > 0 {
			return cmp.Compare(a.Work, b.Work)
		}
		return cmp.Compare(a.Elapsed, b.Elapsed)
	})
}

func addCounts(total, more [][]int64) {
	for from, row := range more {
		for to, count := range row {
			total[from][to] += count
		}
	}
}

// endTrace makes the trace end at the reported cost. Where costs were rounded,
// the search saw its last solutions as a little better than that.
func (r *Result) endTrace(instance *Instance) {
	last := cmcs.Improvement{Elapsed: r.Elapsed, Work: r.Work}
	for len(r.Trace) > 0 {
		end := r.Trace[len(r.Trace)-1]
		if end.Cost != r.Cost && end.Cost > r.Cost != instance.Maximizes() {
			break
		}
		last, r.Trace = end, r.Trace[:len(r.Trace)-1]
	}
	last.Cost = r.Cost
	r.Trace = append(r.Trace, last)
}
