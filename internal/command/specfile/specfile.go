// Package specfile loads the specs that either command is given as files, and
// shows their diagnostics.
package specfile

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/excerpt"
)

// Loader loads specs and remembers their text. The zero value is ready to use.
type Loader struct {
	// ImportRoot is the folder that specs may import from. See load.DefaultRoot for an empty one.
	ImportRoot string
	// Sources has every file that was read.
	excerpt.Sources
}

// AddFlag declares --import-root.
func (l *Loader) AddFlag(flags *pflag.FlagSet) {
	flags.StringVar(&l.ImportRoot, "import-root", "", "a spec may import from `DIR` and below (default: its Go module, else the current folder, else its own)")
}

// Load returns the spec at path and its warnings, or nil and the reasons why not.
// The error is for a file that cannot be read.
func (l *Loader) Load(path string) (*model.Spec, diag.List, error) {
	src, err := load.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	l.Add(path, src)
	spec, diags := load.File(path, src, func(name string) ([]byte, error) { return l.readImport(path, name) })
	return spec, diags, nil
}

func (l *Loader) readImport(specPath, name string) ([]byte, error) {
	root := l.ImportRoot
	if root == "" {
		root = load.DefaultRoot(specPath, ".")
	}
	src, err := load.FromFolder(root)(name)
	switch {
	case err == nil:
		l.Add(name, src)
	case !load.Holds(root, filepath.FromSlash(name)):
		err = fmt.Errorf("%w; --import-root names another", err)
	}
	return src, err
}

// Print writes diagnostics in file order, each with its source line.
func (l *Loader) Print(w io.Writer, diags diag.List) {
	out := bufio.NewWriter(w)
	for _, d := range diags.Sorted() {
		fmt.Fprintln(out, l.Format(d))
	}
	_ = out.Flush() // there is nowhere left to report a failure
}
