// Package classroom makes the student copy of an assignment and marks
// submissions. Assignments use nbgrader's cell metadata and markers.
package classroom

import (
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

	// These are for a code cell. blank is the code of handedOut.
	parsed      cell.Cell
	code, blank *splice.Code
}

// Load reads a teacher's notebook. Its errors name the file and the cell.
func Load(path string) (*Assignment, error) {
	book, err := notebook.Read(path)
	if err != nil {
		return nil, err
	}
	a := &Assignment{Name: strings.TrimSuffix(filepath.Base(path), extension), path: path, book: book}
	if err := a.analyse(); err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return a, nil
}

func (a *Assignment) analyse() error {
	if _, stamped := a.book.Metadata[stampKey]; stamped {
		return errors.New("this is a student copy: give the teacher's notebook")
	}
	if err := runner.Check(a.book); err != nil {
		return err
	}
	numbers := map[*notebook.Cell]int{}
	for number, code := range a.book.CodeCells() {
		numbers[code] = number
	}
	for i := range a.book.Cells {
		p := &part{cell: a.book.Cells[i]}
		if err := p.read(i+1, numbers[&a.book.Cells[i]]); err != nil {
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
	for _, p := range a.parts {
		p.handedOut = p.strip(func(name string) bool {
			return slices.ContainsFunc(a.parts, func(other *part) bool { return other.code != nil && !other.Solution && other.code.Uses()[name] })
		})
		if p.code == nil {
			continue
		}
		var err *cell.Error
		if _, p.blank, err = parseCode(p.code.Number, p.handedOut); err != nil {
			return p.blame(fmt.Errorf("without its marked regions it does not compile: %s", err.Message))
		}
	}
	a.sortNames()
	a.findNeeded()
	return nil
}

// read takes a cell apart. position counts all cells and number only code, as
// Jupyter does; code is identified by its position.
func (p *part) read(position, number int) (err error) {
	p.cell.Source = strings.ReplaceAll(p.cell.Source, "\r\n", "\n")
	if p.label = fmt.Sprint("cell ", number); number == 0 {
		p.label = fmt.Sprintf("the %s cell at position %d", p.cell.Type, position)
	}
	if p.grading, err = readGrading(p.cell); err != nil {
		return err
	}
	if err := p.validate(p.cell.Type); err != nil {
		return err
	}
	if p.hasRole() {
		p.label += " (" + p.ID + ")"
	}
	if p.regions, err = findRegions(p.cell.Source); err != nil {
		return err
	}
	for _, r := range p.regions {
		if err := p.checkRegion(r); err != nil {
			return err
		}
	}
	if p.cell.Type != notebook.Code {
		return nil
	}
	var fault *cell.Error
	if p.parsed, p.code, fault = parseCode(position, p.cell.Source); fault != nil {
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
