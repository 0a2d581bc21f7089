// Package golang writes a spec's Go codec and its tests.
//
// Each generated method has one pass over a struct's fields: decode*.go,
// encode*.go, json_write.go and json_read.go. They share the code for integers
// (coding.go, bits.go, limits.go), floats (float.go), lists (list.go), expressions
// (expr.go) and checksums (checksum.go). Computed fields and readings are in
// meaning.go, which prints their programs with program*.go.
package golang

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// The limits of the target. The Go compiler takes quadratic time over a long
// function, and gofmt needs many times the memory of its input.
const (
	maxFields   = 1000
	maxFileSize = 8 << 20
)

// Emit returns the Go files of a spec whose vectors have been checked.
func Emit(spec *model.Spec) ([]emit.File, diag.List) {
	var diags diag.List
	for _, st := range spec.Structs {
		if n := len(st.Members()); n > maxFields {
			diags.Errorf(st.Pos, "%s has %d fields of its own, and the limit for Go is %d; move some into structs or lists", st.Name, n, maxFields)
		}
	}
	if diags != nil {
		return nil, diags
	}
	pkg := newPackage(spec)
	var files []emit.File
	for _, part := range []struct {
		suffix string
		write  func(*file)
		// always lists the packages that every file of the kind uses.
		always []string
	}{
		{".gen.go", (*file).codec, []string{"wire"}},
		{".json.gen.go", (*file).jsonForm, []string{"wire"}},
		{".gen_test.go", (*file).tests, []string{"testing", "wiretest"}},
	} {
		f := &file{goPackage: pkg, imported: map[string]bool{}}
		for _, name := range part.always {
			f.imported[name] = true
		}
		part.write(f)
		f.rangeTables()
		name := emit.Stem(spec.Pos.File) + part.suffix
		if f.tooLong() {
			diags.Errorf(spec.Pos, "%s would be larger than the limit of %d bytes; split the spec", name, maxFileSize)
			return nil, diags
		}
		content, err := f.source()
		if err != nil {
			diags.Errorf(spec.Pos, "internal error: %s is not valid Go: %v; please report it with this spec", name, err)
			return nil, diags
		}
		files = append(files, emit.File{Name: name, Content: content})
	}
	return files, nil
}

// codec writes the types and the binary form.
func (f *file) codec() {
	if f.spec.Doc != "" {
		f.comment(f.spec.Doc)
		f.blank()
	}
	f.Linef("// This fails to compile if the meterwire module is older than the generator.")
	f.Linef("const _ = wire.SupportsVersion1")
	f.blank()
	f.params()
	f.readingParams()
	for _, d := range f.spec.Dispatches {
		f.dispatch(d)
	}
	for _, e := range f.spec.Enums {
		f.enum(e)
	}
	for _, st := range f.spec.Structs {
		f.structType(st)
		f.accessors(st)
		f.meaning(st)
		if st.Message != nil {
			f.messageMethods(st)
		}
		if f.called[st] {
			f.decodeMethod(st)
			f.encodeMethod(st)
		}
		if f.called[st] || st.Message != nil {
			f.checksumSupport(st)
		}
	}
	f.layouts()
}

// jsonForm writes the JSON form.
func (f *file) jsonForm() {
	for _, st := range f.spec.Structs {
		f.marshalJSON(st)
		f.computedJSON(st)
		f.unmarshalJSON(st)
	}
}
