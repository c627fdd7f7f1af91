//go:build !linux

package study_test

// fillDisk has nothing to do: the tests of a full disk need Linux.
func fillDisk(_, _ string) error { return nil }
