package classroom

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/inbox"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

// The limits on one check where Options gives none.
const (
	DefaultTimeout   = 30 * time.Second
	DefaultMegabytes = 2048
)

// Options say how checks run.
type Options struct {
	// Module is the root of the module that they build against.
	Module string
	// Timeout and Megabytes limit each check's program.
	Timeout   time.Duration
	Megabytes int
	// ShowHidden puts the source and output of hidden checks into the feedback.
	ShowHidden bool
}

func (o Options) timeout() time.Duration { return cmp.Or(o.Timeout, DefaultTimeout) }

// setupTimeout limits what is not a check, such as the teacher's shell commands.
func (o Options) setupTimeout() time.Duration { return max(o.Timeout, DefaultTimeout) }

func (o Options) megabytes() int { return cmp.Or(o.Megabytes, DefaultMegabytes) }

// Report is one student's marks.
type Report struct {
	Student string
	// Marks has an entry for each check, in the assignment's order.
	Marks []Mark
	// Notes say what was odd about the submission.
	Notes []string
	// Skipped lists the student's files that were not marked.
	Skipped []inbox.Skip

	work *work
	// fileName names the feedback page.
	fileName string
}

// Mark is the result of one check. It earns all of its points or none.
type Mark struct {
	ID     string
	Points float64
	Passed bool
	// Reason tells the student why the check failed.
	Reason string

	// source and outputs are what the student may see.
	source  string
	outputs []notebook.Output
	// used holds the student's cells that the check's program drew on.
	used []*studentCell
	// maySignal is set if the program was killed, and the student's code could have done that.
	maySignal bool
	signs
}

// notRun is the Reason where there is no notebook, which a note explains.
const notRun = "not run"

func (m Mark) earned() float64 {
	if m.Passed {
		return m.Points
	}
	return 0
}

// Score returns the points earned by the checks, and the most that they give.
func (r *Report) Score() (earned, possible float64) {
	for _, mark := range r.Marks {
		earned, possible = earned+mark.earned(), possible+mark.Points
	}
	return earned, possible
}

// Grade marks a submission. Whatever is wrong with it is in the report: an error
// is a fault of the machine, such as ErrUndecided, or the end of ctx.
func (a *Assignment) Grade(ctx context.Context, submission *inbox.Submission, options Options) (report *Report, err error) {
	choice := submission.Choose()
	if choice.Unreadable != nil {
		return nil, fmt.Errorf("%w: %w", ErrUndecided, choice.Unreadable)
	}
	if choice.Book == nil {
		report = &Report{work: &work{Assignment: a}, Notes: []string{clip("Nothing could be marked: " + choice.Fault.Error() + ".")}}
		for _, check := range a.checks() {
			report.Marks = append(report.Marks, Mark{ID: check.ID, Points: check.points(), Reason: notRun})
		}
	} else {
		report = &Report{work: a.readWork(choice.Book)}
		if report.Marks, err = report.work.markFairly(ctx, options); err != nil {
			return nil, err
		}
		report.Notes = report.work.notes
	}
	report.Student, report.fileName, report.Skipped = submission.Student, submission.FileName, choice.Skipped
	for _, note := range choice.Notes {
		report.Notes = append(report.Notes, clip(note))
	}
	return report, nil
}

// VerifySolution reports a check that the teacher's own answers fail.
func (a *Assignment) VerifySolution(ctx context.Context, options Options) error {
	return a.verify(ctx, a.checks(), options)
}

func (a *Assignment) verify(ctx context.Context, checks []*part, options Options) error {
	options.ShowHidden = true
	marks, err := a.readWork(a.book).runChecks(ctx, checks, options)
	for _, mark := range marks {
		if !mark.Passed {
			return fmt.Errorf("%s%s: the worked solution fails %s: %s", a.Name, extension, a.part(mark.ID).label, mark.Reason)
		}
	}
	return err
}

// blankTimeout is short, since a placeholder such as a step of zero can make a check loop for ever.
const blankTimeout = 3 * time.Second

// FreePoints returns a warning for each check that gives points to an untouched student copy.
func (a *Assignment) FreePoints(ctx context.Context, options Options) (warnings []string, err error) {
	blank, err := a.StudentCopy()
	if err != nil {
		return nil, err
	}
	w, brief, briefer := a.readWork(blank), options, options
	brief.Timeout = min(options.timeout(), blankTimeout)
	briefer.Timeout = brief.Timeout / 3
	marks, err := w.runChecks(ctx, slices.DeleteFunc(a.checks(), func(p *part) bool { return p.points() == 0 }), brief)
	for _, mark := range marks {
		// A check that is slow with the worked solution too gets its full time.
		if only := []*part{a.part(mark.ID)}; mark.timedOut && a.verify(ctx, only, briefer) != nil {
			again, err := w.runChecks(ctx, only, options)
			if err != nil {
				return warnings, err
			}
			mark = again[0]
		}
		if mark.Passed {
			warnings = append(warnings, fmt.Sprintf("%s%s: a blank copy passes %s, and gets %s for nothing",
				a.Name, extension, a.part(mark.ID).label, formatPoints(mark.Points)))
		}
	}
	return warnings, err
}

// runChecks runs some of the checks in a room of their own. After a fault it returns the marks so far.
func (w *work) runChecks(ctx context.Context, checks []*part, options Options) (marks []Mark, err error) {
	room, err := w.openRoom(ctx, options.Module)
	if err != nil {
		return nil, err
	}
	defer room.close()
	for _, p := range w.parts {
		if len(marks) == len(checks) {
			break
		}
		if err := room.obey(ctx, p, options.setupTimeout()); err != nil {
			return marks, err
		}
		if slices.Contains(checks, p) {
			mark, err := w.runCheck(ctx, room, p, options)
			if err != nil {
				return marks, err
			}
			marks = append(marks, mark)
		}
	}
	return marks, nil
}
