package lua

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// layout writes the spec as tables.
//
// Lua holds up to 50 items of each open list in its 250 registers, so no list
// here is more than three deep in others that can be long.
func (w *writer) layout() {
	w.Linef("")
	w.Linef("-- The layout. An expression is a function of the struct's values v and the parameters p.")
	w.Linef("")
	w.Linef("spec.max_depth = %d", model.MaxDepth)
	var messages table
	for _, m := range w.spec.Messages() {
		messages = append(messages, quote(m.Name))
	}
	w.Linef("spec.messages = %s", messages)
	if slices.ContainsFunc(w.spec.Dispatches, func(d *model.Dispatch) bool { return d.ByPort }) {
		w.Linef("spec.by_port = true")
		if p := w.spec.PortParam(); p != nil {
			w.Linef("spec.port_param = %s", quote(p.Name))
		}
	}
	for _, e := range w.spec.Enums {
		w.enum(e)
	}
	for _, p := range w.spec.Params {
		w.param(p)
	}
	for _, st := range w.spec.Structs {
		w.structure(st)
	}
	for _, d := range w.spec.Dispatches {
		w.dispatch(d)
	}
	w.computedFields()
}

// block writes entries, and then a list under key with a line for each item that body writes.
func (w *writer) block(start string, entries table, key string, body func(), end string) {
	entries = append(slices.Clone(entries), key+" = {")
	head := entries.String()
	w.Linef("%s%s", start, head[:len(head)-1])
	w.Indented(body)
	w.Linef("}}%s", end)
}

func (w *writer) enum(e *model.Enum) {
	w.Linef("")
	w.Linef("spec.enums%s = {", index(e.Name))
	w.Indented(func() {
		for _, entry := range names(e.Values) {
			w.Linef("%s,", entry)
		}
	})
	w.Linef("}")
}

func (w *writer) param(p *model.Param) {
	var t table
	t.set("name", quote(p.Name))
	t.integer(limited(p.Type))
	t.flag("only_where_used", p.Type.Range != nil && p.Type.Enum == nil)
	t.text("doc", p.Doc)
	w.Linef("")
	w.Linef("table.insert(spec.params, %s)", t)
}

// limited gives a parameter's type a range, because a preference can hold any 32 bits.
func limited(typ *model.Int) *model.Int {
	t := *typ
	if t.Range == nil && !t.Bool {
		t.Range = model.Ranges{t.Limits()}
	}
	return &t
}

func (w *writer) structure(st *model.Struct) {
	var t table
	t.set("name", quote(st.Name))
	t.flag("recursive", st.Recursive)
	if st.Calendar != nil {
		t.set("calendar", calendar(st.Calendar))
	}
	if st.Message != nil {
		t.message(st)
	}
	places := positionsIn(st)
	w.Linef("")
	w.block("table.insert(spec.structs, ", t, "fields", func() {
		for _, step := range st.Steps {
			w.step(places, step)
		}
	}, ")")
}

func calendar(c *model.Calendar) table {
	var t table
	t.set("base_year", c.BaseYear)
	t.flag("pivot", c.Pivot)
	if c.Valid != nil {
		t.set("valid", expression(c.Valid))
	}
	return t
}

func (t *table) message(st *model.Struct) {
	m := st.Message
	t.text("direction", string(m.Direction))
	if st.UsesParams {
		var checked table
		for _, p := range st.CheckedParams {
			checked.set("["+quote(p.Name)+"]", true)
		}
		t.set("uses_params", checked)
	}
	t.flag("open", st.Open)
	if m.MinSize > 0 {
		t.set("min_size", m.MinSize)
	}
	if m.MaxSize > 0 {
		t.set("max_size", m.MaxSize)
	}
	if len(m.Identifiers) > 0 {
		t.set("identify_below", max(st.MinSize, m.MinSize))
		t.set("identifiers", identifiers(m.Identifiers))
	}
}

func identifiers(all []model.Identifier) table {
	var entries table
	for _, id := range all {
		var t table
		t.set("probe", probe(id.Probe))
		t.integer(id.Field.Type.(*model.Int))
		entries = append(entries, t.String())
	}
	return entries
}

// step writes a step's fields. The first has the size of the run, and the last
// the checksums that can then be verified.
func (w *writer) step(places positions, step model.Step) {
	for i, f := range step.Fields {
		t := fieldEntries(f)
		if f.Checksum != nil {
			t.set("checksum", checksum(places, f.Checksum))
		}
		if i == 0 && step.IsRun() {
			t.set("run", step.Size)
		}
		if i == len(step.Fields)-1 && len(step.Verifies) > 0 {
			t.set("verifies", places.of(step.Verifies...))
		}
		w.field(f, t)
	}
}
