package golang

import (
	"fmt"
	"go/format"
	"go/scanner"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

const commentWidth = 96

// file is one Go file being written. It leaves indentation to gofmt.
type file struct {
	*goPackage
	emit.Printer
	// layoutUsed holds the structs whose layout table some code names.
	layoutUsed map[*model.Struct]bool
}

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
	var standard, others []string
	for _, name := range f.usedImports() {
		importPath := f.imports[name]
		line := fmt.Sprintf("%q", importPath)
		if f.aliases[importPath] == name || path.Base(importPath) != name {
			line = name + " " + line
		}
		if first, _, _ := strings.Cut(importPath, "/"); strings.Contains(first, ".") {
			others = append(others, line)
		} else {
			standard = append(standard, line)
		}
	}
	if len(standard)+len(others) > 0 {
		head.Linef("import (\n%s\n\n%s\n)\n", strings.Join(standard, "\n"), strings.Join(others, "\n"))
	}
	return format.Source(append(head.Bytes(), f.Bytes()...))
}

// usedImports finds the packages that the code names. No local has a package's name.
func (f *file) usedImports() []string {
	used := map[string]bool{}
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(f.Bytes())), f.Bytes(), nil, 0)
	previous, qualifier := token.ILLEGAL, ""
	for {
		_, tok, text := s.Scan()
		switch {
		case tok == token.EOF:
			return slices.Sorted(maps.Keys(used))
		case tok == token.PERIOD && f.imports[qualifier] != "":
			used[qualifier] = true
		}
		qualifier = ""
		if tok == token.IDENT && previous != token.PERIOD {
			qualifier = text
		}
		previous = tok
	}
}
