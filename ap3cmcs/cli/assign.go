package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/workspace"
)

// assign holds the flags of one assign command.
type assign struct {
	*app
	out    string
	verify bool
}

func newAssignCommand(shared *app) *cobra.Command {
	a := &assign{app: shared}
	command := &cobra.Command{
		Use:   "assign ASSIGNMENT...",
		Short: "Write the student copy of an assignment",
		Long: `Write student copies, without solutions, hidden checks or outputs, and print their
paths. They go into a folder that also holds the library and the lessons, ready to
hand out. It gets your edits to the files that come with ap3lab, and of your other
files only the data that an assignment names. If --out ends in .ipynb, only the
notebook is written. A copy that someone has changed is never overwritten.

` + assignmentHelp(shared),
		Example: "  ap3lab assign hw1\n  ap3lab assign mine.ipynb --verify -o week3.ipynb",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("assign needs an assignment, as in: ap3lab assign hw1")
			}
			return nil
		},
		RunE: a.run,
	}
	command.Flags().StringVarP(&a.out, "out", "o", "handout", "folder to hand out, or the path of one .ipynb file")
	command.Flags().BoolVar(&a.verify, "verify", false, "first check that the solution earns every point and a blank copy none")
	return command
}

func assignmentHelp(shared *app) string {
	help, list := "ASSIGNMENT is the path of a teacher's notebook", ""
	for _, name := range workspace.Notebooks(shared.workspace) {
		if name, ok := strings.CutPrefix(name, "assignments/"); ok {
			list += "\n  " + name
		}
	}
	if list == "" { // The command was built from a handout.
		return help + "."
	}
	return help + ", or the name of one that comes with ap3lab:" + list
}

// loadAssignment also returns the root of the module that it builds against.
func (a *app) loadAssignment(ctx context.Context, name string) (assignment *classroom.Assignment, module string, err error) {
	path, err := workspace.FindNotebook(a.workspace, ".", name)
	if err != nil {
		return nil, "", err
	}
	if module, err = workspace.Module(a.workspace, filepath.Dir(path)); err != nil {
		return nil, "", err
	}
	assignment, err = classroom.Load(ctx, path, module)
	return assignment, module, err
}

func (a *assign) run(cmd *cobra.Command, names []string) error {
	single := strings.EqualFold(filepath.Ext(a.out), ".ipynb")
	if a.out == "" || single && len(names) > 1 {
		return errors.New("--out must name a folder, or an .ipynb file for one assignment")
	}
	var assignments []*classroom.Assignment
	var modules []string
	for _, name := range names {
		assignment, module, err := a.loadAssignment(cmd.Context(), name)
		if err == nil {
			err = a.vet(cmd, assignment, module)
		}
		if err != nil {
			return err
		}
		assignments, modules = append(assignments, assignment), append(modules, module)
	}
	if single {
		return a.writeNotebook(cmd, assignments[0])
	}
	return a.writeHandout(cmd, assignments, modules)
}

// writeHandout takes the module that each assignment builds against.
func (a *assign) writeHandout(cmd *cobra.Command, assignments []*classroom.Assignment, modules []string) error {
	root, err := workspace.Root(a.workspace, modules[len(modules)-1])
	if err != nil {
		return err
	}
	handout, err := classroom.NewHandout(root, a.workspace)
	if err != nil {
		return err
	}
	for i, assignment := range assignments {
		if err := handout.Admit(cmd.Context(), assignment, modules[i]); err != nil {
			return err
		}
	}
	copies, err := handout.Write(a.out, assignments...)
	if err != nil {
		return err
	}
	for _, note := range handout.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	fmt.Fprintln(cmd.OutOrStdout(), strings.Join(copies, "\n"))
	fmt.Fprintf(cmd.ErrOrStderr(), "Give students the whole folder %s.\n", a.out)
	return nil
}

func (a *assign) vet(cmd *cobra.Command, assignment *classroom.Assignment, module string) error {
	if err := assignment.Compile(cmd.Context(), module); err != nil {
		return err
	}
	warnOf(cmd, assignment.Giveaways())
	options := classroom.Options{Module: module}
	if a.verify {
		if err := assignment.VerifySolution(cmd.Context(), options); err != nil {
			return err
		}
	}
	warnings, err := assignment.FreePoints(cmd.Context(), options)
	if a.verify && len(warnings) > 0 {
		return errors.New(strings.Join(warnings, "; "))
	}
	warnOf(cmd, warnings)
	return err
}

func warnOf(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
}

func (a *assign) writeNotebook(cmd *cobra.Command, assignment *classroom.Assignment) error {
	if err := assignment.WriteStudentCopy(a.out); err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), a.out)
	if module, err := workspace.Module(a.workspace, filepath.Dir(a.out)); err == nil && workspace.IsBuiltIn(module) {
		fmt.Fprintln(cmd.ErrOrStderr(), `It runs here with "ap3lab rerun". For Jupyter it must lie inside a handout folder, which --out DIR writes.`)
	}
	return nil
}
