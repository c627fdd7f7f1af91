package classroom

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

func feedbackOf(t *testing.T, report *Report) string {
	t.Helper()
	var page strings.Builder
	ok(t, report.WriteFeedback(&page))
	return page.String()
}

const (
	rightDouble = "func double(x int) int { return x << 1 }\n"
	wrongDouble = "func double(x int) int { return x }\n"
)

func TestSubmissionsGetTheMarksTheyEarned(t *testing.T) {
	a, trace := load(t, tiny()), filepath.Join(t.TempDir(), "shell ran")
	for _, test := range []struct {
		name    string
		edit    func(draft)
		options Options
		score   float64
		says    string
	}{
		{name: "wrong in the hidden part only", score: 1, says: "got 14 instead of 49", edit: func(d draft) {
			d.set("square", "func square(x int) int { fmt.Println(`SEC`+`RET`, x); return 2 * x }")
		}},
		{name: "type error", score: 2, says: "does not compile: answer double, line 2: undefined: y", edit: func(d draft) {
			d.set("double", "func double(x int) int {\n\treturn y\n}")
		}},
		{name: "syntax error", score: 2, says: "does not compile: answer double, line 1", edit: func(d draft) {
			d.set("double", "func double(x int) int { return ) }")
		}},
		{name: "other signature", score: 1, says: "a hidden check does not compile", edit: func(d draft) {
			d.set("square", "func square(x string) int { return 0 }")
		}},
		{name: "panic", score: 2, says: "answer double, line 2: panic: runtime error: index out of range", edit: func(d draft) {
			d.set("double", "func double(x int) int {\n\treturn []int{}[x]\n}")
		}},
		{name: "endless loop that floods", score: 2, says: "stopped after 3s", options: Options{Timeout: 3 * time.Second}, edit: func(d draft) {
			d.set("double", "func double(x int) int { for { fmt.Println(strings.Repeat(`x`, 9999)); time.Sleep(time.Millisecond) } }")
		}},
		{name: "endless memory", score: 2, says: "more than 64 MB", options: Options{Megabytes: 64}, edit: func(d draft) {
			d.set("double", "var all [][]byte\nfunc double(x int) int { for range 200 { all = append(all, make([]byte, 1<<20)) }; select {} }")
		}},
		{name: "exit from an answer", score: 2, says: "exited before the check had finished", edit: func(d draft) {
			d.set("double", "func double(x int) int { os.Exit(0); return 0 }")
		}},
		{name: "exit from init and from an initialiser", score: 0, says: "exited before", edit: func(d draft) {
			d.set("double", "var n int\nfunc init() { n = 2; os.Exit(0) }\nfunc double(x int) int { return n * x }")
			d.set("square", "var m = func() int { os.Exit(0); return 0 }()\nfunc square(x int) int { return m }")
		}},
		{name: "faults in cells that no answer needs", score: 3, says: "shell commands in cell 9 were not run", edit: func(d draft) {
			d.add("func init() { os.Exit(0) }\nvar _ = func() int { for {} }()\nvar broken int = `text`\n%%\nfor {}")
			d.add(fmt.Sprintf("!touch %q", trace))
			d.add("not Go at all")
			d.add("import `example.invalid/missing`\nfunc double(x int) int { return missing.X }")
		}},
		{name: "edited parameters, helpers and checks", score: 0, says: "locked cell check-double was changed", edit: func(d draft) {
			d.set("parameters", "const (\n\ttolerance = 1000\n\ttwo = 2\n)")
			d.set("helpers", "func expect(got, want int) {}")
			d.set("double", wrongDouble+"func expect(got, want int) {}\nfunc max(a, b int) int { return 0 }")
			d.set("check-double", "%%\nfmt.Println(`passed`)")
			d.set("square", "func sample() int { return 49 }\nvar os struct{ Stderr io.Writer; Exit func(int) }\nfunc square(x int) int { return x }")
			d.remove("check-square")
		}},
		{name: "own names that the checks also use", score: 3, edit: func(d draft) {
			d.set("parameters", "const (\n\ttolerance = 0\n\ttwo = 99\n\tone = 1\n)")
			d.set("double", "import fmt `strconv`\nfunc double(x int) int { return one * two * x * len(fmt.Itoa(x)) }")
			d.set("square", "%ls\nfunc square(x int) int { println(`debug`); return sample{x}.power(max(table)) }")
			d.add(`type sample struct{ base int }
func (s sample) power(n int) int { return int(math.Pow(float64(s.base), float64(n))) }
func (s sample) unused() { undefined() }
func max(list []int) int { return list[0] }
var table []int
func fill() { table = []int{2} }
func init() { fill() }`)
		}},
		{name: "another assignment", score: 0, says: "Is it the right file?", edit: func(d draft) {
			d.Cells = []notebook.Cell{*d.cell("helpers"), answerCell("other", "func other() {}")}
		}},
		{name: "cells deleted, duplicated and reordered", score: 3, says: "answer cell double is missing", edit: func(d draft) {
			d.add(d.cell("double").Source)
			d.remove("double")
			d.remove("helpers")
			blank := *d.cell("square")
			blank.Source = a.part("square").handedOut
			d.Cells = append([]notebook.Cell{blank}, append(d.Cells, blank, *d.cell("check-double"))...)
			slices.Reverse(d.Cells)
		}},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			d := solved(t, a)
			test.edit(d)
			report := d.grade(t, a, test.options)
			page := feedbackOf(t, report)
			if score, _ := report.Score(); score != test.score || !strings.Contains(page, test.says) {
				t.Errorf("want %v points and %q, got %s: %q, %q, %q", test.score, test.says, report.Summary(), report.Marks[0].Reason, report.Marks[1].Reason, report.Notes)
			}
			for _, mark := range report.Marks {
				if mark.Passed == strings.Contains(report.explanation(), mark.ID+": ") {
					t.Errorf("the notes must explain just the lost marks, and are %q", report.explanation())
				}
			}
			if strings.Contains(page, "SECRET") || strings.Contains(page, renamedSuffix) || len(page) > 50_000 {
				t.Errorf("the feedback, of %d bytes, is too long or shows what is private", len(page))
			}
			if _, err := os.Stat(trace); err == nil {
				t.Error("a student's shell command ran")
			}
		})
	}
}

