// Package usercache locates the folder for files that can be made again.
package usercache

import (
	"fmt"
	"os"
	"path/filepath"
)

// Env names the variable that overrides the cache folder.
const Env = "AP3LAB_CACHE"

// Path returns the absolute path of an entry in the cache. It creates nothing.
func Path(elements ...string) (string, error) {
	root := os.Getenv(Env)
	if root == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("no cache folder: %w; set %s", err, Env)
		}
		root = filepath.Join(base, "ap3lab")
	}
	return filepath.Abs(filepath.Join(root, filepath.Join(elements...)))
}
