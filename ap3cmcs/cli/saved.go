package cli

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/shellword"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/datasets"
)

// outputFlags say only how results are shown, and not what is run.
var outputFlags = []string{"quiet", "json", "csv", "table", "target", "chart"}

func onlyReportFlags(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Name != "load" && !slices.Contains(outputFlags, flag.Name) {
			err = fmt.Errorf("--load runs nothing, so --%s does not apply", flag.Name)
		}
	})
	return err
}

// loadOrRecorded reads a file or, if there is none, what the project recorded under that name.
func loadOrRecorded[R any](name string, load, recorded func(string) (R, error)) (R, error) {
	results, err := load(name)
	if errors.Is(err, os.ErrNotExist) {
		if _, err := datasets.Study(name); err != nil {
			return results, fmt.Errorf("%s: no such file; the recorded studies are paper and tuned for compare, and strategies for replicate", name)
		}
		return recorded(name)
	}
	return results, err
}

func interruption(options study.Options) error {
	if options.NoStore {
		return errors.New("interrupted")
	}
	return errors.New("interrupted: run the command again, without --fresh, to resume")
}

// notesOn returns the notes of the results, and those that their tables add.
func notesOn(results interface{ Caption() string }, tables ...study.Table) []string {
	legend := texttable.Legend{Notes: results.Caption()}
	for _, table := range tables {
		legend = legend.With(texttable.Lines(texttable.Caption(table))...)
	}
	return texttable.Lines(legend.Notes)
}

// printTable keeps the notes off standard output, which a program may be reading.
// Only an interruption is marked there too.
func printTable(cmd *cobra.Command, table study.Table, notes []string, csv bool) error {
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	if csv {
		return study.WriteCSV(cmd.OutOrStdout(), table)
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), strings.TrimSuffix(texttable.String(table)+"\n"+interrupted.Note(texttable.Caption(table)), "\n"))
	return err
}

var plainWord = regexp.MustCompile(`^[\w./=,+:-]+$`)

// commandLine returns a command that repeats the study, without the flags that
// say only where its output goes.
func commandLine(cmd *cobra.Command, args []string) string {
	words := slices.Clone(args)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Name == "store" || flag.Name == "save" || slices.Contains(outputFlags, flag.Name) {
			return
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = shellword.Quote(word)
		}
	}
	return cmd.CommandPath() + " " + strings.Join(words, " ")
}
