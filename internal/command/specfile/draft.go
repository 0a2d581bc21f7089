package specfile

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/excerpt"
)

// Draft is a spec that somebody is working on, as it was at one moment.
type Draft struct {
	// Spec is nil if it has errors outside its vectors.
	Spec        *model.Spec
	Diagnostics diag.List
	Sources     *excerpt.Sources
	// Err says why the spec's own file could not be read.
	Err   error
	reads []read
}

// read is one attempt to read a file, and the way to repeat it.
type read struct {
	again func() ([]byte, error)
	src   []byte
	err   error
}

// LoadDraft loads the spec at path, which may import from importRoot as [Loader.ImportRoot] says.
func LoadDraft(path, importRoot string) *Draft {
	l := &Loader{ImportRoot: importRoot}
	d := &Draft{Sources: &l.Sources}
	note := func(again func() ([]byte, error)) ([]byte, error) {
		src, err := again()
		d.reads = append(d.reads, read{again, src, err})
		return src, err
	}
	src, err := note(func() ([]byte, error) { return readRegular(path) })
	if d.Err = err; err == nil {
		l.Add(path, src)
		d.Spec, d.Diagnostics = load.Draft(path, src, func(name string) ([]byte, error) {
			return note(func() ([]byte, error) { return l.readImport(path, name) })
		})
	}
	return d
}

// Changed reports whether the spec or an import, even a missing one, now reads otherwise. It
// compares contents by name, so it does not matter how an editor saves. It is not safe for concurrent use.
func (d *Draft) Changed() bool {
	for _, r := range d.reads {
		if src, err := r.again(); !bytes.Equal(src, r.src) || fmt.Sprint(err) != fmt.Sprint(r.err) {
			return true
		}
	}
	return false
}

// readRegular refuses a pipe, which could not be read a second time.
func readRegular(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "open", Path: path, Err: errors.New("not a regular file")}
	}
	return load.ReadFile(path)
}
