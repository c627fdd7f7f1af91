package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	minField = 2
	// significance is the p-value below which an entrant is worse than the leader.
	significance = 0.02
	minTestTasks = 4
	// maxBlocks bounds the tasks of a step, however large the budget. Short runs
	// get fewer: what they leave is better spent on long ones.
	maxBlocks, maxShortBlocks = 200, 3
	// overrun is how many times its allowance a timed step may take.
	overrun = 4
)

// A heat is a field of entrants that narrows step by step.
type heat struct {
	*search
	// field holds those still in, best first.
	field []*entrant
	// out holds the others, the last to go first.
	out []*entrant
	// course and tasks are those of the last step.
	course course
	tasks  int
	// leads is set once the field's best is also the search's best.
	leads bool
}

// A step asks for more runs of a heat's field.
type step struct {
	course
	// least is the number of tasks it wants. It settles for fewest, if only so it
	// can compare the required entrants, and takes more if all the field can have them.
	least, fewest int
	// required and most bound the field; zero is no bound.
	required, most int
	// allowance is its budget in seconds; limit is the share of the total that it may not pass.
	allowance, limit float64
}

// moreTasks is the next whole number of blocks beyond what the heat has run on c.
func (h *heat) moreTasks(c course) int {
	if c != h.course {
		return c.set.block
	}
	return (h.tasks/c.set.block + 1) * c.set.block
}

// take admits the entrants that the step can afford, runs them, and drops the
// clear losers. A step that can afford no comparison does nothing.
func (h *heat) take(ctx context.Context, s step) error {
	runs := h.clock.affordable(s.length, s.allowance)
	tasks := h.fitTasks(s, runs)
	if tasks == 0 {
		return nil
	}
	tasks = h.admit(s, tasks, runs)
	deadline := min(h.clock.total*s.limit, h.clock.used+overrun*s.allowance+1)
	h.progress.describeBatch(len(h.field), tasks, s.length)
	if err := h.evaluate(ctx, h.field, s.course, tasks, deadline); err != nil {
		return err
	}
	h.course, h.tasks = s.course, tasks
	rank(h.field, func(e *entrant) float64 { return e.score(s.course, tasks) })
	h.recordStep(h.field, s.course, tasks)
	if h.leads {
		h.leader = h.field[0]
	}
	h.dropLosers()
	h.progress.stepDone(h.steps[len(h.steps)-1])
	return nil
}

// fitTasks returns the most tasks, up to s.least, that the front of the field can
// afford, or 0 if that is too few to learn anything.
func (h *heat) fitTasks(s step, runs int) int {
	front := h.field[:min(len(h.field), max(minField, s.required))]
	tasks := s.least
	for missingRuns(s.course, tasks, front...) > runs {
		tasks--
	}
	if len(front) == 0 || tasks < s.fewest || s.course == h.course && tasks <= h.tasks {
		return 0
	}
	return tasks
}

// admit narrows the field to what runs can pay for, and returns the number of
// tasks: more than asked for if there is budget to spare.
func (h *heat) admit(s step, tasks, runs int) int {
	var in, out []*entrant
	left, full := runs, false
	for _, e := range h.field {
		cost := missingRuns(s.course, tasks, e)
		full = full || cost > left || s.most > 0 && len(in) == s.most
		if full && cost > 0 {
			out = append(out, e)
			continue
		}
		in, left = append(in, e), left-cost
	}
	for _, e := range out {
		reason := ""
		if e.last != nil {
			reason = fmt.Sprintf("came %d of %d, and only %d could go on", slices.Index(e.last.field, e)+1, len(e.last.field), len(in))
		}
		h.drop(e, reason)
	}
	h.field, h.out = in, append(out, h.out...)
	block, blocks := s.set.block, maxBlocks
	if s.length != h.RunBudget {
		blocks = maxShortBlocks
	}
	for more := (tasks/block + 1) * block; more <= blocks*block && missingRuns(s.course, more, in...) <= runs; more += block {
		tasks = more
	}
	return tasks
}

// dropLosers drops those significantly worse than the best, and those whose every
// run was a better entrant's too. Short runs only hint at long ones, so after them
// the test spares the best quarter.
func (h *heat) dropLosers() {
	safe := minField
	if h.course.length != h.RunBudget {
		safe = max(lastRungField+elites, len(h.field)/4)
	}
	var in, out []*entrant
	first := map[string]*entrant{}
	for _, e := range h.field {
		results, reason := h.resultsOf(e), ""
		switch twin := first[results]; {
		case len(e.samples[h.course]) > h.tasks && h.leads:
			// An elite with more samples than this step used is judged on all of them later.
		case twin != nil && h.tasks >= h.course.set.block:
			reason = fmt.Sprintf("same results as #%d", twin.ID)
		case len(in) >= safe:
			if p := worseThan(e, h.field[0], h.course, h.tasks); p < significance {
				reason = fmt.Sprintf("worse than #%d (p = %.2g)", h.field[0].ID, p)
			}
		}
		if reason != "" {
			h.drop(e, reason)
			out = append(out, e)
			continue
		}
		in, first[results] = append(in, e), cmp.Or(first[results], e)
	}
	h.field, h.out = in, append(out, h.out...)
}

// resultsOf is equal for entrants that reached the same costs with the same work.
func (h *heat) resultsOf(e *entrant) string {
	var results []byte
	for _, s := range e.samples[h.course][:h.tasks] {
		results = fmt.Appendln(results, s.cost, s.work)
	}
	return string(results)
}

// worseThan is the p-value of a one-sided paired t-test that e is worse than other.
func worseThan(e, other *entrant, c course, tasks int) float64 {
	if tasks < minTestTasks {
		return 1
	}
	differences := make([]float64, tasks)
	for task := range differences {
		differences[task] = c.set.gap(task, e.samples[c][task]) - c.set.gap(task, other.samples[c][task])
	}
	mean, deviation := stat.MeanStdDev(differences, nil)
	t := mean / deviation * math.Sqrt(float64(tasks))
	switch {
	case math.IsInf(t, 1):
		return 0
	case math.IsNaN(t) || math.IsInf(t, -1):
		return 1
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(tasks - 1)}.Survival(t)
}

// ranking ends a round: it lists everyone who ran, best first, and drops all but
// the elite. It is nil if the heat never ran.
func (h *heat) ranking() []*entrant {
	if h.tasks == 0 {
		return nil
	}
	ranked := slices.DeleteFunc(distinct(slices.Concat(h.field, h.out)), func(e *entrant) bool { return e.last == nil })
	for place, e := range ranked {
		if place >= elites && e.Fate != Dropped {
			h.drop(e, fmt.Sprintf("came %d in round %d, and only %d stay on", place+1, h.round, elites))
		}
	}
	return ranked
}
