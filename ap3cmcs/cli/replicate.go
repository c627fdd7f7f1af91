package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
)

// replicateCommand holds the flags of replicate.
type replicateCommand struct {
	plan       experimentFlags
	report     experimentReport
	run        runFlags
	dryRun     bool
	save, load string
}

func newReplicateCommand() *cobra.Command {
	var c replicateCommand
	cmd := &cobra.Command{
		Use:   "replicate",
		Short: "Repeat the configuration search for each strategy, and compare the strategies",
		Long: `Replicate repeats the configuration search for each arm of an experiment, tests
every winner on the test set, and compares the arms. Searches as well as instances
are the sample. Every run is stored, so the same command resumes.`,
		Example: `  ap3lab replicate --arms A3,C3 --sizes 40
  ap3lab replicate --arms A3,C3,C3-scratch --training mix,random --searches 12 --save mine.json.gz
  ap3lab replicate --load strategies`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return c.execute(cmd) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	c.plan.register(cmd)
	flags.BoolVar(&c.dryRun, "dry-run", false, "print the number of searches and core-hours, and run nothing")
	flags.StringVar(&c.save, "save", "", "also write the results to this `FILE`, such as mine.json.gz")
	flags.StringVar(&c.load, "load", "", "report on a saved `FILE`, or on the recorded experiment \"strategies\", instead of running one")
	c.report.register(cmd)
	c.run.register(cmd)
	return cmd
}

func (c *replicateCommand) execute(cmd *cobra.Command) error {
	if err := c.report.validate(); err != nil {
		return err
	}
	if c.load != "" {
		return c.reportSaved(cmd)
	}
	plan, err := c.plan.plan(cmd)
	if err != nil {
		return err
	}
	options, err := c.run.options(cmd)
	if err != nil {
		return err
	}
	if c.dryRun {
		return c.report.printPlan(cmd.OutOrStdout(), plan)
	}
	if err := cmp.Or(checkDestination(c.save), checkDestination(c.report.chart)); err != nil {
		return err
	}
	bar := c.run.progress(cmd, "replicate")
	options.Progress, options.Log = bar, bar.above(options.Log)
	results, err := replicate.Run(cmd.Context(), plan, options)
	bar.close()
	if err != nil {
		return err
	}
	results.Command = commandLine(cmd, nil)
	if results.Interrupted {
		err = interruption(options)
		// A file of an earlier, whole experiment is worth more than this part of one.
		if unwritten := slices.DeleteFunc([]string{c.save, c.report.chart}, func(path string) bool { return path == "" }); len(unwritten) > 0 {
			err = fmt.Errorf("%w; not written: %s", err, strings.Join(unwritten, ", "))
		}
		c.report.chart = ""
	} else if c.save != "" {
		err = results.Save(c.save)
	}
	// The results may have taken hours, so they are printed whatever else fails.
	return cmp.Or(c.report.print(cmd, results), err)
}

func (c *replicateCommand) reportSaved(cmd *cobra.Command) error {
	if err := onlyReportFlags(cmd); err != nil {
		return err
	}
	results, err := loadOrRecorded(c.load, replicate.Load, replicate.Recorded)
	if err != nil {
		return err
	}
	return c.report.print(cmd, results)
}
