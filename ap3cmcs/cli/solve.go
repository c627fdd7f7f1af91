package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
)

// solveRequest holds the flags of solve.
type solveRequest struct {
	reading   ap3file.Options
	solving   ap3cmcs.Options
	budget    func() (cmcs.Budget, error)
	config    string
	output    string
	json, csv bool
	quiet     bool
}

func newSolveCommand() *cobra.Command {
	var request solveRequest
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve one instance",
		Long: `Solve the instance in FILE, or on standard input if FILE is "-".

The layout is recognised from the content: benchmark text files, CSV or TSV
tables of triples or pairs, NumPy arrays, and gzip of any of them. Ctrl-C prints
the best answer so far.`,
		Example: `  ap3lab solve costs.csv
  ap3lab solve scores.npy --maximize --time 5s --json
  ap3lab solve plan.csv --labels team,day,room --cost price -o answer.csv`,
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
	flags.BoolVar(&request.reading.Maximize, "maximize", false, "treat the costs as scores, and find the largest total")
	flags.BoolVar(&request.json, "json", false, "print the answer as JSON")
	flags.BoolVar(&request.csv, "csv", false, "print the triples as CSV")
	flags.StringVarP(&request.output, "output", "o", "", "write the answer to `FILE`; .json and .csv choose the form")
	flags.BoolVarP(&request.quiet, "quiet", "q", false, "print no notes on standard error")
	addReadingFlags(cmd, &request.reading)
	return cmd
}

func addReadingFlags(cmd *cobra.Command, options *ap3file.Options) {
	flags := cmd.Flags()
	flags.StringVar((*string)(&options.Format), "format", "", "the file's `LAYOUT`, where it fits several: "+strings.Trim(fmt.Sprint(ap3file.Formats()), "[]"))
	flags.IntVar(&options.Problem, "problem", 0, "position `N`, from 1, of the instance in a file of many")
	flags.StringSliceVar(&options.Labels, "labels", nil, "a table's label `COLUMNS`, by name or position from 1")
	flags.StringVar(&options.Cost, "cost", "", "a table's cost `COLUMN`, by name or position from 1")
	flags.StringVar(&options.Header, "header", "", "whether a table's first row names its columns: `yes|no`")
	flags.StringVar(&options.Delimiter, "delimiter", "", "the `MARK` between cells: comma, semicolon, tab, space or a character")
	flags.StringVar(&options.Decimal, "decimal", "", "the decimal mark: `point|comma`")
	flags.StringVar(&options.Encoding, "encoding", "", "the `NAME` of the text's encoding, such as windows-1251")
	flags.StringSliceVar(&options.Forbidden, "forbidden", nil, "more `VALUES` that mean not allowed, such as x,9999")
}

func (r *solveRequest) run(cmd *cobra.Command, path string) (err error) {
	if err := r.check(path); err != nil {
		return err
	}
	if r.solving.Budget, err = r.budget(); err != nil {
		return err
	}
	if r.solving.Config, err = loadConfig(r.config); err != nil {
		return err
	}
	// The heap is a few large arrays without pointers, so collecting it often is
	// nearly free, and keeps the process close to what the search needs.
	defer debug.SetGCPercent(debug.SetGCPercent(25))
	// Notes wait for success, so that a failure is one line.
	var notes []string
	r.reading.Note = func(note string) { notes = append(notes, note) }
	instance, err := readInstance(cmd, path, r.reading)
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // The reader's buffers.
	result, err := ap3cmcs.Solve(cmd.Context(), instance, r.solving)
	switch {
	case errors.Is(err, ap3cmcs.ErrInfeasible), errors.Is(err, ap3cmcs.ErrNotFound):
		return fmt.Errorf("%w (%v)", err, instance)
	case err != nil:
		return err
	case result.Stop == cmcs.StopCancelled:
		notes = append(notes, "interrupted: this is the best answer so far")
	}
	remarks := cmd.ErrOrStderr()
	if r.quiet {
		remarks = io.Discard
	}
	for _, note := range notes {
		fmt.Fprintln(remarks, "note:", note)
	}
	return r.deliver(ap3file.NewAnswer(instance, result), cmd.OutOrStdout(), remarks)
}

// check refuses what would otherwise fail only after the search, or lose the input.
func (r *solveRequest) check(path string) error {
	if r.json && r.csv {
		return errors.New("give --json or --csv, not both")
	}
	if r.output == "" || r.output == "-" {
		r.output = ""
		return nil
	}
	if extension := strings.ToLower(filepath.Ext(r.output)); !r.json && !r.csv {
		r.json, r.csv = extension == ".json", extension == ".csv"
	}
	if atomicfile.Same(path, r.output) {
		return fmt.Errorf("the answer would overwrite the instance %s: choose another --output", path)
	}
	return checkDestination(r.output)
}

// readInstance gives up on an interrupt, even while it waits for standard input.
func readInstance(cmd *cobra.Command, path string, options ap3file.Options) (*ap3cmcs.Instance, error) {
	var instance *ap3cmcs.Instance
	err := untilInterrupted(cmd.Context(), "reading the instance", func() (err error) {
		if path != "-" {
			instance, err = ap3file.ReadFile(path, options)
		} else if instance, err = ap3file.Read(cmd.InOrStdin(), options); err != nil {
			err = fmt.Errorf("standard input: %w", err)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return instance, nil
}

// untilInterrupted abandons a task that cannot be cancelled; the process is about to end.
func untilInterrupted(ctx context.Context, what string, task func() error) error {
	done := make(chan error, 1)
	go func() { done <- task() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return errors.New("interrupted while " + what)
	}
}

func (r *solveRequest) deliver(answer ap3file.Answer, stdout, remarks io.Writer) error {
	write := answer.WriteTable
	if r.json {
		write = answer.WriteJSON
	} else if r.csv {
		write = answer.WriteCSV
	}
	if r.output == "" {
		if r.csv {
			fmt.Fprint(remarks, answer.Summary())
		}
		return write(stdout)
	}
	if err := atomicfile.Write(r.output, write); err != nil {
		_ = write(stdout) // The search is not lost with the file.
		return err
	}
	fmt.Fprint(remarks, answer.Summary())
	return nil
}
