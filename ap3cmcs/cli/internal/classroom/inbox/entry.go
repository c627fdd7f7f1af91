// Package inbox sorts what a class handed in by student, and finds each one's
// notebook. It reads folders and zip archives alike, and unpacks nothing to disk.
package inbox

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

const (
	// maxFileBytes keeps one notebook, or one zip inside another, from taking the grader's memory.
	maxFileBytes = 128 << 20
	// maxReadBytes ends the search of a small zip that unpacks to a huge one.
	maxReadBytes = 1 << 30
)

// An entry is a file or a folder, on disk or in a zip.
type entry struct {
	name string
	// path leads to it from the top of the download.
	path string
	// onDisk is the real path, and empty inside a zip.
	onDisk string
	// zips counts the archives around it.
	zips int

	isDir    bool
	children []*entry // of a folder in a zip
	size     int64
	open     func() (io.ReadCloser, error)
	// fault says why it must not be read.
	fault error
}

// A link could lead to the teacher's notebook, and a pipe might never end.
var errSpecial = errors.New("it is a link or a special file")

func diskEntry(onDisk, parent string) *entry {
	e := &entry{name: readable(filepath.Base(onDisk)), onDisk: onDisk}
	e.path = path.Join(parent, e.name)
	switch info, err := os.Lstat(onDisk); {
	case err != nil:
		e.fault = withoutPath(err)
	case info.IsDir():
		e.isDir = true
	case !info.Mode().IsRegular():
		e.fault = errSpecial
	default:
		e.size, e.open = info.Size(), func() (io.ReadCloser, error) { return os.Open(onDisk) }
	}
	return e
}

// withoutPath keeps the teacher's folders out of what a student reads.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// isSystemFault tells a failure to read a file from a flaw in what it holds.
func isSystemFault(err error) bool { return errors.As(err, new(syscall.Errno)) }

func (e *entry) ext() string {
	if e.isDir {
		return ""
	}
	return strings.ToLower(path.Ext(e.name))
}

var innerExtension = regexp.MustCompile(`(?i)\.(ipynb|tar)$`)

// stem is "bob" for bob/, bob.pdf and bob.ipynb.html.
func (e *entry) stem() string {
	if e.isDir {
		return e.name
	}
	return innerExtension.ReplaceAllString(strings.TrimSuffix(e.name, path.Ext(e.name)), "")
}

func (e *entry) isContainer() bool { return e.isDir || e.ext() == ".zip" }

// isLitter recognises what editors, archivers and file managers leave behind.
func (e *entry) isLitter() bool {
	return strings.HasPrefix(e.name, ".") || strings.HasPrefix(e.name, "~$") || strings.HasSuffix(e.name, "Zone.Identifier") ||
		slices.Contains([]string{"__MACOSX", "Thumbs.db", "desktop.ini"}, e.name)
}

// head returns the first bytes of a file, or none.
func (e *entry) head(count int64) []byte {
	if e.isDir || e.fault != nil {
		return nil
	}
	file, err := e.open()
	if isSystemFault(err) {
		e.fault = withoutPath(err)
	}
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	data, _ := io.ReadAll(io.LimitReader(file, count))
	return data
}

var notebookStart = regexp.MustCompile(`^\x{FEFF}?\s*\{\s*"(cells|nbformat|metadata)"`)

// isNotebook also knows one that a browser saved as .txt or .json.
func (e *entry) isNotebook() bool {
	return e.ext() == ".ipynb" || !e.isContainer() && notebookStart.Match(e.head(64))
}

// A reader bounds what one search reads. The zero value is ready.
type reader struct{ spent int64 }

func (r *reader) spend(bytes int64) error {
	if r.spent += bytes; r.spent > maxReadBytes {
		return fmt.Errorf("with the files before it, it unpacks to more than %d MB", maxReadBytes>>20)
	}
	return nil
}

func (r *reader) read(e *entry) ([]byte, error) {
	if e.fault != nil {
		return nil, e.fault
	}
	if e.size > maxFileBytes {
		return nil, fmt.Errorf("it is larger than %d MB", maxFileBytes>>20)
	}
	if err := r.spend(e.size); err != nil {
		return nil, err
	}
	file, err := e.open()
	if err != nil {
		return nil, withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, e.size+1))
	return data, withoutPath(err)
}

func (r *reader) notebook(e *entry) (*notebook.Notebook, error) {
	data, err := r.read(e)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("it is empty")
	}
	return notebook.Parse(data)
}

// list returns what a folder or a zip holds, in order of name.
func (r *reader) list(e *entry) (entries []*entry, err error) {
	switch {
	case !e.isDir:
		entries, err = r.unzip(e)
	case e.onDisk == "":
		entries = slices.Clone(e.children)
	default:
		var listed []os.DirEntry
		listed, err = os.ReadDir(e.onDisk)
		for _, child := range listed {
			entries = append(entries, diskEntry(filepath.Join(e.onDisk, child.Name()), e.path))
		}
	}
	slices.SortStableFunc(entries, func(a, b *entry) int { return cmp.Compare(a.name, b.name) })
	return entries, withoutPath(err)
}

// contents is list without the litter.
func (r *reader) contents(e *entry) ([]*entry, error) {
	entries, err := r.list(e)
	return slices.DeleteFunc(entries, (*entry).isLitter), err
}

// walk visits the files at any depth below e, or e itself. A folder or a zip is
// visited only if it cannot be opened, with the reason.
func (r *reader) walk(e *entry, visit func(*entry, error)) {
	if !e.isContainer() {
		visit(e, nil)
		return
	}
	entries, err := r.contents(e)
	if err != nil {
		visit(e, err)
	}
	for _, child := range entries {
		r.walk(child, visit)
	}
}
