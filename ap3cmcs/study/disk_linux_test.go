package study_test

import (
	"errors"
	"strings"
	"syscall"
	"testing"
)

const cannotMount = "cannot mount"

// fillDisk runs in a child. "limit" tears each file after a few records; "tmpfs"
// puts the store on a real disk of three pages, which only the child sees.
func fillDisk(how, store string) error {
	switch how {
	case "limit":
		return syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: 1000})
	case "tmpfs":
		if syscall.Mount("tmpfs", store, "tmpfs", 0, "nr_blocks=3") != nil {
			return errors.New(cannotMount)
		}
	}
	return nil
}

func TestStudyOutlivesWritesThatFailAndThenResumes(t *testing.T) {
	c := childStudy{Store: t.TempDir(), Seeds: 4, FullDisk: "limit"}
	want, process := c.expected(t), c.start(t)
	equal(t, "runs", process.report(t).Runs, want)
	if warning := process.stderr.String(); strings.Count(warning, "\n") != 1 || !strings.Contains(warning, c.Store) {
		t.Errorf("want one line that names the store, got %q", warning)
	}
	saved := storedRuns(c.Store)
	if saved == 0 || saved == len(want) {
		t.Fatalf("%d of %d runs were saved, so the limit tested nothing", saved, len(want))
	}
	c.FullDisk = ""
	resumed := c.start(t).report(t)
	equal(t, "resumed runs", resumed.Runs, want)
	equal(t, "stored", resumed.Stored, saved)
}

func TestFullDiskIsNamedAndLosesNoResult(t *testing.T) {
	c := childStudy{Store: t.TempDir(), Seeds: 2, FullDisk: "tmpfs"}
	process := c.command(t)
	process.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS}
	if err := process.Run(); process.ProcessState == nil || strings.Contains(process.stderr.String(), cannotMount) {
		t.Skipf("mounting a small disk needs root: %v", err)
	}
	equal(t, "exit code", process.ProcessState.ExitCode(), 0)
	equal(t, "runs", process.parse(t).Runs, c.expected(t))
	if warning := process.stderr.String(); !strings.Contains(warning, "no space left on device") {
		t.Errorf("the warning is %q", warning)
	}
}
