package cli

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/workspace"
)

// addVersionFlag does without cobra's own, for which every command would have to hash the source.
func addVersionFlag(root *cobra.Command, shared *app) {
	asked := root.Flags().Bool("version", false, "print the version")
	root.RunE = func(cmd *cobra.Command, _ []string) error {
		if !*asked {
			return cmd.Help()
		}
		files, err := workspace.Contents(shared.workspace)
		if err != nil {
			return err
		}
		var version string
		if build, ok := debug.ReadBuildInfo(); ok {
			version = build.Main.Version
		}
		// "go run" records no version, so only the digest tells two such builds apart.
		fmt.Fprintf(cmd.OutOrStdout(), "ap3lab version %s, source %s, %s %s/%s\n",
			cmp.Or(version, "(devel)"), files.Digest(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		return nil
	}
}
