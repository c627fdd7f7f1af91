// Package workspace finds or writes a copy of this module and its notebooks:
// the checkout, a copy made by init, or the one built into the command.
package workspace

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/usercache"
)

func unpackedCopies() (string, error) { return usercache.Path("workspace") }

// unpack writes source into a folder named after its content. The path is the
// same on every run, which keeps Go's build cache warm. Damage is repaired.
func unpack(source fs.FS) (string, error) {
	files, err := Contents(source)
	if err != nil {
		return "", err
	}
	cache, err := unpackedCopies()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, files.Digest())
	for name, content := range files {
		f := file{name, content}
		if present, err := os.ReadFile(f.pathIn(dir)); err == nil && bytes.Equal(present, content) {
			continue
		}
		if err := f.writeIn(dir); err != nil {
			return "", fmt.Errorf("cannot unpack the library: %w; set %s to a folder you can write", err, usercache.Env)
		}
	}
	return dir, nil
}
