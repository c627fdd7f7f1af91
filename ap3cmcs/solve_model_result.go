package ap3cmcs

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// modelTolerance is the relative gap within which a solution of rounded costs counts as optimal.
const modelTolerance = 1e-9

// conclude puts a stage in the user's terms. The first chain has absorbed the others.
func (s *modelSolve) conclude(chains []*modelChain) error {
	in, found, earlier := s.instance, chains[0].search, s.result
	m, best := found.Model, found.Best
	report := earlier.Report
	report.Stop = ""
	for _, chain := range chains {
		addReport(&report, chain.report)
	}
	report.Elapsed = time.Since(s.started)
	s.result = Result{Report: report, AssignmentSolves: earlier.AssignmentSolves + found.Reassignments}
	r := &s.result
	if found.Proof.Infeasible {
		return in.infeasible(found)
	}
	bound := found.Proof.Cost(best.Complete)
	if r.Bound = earlier.Bound; m.Trusts(bound) {
		r.Bound = in.tighter(m.UserBound(bound), earlier.Bound)
	}
	if best.Score().Short > 0 {
		return ErrNotFound
	}
	if in.rules.Most {
		r.MaxTriples = min(found.Proof.Most, cmp.Or(earlier.MaxTriples, m.Count))
	}
	r.Alternatives = s.alternatives(found, earlier)
	r.Ranked = s.options.Best > 1 && (earlier.Ranked || s.outrank(r.Alternatives, found, modelTolerance))
	if r.Solution = r.Alternatives[0]; s.options.Best == 0 {
		r.Alternatives = nil
	}
	switch counted := !in.rules.Most || best.Complete >= r.MaxTriples; {
	case found.Optimal() && m.Trusts(bound) && m.Whole && r.Cost == m.User(best.Cost()):
		r.Optimal = true
	case counted && math.Abs(r.Cost-r.Bound) <= modelTolerance*in.size(r.Triples) && (!m.Whole || found.Optimal()):
		r.Optimal, r.Tolerance = true, modelTolerance
	case earlier.Optimal && earlier.Cost == r.Cost:
		r.Optimal, r.Tolerance = true, earlier.Tolerance
	}
	// The tolerance speaks for the ranking too.
	if r.Ranked && (!r.Optimal || !m.Whole || !s.outrank(r.Alternatives, found, 0)) {
		r.Optimal, r.Tolerance = true, modelTolerance
	}
	if r.Optimal {
		r.Bound = r.Cost
	}
	if found.Done() || r.Ranked {
		if r.Stop = cmcs.StopOptimal; !r.settles(s.options.Best) {
			r.Stop = cmcs.StopPrecision
		}
	}
	if in.rules.Most && in.complete(earlier.Triples) != best.Complete {
		r.Trace = nil
	}
	s.extendTrace(chains)
	last := s.progress()
	if last.Work, last.Cost, last.Bound = r.Work, r.Cost, r.Bound; s.options.Budget.Time > 0 {
		last.Elapsed = r.Elapsed
	}
	r.History = slices.Concat(earlier.History, chains[0].history, []Progress{last})
	return nil
}

// extendTrace merges the chains' traces. Under Most, it leaves out solutions with fewer triples than the last.
func (s *modelSolve) extendTrace(chains []*modelChain) {
	r, best := &s.result, chains[0].search.Best
	var found []cmcs.Improvement
	for _, chain := range chains {
		for _, step := range chain.trace {
			if !s.instance.rules.Most || step.complete == best.Complete {
				found = append(found, step.Improvement)
			}
		}
	}
	sortImprovements(found, s.options.Budget)
	for _, step := range found {
		if len(r.Trace) == 0 || s.instance.better(r.Trace[len(r.Trace)-1].Cost, step.Cost) != r.Trace[len(r.Trace)-1].Cost {
			r.Trace = append(r.Trace, step)
		}
	}
	r.endTrace(s.instance)
}

// complete counts the triples of three real members.
func (*Instance) complete(triples []Triple) (count int) {
	for _, triple := range triples {
		if !slices.Contains(triple[:], Nobody) {
			count++
		}
	}
	return count
}
