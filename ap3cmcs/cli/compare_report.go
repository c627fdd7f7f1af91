package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// reportFlags choose how a comparison is printed.
type reportFlags struct {
	json, csv bool
	table     string
	target    float64
}

const tableNames = "summary, groups, tests, runs, curves or targets"

func (f *reportFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	flags.BoolVar(&f.csv, "csv", false, "print a table as CSV: the runs, unless --table names another")
	flags.StringVar(&f.table, "table", "", "print only this table: "+tableNames)
	flags.Float64Var(&f.target, "target", 0, "the error, in percent, that --table targets waits for")
}

func (f *reportFlags) tables() map[string]func(*study.Results) study.Table {
	return map[string]func(*study.Results) study.Table{
		"summary": func(r *study.Results) study.Table { return r.Summary() },
		"groups":  func(r *study.Results) study.Table { return r.ByGroup() },
		"tests":   func(r *study.Results) study.Table { return r.PairedTests() },
		"runs":    (*study.Results).RunTable,
		"curves":  func(r *study.Results) study.Table { return r.ErrorCurves() },
		"targets": func(r *study.Results) study.Table { return r.TimeToTarget(f.target) },
	}
}

func (f *reportFlags) validate() error {
	switch {
	case f.json && (f.csv || f.table != ""):
		return errors.New("--json goes with neither --csv nor --table")
	case f.table != "" && f.tables()[f.table] == nil:
		return fmt.Errorf("unknown table %q; use %s", f.table, tableNames)
	case math.IsNaN(f.target):
		return errors.New("--target must be a number")
	case f.target != 0 && f.table != "targets":
		return errors.New("--target applies only to --table targets")
	}
	return nil
}

func (f *reportFlags) print(cmd *cobra.Command, results *study.Results) error {
	out := cmd.OutOrStdout()
	if f.json {
		return json.NewEncoder(out).Encode(comparisonOf(results))
	}
	if !f.csv && f.table == "" {
		_, err := fmt.Fprintln(out, fullReport(results))
		return err
	}
	table := f.tables()[cmp.Or(f.table, "runs")](results)
	return printTable(cmd, table, notesOn(results, table), f.csv)
}

func fullReport(results *study.Results) string {
	var parts []string
	if len(results.Runs) > 0 {
		instances := fmt.Sprint(len(results.Cases), " instances")
		if len(results.Cases) == 1 {
			instances = "one instance"
		}
		heading := fmt.Sprintf("%d runs of %v on %s (%s)", len(results.Runs), results.Budget, instances, results.Hardware())
		parts = append(parts, heading, texttable.String(results.Summary()))
		if len(results.Cases.First(1)) > 1 {
			parts = append(parts, texttable.Legend{Plain: !results.InPercent()}.Heading("Mean error")+", by family and size\n"+texttable.String(results.ByGroup()))
		}
		if len(results.Configs) > 1 {
			parts = append(parts, "Paired tests: a winner is named when the interval, corrected for all pairs, leaves out zero\n"+texttable.String(results.PairedTests()))
		}
	}
	if notes := notesOn(results, results.PairedTests()); len(notes) > 0 {
		parts = append(parts, strings.Join(notes, "\n"))
	}
	return strings.Join(parts, "\n\n")
}

func (f *reportFlags) printPlan(out io.Writer, plan study.Plan) error {
	if f.json {
		return json.NewEncoder(out).Encode(struct {
			Runs      int     `json:"runs"`
			CoreHours float64 `json:"core_hours"`
		}{plan.Runs(), plan.CoreHours()})
	}
	_, err := fmt.Fprintf(out, "%d runs, %.4g core-hours (%d configurations x %d instances x %d seeds x %v)\n",
		plan.Runs(), plan.CoreHours(), len(plan.Configs), len(plan.Cases), plan.Seeds, plan.Budget)
	return err
}
