// Package testenv finds what some tests need from outside the repository, and measures their memory.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Corpus returns the path of a file among the packets that others have
// published. It skips the test unless METERWIRE_CORPUS names their folder.
func Corpus(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("METERWIRE_CORPUS")
	if dir == "" {
		tb.Skip("METERWIRE_CORPUS is not set: the published packets are not part of this repository")
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

// Program returns the path of an outside program, or calls [Missing].
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(tb, name)
	}
	return path
}

// Missing skips a test for want of an outside program. If METERWIRE_CI is set
// it fails instead, because CI must have installed it.
func Missing(tb testing.TB, name string) {
	tb.Helper()
	if os.Getenv("METERWIRE_CI") != "" {
		tb.Fatalf("%s is not installed", name)
	}
	tb.Skipf("%s is not installed", name)
}
