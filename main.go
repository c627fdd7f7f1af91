// Command ap3lab reruns the notebooks, solves instances and searches for configurations.
package main

import (
	"embed"
	"os"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli"
)

// workspace is all that a working copy needs, so that rerun and init work outside a clone.
//
//go:embed go.mod go.sum main.go README.md ap3cmcs datasets docs notebooks
var workspace embed.FS

func main() { os.Exit(cli.Main(workspace)) }
