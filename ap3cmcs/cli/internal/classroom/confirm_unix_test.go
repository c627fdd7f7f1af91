//go:build unix

package classroom

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

// faultyGo puts a go command on the PATH that runs a script before each build. In the
// script, "student" succeeds for the student's program, and "once" the first time it is called.
func faultyGo(t *testing.T, script string) {
	t.Helper()
	realGo, err := exec.LookPath("go")
	ok(t, err)
	dir := t.TempDir()
	ok(t, os.WriteFile(filepath.Join(dir, "go"), fmt.Appendf(nil, `#!/bin/sh
student() { grep -q STUDENT main.go; }
once() { mkdir %[1]q/seen 2>/dev/null; }
since() { test -d %[1]q/seen; }
instead() { printf '#!/bin/sh\n%%s\n' "$1" >cell; chmod +x cell; exit 0; }
if [ "$1" = build ]; then %[2]s; fi
exec %[3]q "$@"
`, dir, script, realGo), 0o700))
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func oneQuestion(t *testing.T) *Assignment {
	t.Helper()
	return load(t, notebook.New(answerCell("q", "func f() int { return 1 }"), checkCell("c", 1, "%%\nif f() != 1 { panic(`wrong`) }")))
}

func TestAFaultOfTheMachineCostsNoMark(t *testing.T) {
	const passes, stops, undecided = "passes", "stops", "undecided"
	for name, test := range map[string]struct{ script, outcome, says string }{
		"compiler killed once":    {`student && once && kill -9 $$`, passes, ""},
		"silent failure once":     {`student && once && exit 1`, passes, ""},
		"check killed once":       {`student && once && instead 'kill -9 $$'`, passes, ""},
		"disk fills for good":     {`student && once; since && echo 'link: write cell: no space left on device' && exit 1`, stops, "no space left"},
		"checks fail for good":    {`student && once; since && instead 'exit 1'`, stops, "no longer passes the worked solution"},
		"compiler always killed":  {`student && echo 'x: compile: signal: killed' && exit 1`, undecided, "signal: killed"},
		"check always killed":     {`student && instead 'kill -9 $$'`, undecided, "lower --memory"},
		"module cannot be had":    {`student && printf 'go: downloading a.b/c v1\nmain.go:2:8: no route\n' && exit 1`, undecided, "could not fetch a.b/c"},
		"less room than promised": {`grep -qE 'STUDENT|spare' main.go && instead 'echo disk quota exceeded >&2; exit 1'`, undecided, "32 MB of disk"},
	} {
		t.Run(name, func(t *testing.T) {
			a := oneQuestion(t)
			d := newDraft(t, a)
			d.set("q", "// No unsafe, and no syscall.Kill.\nfunc f() int { os.Stderr.WriteString(`os.FindProcess`); return 1 /* STUDENT */ }\n"+
				"func unused() { syscall.Kill(0, 0) }")
			faultyGo(t, test.script)
			report, err := a.Grade(t.Context(), submitted(t, a, save(t, d.Notebook, filepath.Join(t.TempDir(), "s.ipynb"))), Options{})
			if test.outcome == passes && (err != nil || report.Summary() != "1 of 1") ||
				test.outcome != passes && (err == nil || !strings.Contains(err.Error(), test.says) || errors.Is(err, ErrUndecided) != (test.outcome == undecided)) {
				t.Errorf("want %s with %q, got %+v, %v", test.outcome, test.says, report, err)
			}
		})
	}
}

func TestABusyCheckGetsTheTimeThatOtherProgramsTake(t *testing.T) {
	for name, test := range map[string]struct {
		used  time.Duration
		share float64
		want  time.Duration
	}{
		"idle machine":          {20, 0.95, 30},
		"a quarter of a core":   {7, 0.25, 180},
		"asleep in spite of it": {1, 0.25, 30},
		"no share at all":       {0, 0, 300},
	} {
		if got := fairLimit(30*time.Second, test.used*time.Second, test.share); got != test.want*time.Second {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestAnAnswerCannotPassForAFaultOfTheMachine(t *testing.T) {
	for says, body := range map[string]string{
		"panic: write":   "panic(`write: no space left on device`)",
		"cannot use":     "return `compile: signal: killed: ` + `no space left on device`",
		"signal: killed": "syscall.Kill(os.Getpid(), syscall.SIGKILL); for {}",
	} {
		t.Run(says, func(t *testing.T) {
			t.Parallel()
			a := oneQuestion(t)
			d := newDraft(t, a)
			d.set("q", "func f() int { "+body+" }")
			if report := d.grade(t, a, Options{}); report.Summary() != "0 of 1" || !strings.Contains(report.Marks[0].Reason, says) {
				t.Errorf("got %+v", report)
			}
		})
	}
}
