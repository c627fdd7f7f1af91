package workspace

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/atomicfile"
)

// listName is the file of package main that names every file that ships.
const listName = "embedded.go"

var listEntry = regexp.MustCompile(`(?m)^//go:embed (\S+)\r?\n`)

// Files holds the files of a working copy, by their names with forward slashes.
type Files map[string][]byte

// Names returns the names in order.
func (f Files) Names() []string { return slices.Sorted(maps.Keys(f)) }

// HasList reports whether a copy of this module says which of its files ship.
func HasList(source fs.FS) bool {
	_, err := fs.Stat(source, listName)
	return err == nil
}

// isReading reports whether a file is for people, so that the library works without it.
func isReading(name string) bool {
	top, _, _ := strings.Cut(name, "/")
	return top == notebooksDir || top == "docs" || top == "README.md"
}

// Contents reads the files that source's list names, and none that a user has
// saved among them. Without a list it reads all but tests and hidden files.
func Contents(source fs.FS) (Files, error) {
	names, err := shippedNames(source)
	if err != nil {
		return nil, err
	}
	files := Files{}
	for _, name := range names {
		content, err := fs.ReadFile(source, name)
		switch missing := errors.Is(err, fs.ErrNotExist); {
		case err == nil:
			files[name] = content
		case !missing:
			return nil, err
		case !isReading(name):
			return nil, fmt.Errorf(`the library lacks %s, which %s names: restore it with git or "ap3lab init"`, name, listName)
		}
	}
	return files, nil
}

func shippedNames(source fs.FS) (names []string, err error) {
	if HasList(source) {
		list, err := fs.ReadFile(source, listName)
		for _, entry := range listEntry.FindAllSubmatch(list, -1) {
			names = append(names, string(entry[1]))
		}
		return names, err
	}
	err = fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		unwanted := strings.HasPrefix(entry.Name(), ".") || entry.Name() == "testdata" || strings.HasSuffix(name, "_test.go")
		if entry.IsDir() && unwanted {
			return fs.SkipDir
		}
		if !entry.IsDir() && !unwanted {
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

// EmbedOnlyTheLibrary takes the notebooks and docs off the list, so that the copy
// builds whichever of them are left out, renamed or deleted.
func (f Files) EmbedOnlyTheLibrary() {
	if list, ok := f[listName]; ok {
		f[listName] = listEntry.ReplaceAllFunc(list, func(line []byte) []byte {
			if isReading(string(listEntry.FindSubmatch(line)[1])) {
				return nil
			}
			return line
		})
	}
}

// file is a file of a working copy; its name has forward slashes.
type file struct {
	name    string
	content []byte
}

func (f file) pathIn(dir string) string { return filepath.Join(dir, filepath.FromSlash(f.name)) }

func (f file) writeIn(dir string) error {
	if err := os.MkdirAll(filepath.Dir(f.pathIn(dir)), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteBytes(f.pathIn(dir), f.content)
}

func digest(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// Digest is a short name for the files' names and contents.
func (f Files) Digest() string {
	var listing []byte
	for _, name := range f.Names() {
		listing = fmt.Appendln(listing, name, digest(f[name]))
	}
	return digest(listing)[:16]
}

// FirstFew lists names for a message of one line.
func FirstFew(names []string) string {
	const few = 3
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}
