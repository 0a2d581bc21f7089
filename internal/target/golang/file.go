package golang

import (
	"go/format"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

const commentWidth = 96

// file is one Go file being written. It leaves indentation to gofmt.
type file struct {
	*goPackage
	printer emit.Printer
	// imported holds the names of the packages that the lines so far use.
	imported map[string]bool
	// layoutUsed holds the structs whose layout table some code names.
	layoutUsed map[*model.Struct]bool
}

func (f *file) tooLong() bool { return len(f.printer.Bytes()) > maxFileSize }

func (f *file) blank() { f.Linef("") }

// block writes header, and body in braces.
func (f *file) block(header string, body func()) {
	f.Linef("%s {", header)
	body()
	f.Linef("}")
}

// comment writes paragraphs of any text as one comment.
func (f *file) comment(paragraphs ...string) {
	started := false
	for _, paragraph := range paragraphs {
		lines := emit.Wrap(paragraph, commentWidth)
		if started && len(lines) > 0 {
			f.Linef("//")
		}
		for _, line := range lines {
			started = true
			// The Go tools would take this for a build constraint.
			if rest, ok := strings.CutPrefix(line, "+build"); ok {
				line = `"+build"` + rest
			}
			f.Linef("// %s", line)
		}
	}
}

// source returns the whole file, formatted.
func (f *file) source() ([]byte, error) {
	var head emit.Printer
	head.Linef("// %s", emit.Notice(f.spec.Pos.File))
	head.Linef("\npackage %s\n", f.spec.Package)
	f.importBlock(&head)
	return format.Source(append(head.Bytes(), f.printer.Bytes()...))
}
