package cli

import (
	"bufio"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// smallSearch returns the arguments of a search on small instances.
func smallSearch(more ...string) []string {
	return append([]string{"configure", "--families", "clique,sqrt", "--sizes", "16"}, more...)
}

func readConfigured(t *testing.T, path string) cmcs.Config {
	t.Helper()
	config, err := loadConfig(path)
	if err != nil {
		t.Fatal(err)
	}
	return config
}

func TestConfigureWritesWhatWasAskedFor(t *testing.T) {
	dir := t.TempDir()
	file, race := filepath.Join(dir, "mine.json"), filepath.Join(dir, "race.csv")
	got := runCommand(t, "", smallSearch("--strategy", "b", "--components", "2", "--pool", "best-swap,hungarian-1,random-swap",
		"--threshold", "0.25", "--vnd", "first-swap", "--work", "1e8", "--store", dir, "-o", file, "--candidates", race)...)
	if got.code != 0 || !strings.Contains(got.stdout, "won") || !strings.Contains(got.stderr, "After validation") {
		t.Fatalf("got %+v", got)
	}
	config := readConfigured(t, file)
	if config.Name != "mine" || config.Strategy != cmcs.StrategyB || config.Threshold != 0.25 ||
		!slices.Equal(config.VND, []string{"first-swap"}) || !slices.Equal(config.Phases[0].Components[1:], []string{"random-swap"}) {
		t.Errorf("wrote %+v", config)
	}
	text, err := os.ReadFile(race)
	if err != nil {
		t.Fatal(err)
	}
	if rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll(); err != nil || !slices.Contains(rows[1], "won") {
		t.Errorf("the candidates are %q (%v)", rows, err)
	}
}

func TestConfigureWithoutAFilePrintsOnlyTheConfiguration(t *testing.T) {
	got := runCommand(t, "", smallSearch("--method", "paper", "--work", "1e8", "--no-store", "--quiet")...)
	if config, err := cmcs.ReadConfig(strings.NewReader(got.stdout)); err != nil || config.Name != "c3" {
		t.Errorf("got %+v (%v)", got, err)
	}
}

func TestConfigureDryRunCountsThePapersProtocol(t *testing.T) {
	store := filepath.Join(t.TempDir(), "store")
	got := runCommand(t, "", "configure", "--method", "paper", "--evaluations", "120", "--dry-run", "--store", store)
	// 160 x 160 pairs, each with 3 x 120 x 12 training runs and 90 validation runs of a second.
	if _, figures, _ := strings.Cut(got.stdout, "\n"); !slices.Equal(strings.Fields(figures), []string{"25600", "112896000", "1s", "31360"}) {
		t.Errorf("got %+v", got)
	}
	if _, err := os.Stat(store); err == nil {
		t.Error("a dry run made a store")
	}
}

func TestConfigureRefusesBadFlagsBeforeSearching(t *testing.T) {
	dir := t.TempDir()
	for want, args := range map[string][]string{
		"--components":     {"--components", "0"},
		`"nonsense"`:       {"--pool", "nonsense"},
		"--families":       {"--families", "cubic"},
		"--sizes":          {"--sizes", "0"},
		"split 2":          {"--split", "2"},
		"--run-time must":  {"--run-time", "0s"},
		"--run-work, not":  {"--run-time", "1s", "--run-work", "5"},
		"--work, not both": {"--time", "1s", "--work", "5"},
		"neither a file":   {"--start", "absent"},
		"it is a folder":   {"-o", dir},
		"cannot write":     {"-o", filepath.Join(dir, "absent", "c.json")},
	} {
		got := runCommand(t, "", append([]string{"configure", "--no-store"}, args...)...)
		if got.code == 0 || got.stdout != "" || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, want) {
			t.Errorf("%q: got %+v, want %q", args, got, want)
		}
	}
}

const configureArgsVariable = "AP3LAB_TEST_CONFIGURE"

// signalMidSearch runs the command as a process of its own, and sends it a signal
// once it has reported on its first step.
func signalMidSearch(t *testing.T, signal os.Signal, args []string) (stdout string, err error) {
	t.Helper()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestConfigureSurvivesSignals$")
	child.Env = append(os.Environ(), configureArgsVariable+"="+strings.Join(args, "\n"))
	var printed strings.Builder
	child.Stdout = &printed
	progress, err := child.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	for lines, sent := bufio.NewScanner(progress), false; lines.Scan(); {
		if !sent && strings.HasPrefix(lines.Text(), "After round 1") {
			sent = child.Process.Signal(signal) == nil
		}
	}
	err = child.Wait()
	return printed.String(), err
}

func TestConfigureSurvivesSignals(t *testing.T) {
	if args := os.Getenv(configureArgsVariable); args != "" {
		os.Args = append(os.Args[:1], strings.Split(args, "\n")...)
		os.Exit(Main(os.DirFS("../..")))
	}
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt to another process")
	}
	dir := t.TempDir()
	file := filepath.Join(dir, "c3.json")

	printed, err := signalMidSearch(t, os.Interrupt, smallSearch("--time", "1m", "--workers", "1", "--no-store", "-o", file))
	if err != nil || !strings.Contains(printed, "interrupted") {
		t.Fatalf("an interrupt gave %v and\n%s", err, printed)
	}
	if config := readConfigured(t, file); config.Strategy != cmcs.StrategyC {
		t.Errorf("an interrupt wrote %+v", config)
	}

	search := smallSearch("--work", "6e8", "-o", file)
	stored := append(slices.Clone(search), "--store", dir, "--workers", "1")
	if _, err := signalMidSearch(t, os.Kill, stored); err == nil {
		t.Log("the search ended before it could be killed")
	}
	resumed := runCommand(t, "", stored...)
	got := readConfigured(t, file)
	fresh := runCommand(t, "", append(search, "--no-store", "--workers", "2")...)
	if resumed.code != 0 || resumed.stdout != fresh.stdout || !reflect.DeepEqual(got, readConfigured(t, file)) {
		t.Errorf("after a kill:\n%s\nwithout one:\n%s", resumed.stdout, fresh.stdout)
	}
}
