package goname

import (
	"go/token"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Check reports what stands in the way of a Go package for the spec.
func Check(spec *model.Spec) diag.List {
	var c checker
	// The go command passes over the files of a package named documentation.
	if name := spec.Package; token.IsKeyword(name) || name == "init" || name == "documentation" || strings.HasSuffix(name, "_test") {
		c.Errorf(spec.PackagePos, "Go does not allow a package named %s", printable.Quote(name))
	}
	for _, e := range spec.Enums {
		if bits, _ := IntSize(e.Span); bits > 64 {
			c.Errorf(e.Pos, "no Go integer holds %s, which enum %s and its fields span; declare one enum for each sign", e.Span, e.Name)
		}
	}
	decls, externals := PackageDecls(spec), map[string]bool{}
	for _, st := range spec.Structs {
		c.refuseClashes(StructDecls(st), renameField)
		c.warnOfStandardMethods(st)
		for _, f := range st.Fields {
			if t, ok := f.Type.(*model.External); ok && t.ImportPath == "" && !externals[t.Name] {
				externals[t.Name] = true
				decls = append(decls, Decl{t.Name, f.Pos, "the external type of " + f.Name})
			}
		}
	}
	c.refuseClashes(decls, "rename one")
	c.refuseClashes(ParamDecls(spec), "rename one")
	c.refuseClashes(readingParamDecls(spec), "rename one")
	return c.List
}

const renameField = `rename the field, or give it a "go_name"`

type checker struct{ diag.List }

func (c *checker) refuseClashes(decls []Decl, advice string) {
	first := map[string]Decl{}
	// One declaration makes several names, and its first clash says enough.
	reported := map[Decl]bool{}
	for _, d := range decls {
		other, taken := first[d.Name]
		if source := (Decl{Pos: d.Pos}); taken && !reported[source] {
			reported[source] = true
			c.Errorf(d.Pos, "%s and %s (line %d) would both be %s in Go; %s", d.What, other.What, other.Pos.Line, d.Name, advice)
		} else if !taken {
			first[d.Name] = d
		}
	}
}

// standardMethods are the names for which go vet expects a signature that no getter has.
var standardMethods = []string{"GobDecode", "GobEncode", "ReadByte", "ReadRune", "UnreadByte", "UnreadRune", "WriteByte", "MarshalXML", "UnmarshalXML"}

func (c *checker) warnOfStandardMethods(st *model.Struct) {
	for _, f := range st.Members() {
		if HasGetter(f) && slices.Contains(standardMethods, Getter(f)) {
			c.Warnf(f.Pos, "go vet will object to the method %s, whose name belongs to a standard interface; %s", Getter(f), renameField)
		}
	}
}
