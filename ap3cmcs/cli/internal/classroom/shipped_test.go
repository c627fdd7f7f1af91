package classroom

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/txtar"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

const moduleRoot = "../../../.."

func shipped(t *testing.T) (assignments []*Assignment) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(moduleRoot, assignmentsDir, "*"+extension))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no assignments: %v", err)
	}
	for _, path := range paths {
		a, err := Load(t.Context(), path, moduleRoot)
		ok(t, err)
		assignments = append(assignments, a)
	}
	return assignments
}

func skipUnlessSlow(t *testing.T) {
	if os.Getenv("AP3LAB_TEST_NOTEBOOKS") != "1" {
		t.Skip("takes a minute: set AP3LAB_TEST_NOTEBOOKS=1, as .ci/run does")
	}
}

func TestShippedChecksIgnoreTheParameters(t *testing.T) {
	for _, a := range shipped(t) {
		w, total := a.readWork(a.book), 0.0
		for _, check := range a.checks() {
			total += check.points()
			e := explainer{work: w, program: w.program(check, w.histories(check)[0], harness("", 1))}
			for _, origin := range e.program.Origins {
				if p := e.teachersPart(origin); p != nil && !p.hasRole() {
					t.Fatalf("%s: %s depends on %s, which students may edit", a.Name, check.ID, p.label)
				}
			}
		}
		if total != 10 || !strings.Contains(a.parts[0].cell.Source, "worth 10 points") {
			t.Errorf("%s has %v points", a.Name, total)
		}
	}
}

// A student who zips the whole handout hands in these too.
func TestNoOtherShippedNotebookPassesForAnAssignment(t *testing.T) {
	lessons, err := filepath.Glob(filepath.Join(moduleRoot, "notebooks", "*"+extension))
	ok(t, err)
	assignments := shipped(t)
	for _, a := range assignments {
		lessons = append(lessons, a.path)
	}
	for _, path := range lessons {
		book, err := notebook.Read(path)
		ok(t, err)
		for _, a := range assignments {
			if got := a.readCells(book).resemblance(); got > 0 != (path == a.path) {
				t.Errorf("%s resembles %s by %d", path, a.Name, got)
			}
		}
	}
}

func TestShippedSolutionsEarnAllAndBlanksNothing(t *testing.T) {
	skipUnlessSlow(t)
	for _, a := range shipped(t) {
		t.Run(a.Name, func(t *testing.T) {
			t.Parallel()
			options := Options{Module: moduleRoot}
			ok(t, a.Compile(t.Context(), moduleRoot))
			ok(t, a.VerifySolution(t.Context(), options))
			for _, mark := range newDraft(t, a).grade(t, a, options).Marks {
				if !strings.HasPrefix(mark.Reason, "not answered") {
					t.Errorf("a blank copy gets %+v", mark)
				}
			}
		})
	}
}

// Each answer in testdata takes the place of a worked one. Its heading is
// "ANSWER: what it does", then " | CHECK: part of the reason" for each check that it fails.
func TestShippedChecksTellOtherRightAnswersFromWrongOnes(t *testing.T) {
	skipUnlessSlow(t)
	for _, a := range shipped(t) {
		t.Run(a.Name, func(t *testing.T) {
			t.Parallel()
			answers, err := txtar.ParseFile(filepath.Join("testdata", a.Name+".txt"))
			ok(t, err)
			room, err := a.openRoom(t.Context(), moduleRoot)
			ok(t, err)
			defer room.close()
			for _, answer := range answers.Files {
				title, failures, _ := strings.Cut(answer.Name, " | ")
				t.Run(title, func(t *testing.T) {
					id, _, _ := strings.Cut(title, ":")
					d := withWorkedAnswers(a, newDraft(t, a).Notebook)
					d.Cells[a.matchCells(d.Notebook)[a.part(id)]].Source = string(answer.Data)
					for _, check := range checksOf(a, id) {
						mark, err := a.readWork(d.Notebook).runCheck(t.Context(), room, check, Options{Timeout: time.Minute, Megabytes: DefaultMegabytes})
						ok(t, err)
						_, rest, fails := strings.Cut(failures, check.ID+": ")
						if why, _, _ := strings.Cut(rest, " | "); mark.Passed == fails || !strings.Contains(mark.Reason, why) {
							t.Errorf("%s: passed is %v: %s", mark.ID, mark.Passed, mark.Reason)
						}
					}
				})
			}
		})
	}
}

// checksOf returns the checks between an answer and the next.
func checksOf(a *Assignment, id string) (checks []*part) {
	for _, p := range a.parts[slices.Index(a.parts, a.part(id))+1:] {
		if p.Solution {
			break
		}
		if p.isCheck() {
			checks = append(checks, p)
		}
	}
	return checks
}

func withWorkedAnswers(a *Assignment, book *notebook.Notebook) draft {
	for p, index := range a.matchCells(book) {
		if p.Solution {
			book.Cells[index].Source = p.cell.Source
		}
	}
	return draft{book}
}

// The first release's copies declare a helper, expect, that a student's answer may call.
func TestACopyFromTheFirstReleaseEarnsAll(t *testing.T) {
	skipUnlessSlow(t)
	t.Parallel()
	a := shipped(t)[0]
	book, err := notebook.Read(filepath.Join("testdata", "hw1-copy-v1.ipynb"))
	ok(t, err)
	d := withWorkedAnswers(a, book)
	d.add("func neighbours(n int) int { expect(n >= 0, `negative`); return n * (n - 1) * (n - 2) }")
	d.Cells[a.matchCells(book)[a.part("neighbours")]].Source = a.part("neighbours").handedOut
	if report := d.grade(t, a, Options{Module: moduleRoot}); report.Summary() != "10 of 10" || strings.Contains(report.explanation(), "was changed") {
		t.Errorf("got %s: %s", report.Summary(), report.explanation())
	}
}
