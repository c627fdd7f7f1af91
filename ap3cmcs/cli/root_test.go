package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// outcome is what one command line printed and returned.
type outcome struct {
	stdout, stderr string
	code           int
}

func runCommand(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := execute(t.Context(), &app{workspace: os.DirFS("../..")}, args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), code}
}

func TestUnknownFlagFailsWithOneLine(t *testing.T) {
	got := runCommand(t, "", "--nonsense")
	if got.code == 0 || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, "nonsense") {
		t.Errorf("got %+v", got)
	}
}

func TestVersionNamesTheBuildAndItsSource(t *testing.T) {
	got := runCommand(t, "", "--version")
	if got.code != 0 || !regexp.MustCompile(`^ap3lab version \S+, source [0-9a-f]{16}, go.*\n$`).MatchString(got.stdout) {
		t.Errorf("got %+v", got)
	}
	if got := runCommand(t, "", "nonsense"); got.code == 0 || !strings.Contains(got.stderr, "unknown command") {
		t.Errorf("got %+v", got)
	}
}
