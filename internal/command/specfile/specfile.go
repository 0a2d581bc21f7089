// Package specfile loads the specs that either command is given as files, and
// shows their diagnostics.
package specfile

import (
	"bufio"
	"fmt"
	"io"
	"os"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/excerpt"
)

// Loader loads specs and remembers their text. The zero value is ready to use.
type Loader struct {
	// Sources has every file that was read.
	excerpt.Sources
}

// Load returns the spec at path and its warnings, or nil and the reasons why not.
// The error is for a file that cannot be read.
func (l *Loader) Load(path string) (*model.Spec, diag.List, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	// One byte beyond the limit is enough for the loader to refuse the file.
	src, err := io.ReadAll(io.LimitReader(f, syntax.MaxSize+1))
	if err != nil {
		return nil, nil, err
	}
	l.Add(path, src)
	spec, diags := load.Spec(path, src)
	return spec, diags, nil
}

// Print writes diagnostics in file order, each with its source line.
func (l *Loader) Print(w io.Writer, diags diag.List) {
	out := bufio.NewWriter(w)
	for _, d := range diags.Sorted() {
		fmt.Fprintln(out, l.Format(d))
	}
	_ = out.Flush() // there is nowhere left to report a failure
}
