package goname

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Computed returns the name of the method that gives a computed field.
func Computed(c *model.Computed) string {
	name := c.GoName
	if name == "" {
		name = model.CamelCase(c.Name)
	}
	if c.List {
		return "Append" + name
	}
	return name
}

// ReadingParams returns the name of the struct that holds what meaning needs beyond a packet.
func ReadingParams(s *model.Spec) string { return s.Prefix + "ReadingParams" }

// Setting returns the name of a setting in that struct.
func Setting(s *model.Setting) string { return model.CamelCase(s.Name) }

// DispatchReadings returns the name of the function that gives the readings of any message of a direction.
func DispatchReadings(s *model.Spec, d *model.Dispatch) string {
	return "Append" + Interface(s, d) + "Readings"
}

// HasReadings reports whether st is a message that has readings.
func HasReadings(st *model.Struct) bool { return st.Message != nil && st.Message.Readings != nil }

// ReadingInputs returns the parameters that the struct of [ReadingParams] has, and whether there is one.
func ReadingInputs(s *model.Spec) (params []*model.Param, needed bool) {
	used := map[*model.Param]bool{}
	note := func(p *model.Program) {
		for _, param := range p.Params {
			used[param] = true
		}
		needed = true
	}
	for _, st := range s.Structs {
		if HasReadings(st) {
			note(st.Message.Readings)
		}
		for _, c := range st.Computed {
			if c.Program != nil && c.Program.NeedsContext() {
				note(c.Program)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(s.Params), func(p *model.Param) bool { return !used[p] }), needed
}

func meaningDecls(s *model.Spec) (decls []Decl) {
	if _, needed := ReadingInputs(s); needed {
		decls = append(decls, Decl{ReadingParams(s), s.Pos, "the parameters of the readings"})
	}
	for _, d := range s.Dispatches {
		if slices.ContainsFunc(d.Messages, HasReadings) {
			decls = append(decls, Decl{DispatchReadings(s, d), d.Messages[0].Pos, "the readings of " + string(d.Direction) + "s"})
		}
	}
	return decls
}

func readingParamDecls(s *model.Spec) []Decl {
	params, needed := ReadingInputs(s)
	if !needed {
		return nil
	}
	decls := []Decl{{"Device", s.Pos, "the device of the readings"}, {"ReceivedAt", s.Pos, "the time of reception"}}
	for _, p := range params {
		decls = append(decls, Decl{Param(p), p.Pos, "parameter " + p.Name})
	}
	for _, setting := range s.Settings {
		decls = append(decls, Decl{Setting(setting), setting.Pos, "parameter " + setting.Name})
	}
	return decls
}

func computedDecls(st *model.Struct) (decls []Decl) {
	if HasReadings(st) {
		decls = append(decls, Decl{"AppendReadings", st.Pos, "a method of " + st.Name})
	}
	for _, c := range st.Computed {
		if c.Program != nil {
			decls = append(decls, Decl{Computed(c), c.Pos, "computed field " + c.Name})
		}
	}
	return decls
}
