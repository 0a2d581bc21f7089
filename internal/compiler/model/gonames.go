package model

import "github.com/meterwire/meterwire/internal/text/diag"

// GoDecl is an exported Go name that a spec gives rise to.
type GoDecl struct {
	Name string
	Pos  diag.Pos
	What string // for a diagnostic, such as "enum Battery"
}

// HasGetter reports whether Go keeps the field's raw value and gives its meaning through a method.
func (f *Field) HasGetter() bool {
	t, ok := f.Type.(*Int)
	return ok && f.Kept() && (t.Scale != nil || t.Clock != nil || t.Sentinel != nil)
}

// HasSetter reports whether Go has a method that works out the field's raw value.
func (f *Field) HasSetter() bool {
	t, ok := f.Type.(*Int)
	return ok && f.Kept() && (t.Scale != nil || t.Clock != nil)
}

// GoField returns the name of a kept field in its Go struct.
func (f *Field) GoField() string {
	if f.HasGetter() {
		return f.GoName + "Raw"
	}
	return f.GoName
}

// GoParams returns the name of the struct of parameters.
func (s *Spec) GoParams() string { return s.Prefix + "Params" }

// GoInterface returns the name of the interface for a direction's messages.
func (s *Spec) GoInterface(d *Dispatch) string { return s.Prefix + d.Direction.Title() }

// GoDecls lists the exported names that the spec declares in its package, tests
// included. They must differ. Unexported names are made from these.
func (s *Spec) GoDecls() []GoDecl {
	var decls []GoDecl
	add := func(pos diag.Pos, what string, names ...string) {
		for _, name := range names {
			decls = append(decls, GoDecl{name, pos, what})
		}
	}
	if len(s.Params) > 0 {
		add(s.Params[0].Pos, "the parameters", s.GoParams())
	}
	for _, d := range s.Dispatches {
		name := s.GoInterface(d)
		add(d.Messages[0].Pos, string(d.Direction)+" dispatch",
			name, "Decode"+name, name+"Decoder", "TestDecode"+name, "FuzzDecode"+name, "BenchmarkDecode"+name)
	}
	for _, e := range s.Enums {
		add(e.Pos, "enum "+e.Name, e.Name)
		for _, v := range e.Values {
			add(v.Pos, "value "+v.Name+" of enum "+e.Name, v.GoName)
		}
	}
	for _, st := range s.Structs {
		if m := st.Message; m == nil {
			add(st.Pos, "struct "+st.Name, st.Name)
		} else {
			add(st.Pos, "message "+st.Name, st.Name, "Test"+st.Name+"Vectors", "Benchmark"+st.Name+"Vectors")
			if m.Direction == FreeStanding {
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
			if u, ok := f.Type.(*Union); ok {
				add(f.Pos, "union "+f.Name+" of "+st.Name, u.GoName)
			}
		}
	}
	return decls
}

// GoParamDecls lists the exported fields and methods of the struct of parameters. They must differ.
func (s *Spec) GoParamDecls() []GoDecl {
	var decls []GoDecl
	for _, st := range s.Messages() {
		if st.Message.Scan && st.UsesParams {
			decls = append(decls, GoDecl{"Scan" + st.Name, st.Pos, "the scanner of " + st.Name})
		}
	}
	for _, p := range s.Params {
		decls = append(decls, GoDecl{p.GoName, p.Pos, "parameter " + p.Name})
	}
	return decls
}

// GoDecls lists the exported fields and methods of the struct. They must differ.
func (s *Struct) GoDecls() []GoDecl {
	methods := []string{"MarshalJSON", "UnmarshalJSON"}
	if s.Message != nil {
		methods = append(methods, "MessageName", "AppendJSON",
			"UnmarshalBinary", "AppendBinary", "MarshalBinary", "UnmarshalWith", "AppendWith")
	}
	if s.Calendar != nil {
		methods = append(methods, "Time", "SetTime")
	}
	var decls []GoDecl
	for _, name := range methods {
		decls = append(decls, GoDecl{name, s.Pos, "a method of " + s.Name})
	}
	for _, f := range s.Kept() {
		decls = append(decls, GoDecl{f.GoField(), f.Pos, "field " + f.Name})
		if f.HasGetter() {
			decls = append(decls, GoDecl{f.GoName, f.Pos, "the getter of " + f.Name})
		}
		if f.HasSetter() {
			decls = append(decls, GoDecl{"Set" + f.GoName, f.Pos, "the setter of " + f.Name})
		}
	}
	return decls
}
