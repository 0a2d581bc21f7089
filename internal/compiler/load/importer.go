package load

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// FromFS lets a spec import the files of fsys. The spec's own name must be its path there.
func FromFS(fsys fs.FS) syntax.Importer {
	return func(name string) ([]byte, error) {
		if !fs.ValidPath(name) {
			return nil, errors.New("it is outside the files that the spec may import")
		}
		// Opening a named pipe would wait for a writer.
		if info, err := fs.Stat(fsys, name); err != nil {
			return nil, withoutPath(err)
		} else if !info.Mode().IsRegular() {
			return nil, errors.New("it is not a regular file")
		}
		file, err := fsys.Open(name)
		if err != nil {
			return nil, withoutPath(err)
		}
		defer file.Close()
		// One byte more lets the parser name the limit.
		return io.ReadAll(io.LimitReader(file, syntax.MaxSize+1))
	}
}

// FromFolder lets a spec on disk import the files in a folder and below it. No link leads out of it.
func FromFolder(folder string) syntax.Importer {
	return func(name string) ([]byte, error) {
		top, topErr := filepath.Abs(folder)
		file, fileErr := filepath.Abs(filepath.FromSlash(name))
		if err := errors.Join(topErr, fileErr); err != nil {
			return nil, err
		}
		inside, err := filepath.Rel(top, file)
		if err != nil || !filepath.IsLocal(inside) {
			return nil, fmt.Errorf("it is outside %s, the folder that the spec may import from", top)
		}
		root, err := os.OpenRoot(top)
		if err != nil {
			return nil, err
		}
		defer root.Close()
		return FromFS(root.FS())(filepath.ToSlash(inside))
	}
}

// withoutPath drops the name of the file, which the diagnostic gives as the spec wrote it.
func withoutPath(err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}
