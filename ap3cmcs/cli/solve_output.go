package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/cellio/echarts"
	"github.com/ap3lab/ap3lab/ap3cmcs/plot"
)

// answerTables has the flag that each table of an answer needs, if any.
var answerTables = map[string]string{"triples": "", "summary": "", "left-over": "", "alternatives": "best", "members": "group", "balance": "group"}

const answerTableNames = "triples, summary, left-over, alternatives, members or balance"

// answerFlags choose the form of solve's answer, and where it goes.
type answerFlags struct {
	json, csv, xlsx    bool
	table, path, chart string
}

func (f *answerFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print the answer as JSON")
	flags.BoolVar(&f.csv, "csv", false, "print a table as CSV: the triples, or with --best the alternatives")
	flags.StringVar(&f.table, "table", "", "print only the table of this `NAME`: "+answerTableNames)
	flags.StringVarP(&f.path, "output", "o", "", "write the answer to `FILE`; .json, .csv and .xlsx choose the form")
	flags.StringVar(&f.chart, "chart", "", "with --group, draw the balance before and after matching in `FILE.svg`")
}

// settle chooses the form, and refuses what would otherwise fail only after the
// search, or lose an input.
func (f *answerFlags) settle(cmd *cobra.Command, instancePath, configPath string) error {
	if f.path == "-" {
		f.path = ""
	}
	if extension := strings.ToLower(filepath.Ext(f.path)); !f.json && !f.csv {
		f.json, f.csv, f.xlsx = extension == ".json", extension == ".csv", extension == ".xlsx"
	}
	switch needed, known := answerTables[f.table]; {
	case f.json && f.csv:
		return errors.New("give --json or --csv, not both")
	case f.table == "":
	case !known:
		return fmt.Errorf("unknown --table %q; use %s", f.table, answerTableNames)
	case f.json || f.xlsx:
		return errors.New("--table is for text and CSV: JSON and a workbook hold the whole answer")
	case needed != "" && !cmd.Flags().Changed(needed):
		return fmt.Errorf("--table %s needs --%s", f.table, needed)
	}
	if f.csv && f.table == "" {
		if f.table = "triples"; cmd.Flags().Changed("best") {
			f.table = "alternatives"
		}
	}
	for _, output := range [][2]string{{"output", f.path}, {"chart", f.chart}} {
		for _, input := range [][2]string{{"instance", instancePath}, {"configuration", configPath}} {
			if atomicfile.Same(input[1], output[1]) {
				return fmt.Errorf("the answer would overwrite the %s %s: choose another --%s", input[0], input[1], output[0])
			}
		}
		if err := checkDestination(output[1]); err != nil {
			return err
		}
	}
	return f.checkChart(cmd)
}

func (f *answerFlags) checkChart(cmd *cobra.Command) error {
	switch {
	case f.chart == "":
		return nil
	case !cmd.Flags().Changed("group"):
		return errors.New("--chart draws the balance of features, so it needs --group and --features")
	case !strings.EqualFold(filepath.Ext(f.chart), ".svg"):
		return fmt.Errorf("--chart writes SVG, so its name must end in .svg, unlike %s", f.chart)
	case filepath.Clean(f.chart) == filepath.Clean(f.path) || atomicfile.Same(f.chart, f.path):
		return errors.New("--chart and --output name the same file")
	}
	if _, err := echarts.Load(cmd.Context()); err != nil {
		return fmt.Errorf("--chart needs ECharts (%w): %s", err, echarts.Remedy)
	}
	return nil
}

// deliver sends the summary to remarks if standard output does not get it.
func (f *answerFlags) deliver(answer ap3file.Answer, stdout, remarks io.Writer) error {
	write, err := f.writer(answer)
	if err != nil {
		return err
	}
	if f.path == "" {
		if err = write(stdout); err == nil && f.table != "" && f.table != "summary" {
			fmt.Fprint(remarks, answer.Summary())
		}
		return err
	}
	if err := atomicfile.Write(f.path, write); err != nil {
		if f.xlsx {
			write = answer.WriteTable
		}
		_ = write(stdout) // The search is not lost with the file.
		return err
	}
	fmt.Fprint(remarks, answer.Summary())
	return nil
}

func (f *answerFlags) writer(answer ap3file.Answer) (func(io.Writer) error, error) {
	switch {
	case f.json:
		return answer.WriteJSON, nil
	case f.xlsx:
		return answer.WriteXLSX, nil
	case f.table == "":
		return answer.WriteTable, nil
	}
	table, err := answer.Table(f.table)
	if err != nil {
		return nil, err
	}
	if f.csv {
		return table.WriteCSV, nil
	}
	return func(w io.Writer) error {
		_, err := fmt.Fprint(w, table)
		return err
	}, nil
}

// drawChart draws after an interrupt too, as the answer is written then. The chart says so.
func (f *answerFlags) drawChart(ctx context.Context, instance *ap3cmcs.Instance, triples []ap3cmcs.Triple) error {
	if f.chart == "" {
		return nil
	}
	return plot.Balance(instance.Balance(triples)).SaveSVG(ctx, f.chart)
}
