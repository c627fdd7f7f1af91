package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/inbox"
)

// grade holds the flags of one grade command.
type grade struct {
	*app
	out     string
	workers int
	options classroom.Options
}

func newGradeCommand(shared *app) *cobra.Command {
	g := &grade{app: shared}
	command := &cobra.Command{
		Use:   "grade ASSIGNMENT FOLDER|ZIP",
		Short: "Mark a folder or a zip of submissions",
		Long: `Mark submissions with the teacher's own checks. Write grades.csv, whose path is
printed, and feedback/STUDENT.html for each student. Earlier ones that differ are
kept, as grades.earlier-N.csv and in feedback.earlier-N.

GRADING RUNS THE STUDENTS' CODE, with your rights and no sandbox. Use a container,
a virtual machine or an account that holds nothing of value.

FOLDER or ZIP is a download from Moodle, Canvas or Blackboard as it comes, or holds a
notebook, a folder or a zip for each student. One notebook will do as well.

` + assignmentHelp(shared),
		Example: "  ap3lab grade hw1 submissions\n  ap3lab grade mine.ipynb download.zip --out week3 --show-hidden",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("grade takes an assignment and a folder or zip, as in: ap3lab grade hw1 submissions")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return g.run(cmd, args[0], args[1]) },
	}
	flags := command.Flags()
	flags.StringVarP(&g.out, "out", "o", "grades", "folder to write to")
	flags.DurationVar(&g.options.Timeout, "timeout", classroom.DefaultTimeout, "fail a check that runs longer; compiling does not count")
	flags.IntVar(&g.options.Megabytes, "memory", classroom.DefaultMegabytes, "fail a check that takes more than this many `MB`")
	flags.IntVar(&g.workers, "workers", 0, "submissions to mark at once (default: one for each core)")
	flags.BoolVar(&g.options.ShowHidden, "show-hidden", false, "put the source and output of failed hidden checks into the feedback")
	return command
}

func (g *grade) run(cmd *cobra.Command, name, download string) error {
	if g.options.Timeout <= 0 || g.options.Megabytes <= 0 || g.workers < 0 {
		return errors.New("--timeout, --memory and --workers must be positive")
	}
	assignment, module, err := g.loadAssignment(cmd.Context(), name)
	if err != nil {
		return err
	}
	g.options.Module = module
	class, err := assignment.FindSubmissions(download, filepath.Clean(g.out))
	if err != nil {
		return err
	}
	// A broken check, toolchain or limit must not cost the whole class its marks.
	if err := assignment.VerifySolution(cmd.Context(), g.options); err != nil {
		return fmt.Errorf("nothing was marked: %w", err)
	}
	warnings, err := assignment.FreePoints(cmd.Context(), g.options)
	if err != nil {
		return fmt.Errorf("nothing was marked: %w", err)
	}
	warnOf(cmd, warnings)
	if err := os.MkdirAll(filepath.Join(g.out, "feedback"), 0o777); err != nil {
		return err
	}
	if err := checkDestination(filepath.Join(g.out, "grades.new.csv")); err != nil {
		return fmt.Errorf("nothing was marked, since no file can be written in %s: %w", g.out, err)
	}
	reports, failure := g.markAll(cmd, assignment, class.Submissions)
	if len(reports) == 0 {
		return fmt.Errorf("nothing was marked: %w", failure)
	}
	listSkipped(cmd, class, reports)
	write := assignment.WriteResults
	if failure != nil {
		write = assignment.WritePartialResults
	}
	written, err := write(g.out, reports)
	for _, note := range written.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	if err != nil {
		return errors.Join(failure, err)
	}
	if failure != nil {
		return fmt.Errorf("%s holds %d of %d students, and the rest are not marked: %w", written.Gradebook, len(reports), len(class.Submissions), failure)
	}
	fmt.Fprintln(cmd.OutOrStdout(), written.Gradebook)
	return nil
}

func listSkipped(cmd *cobra.Command, class *inbox.Class, reports []*classroom.Report) {
	skipped := slices.Clone(class.Skipped)
	for _, report := range reports {
		skipped = append(skipped, report.Skipped...)
	}
	for _, skip := range skipped {
		reason := skip.Reason
		if strings.ContainsFunc(reason, unicode.IsControl) { // It may name a student's file.
			reason = strconv.Quote(reason)
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "skipped %q: %s\n", skip.Path, reason)
	}
}

// markAll returns, in order, the reports that it could finish, and why any are missing.
// A fault of the machine stops it, unless the fault concerns one submission alone.
func (g *grade) markAll(cmd *cobra.Command, assignment *classroom.Assignment, submissions []*inbox.Submission) ([]*classroom.Report, error) {
	group, ctx := errgroup.WithContext(cmd.Context())
	group.SetLimit(cmp.Or(g.workers, runtime.GOMAXPROCS(0)))
	reports := make([]*classroom.Report, len(submissions))
	var undecided error
	var printing sync.Mutex
	for i, submission := range submissions {
		group.Go(func() (err error) {
			if err = ctx.Err(); err == nil {
				reports[i], err = assignment.Grade(ctx, submission, g.options)
			}
			printing.Lock()
			defer printing.Unlock()
			switch {
			case err == nil:
				fmt.Fprintf(cmd.ErrOrStderr(), "%q: %s\n", submission.Student, reports[i].Summary())
			case ctx.Err() != nil:
				return errors.New("interrupted")
			case errors.Is(err, classroom.ErrUndecided):
				undecided = fmt.Errorf("%q: %w", submission.Student, err)
				fmt.Fprintln(cmd.ErrOrStderr(), undecided)
			default:
				return fmt.Errorf("stopped at %q: %w", submission.Student, err)
			}
			return nil
		})
	}
	err := group.Wait()
	return slices.DeleteFunc(reports, func(r *classroom.Report) bool { return r == nil }), cmp.Or(err, undecided)
}
