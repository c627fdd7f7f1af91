package classroom

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
)

// An edition is a gradebook and the folder of the feedback pages that go with it.
type edition struct{ gradebook, feedback string }

func editionIn(dir, suffix string) edition {
	return edition{filepath.Join(dir, "grades"+suffix+".csv"), filepath.Join(dir, "feedback"+suffix)}
}

func unusedEdition(dir, kind string) edition {
	for n := 1; ; n++ {
		if e := editionIn(dir, fmt.Sprintf(".%s-%d", kind, n)); !exists(e.gradebook) && !exists(e.feedback) {
			return e
		}
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Results is what WriteResults did.
type Results struct {
	// Gradebook is the file that holds the marks.
	Gradebook string
	// Notes tell the teacher what was kept, and what is not in its usual place.
	Notes []string
}

func (r *Results) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// WriteResults writes grades.csv and feedback/STUDENT.html into dir. Earlier ones
// that differ may hold marks entered by hand, and are set aside together. If
// grades.csv is in use they stay, and the new ones go beside them.
func (a *Assignment) WriteResults(dir string, reports []*Report) (Results, error) {
	return a.writeResults(dir, reports, false)
}

// WritePartialResults is for a part of the class, whose marks never displace earlier ones.
func (a *Assignment) WritePartialResults(dir string, reports []*Report) (Results, error) {
	return a.writeResults(dir, reports, true)
}

func (a *Assignment) writeResults(dir string, reports []*Report, partial bool) (results Results, err error) {
	marks, err := a.gradebook(reports)
	if err != nil {
		return results, err
	}
	pages, err := feedbackPages(reports)
	if err != nil {
		return results, err
	}
	current, aside := editionIn(dir, ""), unusedEdition(dir, "earlier")
	results.Gradebook = current.gradebook
	earlierPages := readFeedbackPages(current.feedback)
	earlierMarks, obstacle := os.ReadFile(current.gradebook)
	switch {
	case errors.Is(obstacle, fs.ErrNotExist):
		obstacle = atomicfile.WriteBytes(current.gradebook, marks)
	case obstacle != nil:
	case bytes.Equal(earlierMarks, marks) && holdsAll(pages, earlierPages):
		return results, results.writePages(current.feedback, pages)
	case partial:
		obstacle = errors.New("not every student was marked")
	default:
		if obstacle = replaceKeeping(current.gradebook, marks, aside.gradebook, earlierMarks); obstacle == nil {
			results.note("the earlier marks are kept as %s", aside.gradebook)
		}
	}
	if obstacle != nil {
		current = unusedEdition(dir, "new")
		results.Gradebook = current.gradebook
		if err := atomicfile.WriteBytes(current.gradebook, marks); err != nil {
			return results, err
		}
		results.note("the new marks are in %s and their feedback in %s, and grades.csv is unchanged: %v", current.gradebook, current.feedback, obstacle)
	} else if len(earlierPages) > 0 {
		if err := movePages(earlierPages, current.feedback, aside.feedback); err != nil {
			return results, fmt.Errorf("%s has the new marks, but no feedback was written, since the earlier pages could not be moved: %w", current.gradebook, err)
		}
		results.note("the earlier feedback is kept in %s", aside.feedback)
	}
	return results, results.writePages(current.feedback, pages)
}

func holdsAll(pages, others map[string][]byte) bool {
	for name, page := range others {
		if !bytes.Equal(pages[name], page) {
			return false
		}
	}
	return true
}

// replaceKeeping changes nothing if it fails, as it does on Windows while Excel has the file.
func replaceKeeping(path string, content []byte, keptPath string, earlier []byte) error {
	// Elsewhere the file could be replaced, but saving the open one would undo that.
	for _, form := range []string{".~lock.%s#", "~$%s"} {
		if lock := fmt.Sprintf(form, filepath.Base(path)); exists(filepath.Join(filepath.Dir(path), lock)) {
			return fmt.Errorf("%s is open in a spreadsheet, to judge by %s", path, lock)
		}
	}
	if err := atomicfile.WriteBytes(keptPath, earlier); err != nil {
		return err
	}
	err := atomicfile.WriteBytes(path, content)
	if err != nil {
		_ = os.Remove(keptPath)
	}
	return err
}

func movePages(pages map[string][]byte, from, to string) error {
	if err := os.Mkdir(to, 0o777); err != nil {
		return err
	}
	for name := range pages {
		if err := os.Rename(filepath.Join(from, name+pageExtension), filepath.Join(to, name+pageExtension)); err != nil {
			return err
		}
	}
	return nil
}

// writePages replaces no file: a page goes beside one of the teacher's that has its name.
func (r *Results) writePages(dir string, pages map[string][]byte) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(pages)) {
		usual := filepath.Join(dir, name+pageExtension)
		if present, err := os.ReadFile(usual); err == nil && bytes.Equal(present, pages[name]) {
			continue
		}
		path := usual
		for n := 1; exists(path); n++ {
			path = filepath.Join(dir, fmt.Sprintf("%s.new-%d%s", name, n, pageExtension))
		}
		if err := atomicfile.WriteBytes(path, pages[name]); err != nil {
			return fmt.Errorf("%s has the marks, but not all of the feedback was written: %w", r.Gradebook, err)
		}
		if path != usual {
			r.note("%q is not from grade and was left alone, so that feedback is in %q", usual, path)
		}
	}
	return nil
}
