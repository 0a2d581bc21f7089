package lua

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// maxLevels is how deep the statements and terms of one function may go. It keeps well
// within Lua's 200 levels of syntax, 200 locals and 250 registers. All variables are
// in the table x, so whatever lies deeper can become a function of its own.
const maxLevels = 40

// programWriter writes the program of one computed field, as runtime/computed.lua runs it.
type programWriter struct {
	*writer
	field *model.Computed
	level int
}

// shownFields returns the computed fields of all structs that the dissector shows.
func shownFields(spec *model.Spec) []*model.Computed {
	var all []*model.Computed
	for _, st := range spec.Structs {
		all = append(all, st.Shown()...)
	}
	return all
}

// computedFields writes the computed fields, and the settings that they use.
func (w *writer) computedFields() {
	used, usesTime := map[*model.Setting]bool{}, false
	for _, c := range shownFields(w.spec) {
		usesTime = usesTime || c.Program.ReceivedAt
		for _, s := range c.Program.Settings {
			used[s] = true
		}
	}
	for _, s := range w.spec.Settings {
		if used[s] {
			w.setting(s)
		}
	}
	if usesTime {
		w.Linef("")
		w.Linef("spec.uses_received_at = true")
	}
	for _, st := range w.spec.Structs {
		if shown := st.Shown(); len(shown) > 0 {
			w.Linef("")
			w.Linef("spec.computed%s = {", index(st.Name))
			w.Indented(func() {
				for _, c := range shown {
					w.computedField(c)
				}
			})
			w.Linef("}")
		}
	}
	for i := 0; i < len(w.parts); i++ {
		w.Linef("")
		w.Linef("spec.parts[%d] = function(x)", i+1)
		w.Indented(w.parts[i])
		w.Linef("end")
	}
}

func (w *writer) setting(s *model.Setting) {
	var t table
	t.set("name", quote(s.Name))
	if s.Type == nil {
		t.set("decimal", table{double(s.Min), double(s.Max)})
	} else {
		t.integer(limited(s.Type))
	}
	t.text("doc", s.Doc)
	w.Linef("")
	w.Linef("table.insert(spec.settings, %s)", t)
}

// double writes a float so that Lua 5.4 does not take it for an integer.
func double(f float64) string { return strconv.FormatFloat(f, 'e', -1, 64) }

func (w *writer) computedField(c *model.Computed) {
	var t, inputs table
	t.set("name", quote(c.Name))
	t.set("kind", `"computed"`)
	t.set("sort", quote(describe.Sort(c.Sort)))
	t.flag("list", c.List)
	for _, p := range c.Program.Params {
		inputs = append(inputs, quote(p.Name))
	}
	for _, s := range c.Program.Settings {
		inputs = append(inputs, quote(s.Name))
	}
	if inputs != nil {
		t.set("inputs", inputs)
	}
	t.text("unit", c.Unit)
	t.text("doc", c.Doc)
	w.Linef("{%s, program = function(x)", strings.Join(t, ", "))
	programWriter{writer: w, field: c}.inner(c.Program.Body, 1)
	w.Linef("end},")
}

// part returns a call of a new function, whose body write will write later.
func (w programWriter) part(write func(programWriter)) string {
	w.parts = append(w.parts, func() { write(programWriter{writer: w.writer, field: w.field}) })
	return fmt.Sprintf("spec.parts[%d](x)", len(w.parts))
}

// inner writes a block that is some levels further in.
func (w programWriter) inner(b model.Block, levels int) {
	w.level += levels
	w.Indented(func() { w.statements(b) })
}

// statements writes a block. It returns true in Lua once the program has its value.
func (w programWriter) statements(b model.Block) {
	if w.level > maxLevels {
		w.Linef("if %s then return true end", w.part(func(w programWriter) { w.statements(b) }))
		return
	}
	for _, s := range b {
		w.statement(s)
	}
}

func (w programWriter) statement(s model.Stmt) {
	switch s := s.(type) {
	case *model.Let:
		w.Linef("%s = %s", w.variable(s.Var), w.term(s.Value).Text)
	case *model.Assign:
		w.Linef("%s = %s", w.variable(s.Var), w.term(s.Value).Text)
	case *model.When:
		w.when(s)
	case *model.For:
		// A loop has three hidden locals beside its own.
		w.Linef("for i = 0, %s - 1 do", w.term(s.Count).Operand())
		w.Indented(func() { w.Linef("%s = i", w.variable(s.Index)) })
		w.inner(s.Body, 4)
		w.Linef("end")
	case *model.Enter:
		w.Linef("%s = %s", w.variable(s.Var), w.place(s.Place))
		w.Linef("if %s.struct.name == %s then", w.variable(s.Var), quote(s.Var.Struct.Name))
		w.inner(s.Body, 1)
		w.Linef("end")
	case *model.StartList:
		w.Linef("x.node.count = 0")
	case *model.Yield:
		value := "nil"
		if s.Value != nil {
			value = w.term(s.Value).Text
		}
		if w.field.List {
			w.Linef("x.append(%s)", value)
		} else {
			w.Linef("x.node.value = %s", value)
			w.Linef("do return true end")
		}
	case *model.Emit, *model.Delegate:
		// Only the program of a message's readings has these, and a dissector shows none.
	}
}

func (w programWriter) when(s *model.When) {
	rest := model.Block{s}
	for keyword := "if"; len(rest) == 1; keyword = "elseif" {
		next, ok := rest[0].(*model.When)
		if !ok {
			break
		}
		w.Linef("%s %s then", keyword, w.term(next.Cond).Text)
		w.inner(next.Then, 1)
		rest = next.Else
	}
	if len(rest) > 0 {
		w.Linef("else")
		w.inner(rest, 1)
	}
	w.Linef("end")
}

func (w programWriter) variable(v *model.Var) string {
	if v == w.field.Program.Self {
		return "x.self"
	}
	return "x" + index(fmt.Sprintf("%s_%d", v.Name, v.Index))
}

// place returns the node of a field or an item.
func (w programWriter) place(p model.Place) string {
	node := w.variable(p.Of) + fieldPath(".members", p.Path)
	if p.Index != nil {
		node += "[" + w.term(p.Index).Operand() + " + 1]"
	}
	return node
}
