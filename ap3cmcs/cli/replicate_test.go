package cli

import (
	"encoding/json"
	"errors"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/replicate"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

type searchesJSON struct {
	Searches []struct {
		Arm, Training string
		Config        json.RawMessage
		Mean          float64  `json:"mean_error"`
		Flags         []string `json:"compare_flags"`
	}
}

func TestReplicateSaysHowCompareMeasuresEachErrorAgain(t *testing.T) {
	dir := t.TempDir()
	saved, config := filepath.Join(dir, "saved.json.gz"), filepath.Join(dir, "config.json")
	printed := succeeds(t, "replicate", "--arms", "a2,C2-scratch", "--training", "mix,clique", "--sizes", "40", "--count", "2",
		"--searches", "2", "--work", "1e7", "--run-work", "2e5", "--no-store", "--json", "--save", saved)
	var report searchesJSON
	if err := json.Unmarshal([]byte(printed), &report); err != nil || len(report.Searches) != 8 {
		t.Fatalf("%v: %s", err, printed)
	}
	for _, search := range report.Searches {
		if err := os.WriteFile(config, search.Config, 0o666); err != nil {
			t.Fatal(err)
		}
		var again struct {
			Summary []struct {
				Mean float64 `json:"mean_error"`
			}
		}
		err := json.Unmarshal([]byte(succeeds(t, append([]string{"compare", config, "--json", "--no-store"}, search.Flags...)...)), &again)
		if err != nil || again.Summary[0].Mean != search.Mean {
			t.Errorf("%s on %s: %v gives %+v, not %v (%v)", search.Arm, search.Training, search.Flags, again, search.Mean, err)
		}
	}
	if loaded := succeeds(t, "replicate", "--load", saved, "--json"); loaded != printed {
		t.Errorf("saved and loaded:\n%s\nwant:\n%s", loaded, printed)
	}
	if rows := strings.Count(succeeds(t, "replicate", "--load", saved, "--csv"), "\n"); rows != 9 {
		t.Errorf("%d rows of CSV", rows)
	}
}

func TestReplicateNamesWhatIsWrong(t *testing.T) {
	for args, want := range map[string]string{
		"--arms D3":                       "write a strategy and a number",
		"--arms A3+jump":                  `no component "jump"`,
		"--arms A3-scratch":               "only strategy C",
		"--arms A3,a3":                    "listed twice",
		"--training geometric":            "the test set has the families",
		"--sizes 50":                      "40, 70 and 100",
		"--searches 1":                    "at least 2",
		"--test-work soon":                "--test-work soon",
		"--design strategies --work 1e9":  "--design fixes --work",
		"--load paper":                    "compare --load",
		"--load paper --searches 3":       "runs nothing",
		"--chart dots.png":                ".svg",
		"--save no/such/folder/mine.json": "no/such/folder",
	} {
		if got := runCommand(t, "", append([]string{"replicate"}, strings.Fields(args)...)...); got.code == 0 || !strings.Contains(got.stderr, want) || strings.Count(got.stderr, "\n") != 1 {
			t.Errorf("%s: got %+v, want %q", args, got, want)
		}
	}
}

func succeeds(t *testing.T, args ...string) string {
	t.Helper()
	got := runCommand(t, "", args...)
	if got.code != 0 {
		t.Fatalf("%v: %+v", args, got)
	}
	return got.stdout
}

func TestEveryReportOfAnInterruptedStudyOrExperimentSaysSo(t *testing.T) {
	compared, err := study.Recorded("tuned")
	repeated, other := replicate.Load("../replicate/testdata/version1.json.gz")
	if err != nil || other != nil {
		t.Fatal(err, other)
	}
	compared, dir := compared.Where(func(c study.Case) bool { return c.Size == 40 }), t.TempDir()
	compared.Interrupted, repeated.Interrupted = true, true
	if err := errors.Join(compared.Save(filepath.Join(dir, "compare")), repeated.Save(filepath.Join(dir, "replicate"))); err != nil {
		t.Fatal(err)
	}
	for command, tables := range map[string]iter.Seq[string]{"compare": maps.Keys(new(reportFlags).tables()), "replicate": maps.Keys(experimentTables)} {
		wants := map[string]string{"": "\nInterrupted: ", "--json": `"interrupted":true`}
		for table := range tables {
			wants["--table "+table], wants["--csv --table "+table] = "\nInterrupted: ", ",interrupted\n"
		}
		for flags, want := range wants {
			if got := succeeds(t, append([]string{command, "--load", filepath.Join(dir, command)}, strings.Fields(flags)...)...); !strings.Contains(got, want) {
				t.Errorf("%s %s lacks %q:\n%.500s", command, flags, want, got)
			}
		}
	}
}
