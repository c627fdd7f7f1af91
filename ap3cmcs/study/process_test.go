package study_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func TestKilledStudyResumesWithTheSameResult(t *testing.T) {
	c := childStudy{Store: t.TempDir(), Workers: 2, Seeds: 20}
	process := c.start(t)
	waitUntil(t, "some runs are stored", func() bool { return storedRuns(c.Store) >= 5 })
	_ = process.Process.Kill()
	_ = process.Wait()
	saved := storedRuns(c.Store)

	c.Workers = 3
	resumed := c.start(t).report(t)
	equal(t, "runs", resumed.Runs, c.expected(t))
	equal(t, "runs from the store", resumed.Stored, saved)
}

func TestInterruptedStudyReturnsWhatIsFinishedAndStoresNoMore(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt on Windows")
	}
	c := childStudy{Store: t.TempDir(), Workers: 1, Endless: true}
	process := c.start(t)
	waitUntil(t, "the first case is stored", func() bool { return storedRuns(c.Store) == 2 })
	check(t, process.Process.Signal(os.Interrupt))
	report := process.report(t)
	equal(t, "interrupted", report.Interrupted, true)
	equal(t, "runs returned", len(report.Runs), 2)
	equal(t, "runs stored", storedRuns(c.Store), 2)
}

func TestTwoProcessesShareAStore(t *testing.T) {
	c := childStudy{Store: t.TempDir(), Workers: 2, Seeds: 8}
	first, second, want := c.start(t), c.start(t), c.expected(t)
	equal(t, "first", first.report(t).Runs, want)
	equal(t, "second", second.report(t).Runs, want)
	third := c.start(t).report(t)
	equal(t, "third", third.Runs, want)
	equal(t, "runs from the store", third.Stored, len(want))
}

func TestDamagedFilesCostOnlyTheirDamagedRuns(t *testing.T) {
	c := childStudy{Store: t.TempDir(), Seeds: 2}
	want := c.start(t).report(t).Runs
	files := must(filepath.Glob(filepath.Join(c.Store, "*", "*", "*.runs")))
	equal(t, "files", len(files), 3)
	torn, flipped := must(os.ReadFile(files[0])), must(os.ReadFile(files[1]))
	flipped[50] ^= 1
	check(t, os.WriteFile(files[0], torn[:len(torn)-9], 0o666))
	check(t, os.WriteFile(files[1], flipped, 0o666))
	check(t, os.Truncate(filepath.Join(c.Store, "ap3lab-runs", "version"), 3))

	resumed := c.start(t).report(t)
	equal(t, "runs", resumed.Runs, want)
	equal(t, "runs from the store", resumed.Stored, len(want)-2)
	equal(t, "runs stored afterwards", storedRuns(c.Store), len(want))
}