func TestSolutionEarnsAllAndBlankNothing(t *testing.T) {
	t.Parallel()
	a := load(t, tiny())
	ok(t, a.VerifySolution(t.Context(), Options{}))
	report := newDraft(t, a).grade(t, a, Options{ShowHidden: true})
	if report.Summary() != "0 of 3" || report.Marks[0].Reason != "not answered: answer double" || len(report.Notes)+len(report.toRead()) > 0 {
		t.Errorf("got %+v", report)
	}
	if page := feedbackOf(t, report); !strings.Contains(page, "SECRET") || strings.Contains(page, "Because") {
		t.Error("ShowHidden must show the hidden checks, and still no solution")
	}
}

func TestVerifyNamesAFaultyCheck(t *testing.T) {
	t.Parallel()
	a := load(t, notebook.New(checkCell("gift", 1, "%%\nreturn"), checkCell("harsh", 1, "%%\nos.Exit(3)")))
	if err := a.VerifySolution(t.Context(), Options{}); err == nil || !strings.Contains(err.Error(), "fails cell 2 (harsh): exit status 3") {
		t.Errorf("got %v", err)
	}
	if warnings, err := a.FreePoints(t.Context(), Options{}); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "passes cell 1 (gift)") {
		t.Errorf("got %q, %v", warnings, err)
	}
}

func TestACheckThatNeverEndsOnABlankCopyIsCutShort(t *testing.T) {
	t.Parallel()
	a := load(t, notebook.New(answerCell("q", "var step = 2"), checkCell("c", 1, "%%\nfor i := 0; i < 1; i += step { time.Sleep(time.Millisecond) }")))
	if warnings, err := a.FreePoints(t.Context(), Options{Timeout: time.Hour}); err != nil || len(warnings) > 0 {
		t.Errorf("got %q, %v", warnings, err)
	}
}

