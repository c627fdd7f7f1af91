package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

// instanceFlags turn a user's file into an instance, for solve and compare.
type instanceFlags struct {
	set      *pflag.FlagSet
	reading  ap3file.Options
	caliper  float64
	rules    ap3cmcs.Rules
	capacity []string
}

func (f *instanceFlags) register(cmd *cobra.Command) {
	flags, reading := pflag.NewFlagSet("", pflag.ContinueOnError), &f.reading
	f.set, flags.SortFlags = flags, false
	flags.BoolVar(&reading.Maximize, "maximize", false, "treat the costs as scores, and find the largest total")
	flags.BoolVar(&f.rules.Optional, "optional", false, "nobody has to be matched")
	flags.Float64Var(&f.rules.SkipCost, "skip-cost", 0, "the cost `X` of leaving one member out")
	flags.BoolVar(&f.rules.Most, "most", false, "as many triples as possible, and among those the cheapest")
	flags.StringArrayVar(&reading.Dummy, "dummy", nil, "a `LABEL` that means nobody, such as 0 or \"\"; implies --optional")
	flags.StringSliceVar(&f.capacity, "capacity", nil, "`GROUP=N`: each member of the group may be used N times; may be repeated")

	flags.StringVar(&reading.Group, "group", "", "rows are members, and this `COLUMN` has their group")
	flags.StringSliceVar(&reading.Features, "features", nil, "the members' `COLUMNS` of numbers; a triple costs its three distances")
	flags.StringVar(&reading.ID, "id", "", "the `COLUMN` that names the members (default one called id or name, or the row's number)")
	flags.BoolVar(&reading.Standardize, "standardize", false, "divide each feature by its standard deviation")
	flags.Float64Var(&f.caliper, "caliper", 0, "forbid two members further apart than `D`; implies --most")
	flags.StringSliceVar(&reading.Exact, "exact", nil, "forbid two members who differ in this `COLUMN`; implies --most; may be repeated")

	flags.StringVar((*string)(&reading.Format), "format", "", "the file's `LAYOUT`, where it fits several: "+strings.Trim(fmt.Sprint(ap3file.Formats()), "[]"))
	flags.IntVar(&reading.Problem, "problem", 0, "position `N`, from 1, of the instance in a file of many")
	flags.StringVar(&reading.Sheet, "sheet", "", "the one `SHEET` of a workbook to read, by name or position from 1")
	flags.StringSliceVar(&reading.Labels, "labels", nil, "a table's label `COLUMNS`, by name or position from 1")
	flags.StringVar(&reading.Cost, "cost", "", "a table's cost `COLUMN`, by name or position from 1; or an array's name")
	flags.StringVar(&reading.Header, "header", "", "whether a table's first row names its columns: `yes|no`")
	flags.StringSliceVar(&reading.Totals, "totals", nil, "whether what may be a table's total is left out: `yes|no`; or the labels to leave out")
	flags.StringVar(&reading.Delimiter, "delimiter", "", "the `MARK` between cells: comma, semicolon, tab, space or a character")
	flags.StringVar(&reading.Decimal, "decimal", "", "the decimal mark: `point|comma`")
	flags.StringVar(&reading.Encoding, "encoding", "", "the `NAME` of the text's encoding, such as windows-1251")
	flags.StringSliceVar(&reading.Forbidden, "forbidden", nil, "more `VALUES` that mean not allowed, such as x,9999")
	cmd.Flags().AddFlagSet(flags)
}

func (f *instanceFlags) names() (names []string) {
	f.set.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

// check refuses flags that contradict each other or would do nothing. The reader
// checks its own options.
func (f *instanceFlags) check() error {
	leavesOut := f.rules.Optional || f.rules.Most || slices.ContainsFunc([]string{"dummy", "caliper", "exact"}, f.set.Changed)
	switch {
	case f.rules.Optional && f.rules.Most:
		return errors.New("give --optional (only the triples that pay) or --most (as many as possible), not both")
	case f.set.Changed("skip-cost") && !leavesOut:
		return errors.New("--skip-cost needs --optional or --most: without them it is settled how many are left out")
	case math.IsNaN(f.rules.SkipCost) || math.IsInf(f.rules.SkipCost, 0):
		return fmt.Errorf("--skip-cost must be a finite number, not %v; --most leaves out as few as possible", f.rules.SkipCost)
	case f.reading.Maximize && f.reading.Group != "":
		return errors.New("--maximize does not go with --group: members are matched to be near each other")
	case !(f.caliper >= 0):
		return fmt.Errorf("--caliper is a distance, so it cannot be %v", f.caliper)
	}
	for _, text := range f.capacity {
		if _, _, err := parseCapacity(text); err != nil {
			return err
		}
	}
	return nil
}

func parseCapacity(text string) (group string, uses int, err error) {
	at := strings.LastIndex(text, "=")
	uses, err = strconv.Atoi(strings.TrimSpace(text[at+1:]))
	if at < 1 || err != nil || uses < 1 {
		return "", 0, fmt.Errorf("--capacity takes GROUP=N with a whole N of 1 or more, as in room=3, not %q", text)
	}
	return strings.TrimSpace(text[:at]), uses, nil
}

// read gives up on an interrupt, even while it waits for standard input.
func (f *instanceFlags) read(cmd *cobra.Command, path string, note func(string)) (*ap3cmcs.Instance, error) {
	options := f.reading
	options.Note = note
	if f.set.Changed("caliper") {
		options.Caliper = &f.caliper
	}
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
	if instance, err = f.withRules(instance); err != nil && path != "-" {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return instance, err
}

// withRules adds the flags to the rules that dummies, a caliper or strata imply.
func (f *instanceFlags) withRules(instance *ap3cmcs.Instance) (*ap3cmcs.Instance, error) {
	rules := instance.Rules()
	if f.rules.Optional || f.rules.Most {
		rules.Optional, rules.Most = f.rules.Optional, f.rules.Most
	}
	rules.Optional, rules.SkipCost = rules.Optional || len(f.reading.Dummy) > 0, f.rules.SkipCost
	for _, text := range f.capacity {
		group, uses, err := parseCapacity(text)
		if err != nil {
			return nil, err
		}
		dim, err := groupNamed(instance, group)
		if err != nil {
			return nil, fmt.Errorf("--capacity: %w", err)
		}
		if rules.Capacity[dim] != 0 && rules.Capacity[dim] != uses {
			return nil, fmt.Errorf("--capacity gives %q both %d and %d", group, rules.Capacity[dim], uses)
		}
		rules.Capacity[dim] = uses
	}
	if rules == instance.Rules() {
		return instance, nil
	}
	return instance.With(ap3cmcs.WithRules(rules))
}

// groupNamed takes a position from 1 too, unless groups are named by numbers.
func groupNamed(instance *ap3cmcs.Instance, name string) (dim int, err error) {
	names := []string{instance.GroupName(0), instance.GroupName(1), instance.GroupName(2)}
	isNumber := func(text string) bool {
		_, err := strconv.Atoi(text)
		return err == nil
	}
	if dim = slices.Index(names, name); dim >= 0 && slices.Contains(names[dim+1:], name) {
		return 0, fmt.Errorf("two groups are called %q: give a position, 1, 2 or 3", name)
	}
	if dim < 0 {
		dim = slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
	}
	if dim < 0 && !slices.ContainsFunc(names, isNumber) {
		dim = slices.Index([]string{"1", "2", "3"}, name)
	}
	if dim < 0 {
		return 0, fmt.Errorf("there is no group %q; the groups are %q, %q and %q", name, names[0], names[1], names[2])
	}
	return dim, nil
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
