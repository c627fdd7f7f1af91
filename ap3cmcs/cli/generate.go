package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

func newGenerateCommand() *cobra.Command {
	var (
		spec           ap3cmcs.Spec
		output, format string
	)
	families := strings.ReplaceAll(strings.Trim(fmt.Sprint(ap3cmcs.Families()), "[]"), " ", "|")
	cmd := &cobra.Command{
		Use:   "generate " + families + " --size N",
		Short: "Write an instance of a family",
		Long: `Write an instance of a family. The same size and seed always give the same costs.

The output's name chooses the layout: .csv and .tsv a table, .npy a NumPy array,
.bin 32-bit integers, anything else text; a further .gz compresses it. In text
and tables, clique and geometric costs stay three pairwise matrices.`,
		Example: `  ap3lab generate clique --size 40 --seed 1 -o clique.txt
  ap3lab generate sqrt --size 70 | ap3lab solve -`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("generate takes one family: %s", families)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("size") {
				return errors.New("give the size of each group with --size")
			}
			spec.Family = ap3cmcs.Family(args[0])
			instance, err := spec.Generate()
			if err != nil {
				return err
			}
			if output == "" || output == "-" {
				return ap3file.Write(cmd.OutOrStdout(), instance, ap3file.Format(format))
			}
			return ap3file.WriteFileAs(output, instance, ap3file.Format(format))
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&spec.Size, "size", 0, "the number `N` of indices in each group")
	flags.Uint64Var(&spec.Seed, "seed", 1, "seed of the costs")
	flags.StringVarP(&output, "output", "o", "", "the `FILE` to write (default standard output)")
	flags.StringVar(&format, "format", "", "the `LAYOUT`, whatever the name: box, pairwise, triples, pairs, npy or binary")
	return cmd
}
