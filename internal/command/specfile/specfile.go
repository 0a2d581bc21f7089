// Package specfile loads the specs that either command is given as files, and
// shows their diagnostics.
package specfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/excerpt"
)

// Loader loads specs and remembers their text. The zero value is ready to use.
type Loader struct {
	// ImportRoot is the folder that specs may import from. See defaultRoot for an empty one.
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
	src, err := readSpec(path)
	if err != nil {
		return nil, nil, err
	}
	l.Add(path, src)
	spec, diags := load.File(path, src, func(name string) ([]byte, error) { return l.readImport(path, name) })
	return spec, diags, nil
}

func readSpec(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	// One byte beyond the limit is enough for the loader to refuse the file.
	return io.ReadAll(io.LimitReader(f, syntax.MaxSize+1))
}

func (l *Loader) readImport(specPath, name string) ([]byte, error) {
	root := l.ImportRoot
	if root == "" {
		root = defaultRoot(specPath)
	}
	src, err := load.FromFolder(root)(name)
	switch {
	case err == nil:
		l.Add(name, src)
	case !holds(root, filepath.FromSlash(name)):
		err = fmt.Errorf("%w; --import-root names another", err)
	}
	return src, err
}

// defaultRoot returns the Go module that holds a spec. Outside one it is the current
// folder if that holds the spec, and otherwise the spec's own.
func defaultRoot(specPath string) string {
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
	if current, err := os.Getwd(); err == nil && current != filepath.Dir(current) && holds(current, own) {
		return current
	}
	return own
}

// holds goes by the names alone.
func holds(folder, path string) bool {
	folder, folderErr := filepath.Abs(folder)
	path, pathErr := filepath.Abs(path)
	inside, err := filepath.Rel(folder, path)
	return errors.Join(folderErr, pathErr, err) == nil && filepath.IsLocal(inside)
}

// Print writes diagnostics in file order, each with its source line.
func (l *Loader) Print(w io.Writer, diags diag.List) {
	out := bufio.NewWriter(w)
	for _, d := range diags.Sorted() {
		fmt.Fprintln(out, l.Format(d))
	}
	_ = out.Flush() // there is nowhere left to report a failure
}
