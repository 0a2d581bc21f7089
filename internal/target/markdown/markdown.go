// Package markdown writes a spec as a reference page.
package markdown

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Emit returns the page of a spec, STEM.md. It can express every spec.
func Emit(spec *model.Spec) ([]emit.File, diag.List) {
	p := page{spec: spec, inline: inlineStructs(spec), anchors: map[string]string{}, vectors: map[*model.Struct][]*model.Vector{}}
	for _, v := range spec.Vectors {
		p.vectors[v.Message] = append(p.vectors[v.Message], v)
	}
	// An anchor depends on the headings before it, so a first pass finds them all.
	p.write()
	p.writer = writer{}
	p.write()
	return []emit.File{{Name: emit.Stem(spec.Pos.File) + ".md", Content: p.out.Bytes()}}, nil
}

type page struct {
	writer
	spec *model.Spec
	// inline holds the structs that are shown in their parent's table.
	inline map[*model.Struct]bool
	// anchors is keyed by the name of a struct or enum.
	anchors map[string]string
	// vectors has those that dispatch must refuse under nil.
	vectors map[*model.Struct][]*model.Vector
}

const legend = "Offsets and sizes are in bytes, and offsets count from the start of their message or struct. " +
	"Bit 0 is the least significant bit of a number, and the first bit of a packed stream. " +
	"A field in *italics* is filled in on encode and checked on decode, " +
	"and is not part of the JSON form."

func (p *page) write() {
	p.paragraph("<!-- " + strings.ReplaceAll(emit.Notice(p.spec.Pos.File), ">", "&gt;") + " -->")
	p.heading(1, emit.Stem(p.spec.Pos.File)+" packet reference")
	p.doc(p.spec.Doc)
	p.paragraph(legend)
	p.overview()
	p.params()

	p.heading(2, "Messages")
	var others []*model.Struct
	for _, st := range p.spec.Structs {
		switch {
		case st.Message != nil:
			p.structure(st)
		case !p.inline[st]:
			others = append(others, st)
		}
	}
	if len(others) > 0 {
		p.heading(2, "Structs")
	}
	for _, st := range others {
		p.structure(st)
	}
	p.enums()
	p.lookupTables()
}

func (p *page) link(name string) string { return "[" + text(name) + "](#" + p.anchors[name] + ")" }

// inlineStructs finds the structs of constant size that have one place, as a plain field.
// One with formulas has a section of its own, in which their names are right.
func inlineStructs(spec *model.Spec) map[*model.Struct]bool {
	inline, seen := map[*model.Struct]bool{}, map[*model.Struct]bool{}
	for _, parent := range spec.Structs {
		for _, f := range parent.Fields {
			switch t := f.Type.(type) {
			case *model.Struct:
				inline[t] = !seen[t] && t.Flat && t.Message == nil && f.List == nil && f.If == nil && len(t.Computed)+len(t.Readings)+len(t.ReadingSources) == 0
				seen[t] = true
			case *model.Union:
				for _, st := range t.Structs() {
					inline[st], seen[st] = false, true
				}
			case *model.Int, *model.Float, *model.Bytes, *model.Text, *model.Group, *model.External:
			}
		}
	}
	return inline
}

func (p *page) structure(st *model.Struct) {
	p.anchors[st.Name] = p.heading(3, text(st.Name))
	p.doc(st.Doc)
	p.paragraph(facts(st))
	p.structArgs(st)
	entries := p.layout(st)
	p.fieldTable(entries)
	for _, e := range entries {
		p.diagram(e)
		p.cases(e)
		p.checksumVariants(e)
	}
	p.computedFields(st)
	p.readings(st)
	p.readingSources(st)
	p.examples(p.vectors[st])
}

// facts describes a struct as a whole.
func facts(st *model.Struct) string {
	parts := []string{"Size: " + structSize(st) + "."}
	if m := st.Message; m != nil {
		switch {
		case len(m.Ports) == 1:
			parts = append(parts, fmt.Sprintf("%s on port %d.", m.Direction.Title(), m.Ports[0]))
		case len(m.Ports) > 1:
			parts = append(parts, fmt.Sprintf("%s on ports %s.", m.Direction.Title(), describe.Ports(m.Ports)))
		case m.Direction != model.FreeStanding:
			parts = append(parts, m.Direction.Title()+".")
		}
		if m.Scan {
			parts = append(parts, "It starts with a constant and ends by itself, so it can be found in a byte stream.")
		}
	}
	if st.Recursive {
		parts = append(parts, fmt.Sprintf("It can contain itself, to a depth of %d.", model.MaxDepth))
	}
	return join(" ", append(parts, calendarNote(st))...)
}

func calendarNote(st *model.Struct) string {
	c := st.Calendar
	if c == nil {
		return ""
	}
	note := "A calendar time."
	switch {
	case c.Pivot:
		note = fmt.Sprintf("A calendar time whose year is the last two digits of one from %d to %d.", c.BaseYear, c.BaseYear+99)
	case c.BaseYear != 0:
		note = fmt.Sprintf("A calendar time whose year counts from %d.", c.BaseYear)
	}
	if c.Valid != nil {
		note += " It is a time only if " + code(model.Describe(c.Valid)) + "."
	}
	return note
}

func structSize(st *model.Struct) string {
	least, most := st.MinSize, 0
	if m := st.Message; m != nil {
		least, most = max(least, m.MinSize), m.MaxSize
	}
	switch {
	case st.Size != model.Varies:
		return describe.Count(st.Size, "byte")
	case most > 0:
		return fmt.Sprintf("%d to %d bytes", least, most)
	}
	return describe.Count(least, "byte") + " or more"
}
