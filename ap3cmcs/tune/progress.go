package tune

import (
	"fmt"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

const shownLeaders, shownDrops = 3, 3

// A reporter turns the progress of each batch into that of the whole search. The
// search changes it only between batches.
type reporter struct {
	// sink may be nil.
	sink  study.Progress
	total float64
	// used and expected are the clock at the start of the batch, and its predicted cost.
	used, expected float64
	// shown never falls, though a prediction may have been too high.
	shown float64
	// status, batch and lastStep make up the note.
	status, batch, lastStep string
}

// Update takes the progress of the running batch.
func (r *reporter) Update(done, total float64, _ string) {
	if r.sink == nil {
		return
	}
	r.shown = min(max(r.shown, r.used+r.expected*done/max(total, 1)), r.total)
	r.sink.Update(r.shown, r.total, r.status+r.batch+r.lastStep)
}

func (r *reporter) describeBatch(candidates, tasks int, length cmcs.Budget) {
	r.batch = fmt.Sprintf(": %d candidates, %d runs of %s each", candidates, tasks, formatBudget(length))
}

func (r *reporter) startBatch(used, expected float64) {
	r.used, r.expected = used, expected
	r.Update(0, 1, "")
}

// stepDone shows who leads, and the best of those that the step dropped.
func (r *reporter) stepDone(step *stepRecord) {
	if r.sink == nil {
		return
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\nAfter %s%s:", r.status, r.batch)
	drops := 0
	for place, e := range step.field {
		verdict := describe(e.Config)
		if step.dropped[e] {
			drops++
			verdict = "dropped: " + e.Reason
		}
		if place < shownLeaders || step.dropped[e] && drops <= shownDrops {
			fmt.Fprintf(&text, "\n  %6s %9s%%  %s", fmt.Sprint("#", e.ID), formatScore(e.score(step.course, step.tasks)), verdict)
		}
	}
	if drops > shownDrops {
		fmt.Fprintf(&text, "\n  and %d more dropped", drops-shownDrops)
	}
	r.lastStep = text.String()
	r.startBatch(step.seconds, 0)
}

func (r *reporter) finish(used float64, result *Result) {
	switch {
	case r.sink == nil:
	case result.Interrupted:
		r.sink.Update(min(used, r.total), r.total, fmt.Sprintf("interrupted: #%d leads", result.Winner))
	default:
		r.sink.Update(r.total, r.total, fmt.Sprintf("#%d won, after %d runs", result.Winner, result.Runs))
	}
}