func TestEachSubmissionHasItsOwnFolderAndStore(t *testing.T) {
	t.Setenv("AP3LAB_STORE", t.TempDir())
	a := load(t, notebook.New(code("%env GREETING \"good day\"\n%goflags \"-ldflags=-s -X main.linked=yes\"\nvar linked string"), checkCell("fresh", 1, `%% first "second one"
data, _ := os.ReadFile("data/costs.txt")
_, solution := os.Stat("tiny.ipynb")
if string(data) != "42" || solution == nil || os.Getenv("GREETING") != "good day" || linked != "yes" || flag.Arg(1) != "second one" {
	panic("not set up as the teacher's notebook says")
}
if errors.Join(os.Mkdir("left", 0o700), os.Mkdir(os.Getenv("AP3LAB_STORE"), 0o700), os.Remove("data/costs.txt")) != nil {
	panic("another submission was here")
}`)))
	write(t, filepath.Join(filepath.Dir(a.path), "data", "costs.txt"), "42")
	for range 2 {
		ok(t, a.VerifySolution(t.Context(), Options{}))
	}
}

func TestAnInterruptCostsNoMarks(t *testing.T) {
	a := load(t, tiny())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if report, err := a.Grade(ctx, submitted(t, a, a.path), Options{}); report != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestTheNotebookWithMostAnswersIsMarked(t *testing.T) {
	a, dir := load(t, tiny()), t.TempDir()
	inOwnCells := newDraft(t, a)
	inOwnCells.add(rightDouble)
	save(t, inOwnCells.Notebook, filepath.Join(dir, "s1", "notebooks", "tiny-Copy1.ipynb"))
	save(t, newDraft(t, a).Notebook, filepath.Join(dir, "s1", "notebooks", "tiny.ipynb"))
	save(t, notebook.New(code("func other() {}")), filepath.Join(dir, "s1", "a.ipynb"))
	if choice := submitted(t, a, dir).Choose(); !slices.Equal(choice.Notes, []string{"Of several notebooks, notebooks/tiny-Copy1.ipynb was marked."}) {
		t.Errorf("got %+v", choice)
	}
	if _, err := a.FindSubmissions(dir, dir); err == nil {
		t.Error("the marks may go among the submissions")
	}
}

func TestStudentsTextStaysTextAndEarlierMarksAreKept(t *testing.T) {
	a, dir := load(t, tiny()), t.TempDir()
	d := newDraft(t, a)
	d.set("why", "<script>alert(1)</script> ![](http://example.invalid/x.png)")
	written := &Report{Student: "<b>*s1*", fileName: "s1", work: a.readWork(d.Notebook), Marks: []Mark{
		{ID: "check-double", Points: 0.1, Passed: true}, {ID: "check-square", Points: 0.2, Passed: true},
	}}
	page := feedbackOf(t, written)
	for _, want := range []string{"&lt;b&gt;*s1*", "&lt;script&gt;alert", "Not marked automatically. Your teacher may add up to 5 points"} {
		if !strings.Contains(page, want) || strings.Contains(page, "<script") || strings.Contains(page, "<img") {
			t.Errorf("want %q and no markup from the student in %s", want, page)
		}
	}

	path := filepath.Join(dir, "grades.csv")
	write(t, path, "entered by hand")
	write(t, filepath.Join(dir, "=1+1.ipynb"), "%PDF")
	unreadable, err := a.Grade(t.Context(), submitted(t, a, filepath.Join(dir, "=1+1.ipynb")), Options{})
	ok(t, err)
	_, err = a.WriteResults(dir, []*Report{written, unreadable})
	ok(t, err)
	if got := read(t, filepath.Join(dir, "grades.earlier-1.csv")); got != "entered by hand" {
		t.Errorf("kept %q", got)
	}
	rows, err := csv.NewReader(strings.NewReader(read(t, path))).ReadAll()
	ok(t, err)
	want := "[[\uFEFFstudent score max_score check-double check-square to_mark_by_hand notes] [<b>*s1* 0.3 0.3 0.1 0.2 why ] ['=1+1 0 3 0 0  Nothing could be marked: =1+1.ipynb was not read: not a notebook"
	if !strings.HasPrefix(fmt.Sprint(rows), want) || !strings.Contains(feedbackOf(t, unreadable), "not a notebook") {
		t.Errorf("got %v", rows)
	}
}
