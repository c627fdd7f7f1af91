package study

import (
	"fmt"
	"time"
)

const reportInterval = 100 * time.Millisecond

// A batch gathers the outcomes of one call of [Runner.Run], on that call's goroutine.
type batch struct {
	outcomes     []Outcome
	done, stored int
	progress     Progress
	reported     time.Time
}

func (b *batch) finish(t *task, outcome Outcome) {
	for _, slot := range t.slots {
		b.outcomes[slot] = outcome
	}
	b.done += len(t.slots)
	if outcome.Stored {
		b.stored += len(t.slots)
	}
}

func (b *batch) report(prefix string, always bool) {
	if b.progress == nil || !always && time.Since(b.reported) < reportInterval {
		return
	}
	note := fmt.Sprintf("%d of %d runs", b.done, len(b.outcomes))
	if b.stored > 0 {
		note += fmt.Sprintf(", %d from the store", b.stored)
	}
	b.progress.Update(float64(b.done), float64(len(b.outcomes)), prefix+note)
	b.reported = time.Now()
}
