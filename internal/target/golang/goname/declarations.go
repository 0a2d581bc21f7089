package goname

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Decl is an exported Go name that a spec gives rise to.
type Decl struct {
	Name string
	Pos  diag.Pos
	What string // for a diagnostic, such as "enum Battery"
}

// PackageDecls lists the exported names that the spec declares in its package, tests
// included. They must differ. Unexported names are made from these.
func PackageDecls(s *model.Spec) []Decl {
	decls := meaningDecls(s)
	add := func(pos diag.Pos, what string, names ...string) {
		for _, name := range names {
			decls = append(decls, Decl{name, pos, what})
		}
	}
	if len(s.Params) > 0 {
		add(s.Params[0].Pos, "the parameters", Params(s))
	}
	for _, d := range s.Dispatches {
		name := Interface(s, d)
		add(d.Messages[0].Pos, string(d.Direction)+" dispatch",
			name, "Decode"+name, name+"Decoder", "TestDecode"+name, "FuzzDecode"+name, "BenchmarkDecode"+name)
	}
	for _, e := range s.Enums {
		add(e.Pos, "enum "+e.Name, e.Name)
		for _, v := range e.Values {
			add(v.Pos, "value "+v.Name+" of enum "+e.Name, EnumValue(e, v))
		}
	}
	seen := map[string]bool{}
	for _, st := range s.Structs {
		if seen[st.Name] {
			continue // an error in any target, which the compiler reports
		}
		seen[st.Name] = true
		if m := st.Message; m == nil {
			add(st.Pos, st.Title(), st.Name)
		} else {
			add(st.Pos, st.Title(), st.Name, "Test"+st.Name+"Vectors", "Benchmark"+st.Name+"Vectors")
			if m.Direction == model.FreeStanding {
				add(st.Pos, "the fuzz target of "+st.Name, "Fuzz"+st.Name)
			}
			if len(m.Ports) == 1 {
				add(st.Pos, "the port of "+st.Name, st.Name+"Port")
			}
			if m.Scan {
				add(st.Pos, "the scanner of "+st.Name, "Scan"+st.Name)
			}
		}
		for _, f := range st.Fields {
			if u, ok := f.Type.(*model.Union); ok {
				add(f.Pos, "union "+f.Name+" of "+st.Name, u.Name)
			}
		}
	}
	return decls
}

// ParamDecls lists the exported fields and methods of the struct of parameters. They must differ.
func ParamDecls(s *model.Spec) []Decl {
	var decls []Decl
	for _, st := range s.Messages() {
		if st.Message.Scan && st.UsesParams {
			decls = append(decls, Decl{"Scan" + st.Name, st.Pos, "the scanner of " + st.Name})
		}
	}
	for _, p := range s.Params {
		decls = append(decls, Decl{Param(p), p.Pos, "parameter " + p.Name})
	}
	return decls
}

// StructDecls lists the exported fields and methods of the struct. They must differ.
func StructDecls(s *model.Struct) []Decl {
	methods := []string{"MarshalJSON", "UnmarshalJSON"}
	if s.Message != nil {
		methods = append(methods, "MessageName", "AppendJSON",
			"UnmarshalBinary", "AppendBinary", "MarshalBinary", "UnmarshalWith", "AppendWith")
	}
	if s.Calendar != nil {
		methods = append(methods, "Time", "SetTime")
	}
	var decls []Decl
	for _, name := range methods {
		decls = append(decls, Decl{name, s.Pos, "a method of " + s.Name})
	}
	for _, f := range s.Kept() {
		decls = append(decls, Decl{Field(f), f.Pos, "field " + f.Name})
		if HasGetter(f) {
			decls = append(decls, Decl{Getter(f), f.Pos, "the getter of " + f.Name})
		}
		if HasSpecials(f) {
			decls = append(decls, Decl{Special(f), f.Pos, "the method for the special values of " + f.Name})
		}
		if HasSetter(f) {
			decls = append(decls, Decl{Setter(f), f.Pos, "the setter of " + f.Name})
		}
	}
	return append(decls, computedDecls(s)...)
}
