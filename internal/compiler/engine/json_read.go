package engine

import (
	"encoding/hex"
	"encoding/json"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// jsonReader checks an object's keys, and then its fields in wire order, as generated code does.
// It judges each value by itself; whether they agree with each other is for the encoder to say.
type jsonReader struct {
	m      *Message
	parser jsonscan.Parser
	// found holds the members of the objects that are open.
	found []jsonscan.Value
	depth int
	// steps are those that checking computed fields has taken so far.
	steps int64
}

// readJSON overwrites the values of m with those of a JSON form.
func (m *Message) readJSON(text []byte) *fault {
	return m.parseJSON(text, func(r *jsonReader, root jsonscan.Value) *fault {
		_, err := r.record(m.layout, root, jsonscan.Value{})
		return err
	})
}

func (m *Message) parseJSON(text []byte, read func(*jsonReader, jsonscan.Value) *fault) *fault {
	m.forget()
	if len(text) > maxData {
		return outOfRange(noOffset, "the text has %d bytes, and the limit is %d", len(text), maxData)
	}
	r := &m.json
	r.m, r.found, r.depth, r.steps = m, r.found[:0], 0, 0
	defer r.parser.Release()
	root, err := r.parser.Parse(text)
	if err != nil {
		return malformed("%v", err)
	}
	return read(r, root)
}

// record reads a struct and returns its frame. For the case of a union, name is the member that names it.
func (r *jsonReader) record(l *layout, v, name jsonscan.Value) (int, *fault) {
	if l.Recursive {
		if r.depth == model.MaxDepth && v.Kind() == jsonscan.Object {
			return 0, tooDeep(noOffset)
		}
		r.depth++
		defer func() { r.depth-- }()
	}
	frame, ok := r.m.allocate(l.slots)
	if !ok || len(r.m.data) > maxData {
		return 0, tooManyValues(noOffset)
	}
	switch c := l.calendar; {
	case c == nil:
	case c.others == nil && v.Kind() == jsonscan.String:
		return frame, c.set(r.m, frame, v.Text())
	case c.others != nil && v.Get(model.TimeKey).Exists():
		return frame, r.timeWithOthers(c, frame, v)
	}
	base, err := r.sortMembers(l.object, v, name)
	if err == nil {
		err = r.members(l.object, frame, base)
	}
	if err == nil && l.computed != nil {
		err = r.compareComputed(l, frame, len(r.found)-len(l.computed))
	}
	r.found = r.found[:base]
	return frame, err
}

func (r *jsonReader) timeWithOthers(c *calendar, frame int, v jsonscan.Value) *fault {
	base, err := r.sortMembers(c.others, v, jsonscan.Value{})
	if err != nil {
		return err
	}
	if moment := r.found[base]; moment.Kind() != jsonscan.String {
		return wrongType(moment, jsonscan.String).in(model.TimeKey)
	} else if err := c.set(r.m, frame, moment.Text()); err != nil {
		return err.in(model.TimeKey)
	}
	if err := r.members(c.others, frame, base+1); err != nil {
		return err
	}
	r.found = r.found[:base]
	if c.valid != nil && c.valid(r.m, frame) == 0 {
		return outOfRange(noOffset, "is a time only if %s", model.Describe(c.Valid)).in(model.TimeKey)
	}
	return nil
}

// members reads the fields of an object, whose values are in r.found from next on.
func (r *jsonReader) members(object *object, frame, next int) *fault {
	for _, o := range object.members {
		v, raw := r.found[next], jsonscan.Value{}
		if next++; o.rawKey != "" {
			raw, next = r.found[next], next+1
		}
		if o.presence != noSlot {
			r.m.cells[frame+o.presence] = uint64(truth(v.Exists()))
		}
		var cell uint64
		var err *fault
		switch {
		case v.Exists() && raw.Exists():
			cell, err = o.number.readWithRaw(v, raw)
		case v.Exists():
			if cell, err = r.field(o, v); err != nil {
				err.in(o.field.Name)
			}
		case o.reserved:
			cell = r.m.blank(o)
		case o.condition == nil || raw.Exists():
			err = missingKey(o.field.Name)
		}
		if err != nil {
			return err
		}
		r.m.cells[frame+o.slot] = cell
	}
	return nil
}

func (r *jsonReader) field(o *op, v jsonscan.Value) (uint64, *fault) {
	if o.list == nil {
		return r.item(o, v)
	}
	if v.Kind() != jsonscan.Array {
		return 0, wrongType(v, jsonscan.Array)
	}
	count := v.Len()
	if want, isArray := o.field.List.FixedCount(); isArray && count != want {
		return 0, wrongExtent(noOffset, count, "item", int64(want))
	}
	first, ok := r.m.allocate(count)
	if !ok {
		return 0, tooManyValues(noOffset)
	}
	for i, item := 0, v.First(); i < count; i, item = i+1, item.Next() {
		cell, err := r.item(o, item)
		if err != nil {
			return 0, err.item(i)
		}
		r.m.cells[first+i] = cell
	}
	return pair(first, count), nil
}

func (r *jsonReader) item(o *op, v jsonscan.Value) (uint64, *fault) {
	switch o.kind {
	case intKind:
		raw, err := o.number.readJSON(v)
		if err != nil {
			return 0, err
		}
		return raw, o.number.check(raw, noOffset)
	case floatKind:
		return o.float.readJSON(v)
	case bytesKind, textKind:
		read := r.hex
		if o.kind == textKind {
			read = r.text
		}
		cell, err := read(v)
		// As in generated code, only encoding shows the size of an external field.
		if _, isExternal := o.field.Type.(*model.External); err != nil || isExternal {
			return cell, err
		}
		return cell, checkData(o.field, r.m.bytes(cell), noOffset)
	case structKind:
		frame, err := r.record(o.layout, v, jsonscan.Value{})
		return uint64(frame), err
	case unionKind:
		return r.union(o.union, v)
	case externalKind:
		value, cell := r.m.addExternal(o, false)
		if err := json.Unmarshal(v.Raw(), value); err != nil {
			return 0, externalFault(noOffset, err, meterwire.ErrJSON)
		}
		return cell, nil
	case groupKind:
	}
	return 0, nil
}

func (r *jsonReader) union(u *union, v jsonscan.Value) (uint64, *fault) {
	name := v.Get(model.CaseKey)
	switch {
	case v.Kind() != jsonscan.Object:
		return 0, wrongType(v, jsonscan.Object)
	case !name.Exists():
		return 0, missingKey(model.CaseKey)
	case name.Kind() != jsonscan.String:
		return 0, wrongType(name, jsonscan.String).in(model.CaseKey)
	}
	index, known := u.names[string(name.Text())]
	if !known {
		var names []string
		for _, l := range u.layouts {
			names = append(names, l.Name)
		}
		return 0, malformed("%s is not one of %s", excerpt(name.Text()), strings.Join(names, ", ")).in(model.CaseKey)
	}
	frame, err := r.record(u.layouts[index], v, name)
	return pair(index, frame), err
}

func (r *jsonReader) hex(v jsonscan.Value) (uint64, *fault) {
	if v.Kind() != jsonscan.String {
		return 0, wrongType(v, jsonscan.String)
	}
	start := len(r.m.data)
	data, err := hex.AppendDecode(r.m.data, v.Text())
	if err != nil {
		return 0, malformed("%s is not pairs of hex digits", excerpt(v.Text()))
	}
	r.m.data = data
	return pair(start, len(data)-start), nil
}

func (r *jsonReader) text(v jsonscan.Value) (uint64, *fault) {
	if v.Kind() == jsonscan.String {
		return r.m.keep(v.Text()), nil
	} else if v.Kind() != jsonscan.Object {
		return 0, wrongType(v, jsonscan.String)
	}
	base, err := r.sortMembers(hexObject, v, jsonscan.Value{})
	if err != nil {
		return 0, err
	}
	digits := r.found[base]
	if r.found = r.found[:base]; !digits.Exists() {
		return 0, missingKey(hexKey)
	}
	cell, err := r.hex(digits)
	if err != nil {
		return 0, err.in(hexKey)
	}
	return cell, nil
}
