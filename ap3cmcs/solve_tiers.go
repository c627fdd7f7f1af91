package ap3cmcs

import (
	"context"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

const (
	// A tier's unit is at least leastUnit, and no cost holds more than mostUnits of it.
	leastUnit, mostUnits = 1e3, 1 << 16
	// mostTiers limits the passes over the costs.
	mostTiers = 6
	// A proof is blurred if what it overlooks is more than this share of a solution's capped costs.
	blurredShare = 1e-6
)

// A tier is a unit, such as 1e30, of which every cost is a whole multiple but for a small
// remainder. One unit outweighs all of a solution's remainders. So does the far smaller
// capped, which can therefore stand in for it: all solutions stay in the same order.
type tier struct{ unit, capped float64 }

// tiers are in falling order. Each divides what those before it leave over.
type tiers []tier

// split returns the capped worth of a cost's whole units, and the remainder.
func (t tiers) split(cost float64) (worth, remainder float64) {
	for _, tier := range t {
		if math.Abs(cost) > tier.unit/2 {
			rest := math.Remainder(cost, tier.unit)
			worth, cost = worth+float64(math.Round((cost-rest)/tier.unit)*tier.capped), rest
		}
	}
	return worth, cost
}

func (t tiers) cap(cost float64) float64 {
	worth, remainder := t.split(cost)
	return worth + remainder
}

// tiers returns those of the instance's costs, if there are any.
func (in *Instance) tiers() (found tiers) {
	problem, survey := in.problem(), in.source.Survey()
	terms := survey.Terms * problem.Longest()
	if in.rules.partial() {
		terms += in.sizes[0] + in.sizes[1] + in.sizes[2]
	}
	// The remainders of two solutions differ by less than spread times the largest.
	spread, distance := float64(2*terms+1), 0.0
	if in.features != nil {
		distance = survey.High // Distances cannot be capped, so they must stay remainders.
	}
	remainders := func(yield func(float64) bool) {
		in.eachCost(func(cost float64) bool {
			_, remainder := found.split(cost)
			return math.IsNaN(remainder) || yield(math.Abs(remainder))
		})
	}
	var largest []float64
	for {
		top := distance
		for remainder := range remainders {
			top = max(top, remainder)
		}
		largest = append(largest, top)
		unit := commonUnit(remainders, top, max(leastUnit, top/mostUnits, spread*distance), spread)
		if unit == 0 || len(found) == mostTiers {
			break
		}
		found = append(found, tier{unit: unit})
	}
	below := largest[len(found)]
	for at, tier := range slices.Backward(found) {
		_, bits := math.Frexp(spread * below)
		found[at].capped = math.Ldexp(1, bits)
		below += float64(math.Round(largest[at]/tier.unit) * found[at].capped)
	}
	return found
}

// commonUnit is Euclid's algorithm from the largest value down, with remainders of up to
// unit/spread let pass. It returns a whole number, or 0 if that would be below least.
func commonUnit(values iter.Seq[float64], largest, least, spread float64) float64 {
	for unit := math.Round(largest); unit >= least; {
		misfit := 0.0
		for value := range values {
			if value > unit/spread {
				if rest := math.Abs(math.Remainder(value, unit)); rest > unit/spread {
					misfit = rest
					break
				}
			}
		}
		if misfit == 0 {
			return unit
		}
		unit = math.Round(misfit)
	}
	return 0
}

// eachCost yields the numbers that the user gave as costs, some of which may be NaN.
func (in *Instance) eachCost(yield func(float64) bool) {
	switch {
	case !yield(in.rules.SkipCost):
	case in.table != nil:
		in.table.SourceValues(yield)
	case in.IsSparse():
		in.Entries()(func(_ Triple, cost float64) bool { return yield(cost) })
	}
}

// capped returns the instance with its tiers capped.
func (in *Instance) capped(t tiers) (*Instance, error) {
	rules := in.rules
	rules.SkipCost = t.cap(rules.SkipCost)
	options := []InstanceOption{WithRules(rules)}
	if in.maximize {
		options = append(options, Maximize())
	}
	switch {
	case in.IsSparse():
		return NewSparse(in.sizes, func(yield func(Triple, float64) bool) {
			in.Entries()(func(triple Triple, cost float64) bool { return yield(triple, t.cap(cost)) })
		}, options...)
	case in.IsPairwise():
		ij, ik, jk := in.PairCosts()
		for _, row := range slices.Concat(ij, ik, jk) {
			for at, cost := range row {
				row[at] = t.cap(cost)
			}
		}
		return NewPairwise(ij, ik, jk, options...)
	case in.table != nil:
		return NewFunc(in.sizes, func(i, j, k int) float64 { return t.cap(in.Cost(i, j, k)) }, options...)
	}
	return in.With(options...)
}

// blurs reports whether the tiers are so huge that a result's tolerance hides small costs.
func (t tiers) blurs(in *Instance, r *Result) bool {
	return slices.ContainsFunc(r.solutions(), func(solution Solution) bool {
		var size, capped float64
		for _, term := range in.terms(innerTriples(solution.Triples)) {
			size, capped = size+math.Abs(term), capped+math.Abs(t.cap(term))
		}
		return r.Tolerance*size > blurredShare*capped
	})
}

// sharpen gives what is left of the budget to the instance with its tiers capped, if a
// search has ended because huge costs blur the small ones.
func (r *Result) sharpen(ctx context.Context, in *Instance, options Options, started time.Time) {
	rounded := r.Stop == cmcs.StopPrecision || r.Stop == cmcs.StopOptimal && r.Tolerance > 0
	if !rounded || !options.proves() || ctx.Err() != nil {
		return
	}
	tiers := in.tiers()
	if len(tiers) == 0 || r.Stop == cmcs.StopOptimal && !tiers.blurs(in, r) {
		return
	}
	capped, err := in.capped(tiers)
	if err != nil {
		return
	}
	last := Progress{Work: r.Work, Cost: r.Cost, Bound: r.Bound}
	defer watching(options.Watch, started, func() Progress { return last })()
	options.Budget, options.Watch = options.left(r.Work, started), nil
	again, err := solveOnce(ctx, capped, options, time.Now())
	r.Stop, r.AssignmentSolves = "", r.AssignmentSolves+again.AssignmentSolves
	addReport(&r.Report, again.Report)
	if err == nil {
		r.adopt(in, again, options.Best)
	}
	// If the budget ended it, more may find an answer that the first proof cannot tell from this one.
	cutShort := slices.Contains([]cmcs.StopReason{cmcs.StopTime, cmcs.StopWork, cmcs.StopCancelled}, r.Stop)
	if !cutShort && r.settles(options.Best) {
		r.Stop = cmcs.StopOptimal
	}
}

// adopt takes in the solutions and the proof of a capped instance.
func (r *Result) adopt(in *Instance, capped Result, best int) {
	solutions := r.solutions()
	for _, solution := range capped.solutions() {
		solutions = append(solutions, in.solution(innerTriples(solution.Triples)))
	}
	solutions = in.best(distinct(solutions), best)
	if r.Solution = solutions[0]; best > 0 {
		r.Alternatives = solutions
	}
	if capped.Optimal && (capped.Ranked || !r.Ranked) {
		r.Optimal, r.Ranked, r.Tolerance = true, capped.Ranked, capped.Tolerance
	}
	if r.Optimal {
		r.Bound = r.Cost
	}
	r.endTrace(in)
	if len(r.History) > 0 {
		last := &r.History[len(r.History)-1]
		last.Work, last.Cost, last.Bound = r.Work, r.Cost, r.Bound
	}
}
