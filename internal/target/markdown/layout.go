package markdown

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// offset is where a field starts: a number of bytes from some base.
type offset struct {
	// base is empty for the start of the struct.
	base  string
	bytes int
}

func (o offset) plus(n int) offset { return offset{o.base, o.bytes + n} }

func (o offset) String() string {
	switch {
	case o.base == "":
		return strconv.Itoa(o.bytes)
	case o.bytes < 0:
		return fmt.Sprintf("%s - %d", o.base, -o.bytes)
	case o.bytes > 0:
		return fmt.Sprintf("%s + %d", o.base, o.bytes)
	}
	return o.base
}

// entry is a field of a struct, or of a struct that is shown inside it.
type entry struct {
	*model.Field
	// prefix is the path of the struct around it, such as "header.".
	prefix string
	at     offset
}

func (e entry) path() string { return e.prefix + e.Name }

// layout places the fields of a struct. After one whose size varies, offsets
// count back from the end if they can, and otherwise on from that field.
func (p *page) layout(st *model.Struct) []entry {
	lastVarying, tail := -1, 0
	for i, f := range st.Fields {
		if tail += f.WireSize; f.WireSize == model.Varies || f.If != nil {
			lastVarying, tail = i, 0
		}
	}
	var entries []entry
	var at offset
	for i, f := range st.Fields {
		entries = p.appendEntry(entries, entry{Field: f, at: at})
		switch {
		case i == lastVarying:
			at = offset{"end", -tail}
		case f.WireSize == model.Varies || f.If != nil:
			at = offset{base: "after " + code(f.Name)}
		default:
			at = at.plus(f.WireSize)
		}
	}
	return entries
}

func (p *page) appendEntry(entries []entry, e entry) []entry {
	entries = append(entries, e)
	if st, ok := e.Type.(*model.Struct); ok && p.inline[st] {
		at := e.at
		for _, f := range st.Fields {
			entries = p.appendEntry(entries, entry{f, e.path() + ".", at})
			at = at.plus(f.WireSize)
		}
	}
	return entries
}
