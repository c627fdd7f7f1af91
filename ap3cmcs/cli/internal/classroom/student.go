package classroom

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/runner"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
)

const (
	stampKey     = "ap3lab_student_copy"
	stampVersion = 1
)

// stamp is notebook metadata that tells an untouched student copy from an edited one.
type stamp struct {
	// Digest is of the notebook without its stamp.
	Digest  string `json:"sha256"`
	Version int    `json:"version"`
}

// StudentCopy returns the notebook without solutions, hidden checks and outputs.
func (a *Assignment) StudentCopy() (*notebook.Notebook, error) {
	book := &notebook.Notebook{Major: a.book.Major, Minor: a.book.Minor}
	book.Metadata = only(a.book.Metadata, "kernelspec", "language_info", "ap3lab")
	for _, p := range a.parts {
		c, err := p.studentCell()
		if err != nil {
			return nil, err
		}
		book.Cells = append(book.Cells, c)
	}
	digest, err := digestOf(book)
	if err == nil {
		book.Metadata[stampKey], err = json.Marshal(stamp{digest, stampVersion})
	}
	return book, err
}

// only drops unknown metadata, where editors keep outputs and old versions of cells.
func only(metadata notebook.Metadata, keys ...string) notebook.Metadata {
	kept := notebook.Metadata{}
	maps.Copy(kept, metadata)
	maps.DeleteFunc(kept, func(key string, _ json.RawMessage) bool { return !slices.Contains(keys, key) })
	return kept
}

func (p *part) studentCell() (c notebook.Cell, err error) {
	c = notebook.Cell{Type: p.cell.Type, ID: p.cell.ID, Source: p.handedOut, Metadata: only(p.cell.Metadata, "tags")}
	c.Attachments = maps.Clone(p.cell.Attachments)
	maps.DeleteFunc(c.Attachments, func(name string, _ notebook.Bundle) bool {
		return c.Source != p.cell.Source && !strings.Contains(c.Source, "attachment:"+name)
	})
	if !p.hasRole() {
		return c, nil
	}
	c.Metadata["deletable"] = json.RawMessage("false")
	if p.isLocked() {
		c.Metadata["editable"] = json.RawMessage("false")
	}
	g := p.grading
	g.Schema, g.CellType, g.Checksum = schemaVersion, c.Type, g.checksum(c)
	c.Metadata[metadataKey], err = json.Marshal(g)
	return c, err
}

func digestOf(book *notebook.Notebook) (string, error) {
	data, err := book.Marshal()
	return fmt.Sprintf("%x", sha256.Sum256(data)), err
}

// Compile reports a cell of the student copy that does not compile against module.
func (a *Assignment) Compile(ctx context.Context, module string) error {
	if a.uncompilable != nil {
		return a.uncompilable
	}
	room, err := a.openRoom(ctx, module)
	if err != nil {
		return err
	}
	defer room.close()
	for group, program := range a.blankPrograms() {
		for _, p := range group {
			if err := room.obey(ctx, p, 0); err != nil {
				return err
			}
		}
		if err := a.compile(ctx, room, program); err != nil {
			return err
		}
	}
	return nil
}

func (a *Assignment) compile(ctx context.Context, room *room, program *splice.Program) error {
	result, err := room.compile(ctx, program)
	if err != nil || result.Status != runner.NotCompiled {
		return err
	}
	err = errors.New(result.Err.Message)
	if origin := program.Origin(result.Err.Line); origin.Cell != 0 {
		err = a.parts[origin.Cell-1].blame(fmt.Errorf("line %d: %w", origin.Line, err))
	}
	return fmt.Errorf("%s%s: the student copy would not compile: %w", a.Name, extension, err)
}

// studentFiles returns the student copy at path, and the data files beside it. It
// fails if writing them would replace the assignment or something a person changed.
func (a *Assignment) studentFiles(path string) (map[string][]byte, error) {
	book, err := a.StudentCopy()
	if err != nil {
		return nil, err
	}
	data, err := a.dataFiles(func(p *part) *splice.Code { return p.blank })
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for name, content := range data {
		target := filepath.Join(filepath.Dir(path), name)
		if present, err := os.ReadFile(target); errors.Is(err, fs.ErrNotExist) {
			files[target] = content
		} else if !bytes.Equal(present, content) {
			return nil, fmt.Errorf("%s differs from the assignment's %s, and is left alone: move it away", target, name)
		}
	}
	if files[path], err = book.Marshal(); err != nil {
		return nil, err
	}
	return files, a.checkReplaceable(path)
}

func (a *Assignment) checkReplaceable(path string) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if atomicfile.Same(path, a.path) {
		return fmt.Errorf("%s is the assignment itself: write the student copy elsewhere", path)
	}
	var found stamp
	if book, err := notebook.Read(path); err == nil && json.Unmarshal(book.Metadata[stampKey], &found) == nil {
		if found.Version > stampVersion {
			return fmt.Errorf("%s is a student copy of version %d, newer than %d: update ap3lab", path, found.Version, stampVersion)
		}
		delete(book.Metadata, stampKey)
		if digest, err := digestOf(book); err == nil && digest == found.Digest {
			return nil
		}
	}
	return fmt.Errorf("%s is not an untouched student copy, and is left alone: move it away or write elsewhere", path)
}

// WriteStudentCopy writes the student copy to path, and beside it the data files
// that it names. It replaces nothing but an untouched student copy.
func (a *Assignment) WriteStudentCopy(path string) error {
	files, err := a.studentFiles(path)
	if err != nil {
		return err
	}
	return writeFiles("", files)
}

func writeFiles(dir string, files map[string][]byte) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := atomicfile.WriteBytes(path, files[name]); err != nil {
			return err
		}
	}
	return nil
}
