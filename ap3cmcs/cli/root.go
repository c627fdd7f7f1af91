// Package cli implements the ap3lab command. Its flags are the supported
// interface; programs should call the other packages.
package cli

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// app is what every command shares.
type app struct {
	// workspace holds the module's own source and notebooks.
	workspace fs.FS
}

// Main runs the command line of this process and returns its exit code.
// workspace holds the module's source and notebooks, for rerun and init.
func Main(workspace fs.FS) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal asks for the best so far; a second one ends the process.
	context.AfterFunc(ctx, stop)
	return execute(ctx, &app{workspace: workspace}, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

func execute(ctx context.Context, shared *app, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:                "ap3lab",
		Short:              "Conditional Markov Chain Search for the three-index assignment problem",
		SilenceUsage:       true,
		SilenceErrors:      true,
		DisableSuggestions: true,
	}
	addVersionFlag(root, shared)
	root.AddCommand(
		newRerunCommand(shared), newInitCommand(shared), newAssignCommand(shared), newGradeCommand(shared), newSiteCommand(shared),
		newSolveCommand(), newGenerateCommand(), newConfigureCommand(), newCompareCommand(), newReplicateCommand(), newStoreCommand(),
	)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.ExecuteContext(ctx); err != nil {
		_, _ = fmt.Fprintln(stderr, "ap3lab:", err)
		return 1
	}
	return 0
}
