package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/datasets"
)

// workValue is a flag's amount of work, written as 200000000 or 2e8.
type workValue int64

func (w *workValue) String() string { return strconv.FormatInt(int64(*w), 10) }

func (w *workValue) Type() string { return "N" }

func (w *workValue) Set(text string) error {
	amount, err := strconv.ParseFloat(text, 64)
	if err != nil || !(amount >= 1 && amount <= 1<<62) || amount != math.Floor(amount) {
		return errors.New("work is a positive whole number, such as 200000000 or 2e8")
	}
	*w = workValue(amount)
	return nil
}

// addBudgetFlags adds --time and --work. The function it returns gives the
// budget once the flags are parsed. what is, say, "each run".
func addBudgetFlags(cmd *cobra.Command, fallback time.Duration, what string) func() (cmcs.Budget, error) {
	var work workValue
	limit := cmd.Flags().Duration("time", fallback, "wall time for "+what+", such as 100ms or 10m")
	cmd.Flags().Var(&work, "work", "work for "+what+" instead of time, for a repeatable result; 1e9 is about a second")
	return func() (cmcs.Budget, error) {
		switch {
		case work > 0 && cmd.Flags().Changed("time"):
			return cmcs.Budget{}, errors.New("give --time or --work, not both")
		case work > 0:
			return cmcs.Work(int64(work)), nil
		case *limit <= 0:
			return cmcs.Budget{}, fmt.Errorf("--time must be positive, not %v", *limit)
		}
		return cmcs.Time(*limit), nil
	}
}

// loadConfig returns a shipped configuration by name, or reads one from a file.
func loadConfig(nameOrPath string) (cmcs.Config, error) {
	if slices.Contains(datasets.ConfigNames(), nameOrPath) {
		return datasets.Config(nameOrPath)
	}
	file, err := os.Open(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return cmcs.Config{}, fmt.Errorf("configuration %q is neither a file nor one of %s", nameOrPath, strings.Join(datasets.ConfigNames(), ", "))
	}
	if err != nil {
		return cmcs.Config{}, err
	}
	defer func() { _ = file.Close() }()
	config, err := cmcs.ReadConfig(file)
	if err != nil {
		return config, fmt.Errorf("%s: %w", nameOrPath, err)
	}
	if config.Name == "" {
		config.Name = strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath))
	}
	return config, nil
}
