package classroom

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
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
	// starved is a timeout for much of which the program did not have the processor.
	starved
	shortage
	killed
)

func doubtAbout(result runner.Result, timeout time.Duration) doubt {
	switch {
	case result.Killed:
		return killed
	case result.Err != nil && result.TellsOfShortage():
		return shortage
	case result.Status == runner.TimedOut && result.CPU < mostOf(timeout):
		return starved
	case result.Status == runner.NotCompiled && result.Err.Line == 0,
		result.Status == runner.Failed && result.ExitCode != 1 && !strings.HasPrefix(result.Err.Message, "panic: "):
		return unusual
	}
	return noDoubt
}

func mostOf(limit time.Duration) time.Duration { return limit * 9 / 10 }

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
		marks = append(marks, Mark{signs: signs{doubt: unusual}})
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
		again, err := w.runAgain(ctx, check, mark, options)
		if err != nil {
			fault = err
			continue
		}
		if again.Passed {
			return again, nil
		}
		if settled = again.doubt == noDoubt || again.Reason == mark.Reason; settled {
			fault = nil
		}
		mark = again
	}
	if fault == nil {
		fault = w.excuse(ctx, mark, options)
	}
	if fault != nil {
		return Mark{}, fmt.Errorf("%w: %s: %w", ErrUndecided, check.ID, fault)
	}
	return mark, nil
}

// runAgain gives a starved check the time that other programs take from it.
func (w *work) runAgain(ctx context.Context, check *part, earlier Mark, options Options) (Mark, error) {
	limit := options.timeout()
	if earlier.doubt == starved {
		spin, err := w.probe(ctx, spinSource, options)
		if err != nil {
			return Mark{}, err
		}
		options.Timeout = fairLimit(limit, earlier.cpu, spin.CPU.Seconds())
	}
	marks, err := w.runChecks(ctx, []*part{check}, options)
	if err != nil {
		return Mark{}, err
	}
	mark := marks[0]
	if mark.doubt == starved && options.timeout() > limit {
		if mark.cpu < mostOf(limit) {
			return Mark{}, fmt.Errorf("this machine is too busy to give it the %v of --timeout: grade again when it is quieter", limit)
		}
		mark.doubt = noDoubt
	}
	return mark, nil
}

// spinSource is busy for a second, so its processor time is the share of a core that a check can get.
const spinSource = "%%\nfor start := time.Now(); time.Since(start) < time.Second; {\n}"

// fairLimit returns how long a check takes to get limit of processor time, with a margin, at
// a share of a core. A check that used far less than that share was asleep, and gets no longer.
func fairLimit(limit, used time.Duration, share float64) time.Duration {
	const idleShare, margin, maxFactor = 0.9, 1.5, 10
	if share >= idleShare || used.Seconds() < limit.Seconds()*share/2 {
		return limit
	}
	return time.Duration(math.Ceil(limit.Seconds()*min(margin/share, maxFactor))) * time.Second
}

// meansToKill matches the functions with which a program can have itself killed.
var meansToKill = regexp.MustCompile(`^((syscall|unix)\.(Kill|Tgkill|\w*Syscall\d*|Setrlimit)|os\.(Find|Start)Process|exec\.Command(Context)?|debug\.SetTraceback)$`)

// maySignal reports whether the student's part of a program names one. Nothing tells a parent who sent a signal.
func (w *work) maySignal(program *splice.Program) bool {
	files := token.NewFileSet()
	file, _ := parser.ParseFile(files, "", "package main;"+program.Source, parser.SkipObjectResolution)
	for node := range ast.Preorder(file) {
		selector, ok := node.(*ast.SelectorExpr)
		if ok && meansToKill.MatchString(types.ExprString(selector)) && w.byNumber[program.Origin(files.Position(node.Pos()).Line).Cell] != nil {
			return true
		}
	}
	return false
}

// excuse returns what the machine lacks for an answer that may need more than the worked solution does.
func (w *work) excuse(ctx context.Context, mark Mark, options Options) error {
	switch {
	case mark.doubt == killed && !mark.maySignal:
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
	result, err := a.probe(ctx, fmt.Sprintf(headroomSource, options.megabytes(), spareMegabytes), options)
	if err == nil && result.Err != nil {
		err = fmt.Errorf("this machine cannot give a check %d MB of disk and the %d MB of --memory: %s", spareMegabytes, options.megabytes(), result.Err.Message)
	}
	return err
}

// probe runs a program that tries the machine, in a room of its own.
func (a *Assignment) probe(ctx context.Context, source string, options Options) (runner.Result, error) {
	room, err := a.openRoom(ctx, options.Module)
	if err != nil {
		return runner.Result{}, err
	}
	defer room.close()
	return room.run(ctx, source, options.setupTimeout())
}
