package load

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// ReadFile returns the text of a spec on disk.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	// One byte beyond the limit is enough for the loader to refuse the file.
	return io.ReadAll(io.LimitReader(f, syntax.MaxSize+1))
}

// DefaultRoot returns the folder that a spec on disk may import from: the Go module that
// holds it. Outside one it is base if that holds the spec, and otherwise the spec's own.
func DefaultRoot(specPath, base string) string {
	own, err := filepath.Abs(filepath.Dir(specPath))
	if err != nil {
		return filepath.Dir(specPath)
	}
	for dir := own; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	// Services and containers often run in the top folder, which would allow every file.
	if base, err := filepath.Abs(base); err == nil && base != filepath.Dir(base) && Holds(base, own) {
		return base
	}
	return own
}

// Holds reports whether path is in folder or below it, going by the names alone.
func Holds(folder, path string) bool {
	folder, folderErr := filepath.Abs(folder)
	path, pathErr := filepath.Abs(path)
	inside, err := filepath.Rel(folder, path)
	return errors.Join(folderErr, pathErr, err) == nil && filepath.IsLocal(inside)
}
