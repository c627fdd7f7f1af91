package atomicfile

import "os"

// Same reports whether two paths lead to one existing file, so that writing to
// one would lose the other.
func Same(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
