package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// solveRequest holds the flags of solve.
type solveRequest struct {
	instance instanceFlags
	solving  ap3cmcs.Options
	answer   answerFlags
	budget   func() (cmcs.Budget, error)
	config   string
	quiet    bool
}

func newSolveCommand() *cobra.Command {
	var request solveRequest
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve one instance",
		Long: `Solve the instance in FILE, or on standard input if FILE is "-".

The layout is recognised from the content: tables of triples, pairs or members,
stacks of matrices, Excel workbooks, JSON, NumPy and MATLAB files, benchmark text
files, and gzip of any of them. The search stops at a proof, or when its budget
is spent. A long one shows its progress, and Ctrl-C prints the best answer so far.`,
		Example: `  ap3lab solve costs.csv
  ap3lab solve scores.npy --maximize --time 5s --json
  ap3lab solve plan.csv --capacity room=3 --best 5 -o answer.xlsx
  ap3lab solve reports.csv --dummy 0
  ap3lab solve people.csv --group arm --features age,income --standardize --chart balance.svg`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf(`solve takes one FILE, or "-" for standard input, not %d`, len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return request.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	request.budget = addBudgetFlags(cmd, time.Second, "the search")
	flags.StringVar(&request.config, "config", "tuned", "the `NAME` of a shipped configuration, or a configuration file")
	flags.Uint64Var(&request.solving.Seed, "seed", 0, "seed of the search")
	flags.IntVar(&request.solving.Threads, "threads", 0, "cores to use (default all)")
	flags.IntVar(&request.solving.Chains, "chains", 0, "independent searches (default one a thread with --time, one with --work)")
	flags.IntVar(&request.solving.Best, "best", 0, "find the `K` best distinct solutions")
	request.answer.register(cmd)
	flags.BoolVarP(&request.quiet, "quiet", "q", false, "print no notes or progress on standard error")
	request.instance.register(cmd)
	return cmd
}

func (r *solveRequest) run(cmd *cobra.Command, path string) error {
	if err := r.settle(cmd, path); err != nil {
		return err
	}
	// The heap is a few large arrays without pointers, so collecting it often is
	// nearly free, and keeps the process close to what the search needs.
	defer debug.SetGCPercent(debug.SetGCPercent(25))
	remarks := cmd.ErrOrStderr()
	if r.quiet {
		remarks = io.Discard
	}
	status := newSolveStatus(remarks, r.solving.Budget)
	instance, err := r.instance.read(cmd, path, status.note)
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // The reader's buffers.
	status.maximize, r.solving.Watch = instance.Maximizes(), status.show
	result, err := ap3cmcs.Solve(cmd.Context(), instance, r.solving)
	status.wipe()
	debug.SetGCPercent(400) // A long answer is many small strings, and the user is waiting.
	if err != nil {
		return explainFailure(cmd.Context(), instance, result, err)
	}
	for _, note := range r.notesOn(instance, result) {
		status.note(note)
	}
	status.printNotes()
	answer := ap3file.NewAnswer(instance, result)
	if dummies := r.instance.reading.Dummy; len(dummies) > 0 {
		answer = answer.WithDummy(dummies[0])
	}
	if err := r.answer.deliver(answer, cmd.OutOrStdout(), remarks); err != nil {
		return err
	}
	return r.answer.drawChart(cmd.Context(), instance, result.Triples)
}

// settle checks the flags, and fills in the options that follow from them.
func (r *solveRequest) settle(cmd *cobra.Command, path string) (err error) {
	if cmd.Flags().Changed("best") && r.solving.Best < 1 {
		return fmt.Errorf("--best must be 1 or more, not %d", r.solving.Best)
	}
	if err := r.instance.check(); err != nil {
		return err
	}
	if r.solving.Budget, err = r.budget(); err != nil {
		return err
	}
	if r.solving.Config, err = loadConfig(r.config); err != nil {
		return err
	}
	return r.answer.settle(cmd, path, r.config)
}

// explainFailure adds what the user can do about a missing assignment.
func explainFailure(ctx context.Context, instance *ap3cmcs.Instance, result ap3cmcs.Result, err error) error {
	if result.Infeasible != nil {
		err = result.Infeasible
	}
	rules := instance.Rules()
	switch notFound := errors.Is(err, ap3cmcs.ErrNotFound); {
	case notFound && ctx.Err() != nil:
		return errors.New("interrupted before a complete assignment was found")
	case !notFound && !errors.Is(err, ap3cmcs.ErrInfeasible), rules.Optional, rules.Most:
		return err
	}
	return fmt.Errorf("%w; --most matches as many as possible", err)
}

// notesOn explains a result that may not be what the user expected.
func (r *solveRequest) notesOn(instance *ap3cmcs.Instance, result ap3cmcs.Result) (notes []string) {
	if result.Stop == cmcs.StopCancelled {
		notes = append(notes, "interrupted: this is the best answer so far")
	}
	switch found := len(result.Alternatives); {
	case found < r.solving.Best && result.Ranked:
		notes = append(notes, fmt.Sprintf("--best asks for %d solutions, and there are no more than %d", r.solving.Best, found))
	case found < r.solving.Best:
		notes = append(notes, fmt.Sprintf("--best asks for %d solutions, and the search found %d", r.solving.Best, found))
	}
	switch {
	case len(result.Triples) > 0 || !result.Optimal:
	case !instance.Rules().Most:
		notes = append(notes, "no triple is better than leaving its members out; raise --skip-cost, or give --most in place of --optional")
	case r.instance.reading.Group != "":
		notes = append(notes, "no three members may go together; widen --caliper, or give fewer --exact columns")
	}
	return notes
}
