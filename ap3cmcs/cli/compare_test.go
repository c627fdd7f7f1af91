package cli

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/datasets"
)

// compareOutput runs a command line whose words hold no spaces, then more arguments.
func compareOutput(t *testing.T, line string, more ...string) string {
	t.Helper()
	got := runCommand(t, "", append(strings.Fields(line), more...)...)
	if got.code != 0 {
		t.Fatalf("%s: %+v", line, got)
	}
	return got.stdout
}

const smallComparison = "compare tuned paper-c3 --work 1e6 --sizes 40 --families clique,sqrt --count 2"

func TestCompareJSONHoldsTrueErrorsAndRepeats(t *testing.T) {
	store := t.TempDir()
	first := compareOutput(t, smallComparison+" --json --workers 1 --store", store)
	if compareOutput(t, smallComparison+" --json --store", store) != first || compareOutput(t, smallComparison+" --json --workers 3 --no-store") != first {
		t.Error("the output differs between runs")
	}
	var got comparison
	if err := json.Unmarshal([]byte(first), &got); err != nil || len(got.Runs) != 8 {
		t.Fatalf("%v in %s", err, first)
	}
	var want float64
	for _, spec := range ap3cmcs.TestSet() {
		if spec.Size == 40 && spec.Family != ap3cmcs.Random && spec.Seed%1000 <= 2 {
			instance, _ := spec.Generate()
			result, _ := ap3cmcs.Solve(t.Context(), instance, ap3cmcs.Options{Config: ap3cmcs.PaperC3(), Budget: cmcs.Work(1e6)})
			best, _ := datasets.BestKnown(spec)
			want += 100 * (result.Cost/best.Cost - 1) / 4
		}
	}
	if mean := float64(got.Summary[1].Mean); math.Abs(mean-want) > 1e-9 {
		t.Errorf("the mean error is %v, want %v", mean, want)
	}
}

func TestCompareSavesAStudyThatLoadsAndNamesItsCommand(t *testing.T) {
	path := filepath.Join(t.TempDir(), "study.json.gz")
	report := compareOutput(t, smallComparison+" --no-store --save", path)
	if loaded := compareOutput(t, "compare --load", path); loaded != report || !strings.Contains(report, "Paired tests") {
		t.Errorf("the report\n%s\nwas loaded as\n%s", report, loaded)
	}
	saved, err := study.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	if again := compareOutput(t, strings.TrimPrefix(saved.Command, "ap3lab")); again != report {
		t.Errorf("%s gave\n%s", saved.Command, again)
	}
	for table := range new(reportFlags).tables() {
		records, err := csv.NewReader(strings.NewReader(compareOutput(t, "compare --csv --table "+table+" --load", path))).ReadAll()
		if err != nil || len(records) < 2 {
			t.Errorf("table %s: %v, %v", table, records, err)
		}
	}
}

func TestCompareRunsOwnFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "scores.csv")
	if err := os.WriteFile(path, []byte("who,when,where,score\na,x,p,1.5\nb,y,q,2\na,y,p,7\nb,x,q,0.25\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	var got comparison
	text := compareOutput(t, "compare paper-c3 --work 1e5 --no-store --json --maximize --instance", path)
	if err := json.Unmarshal([]byte(text), &got); err != nil || got.Runs[0].Cost != 7.25 {
		t.Errorf("%v in %s", err, text)
	}
	if got := runCommand(t, "", "compare", "paper-c3", "--no-store", "--instance", path, "--save", path); !strings.Contains(got.stderr, "would overwrite") {
		t.Errorf("got %+v", got)
	}
}

func TestCompareDryRunAndStoreCommands(t *testing.T) {
	t.Setenv("AP3LAB_STORE", t.TempDir())
	for _, step := range [][2]string{
		{"compare tuned paper-c3 --seeds 20 --dry-run", "3600 runs, 1 core-hours"},
		{"store clear", "Deleted 0 runs"},
		{"compare paper-c3 --set new --families product --sizes 9,10 --count 3 --work 1e5", "6 runs"},
		{"store", " 6 "},
		{"store clear", "Deleted 6 runs"},
		{"store", " 0 "},
	} {
		if got := compareOutput(t, step[0]); !strings.Contains(got, step[1]) {
			t.Errorf("%s printed %q, want %q in it", step[0], got, step[1])
		}
	}
}

func TestCompareRefusesBadInputInOneLine(t *testing.T) {
	t.Setenv("AP3LAB_STORE", t.TempDir())
	for args, want := range map[string]string{
		"":                               "at least one configuration",
		"nonesuch":                       `"nonesuch" is neither`,
		"tuned --sizes 41":               "--set new",
		"tuned --families cliq":          `unknown family "cliq"`,
		"tuned --set nope":               `unknown set "nope"`,
		"tuned --set new":                "--sizes",
		"tuned --count 0":                "--count",
		"tuned --seeds 0":                "--seeds",
		"tuned --workers -1":             "--workers",
		"tuned --maximize":               "only to --instance",
		"tuned --instance missing.csv":   "missing.csv",
		"tuned --instance x --count 1":   "--count does not apply",
		"tuned --json --csv":             "--json",
		"tuned --table nope":             `unknown table "nope"`,
		"tuned --slurm-tasks 3":          "needs --slurm",
		"tuned --save missing/x.json.gz": "no folder",
		"--load missing":                 "no such file",
		"--load missing --seeds 2":       "--seeds does not apply",
	} {
		got := runCommand(t, "", strings.Fields("compare "+args)...)
		if got.code == 0 || got.stdout != "" || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, want) {
			t.Errorf("compare %s: got %+v, want %q", args, got, want)
		}
	}
}
