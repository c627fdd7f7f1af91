package cli

import (
	"os"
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
