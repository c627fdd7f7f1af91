package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/params"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/workspace"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
)

// rerun holds the flags of one rerun command.
type rerun struct {
	*app
	settings       []string
	out            string
	small, inPlace bool
	timeout        time.Duration
}

// rerunJob is one notebook, ready to run.
type rerunJob struct {
	name, source string
	book         *notebook.Notebook
	// original is the source file as it was read.
	original []byte
}

func newRerunCommand(shared *app) *cobra.Command {
	r := &rerun{app: shared}
	command := &cobra.Command{
		Use:   "rerun [NOTEBOOK...]",
		Short: "Execute notebooks and export them as HTML",
		Long: `Execute notebooks, the tour if none is named, and write NAME.ipynb and NAME.html.
It needs Go, but neither Jupyter nor GoNB. The path of each page is printed.

` + strings.Join(append([]string{"NOTEBOOK is a path, or the name or number of a notebook that comes with ap3lab."}, workspace.Notebooks(shared.workspace)...), "\n  "),
		Example: "  ap3lab rerun\n  ap3lab rerun 01 --set split=0.6\n  ap3lab rerun mine.ipynb --out results",
		RunE: func(cmd *cobra.Command, names []string) error {
			jobs, err := r.plan(names)
			if err != nil {
				return err
			}
			noteOverridden(cmd.ErrOrStderr(), r.settings)
			return r.runJobs(cmd, jobs)
		},
	}
	flags := command.Flags()
	flags.StringArrayVar(&r.settings, "set", nil, "override a value in the parameters cell, as `name=value` (repeatable)")
	flags.StringVar(&r.out, "out", "out", "folder to write to")
	flags.BoolVar(&r.small, "small", false, "use the notebook's small-scale parameters, for a quick check")
	flags.BoolVar(&r.inPlace, "in-place", false, "after a successful run, store the outputs in the notebook itself")
	flags.DurationVar(&r.timeout, "cell-timeout", 0, "fail a cell that runs longer than this (default: no limit)")
	return command
}

// plan finds every fault that it can before anything runs.
func (r *rerun) plan(names []string) ([]*rerunJob, error) {
	if r.inPlace && (r.small || len(r.settings) > 0) {
		return nil, errors.New("--in-place would make --set or --small permanent: edit the parameters cell instead")
	}
	if r.timeout < 0 {
		return nil, errors.New("--cell-timeout must not be negative")
	}
	r.out = cmp.Or(r.out, ".")
	find := workspace.FindNotebook
	if len(names) == 0 {
		names, find = []string{workspace.Tour}, workspace.Shipped
	}
	var jobs []*rerunJob
	for _, name := range names {
		source, err := find(r.workspace, ".", name)
		if err != nil {
			return nil, err
		}
		job, err := r.load(source)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", filepath.Base(source), err)
		}
		if slices.ContainsFunc(jobs, func(other *rerunJob) bool { return strings.EqualFold(other.name, job.name) }) {
			return nil, fmt.Errorf("two notebooks would write %s: run them with different --out folders", r.outPath(job, ".html"))
		}
		jobs = append(jobs, job)
	}
	if err := applySettings(jobs, r.settings); err != nil {
		return nil, err
	}
	return jobs, os.MkdirAll(r.out, 0o777)
}

func (r *rerun) outPath(job *rerunJob, extension string) string {
	return filepath.Join(r.out, job.name+extension)
}

func (r *rerun) load(source string) (*rerunJob, error) {
	job := &rerunJob{name: strings.TrimSuffix(filepath.Base(source), ".ipynb"), source: source}
	var err error
	if job.original, err = os.ReadFile(source); err != nil {
		return nil, err
	}
	if job.book, err = notebook.Parse(job.original); err != nil {
		return nil, err
	}
	if err := runner.Check(job.book); err != nil {
		return nil, err
	}
	if r.inPlace && workspace.IsBuiltIn(source) {
		return nil, errors.New(`--in-place needs a copy of your own: make one with "ap3lab init DIR"`)
	}
	if !r.inPlace && atomicfile.Same(source, r.outPath(job, ".ipynb")) {
		return nil, errors.New("the output would replace the notebook: choose another --out, or use --in-place")
	}
	if r.small {
		values, _ := job.book.Small() // Parse has checked it.
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if err := params.Set(job.book, name, values[name]); err != nil {
				return nil, fmt.Errorf("--small: %w", err)
			}
		}
	}
	return job, nil
}

// applySettings sets each value in the notebooks that have it. One must.
func applySettings(jobs []*rerunJob, settings []string) error {
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return fmt.Errorf("--set %q: write it as name=value", setting)
		}
		var known []string
		for _, job := range jobs {
			names, err := params.Names(job.book)
			if err == nil && slices.Contains(names, name) {
				err = params.Set(job.book, name, value)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", filepath.Base(job.source), err)
			}
			known = append(known, slices.DeleteFunc(names, func(n string) bool { return slices.Contains(known, n) })...)
		}
		if !slices.Contains(known, name) {
			return params.Unknown(name, known)
		}
	}
	return nil
}

// noteOverridden names each value that a later --set replaces.
func noteOverridden(out io.Writer, settings []string) {
	last := map[string]string{}
	for _, setting := range settings {
		name, _, _ := strings.Cut(setting, "=")
		last[name] = setting
	}
	for _, setting := range settings {
		if name, _, _ := strings.Cut(setting, "="); setting != last[name] {
			fmt.Fprintf(out, "note: --set %s is overridden by the later --set %s\n", setting, last[name])
		}
	}
}
