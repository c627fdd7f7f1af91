package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

func newStoreCommand() *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:   "store",
		Short: "Show where runs are stored, and how many",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			info, err := study.InspectStore(dir)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), info)
			}
			return err
		},
	}
	cmd.PersistentFlags().StringVar(&dir, "store", "", storeUsage)
	cmd.AddCommand(&cobra.Command{
		Use:   "clear",
		Short: "Delete the stored runs, and nothing else in the folder",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			info, err := study.InspectStore(dir)
			if err != nil {
				return err
			}
			if err := study.ClearStore(dir); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Deleted %d runs from %s\n", info.Runs, info.Dir)
			return err
		},
	})
	return cmd
}
