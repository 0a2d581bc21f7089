package lua

import (
	"fmt"
	"slices"
	"strconv"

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
		for _, v := range e.Values {
			w.Linef("[%s] = %s,", integer(v.Value), quote(v.Name))
		}
	})
	w.Linef("}")
}

func (w *writer) param(p *model.Param) {
	var t table
	t.set("name", quote(p.Name))
	// A preference can hold any 32 bits.
	limited := *p.Type
	if limited.Range == nil && !limited.Bool {
		limited.Range = model.Ranges{limited.Limits()}
	}
	t.integer(&limited)
	t.prose("doc", p.Doc)
	w.Linef("")
	w.Linef("table.insert(spec.params, %s)", t)
}

func (w *writer) structure(st *model.Struct) {
	var t table
	t.set("name", quote(st.Name))
	t.flag("recursive", st.Recursive)
	if st.Calendar != nil {
		t.set("base_year", st.Calendar.BaseYear)
	}
	if m := st.Message; m != nil {
		t.prose("direction", string(m.Direction))
		t.flag("uses_params", st.UsesParams)
		t.flag("open", st.Open)
		if m.MaxSize > 0 {
			t.set("max_size", m.MaxSize)
		}
		if len(m.Identifiers) > 0 {
			t.set("min_size", st.MinSize)
			t.set("gates", gates(m.Identifiers))
		}
	}
	w.Linef("")
	w.block("table.insert(spec.structs, ", t, "fields", func() {
		for _, step := range st.Steps {
			w.step(st, step)
		}
	}, ")")
}

func gates(list []model.Identifier) table {
	var all table
	for _, g := range list {
		var t table
		t.set("probe", probe(g.Probe))
		t.integer(g.Field.Type.(*model.Int))
		all = append(all, t.String())
	}
	return all
}

// step writes a step's fields. The first has the size of the run, and the last
// the checksums that can then be verified.
func (w *writer) step(st *model.Struct, step model.Step) {
	for i, f := range step.Fields {
		t := fieldEntries(f)
		if f.Checksum != nil {
			t.set("checksum", checksum(st, f.Checksum))
		}
		if i == 0 && step.IsRun() {
			t.set("run", step.Size)
		}
		if i == len(step.Fields)-1 && len(step.Verifies) > 0 {
			t.set("verifies", positions(st, step.Verifies...))
		}
		w.field(f, t)
	}
}

// positions returns the places of fields in their struct, counting from 1.
func positions(st *model.Struct, fields ...*model.Field) table {
	var t table
	for _, f := range fields {
		t = append(t, strconv.Itoa(slices.Index(st.Fields, f)+1))
	}
	return t
}

var algorithmKinds = map[model.AlgorithmKind]string{
	model.CRC:        `"crc"`,
	model.XOR:        `"xor"`,
	model.Sum:        `"sum"`,
	model.NegatedSum: `"negated_sum"`,
}

func checksum(st *model.Struct, c *model.Checksum) table {
	var variants table
	if c.Param != nil {
		variants.set("param", quote(c.Param.Name))
	}
	for _, v := range c.Variants {
		var t, spans table
		if c.Param != nil {
			t.set("when", integer(v.When.Value))
			t.set("name", quote(v.When.Name))
		}
		a := v.Algorithm
		t.set("kind", algorithmKinds[a.Kind])
		t.set("width", a.Width)
		if a.Kind == model.CRC {
			t = append(t, fmt.Sprintf("poly = %#x, init = %#x, xor_out = %#x", a.Poly, a.Init, a.XorOut))
			t.flag("reflect_in", a.ReflectIn)
			t.flag("reflect_out", a.ReflectOut)
		}
		for _, span := range v.Spans {
			spans = append(spans, positions(st, span.First, span.Last).String())
		}
		t.set("over", spans)
		variants = append(variants, t.String())
	}
	return variants
}

// dispatch writes the selector trees as one list of steps that name each other
// by position, because Lua limits how deep tables may be written.
func (w *writer) dispatch(d *model.Dispatch) {
	var (
		steps                 []*model.Selector
		ports, hints, entries table
	)
	add := func(s *model.Selector) int {
		steps = append(steps, s)
		return len(steps)
	}
	for _, route := range d.Routes {
		first := add(route.Selector)
		for _, port := range route.Ports {
			ports.set(fmt.Sprintf("[%d]", port), first)
		}
	}
	if d.ByPort {
		entries.set("ports", ports)
	}
	for _, p := range d.Hints {
		hints = append(hints, probe(p))
	}
	if len(hints) > 0 {
		entries.set("hints", hints)
	}
	w.Linef("")
	w.block("spec.directions."+string(d.Direction)+" = ", entries, "steps", func() {
		for i := 0; i < len(steps); i++ {
			s := steps[i]
			if s.Message != nil {
				w.Linef("{message = %s},", quote(s.Message.Name))
				continue
			}
			var branches table
			for _, b := range s.Branches {
				branches.set(fmt.Sprintf("[0x%02x]", b.Values[0].Min.Int64()), add(b.Next))
			}
			w.Linef("{path = %s, offset = %d, mask = 0x%02x, branches = %s},", quote(s.Field), s.Offset, s.Mask, branches)
		}
	}, "")
}
