package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// checkDestination finds a path that cannot be written before a long run, not
// after it. The empty path, a device and a pipe all pass.
func checkDestination(path string) error {
	if path == "" {
		return nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", path)
	} else if err == nil && !info.Mode().IsRegular() {
		return nil
	}
	folder := filepath.Dir(path)
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, folder)
	}
	probe, err := os.CreateTemp(folder, ".ap3lab-*.tmp")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}
