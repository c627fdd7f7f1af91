package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
	"github.com/ap3lab/ap3lab/ap3cmcs/plot"
	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// experimentReport chooses how an experiment is printed.
type experimentReport struct {
	json, csv    bool
	table, chart string
}

const experimentTableNames = "summary, tests, families, searches or budgets"

var experimentTables = map[string]func(*replicate.Results) study.Table{
	"summary":  func(r *replicate.Results) study.Table { return r.Summary() },
	"tests":    func(r *replicate.Results) study.Table { return r.Tests() },
	"families": func(r *replicate.Results) study.Table { return r.TestsByFamily() },
	"searches": func(r *replicate.Results) study.Table { return searchTable{r} },
	"budgets":  func(r *replicate.Results) study.Table { return r.ByBudget() },
}

func (f *experimentReport) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	flags.BoolVar(&f.csv, "csv", false, "print a table as CSV: the searches, unless --table names another")
	flags.StringVar(&f.table, "table", "", "print only this table: "+experimentTableNames)
	flags.StringVar(&f.chart, "chart", "", "also draw a dot for each search into this `FILE`, such as searches.svg")
}

func (f *experimentReport) validate() error {
	switch {
	case f.json && (f.csv || f.table != ""):
		return errors.New("--json goes with neither --csv nor --table")
	case f.table != "" && experimentTables[f.table] == nil:
		return fmt.Errorf("unknown table %q; use %s", f.table, experimentTableNames)
	case f.chart != "" && !strings.EqualFold(filepath.Ext(f.chart), ".svg"):
		return fmt.Errorf("--chart writes SVG, so its name must end in .svg, unlike %s", f.chart)
	}
	return nil
}

func (f *experimentReport) print(cmd *cobra.Command, results *replicate.Results) (err error) {
	switch out := cmd.OutOrStdout(); {
	case f.json:
		err = json.NewEncoder(out).Encode(experimentOf(results))
	case f.table == "families" && len(results.TestsByFamily()) == 0 && !results.Interrupted:
		return errors.New("no comparison has test instances of several families: see --table tests")
	case f.csv || f.table != "":
		table := experimentTables[cmp.Or(f.table, "searches")](results)
		err = printTable(cmd, table, notesOn(results, table), f.csv)
	default:
		_, err = fmt.Fprintln(out, fullExperiment(results))
	}
	if err != nil || f.chart == "" {
		return err
	}
	return plot.Searches(results).SaveSVG(cmd.Context(), f.chart)
}

func fullExperiment(results *replicate.Results) string {
	var parts []string
	if len(results.Searches) > 0 {
		heading := fmt.Sprintf("%d searches of %v, for runs of %v (%s)", len(results.Searches), results.Budget, results.RunBudget, results.Hardware)
		parts = append(parts, heading, texttable.String(results.Summary()))
	}
	if tests := results.Tests(); len(tests) > 0 {
		parts = append(parts, "A winner is named when the interval, corrected for all rows, leaves out zero. Wins count searches.\n"+texttable.String(tests))
	}
	if notes := notesOn(results, results.Tests()); len(notes) > 0 {
		parts = append(parts, strings.Join(notes, "\n"))
	}
	return strings.Join(parts, "\n\n")
}

func (f *experimentReport) printPlan(out io.Writer, plan replicate.Plan) error {
	searches := len(plan.Arms) * plan.Searches
	if f.json {
		return json.NewEncoder(out).Encode(struct {
			Searches  int     `json:"search_count"`
			CoreHours float64 `json:"core_hours"`
		}{searches, plan.CoreHours()})
	}
	_, err := fmt.Fprintf(out, "%d searches (%d for each arm, of %v) and their tests: %.3g core-hours\n", searches, plan.Searches, plan.Budget, plan.CoreHours())
	return err
}

// searchTable has a row for each search.
type searchTable struct{ *replicate.Results }

func (searchTable) Header() []string {
	return []string{"Arm", "Trained on", "Seed", "Mean error", "Components"}
}

func (t searchTable) Rows() [][]string { return t.rows(texttable.Rounded) }

func (t searchTable) CSVRecords() [][]string {
	return append([][]string{{"arm", "training", "seed", "mean_error", "components"}}, t.rows(texttable.Precise)...)
}

func (t searchTable) rows(number func(float64) string) [][]string {
	return listOf(t.Searches, func(s replicate.Search) []string {
		chains := listOf(s.Config.Phases, func(chain cmcs.Chain) string { return strings.Join(chain.Components, " ") })
		return []string{s.Arm, s.Training, strconv.FormatUint(s.Seed, 10), number(s.Error), strings.Join(chains, ", then ")}
	})
}
