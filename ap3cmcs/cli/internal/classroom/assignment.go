// Package classroom makes the student copy of an assignment and marks
// submissions. Assignments use nbgrader's cell metadata and markers.
package classroom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
)

const extension = ".ipynb"

// Assignment is a teacher's notebook. It is safe for concurrent use.
type Assignment struct {
	// Name is the file's, without its extension.
	Name string

	path  string
	book  *notebook.Notebook
	parts []*part
	ownership
	// uncompilable is set if no student copy would compile.
	uncompilable error
	// machine is shared by the submissions being marked, but held by one that is in doubt.
	machine sync.RWMutex
}

// part is one of the teacher's cells.
type part struct {
	grading
	cell notebook.Cell
	// label names the cell in errors.
	label   string
	regions []region
	// handedOut is the source that students get.
	handedOut string
	outlines  []*outline

	// These are for a code cell. blank is the code of handedOut.
	parsed      cell.Cell
	code, blank *splice.Code
}

// Load reads a teacher's notebook, which builds against module. Its errors name the file and the cell.
func Load(ctx context.Context, path, module string) (*Assignment, error) {
	book, err := notebook.Read(path)
	if err != nil {
		return nil, err
	}
	a := &Assignment{Name: strings.TrimSuffix(filepath.Base(path), extension), path: path, book: book}
	if err := a.analyse(ctx, module); err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return a, nil
}

func (a *Assignment) analyse(ctx context.Context, module string) error {
	if _, stamped := a.book.Metadata[stampKey]; stamped {
		return errors.New("this is a student copy: give the teacher's notebook")
	}
	if err := cmp.Or(refuseAutotests(a.book), runner.Check(a.book)); err != nil {
		return err
	}
	for i := range a.book.Cells {
		p := &part{cell: a.book.Cells[i], label: label(a.book, i)}
		if err := p.read(i + 1); err != nil {
			return p.blame(err)
		}
		if p.hasRole() && a.part(p.ID) != nil {
			return p.blame(fmt.Errorf("%s has the same grade_id", a.part(p.ID).label))
		}
		a.parts = append(a.parts, p)
	}
	if !slices.ContainsFunc(a.parts, func(p *part) bool { return p.Grade || p.Solution || p.Task }) {
		return errors.New("not an assignment: no cell has nbgrader metadata that makes it an answer or a check")
	}
	if err := a.makeBlanks(ctx, module); err != nil {
		return err
	}
	a.sortNames()
	a.findNeeded()
	return nil
}

// label names the cell at an index, by the number that Jupyter gives it if it has one.
func label(book *notebook.Notebook, index int) string {
	c := &book.Cells[index]
	name := fmt.Sprintf("the %s cell at position %d", c.Type, index+1)
	for number, code := range book.CodeCells() {
		if code == c {
			name = fmt.Sprint("cell ", number)
		}
	}
	if g, err := readGrading(*c); err == nil && g.hasRole() && g.validate(c.Type) == nil {
		name += " (" + g.ID + ")"
	}
	return name
}

// read takes a cell apart. Its code is identified by its position among all cells.
func (p *part) read(position int) (err error) {
	p.cell.Source = strings.ReplaceAll(p.cell.Source, "\r\n", "\n")
	if p.grading, err = readGrading(p.cell); err != nil {
		return err
	}
	if err := p.validate(p.cell.Type); err != nil {
		return err
	}
	if p.regions, err = findRegions(p.cell.Source); err != nil {
		return err
	}
	for _, r := range p.regions {
		if err := p.checkRegion(r); err != nil {
			return err
		}
	}
	if p.cell.Type != notebook.Code || p.cell.HasTag(notebook.SkipTag) && !p.Solution && !p.Grade {
		return nil
	}
	var fault *cell.Error
	if p.parsed, p.code, fault = parseCode(position, p.cell.Source); fault != nil && !p.mayFail() {
		return fmt.Errorf("line %d: %s", fault.Line, fault.Message)
	}
	if p.isCheck() && !p.code.Declares()["main"] {
		return errors.New("a check needs statements to run, below a %% line")
	}
	return nil
}

func (p *part) blame(err error) error { return fmt.Errorf("%s: %w", p.label, err) }

func parseCode(number int, source string) (cell.Cell, *splice.Code, *cell.Error) {
	parsed, err := cell.Parse(number, source)
	if err != nil {
		return parsed, nil, err
	}
	code, err := splice.Parse(parsed)
	return parsed, code, err
}

// part returns the cell with a grade_id, or nil.
func (a *Assignment) part(id string) *part {
	for _, p := range a.parts {
		if p.hasRole() && p.ID == id {
			return p
		}
	}
	return nil
}

func (a *Assignment) checks() []*part {
	return slices.DeleteFunc(slices.Clone(a.parts), func(p *part) bool { return !p.isCheck() })
}

// dataFiles reads the files beside the notebook whose relative paths are string
// literals in the code that pick returns for each cell.
func (a *Assignment) dataFiles(pick func(*part) *splice.Code) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, p := range a.parts {
		if p.code == nil {
			continue
		}
		for _, name := range pick(p).Strings {
			path := filepath.Join(filepath.Dir(a.path), name)
			info, err := os.Stat(path)
			if err != nil || !info.Mode().IsRegular() || !filepath.IsLocal(name) || filepath.Ext(name) == extension {
				continue
			}
			if files[filepath.Clean(name)], err = os.ReadFile(path); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}
