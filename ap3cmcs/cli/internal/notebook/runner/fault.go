package runner

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

var (
	// shortage is how Unix, Windows and Go's runtime say that the machine has run out of something.
	shortage = regexp.MustCompile(`(?i)no space left|not enough (space|memory)|quota exceeded|file too large|read-only file system|input/output error|` +
		`out of memory|cannot allocate memory|paging file is too small|too many open files|resource temporarily unavailable|failed to create new OS thread`)
	toolSignal = regexp.MustCompile(`\bsignal: |^SIG[A-Z]+: `)
	// aboutSource matches a compiler's message and its further lines, which may quote any text.
	aboutSource = regexp.MustCompile(`^\t|:\d+: `)
	download    = regexp.MustCompile(`(?m)^go: downloading (.*)`)
)

// toolchainFault returns the reason for a failed build, unless that may lie in the source.
func toolchainFault(exit *exec.ExitError, output string) error {
	if !exit.Exited() {
		return fmt.Errorf("the go command was stopped: %w", exit)
	}
	lines := strings.Split(strings.TrimSpace(output), "\n")
	for _, line := range lines {
		if !aboutSource.MatchString(line) && (shortage.MatchString(line) || toolSignal.MatchString(line)) {
			return fmt.Errorf("the go command failed: %s", line)
		}
	}
	compilerRan := strings.Contains(output, "\n# ")
	if module := download.FindStringSubmatch(output); module != nil && !compilerRan && len(missingPackages(output)) == 0 {
		return fmt.Errorf("the go command could not fetch %s: %s", module[1], lines[len(lines)-1])
	}
	return nil
}

// TellsOfShortage reports whether the cell's output speaks of a full disk, a lack
// of memory or the like. That proves nothing, since a program may print any text.
func (r Result) TellsOfShortage() bool {
	return slices.ContainsFunc(r.Outputs, func(o notebook.Output) bool { return shortage.MatchString(o.Text + o.ErrorValue) })
}
