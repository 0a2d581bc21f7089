// Package load turns the text of a spec into a model that is ready for the
// engine and the targets.
package load

import (
	"io/fs"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/compiler/vectors"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Spec is [File] for a spec that imports nothing.
func Spec(file string, src []byte) (*model.Spec, diag.List) { return File(file, src, nil) }

// FS is [File] for a spec in a file system, whose other files it may import.
func FS(fsys fs.FS, name string) (*model.Spec, diag.List, error) {
	read := FromFS(fsys)
	src, err := read(name)
	if err != nil {
		return nil, nil, &fs.PathError{Op: "load", Path: name, Err: err}
	}
	spec, diags := File(name, src, read)
	return spec, diags, nil
}

// File checks a spec and then its vectors. The model is nil if there are errors;
// otherwise the diagnostics are warnings. They are in file order.
func File(file string, src []byte, imports syntax.Importer) (*model.Spec, diag.List) {
	spec, diags := Draft(file, src, imports)
	if diags.HasErrors() {
		return nil, diags
	}
	return spec, diags
}

// Draft is like [File], but keeps the model if only vectors fail. The engine can run that
// model; the targets cannot use it.
func Draft(file string, src []byte, imports syntax.Importer) (*model.Spec, diag.List) {
	spec, diags := check.File(file, src, imports, goname.Check)
	if spec != nil {
		diags = append(diags, vectors.Check(spec)...)
	}
	return spec, diags.Sorted()
}
