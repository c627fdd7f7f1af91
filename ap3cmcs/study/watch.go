package study

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/study/internal/slurm"
)

const (
	// The receipts cost one listing, and are read less often the longer the wait.
	minLook, maxLook = 100 * time.Millisecond, 10 * time.Second
	// collectInterval spares the file server: collecting opens many files.
	collectInterval = time.Second
	// The pause before a question to the controller grows by a step each time.
	queryStep, maxQueryPause = 10 * time.Second, time.Minute
	// cacheLife is how long NFS may hide what another machine wrote: a little more
	// than the default acdirmax and acregmax of nfs(5).
	cacheLife = 65 * time.Second
	// outage is how long the controller may fail to answer.
	outage = 5 * time.Minute
	// longWait is when a job that has not started is worth a line: some never will.
	longWait = time.Minute
	// releaseWait is how long a person who has held a task has to release it.
	releaseWait = time.Minute
)

// A watch follows one job to its end. It learns of that from the tasks' receipts,
// and needs the controller only for tasks that wait or die.
type watch struct {
	runner *Runner
	job    *slurm.Job
	// share holds the index of the Slurm task that makes each run.
	share    map[*task]int
	receipts map[int]receipt

	status slurm.Status
	// note is for the progress display.
	note                     string
	started, asked, answered time.Time
	pause                    time.Duration
	over, explained          bool
	// held is when a held task was first seen, and zero while there is none.
	held time.Time
}

func newWatch(r *Runner, job *slurm.Job, shares [][]*task) *watch {
	now := time.Now()
	w := &watch{runner: r, job: job, share: map[*task]int{}, note: "Slurm: submitted", started: now, asked: now, answered: now, pause: queryStep}
	for i, share := range shares[:job.Queued()] {
		for _, t := range share {
			w.share[t] = i
		}
	}
	return w
}

// await returns the tasks that are unfinished when the job has ended and the
// store has had time to show its runs.
func (w *watch) await(ctx context.Context, b *batch, tasks []*task) ([]*task, error) {
	var ended, collected time.Time
	for {
		if err := sleep(ctx, min(max(minLook, time.Since(w.started)/10), maxLook)); err != nil {
			return tasks, err
		}
		if ended.IsZero() && w.questionDue() {
			if err := w.ask(ctx); err != nil {
				return tasks, err
			}
		}
		w.receipts = readReceipts(w.job.Dir)
		if ended.IsZero() && (w.over || w.silent() == 0) {
			ended, w.note = time.Now(), "Slurm: ended, waiting for the store to show the runs"
		} else if time.Since(collected) < collectInterval {
			continue
		}
		tasks, collected = w.runner.collectAnew(ctx, b, tasks), time.Now()
		if !ended.IsZero() && (time.Since(ended) > cacheLife || !w.expectsAny(tasks)) {
			return tasks, ctx.Err()
		}
		b.report(w.note+"; ", true)
	}
}

// questionDue reports whether the pause is over, or a person's time to release a task has just run out.
func (w *watch) questionDue() bool {
	release := w.held.Add(releaseWait)
	return time.Since(w.asked) >= w.pause || w.status.Withheld && w.asked.Before(release) && !time.Now().Before(release)
}

// ask fails when the controller has been silent, or a person has held a task, for too long.
func (w *watch) ask(ctx context.Context) error {
	status, err := w.job.Query(ctx)
	w.asked, w.pause = time.Now(), min(w.pause+queryStep, maxQueryPause)
	if err != nil {
		if w.note = err.Error(); ctx.Err() != nil || time.Since(w.answered) > outage {
			return err
		}
		return nil
	}
	w.status, w.over, w.answered, w.note = status, status.Over(), w.asked, "Slurm: "+status.String()
	if err := w.noteHold(); err != nil {
		return err
	}
	if status.Running == 0 && status.Pending > 0 && time.Since(w.started) >= longWait && !w.explained {
		w.explained = true
		w.runner.log(fmt.Sprintf("Slurm job %s is waiting in the queue (%s).", w.job.Name, status.Reason))
	}
	return nil
}

// noteHold reports a held task. One that Slurm has held after a fault counts as failed, and
// is submitted again. That would defy a person who has held one, so then the study fails.
func (w *watch) noteHold() error {
	if w.status.Held == "" {
		w.held = time.Time{}
		return nil
	}
	if w.held.IsZero() {
		w.held = time.Now()
		w.runner.log(fmt.Sprintf("Slurm job %s has a task that is held: %s.", w.job.Name, w.status.Held))
	}
	if !w.status.Withheld {
		return nil
	}
	if w.over && time.Since(w.held) >= releaseWait {
		return fmt.Errorf("a Slurm task was held and not released, so its job is cancelled: %s; the same command resumes", w.status.Held)
	}
	w.over, w.note = false, "Slurm: held, "+w.status.Held
	return nil
}

// silent counts the Slurm tasks that have left no receipt.
func (w *watch) silent() int { return w.job.Queued() - len(w.receipts) }

// submitted reports whether the run was part of the job.
func (w *watch) submitted(t *task) bool {
	_, found := w.share[t]
	return found
}

// expectsAny reports whether a missing run may be finished but hidden by a network
// file system's cache: it is unless its Slurm task is known to have failed.
func (w *watch) expectsAny(missing []*task) bool {
	if !slices.ContainsFunc(missing, w.submitted) {
		return false
	}
	// The controller also counts the tasks that failed and left a receipt.
	died := len(w.status.Failures)
	for _, receipt := range w.receipts {
		if receipt == failedReceipt {
			died--
		}
	}
	unexplained := w.silent() > max(died, len(w.job.Kills()))
	return slices.ContainsFunc(missing, func(t *task) bool {
		receipt, signed := w.receipts[w.share[t]]
		return w.submitted(t) && (receipt == doneReceipt || !signed && unexplained)
	})
}

func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-time.After(duration):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
