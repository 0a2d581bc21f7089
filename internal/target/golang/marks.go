package golang

import "github.com/meterwire/meterwire/internal/compiler/model"

// boundary is the start or the end of a field.
type boundary struct {
	field *model.Field
	end   bool
}

// marks names the offsets that are needed after their field has gone by.
type marks map[boundary]string

// want returns the variable that will hold an offset.
func (m marks) want(names *namer, e boundary) string {
	if m[e] == "" {
		suffix := "Start"
		if e.end {
			suffix = "End"
		}
		m[e] = names.name(label(e.field).CamelName() + suffix)
	}
	return m[e]
}

// wantChecksums marks each checksum, and the bytes that it covers.
func (m marks) wantChecksums(names *namer, st *model.Struct) {
	for _, f := range st.Checksums {
		for _, e := range spanBoundaries(f.Checksum) {
			m.want(names, e)
		}
		m.want(names, boundary{field: f})
	}
}

// record sets the variable of an offset, if it is wanted.
func (m marks) record(fn *function, e boundary, offset string) {
	if name := m[e]; name != "" {
		fn.Linef("%s := %s", name, offset)
	}
}

// recordRun calls each for the fields of a run that starts at pos, and records their offsets.
func (m marks) recordRun(fn *function, fields []*model.Field, pos position, each func(*model.Field, position)) {
	for _, f := range fields {
		m.record(fn, boundary{field: f}, pos.offset())
		each(f, pos)
		pos = pos.plus(f.WireSize)
		m.record(fn, boundary{f, true}, pos.offset())
	}
}
