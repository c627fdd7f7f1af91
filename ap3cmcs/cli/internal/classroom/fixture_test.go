package classroom

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/inbox"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

func graded(cellType, id, roles, source string) notebook.Cell {
	return notebook.Cell{Type: cellType, ID: id, Source: source, Metadata: notebook.Metadata{
		metadataKey: json.RawMessage(fmt.Sprintf(`{"schema_version": 3, "grade_id": %q, %s}`, id, roles)),
	}}
}

func code(source string) notebook.Cell { return notebook.Cell{Type: notebook.Code, Source: source} }

func answerCell(id, source string) notebook.Cell {
	return graded(notebook.Code, id, `"solution": true`, source)
}

func checkCell(id string, points float64, source string) notebook.Cell {
	return graded(notebook.Code, id, fmt.Sprint(`"grade": true, "points": `, points), source)
}

// tiny is an assignment that needs only the standard library. Its checks are
// worth 1 and 2, so a score says which passed. All that says SECRET is private.
func tiny() *notebook.Notebook {
	return notebook.New(
		notebook.Cell{Type: notebook.Markdown, ID: "title", Source: "# Arithmetic"},
		notebook.Cell{Type: notebook.Code, ID: "parameters", Source: "const (\n\ttolerance = 0\n\ttwo = 2\n)"},
		graded(notebook.Code, "helpers", `"locked": true`, `func expect(got, want int) {
	if max(got-want, want-got) > tolerance {
		fmt.Fprintln(os.Stderr, "got", got, "instead of", want)
		os.Exit(1)
	}
}`),
		answerCell("double", "func double(x int) int {\n\t// BEGIN SOLUTION\n\treturn two * x // SECRET\n\t// END SOLUTION\n}"),
		checkCell("check-double", 1, "%%\nexpect(double(3), 6)"),
		answerCell("square", "func square(x int) int {\n\t// BEGIN SOLUTION\n\treturn x * x // SECRET\n\t// END SOLUTION\n}"),
		checkCell("check-square", 2, `// BEGIN HIDDEN TESTS
func sample() int { return 7 }
// END HIDDEN TESTS
%%
_ = square
// BEGIN HIDDEN TESTS
SECRET := sample()
expect(square(SECRET), 49)
// END HIDDEN TESTS`),
		code("%%\npanic(`a cell that is no check is not run`)"),
		graded(notebook.Markdown, "why", `"grade": true, "solution": true, "points": 5`, "Because SECRET."),
	)
}

func ok(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	ok(t, writeFiles("", map[string][]byte{path: []byte(content)}))
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	ok(t, err)
	return string(content)
}

func save(t *testing.T, book *notebook.Notebook, path string) string {
	t.Helper()
	data, err := book.Marshal()
	ok(t, err)
	write(t, path, string(data))
	return path
}

func load(t *testing.T, book *notebook.Notebook) *Assignment {
	t.Helper()
	a, err := Load(t.Context(), save(t, book, filepath.Join(t.TempDir(), "tiny.ipynb")), "")
	ok(t, err)
	return a
}

// draft is a student copy being filled in.
type draft struct{ *notebook.Notebook }

func newDraft(t *testing.T, a *Assignment) draft {
	t.Helper()
	book, err := a.StudentCopy()
	ok(t, err)
	return draft{book}
}

func (d draft) cell(id string) *notebook.Cell {
	return &d.Cells[slices.IndexFunc(d.Cells, func(c notebook.Cell) bool { return c.ID == id })]
}

func (d draft) set(id, source string) { d.cell(id).Source = source }

func (d draft) add(source string) { d.Cells = append(d.Cells, code(source)) }

// below inserts a cell of the student's own, whose id is "new".
func (d draft) below(id, source string) {
	at := slices.IndexFunc(d.Cells, func(c notebook.Cell) bool { return c.ID == id })
	d.Cells = slices.Insert(d.Cells, at+1, notebook.Cell{Type: notebook.Code, ID: "new", Source: source})
}

// run gives cells the execution counts of running them in this order.
func (d draft) run(ids ...string) {
	for i, id := range ids {
		d.cell(id).Count = i + 1
	}
}

func (d draft) remove(id string) {
	d.Cells = slices.DeleteFunc(d.Cells, func(c notebook.Cell) bool { return c.ID == id })
}

// solved returns a draft with right answers, other than the teacher's.
func solved(t *testing.T, a *Assignment) draft {
	t.Helper()
	d := newDraft(t, a)
	d.set("double", "func double(x int) int { return x + x }")
	d.set("square", "func square(n int) int { return n * n }")
	return d
}

func (d draft) grade(t *testing.T, a *Assignment, options Options) *Report {
	t.Helper()
	report, err := a.Grade(t.Context(), submitted(t, a, save(t, d.Notebook, filepath.Join(t.TempDir(), "student.ipynb"))), options)
	ok(t, err)
	return report
}

// submitted returns the first submission at path.
func submitted(t *testing.T, a *Assignment, path string) *inbox.Submission {
	t.Helper()
	class, err := a.FindSubmissions(path, "")
	ok(t, err)
	return class.Submissions[0]
}
