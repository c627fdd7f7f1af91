// Package fingerprint identifies the code that a stored result came from.
package fingerprint

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"strings"
	"sync"
)

var librarySource fs.FS

// SetLibrarySource is called by package ap3cmcs as it loads. Only it can embed
// its own source.
func SetLibrarySource(source fs.FS) { librarySource = source }

// Library returns a hash of the solver's source, tests aside.
func Library() string { return library() }

var library = sync.OnceValue(func() string {
	hash := sha256.New()
	err := fs.WalkDir(librarySource, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
			return err
		}
		content, err := fs.ReadFile(librarySource, path)
		fmt.Fprintln(hash, path, len(content))
		hash.Write(content)
		return err
	})
	if err != nil {
		panic(err) // Embedded files cannot fail to read.
	}
	return hex.EncodeToString(hash.Sum(nil))
})
