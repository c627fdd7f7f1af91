package classroom

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// results writes those of an assignment for students who handed in nothing.
func results(t *testing.T, dir, assignment string, students ...string) Results {
	t.Helper()
	a := load(t, tiny())
	a.Name = assignment
	var reports []*Report
	for _, student := range students {
		reports = append(reports, &Report{Student: student, fileName: student, work: &work{Assignment: a}})
	}
	written, err := a.WriteResults(dir, reports)
	ok(t, err)
	return written
}

func TestEarlierFeedbackIsSetAsideWithItsMarks(t *testing.T) {
	const zoe = "Zoë O'Neil & co_1 (z)"
	dir := t.TempDir()
	results(t, dir, "hw1", "ann", zoe)
	if again := results(t, dir, "hw1", "ann", zoe); len(again.Notes) > 0 {
		t.Errorf("nothing changed, but got %q", again.Notes)
	}
	page := read(t, filepath.Join(dir, "feedback", "ann.html"))
	for name, content := range map[string]string{"ann.html": page + "Well done", "ann - Copy.html": page, "cy.html": "mine", "notes.txt": "mine"} {
		write(t, filepath.Join(dir, "feedback", name), content)
	}
	if got := results(t, dir, "hw2", "ann", "cy"); len(got.Notes) != 3 || !strings.Contains(got.Notes[1], "feedback.earlier-1") {
		t.Errorf("got %q", got.Notes)
	}
	results(t, dir, "hw3", "ann", "cy") // The same marks, with other pages.
	want := map[string]string{
		"grades.earlier-1.csv": zoe, "feedback.earlier-1/ann.html": "Well done", "feedback.earlier-1/" + zoe + ".html": "hw1:",
		"grades.earlier-2.csv": "cy", "feedback.earlier-2/ann.html": "hw2:", "feedback.earlier-2/cy.new-1.html": "hw2:",
		"grades.csv": "cy", "feedback/ann.html": "hw3:", "feedback/cy.new-1.html": "hw3:",
		"feedback/ann - Copy.html": "hw1:", "feedback/cy.html": "mine", "feedback/notes.txt": "mine",
	}
	got := handedOut(t, dir)
	if len(got) != len(want) || slices.ContainsFunc(got, func(name string) bool {
		return want[name] == "" || !strings.Contains(read(t, filepath.Join(dir, name)), want[name])
	}) {
		t.Errorf("got %q", got)
	}
}

func TestResultsGoBesideAGradebookThatIsInUse(t *testing.T) {
	for _, obstacle := range []string{".~lock.grades.csv#", "~$grades.csv", "grades.csv/in the way"} {
		dir := t.TempDir()
		write(t, filepath.Join(dir, obstacle), "")
		earlier := results(t, dir, "hw1", "ann")
		got, suffix := results(t, dir, "hw2", "ann", "Zoë"), ".new-1"
		usual := editionIn(dir, "")
		if earlier.Gradebook != usual.gradebook { // A folder is in the way from the start.
			usual, suffix = editionIn(dir, suffix), ".new-2"
		}
		beside := editionIn(dir, suffix)
		if got.Gradebook != beside.gradebook || len(got.Notes) != 1 || !strings.Contains(read(t, got.Gradebook), "\nZoë,") || !strings.Contains(read(t, filepath.Join(beside.feedback, "ann.html")), "hw2:") {
			t.Errorf("%s: got %+v", obstacle, got)
		}
		if strings.Contains(read(t, usual.gradebook), "Zoë") || !strings.Contains(read(t, filepath.Join(usual.feedback, "ann.html")), "hw1:") {
			t.Errorf("%s: the earlier results changed", obstacle)
		}
	}
}

func TestAPartOfTheClassDisplacesNoMarks(t *testing.T) {
	a, dir := load(t, tiny()), t.TempDir()
	write(t, filepath.Join(dir, "grades.csv"), "the whole class")
	results, err := a.WritePartialResults(dir, []*Report{{Student: "ann", fileName: "ann", work: &work{Assignment: a}}})
	ok(t, err)
	if results.Gradebook != filepath.Join(dir, "grades.new-1.csv") || read(t, filepath.Join(dir, "grades.csv")) != "the whole class" {
		t.Errorf("got %+v", results)
	}
}
