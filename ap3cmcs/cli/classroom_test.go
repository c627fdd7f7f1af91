package cli

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/workspace"
)

// assignmentFixture writes a one-question assignment into a module of its own
// that needs only the standard library.
func assignmentFixture(t *testing.T, solution string) string {
	t.Helper()
	cell := func(metadata, source string) notebook.Cell {
		return notebook.Cell{Type: notebook.Code, Source: source, Metadata: notebook.Metadata{"nbgrader": json.RawMessage(metadata)}}
	}
	book := notebook.New(
		cell(`{"grade_id": "q", "solution": true}`, "func answer() int {\n// BEGIN SOLUTION\nreturn "+solution+"\n// END SOLUTION\n}"),
		cell(`{"grade_id": "check", "grade": true, "points": 2.5}`, "%%\nif answer() != 42 { panic(`wrong`) }"))
	path := filepath.Join(t.TempDir(), "week 1.ipynb")
	if err := book.Write(path); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "go.mod"), []byte("module "+workspace.ModulePath+"\ngo 1.26\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAssignThenGrade(t *testing.T) {
	source, dir := assignmentFixture(t, "6 * 7"), t.TempDir()
	handout, submissions, out := filepath.Join(dir, "hand out"), filepath.Join(dir, "download.zip"), filepath.Join(dir, "marks")
	student := filepath.Join(handout, "notebooks", "assignments", "week 1.ipynb")
	if got := runCommand(t, "", "assign", source, "-o", handout); got.code != 0 || got.stdout != student+"\n" {
		t.Fatalf("got %+v", got)
	}
	if got := runCommand(t, "", "rerun", student, "--out", t.TempDir()); !strings.Contains(got.stderr, "cell 1, line 3: panic: not implemented") {
		t.Errorf("the student copy must run up to its first gap: %+v", got)
	}
	blank := rerunFile(t, student)
	right := strings.Replace(blank, `panic(\"not implemented\")`, "return 42", 1)
	var download bytes.Buffer
	archive := zip.NewWriter(&download)
	for name, content := range map[string]string{
		"blank_1_assignsubmission_file/week 1.ipynb": blank, "cut_2_assignsubmission_file/week 1.ipynb": blank[:99],
		"Zoë_3_assignsubmission_file/week 1.ipynb": right, "Zoë_3_assignsubmission_onlinetext/onlinetext.html": "<p>",
	} {
		file, _ := archive.Create("all/" + name)
		_, _ = file.Write([]byte(content))
	}
	if err := errors.Join(archive.Close(), os.WriteFile(submissions, download.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	got := runCommand(t, "", "grade", source, submissions, "--out", out)
	if got.code != 0 || got.stdout != filepath.Join(out, "grades.csv")+"\n" || !strings.Contains(got.stderr, `onlinetext.html": online text`) {
		t.Fatalf("got %+v", got)
	}
	rows := strings.Split(rerunFile(t, out, "grades.csv"), "\n")
	if len(rows) != 5 || rows[1] != "Zoë,2.5,2.5,2.5,," || rows[2] != "blank,0,2.5,0,,check: not answered: answer q." || !strings.HasPrefix(rows[3], `cut,0,2.5,0,,Nothing`) {
		t.Errorf("got %q", rows)
	}
	if page := rerunFile(t, out, "feedback", "blank.html"); !strings.Contains(page, "not answered") {
		t.Errorf("got %s", page)
	}
}

func TestAssignAndGradeFailWithOneLine(t *testing.T) {
	source, out := assignmentFixture(t, "41"), filepath.Join(t.TempDir(), "out")
	for want, args := range map[string][]string{
		"assign needs an assignment":                   {"assign"},
		"is the assignment itself":                     {"assign", source, "-o", source},
		"for one assignment":                           {"assign", source, source, "-o", out + ".ipynb"},
		"the worked solution fails cell 2 (check)":     {"assign", source, "--verify", "-o", out},
		"not an assignment":                            {"assign", "01", "-o", out},
		"grade takes an assignment and a folder":       {"grade", source},
		"holds no submissions":                         {"grade", source, t.TempDir(), "-o", out},
		"must be positive":                             {"grade", source, source, "--timeout", "0s"},
		"nothing was marked: week 1.ipynb: the worked": {"grade", source, source, "-o", out},
	} {
		got := runCommand(t, "", args...)
		if _, err := os.Stat(out); err == nil || got.code == 0 || got.stdout != "" || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, want) {
			t.Errorf("want %q and nothing written, got %+v", want, got)
		}
	}
}

func TestAssignAndGradeWarnOfACheckThatABlankCopyPasses(t *testing.T) {
	source, dir := assignmentFixture(t, "42"), t.TempDir()
	if err := os.WriteFile(source, []byte(strings.Replace(rerunFile(t, source), "answer() != 42", "false", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	blank := filepath.Join(dir, "blank.ipynb")
	for _, args := range [][]string{{"assign", source, "-o", blank}, {"grade", source, blank, "-o", filepath.Join(dir, "marks")}} {
		if got := runCommand(t, "", args...); got.code != 0 || !strings.Contains(got.stderr, "warning: week 1.ipynb: a blank copy passes cell 2 (check)") {
			t.Errorf("got %+v", got)
		}
	}
}
