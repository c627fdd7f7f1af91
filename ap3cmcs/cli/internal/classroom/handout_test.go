package classroom

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/workspace"
)

// shippedFiles is a small module with a list of what ships.
func shippedFiles() fstest.MapFS {
	files, list := fstest.MapFS{}, "package main\n//go:embed embedded.go\n"
	for name, content := range map[string]string{
		"go.mod": "module " + workspace.ModulePath + "\ngo 1.26", "README.md": "", "ap3cmcs/solve.go": "package ap3cmcs",
		"notebooks/01-tour.ipynb": "{}", "notebooks/02-more.ipynb": "{}", "notebooks/assignments/hw1.ipynb": "SECRET",
	} {
		files[name], list = &fstest.MapFile{Data: []byte(content)}, list+"//go:embed "+name+"\n"
	}
	files["embedded.go"] = &fstest.MapFile{Data: []byte(list)}
	return files
}

// teachersCopy makes a working copy, and saves files in it.
func teachersCopy(t *testing.T, saved map[string]string) string {
	t.Helper()
	root := t.TempDir()
	_, err := workspace.Init(shippedFiles(), root)
	ok(t, err)
	for name, content := range saved {
		write(t, filepath.Join(root, name), content)
	}
	return root
}

func handoutOf(t *testing.T, root string) *Handout {
	t.Helper()
	h, err := NewHandout(root, shippedFiles())
	ok(t, err)
	return h
}

// handedOut lists a folder's files, and fails if one holds a secret.
func handedOut(t *testing.T, dir string) (names []string) {
	t.Helper()
	ok(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if names = append(names, name); strings.Contains(read(t, filepath.Join(dir, name)), "SECRET") {
			t.Errorf("%s holds a secret", name)
		}
		return nil
	}))
	return names
}

func TestHandoutHoldsWhatShipsAndWhatTheAssignmentNames(t *testing.T) {
	root := teachersCopy(t, map[string]string{
		"ap3cmcs/solve.go": "package ap3cmcs // edited", "notebooks/02-more.ipynb": "BEGIN SOLUTION SECRET",
		"notebooks/assignments/open.csv": "1", "notebooks/assignments/hidden.csv": "SECRET", "notebooks/exam.ipynb": "SECRET",
		"notebooks/data/marks.csv": "SECRET", "docs/exam.md": "SECRET", "ap3cmcs/answers.go": "package ap3cmcs // SECRET", "grades/grades.csv": "SECRET",
	})
	book := tiny()
	book.Cells = append(book.Cells, checkCell("files", 1, "%%\nprintln(`open.csv`)\n// BEGIN HIDDEN TESTS\nprintln(`hidden.csv`)\n// END HIDDEN TESTS"))
	a, err := Load(t.Context(), save(t, book, filepath.Join(root, "notebooks", "assignments", "tiny.ipynb")), "")
	ok(t, err)
	dir := filepath.Join(t.TempDir(), "for students")
	for _, a.Name = range []string{"tiny", "next-week"} {
		_, err = handoutOf(t, root).Write(dir, a)
		ok(t, err)
	}
	if got := handedOut(t, dir); !slices.Equal(got, []string{
		".ap3lab-init.json", "README.md", "ap3cmcs/solve.go", "embedded.go", "go.mod", "notebooks/01-tour.ipynb",
		"notebooks/assignments/next-week.ipynb", "notebooks/assignments/open.csv", "notebooks/assignments/tiny.ipynb",
	}) {
		t.Errorf("got %q", got)
	}
	if got := handoutOf(t, root).Notes; !strings.Contains(read(t, filepath.Join(dir, "ap3cmcs", "solve.go")), "edited") || !slices.Equal(got, []string{
		"left out notebooks/02-more.ipynb, which holds solutions or hidden checks", "students get your edited ap3cmcs/solve.go",
	}) {
		t.Errorf("the edit is lost, or the notes are %q", got)
	}
}

func TestHandoutFromAnOlderCopyHasTheBuiltInFiles(t *testing.T) {
	root, dir := teachersCopy(t, map[string]string{"ap3cmcs/solve.go": "SECRET", "notebooks/marks.csv": "SECRET"}), t.TempDir()
	ok(t, os.Remove(filepath.Join(root, "embedded.go")))
	h := handoutOf(t, root)
	_, err := h.Write(dir)
	ok(t, err)
	if !slices.Contains(handedOut(t, dir), "ap3cmcs/solve.go") || len(h.Notes) != 1 || !strings.Contains(h.Notes[0], "older ap3lab") {
		t.Errorf("got %q", h.Notes)
	}
}

func TestHandoutRefusesOrNamesWhatItsFolderHolds(t *testing.T) {
	root := teachersCopy(t, nil)
	for dir, want := range map[string]string{root: "your own working copy", filepath.Join(root, "go.mod"): "go.mod cannot hold the handout"} {
		if _, err := handoutOf(t, root).Write(dir, load(t, tiny())); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v", err)
		}
	}
	for _, c := range []struct{ name, content, want string }{
		{"out/hw1.html", "BEGIN SOLUTION", "holds solutions"},
		{"exam.ipynb", `{"solution": true}`, "holds solutions"},
		{"grades/grades.csv", "\uFEFFstudent,score,max_score\n", "holds marks"},
		{"syllabus.pdf", "", "also holds syllabus.pdf"},
	} {
		dir, h := t.TempDir(), handoutOf(t, root)
		write(t, filepath.Join(dir, c.name), c.content)
		_, err := h.Write(dir)
		said := strings.Join(h.Notes, "\n")
		if err != nil {
			said = err.Error()
		}
		if written := len(handedOut(t, dir)) > 1; !strings.Contains(said, c.want) || written != (err == nil) {
			t.Errorf("%s: said %q, and written is %v", c.name, said, written)
		}
	}
}

func TestHandoutRefusesAnAssignmentThatNeedsAnAddedFile(t *testing.T) {
	root := teachersCopy(t, map[string]string{"ap3cmcs/mine.go": "package ap3cmcs\nconst Mine = 1"})
	h, book := handoutOf(t, root), tiny()
	ok(t, h.Admit(t.Context(), load(t, book), root))
	book.Cells = append(book.Cells, code("%%\nprintln(ap3cmcs.Mine)"))
	if err := h.Admit(t.Context(), load(t, book), root); err == nil || !strings.Contains(err.Error(), "a handout lacks ap3cmcs/mine.go") {
		t.Errorf("got %v", err)
	}
}
