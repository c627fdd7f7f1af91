package classroom

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
)

// ErrUndecided is a fault of the machine that concerns one submission alone, so the others can be marked.
var ErrUndecided = errors.New("left unmarked")

// A doubt is a sign that a failure is the machine's. A student's code can give
// any such sign, so it only calls for confirmation. The gravest comes last.
type doubt int

const (
	noDoubt doubt = iota
	// unusual is any end but a failed assertion, a panic, a busy loop or an error in the source.
	unusual
	shortage
	killed
)

func doubtAbout(result runner.Result, timeout time.Duration) doubt {
	switch {
	case result.Killed:
		return killed
	case result.Err != nil && result.TellsOfShortage():
		return shortage
	case result.Status == runner.NotCompiled && result.Err.Line == 0,
		result.Status == runner.TimedOut && result.CPU < timeout*9/10,
		result.Status == runner.Failed && result.ExitCode != 1 && !strings.HasPrefix(result.Err.Message, "panic: "):
		return unusual
	}
	return noDoubt
}

// markFairly runs all checks, and lets no fault of the machine cost a mark.
func (w *work) markFairly(ctx context.Context, options Options) (marks []Mark, err error) {
	marks = w.markBesideOthers(ctx, options)
	for i, check := range w.checks() {
		if marks[i].doubt != noDoubt {
			if marks[i], err = w.markAlone(ctx, check, marks[i], options); err != nil {
				return nil, err
			}
		}
	}
	return marks, nil
}

// markBesideOthers doubts the checks that a fault kept from running, and any
// failure unless the worked solution passes the same check straight afterwards.
func (w *work) markBesideOthers(ctx context.Context, options Options) []Mark {
	w.machine.RLock()
	defer w.machine.RUnlock()
	checks := w.checks()
	marks, _ := w.runChecks(ctx, checks, options) // A fault that lasts will meet markAlone too.
	for len(marks) < len(checks) {
		marks = append(marks, Mark{doubt: unusual})
	}
	for i, mark := range marks {
		if !mark.Passed && mark.doubt == noDoubt && !strings.HasPrefix(mark.Reason, notAnswered) && w.verify(ctx, checks[i:i+1], options) != nil {
			marks[i].doubt = unusual
		}
	}
	return marks
}

// markAlone runs a doubted check again, up to twice, in a fresh room and with no other
// submission to take the disk or the memory. The worked solution must pass before and after.
func (w *work) markAlone(ctx context.Context, check *part, mark Mark, options Options) (Mark, error) {
	w.machine.Lock()
	defer w.machine.Unlock()
	only := []*part{check}
	var fault error
	for runs, settled := 0, false; ; runs++ {
		if err := w.verify(ctx, only, options); err != nil {
			return Mark{}, fmt.Errorf("the machine is at fault, since it no longer passes the worked solution: %w", err)
		}
		if settled || runs == 2 {
			break
		}
		again, err := w.runChecks(ctx, only, options)
		if err != nil {
			fault = err
			continue
		}
		if again[0].Passed {
			return again[0], nil
		}
		if settled = again[0].doubt == noDoubt || again[0].Reason == mark.Reason; settled {
			fault = nil
		}
		mark = again[0]
	}
	if fault == nil {
		fault = w.excuse(ctx, mark, options)
	}
	if fault != nil {
		return Mark{}, fmt.Errorf("%w: %s: %w", ErrUndecided, check.ID, fault)
	}
	return mark, nil
}

// meansToKill matches code that could send a signal. Nothing tells a parent who sent one.
var meansToKill = regexp.MustCompile(`\b(syscall|unix|exec|unsafe)\b|\.(Kill|Signal|StartProcess|SetTraceback)\b`)

// excuse returns what the machine lacks for an answer that may need more than the worked solution does.
func (w *work) excuse(ctx context.Context, mark Mark, options Options) error {
	switch {
	case mark.doubt == killed && !slices.ContainsFunc(mark.used, func(own *studentCell) bool { return meansToKill.MatchString(own.Source) }):
		return fmt.Errorf("something outside it kills it (%q): if this machine cannot spare %d MB, lower --memory", mark.Reason, options.megabytes())
	case mark.doubt == shortage:
		return w.checkHeadroom(ctx, options)
	}
	return nil
}

// spareMegabytes is the disk space that an answer may count on.
const spareMegabytes = 32

// headroomSource takes what a check is allowed. It only reserves the memory, so as to starve no other program.
const headroomSource = `%%%%
runtime.KeepAlive(make([]byte, %d<<20))
if err := os.WriteFile("spare", make([]byte, %d<<20), 0o600); err != nil {
	panic(err)
}`

func (a *Assignment) checkHeadroom(ctx context.Context, options Options) error {
	room, err := a.openRoom(ctx, options.Module)
	if err != nil {
		return err
	}
	defer room.close()
	result, err := room.run(ctx, fmt.Sprintf(headroomSource, options.megabytes(), spareMegabytes), options.timeout())
	if err == nil && result.Err != nil {
		err = fmt.Errorf("this machine cannot give a check %d MB of disk and the %d MB of --memory: %s", spareMegabytes, options.megabytes(), result.Err.Message)
	}
	return err
}
