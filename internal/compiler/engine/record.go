package engine

import (
	"errors"
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// The methods in this file take and give trees of model values, which vectors and tests can
// build and compare. They run the same code as a [Message], and copy to and from its cells.

func (c *Codec) newMessage(st *model.Struct) *Message {
	m := new(Message)
	m.bind(c, c.layouts[st])
	return m
}

// Decode reads a packet as one whole message.
func (c *Codec) Decode(message *model.Struct, packet []byte) (*model.Record, error) {
	m := c.newMessage(message)
	if err := m.UnmarshalBinary(packet); err != nil {
		return nil, err
	}
	return m.record(m.layout, 0), nil
}

// Trace returns the spans of a packet, with the error if it is refused.
func (c *Codec) Trace(message *model.Struct, packet []byte) ([]Span, error) {
	m := c.newMessage(message)
	err := m.UnmarshalBinary(packet)
	return slices.Collect(m.Spans()), err
}

// Encode returns the bytes of a value of a struct, given values for the struct's Args.
func (c *Codec) Encode(record *model.Record, args ...int64) ([]byte, error) {
	m := c.newMessage(record.Struct)
	_, err := m.setRecord(record)
	if err == nil {
		for i, arg := range args {
			m.cells[i] = uint64(arg)
		}
		err = m.encode()
	}
	if err != nil {
		return nil, err.of(m.layout.errorName)
	}
	return m.encoded, nil
}

// ReadJSON reads the JSON form of a struct. It checks each value by itself; whether
// the values agree with each other is for Encode to say.
func (c *Codec) ReadJSON(st *model.Struct, text []byte) (*model.Record, error) {
	m := c.newMessage(st)
	if err := m.readJSON(text); err != nil {
		return nil, err.of(m.layout.errorName)
	}
	return m.record(m.layout, 0), nil
}

// AppendJSON appends the JSON form of a record that has all its fields.
func (c *Codec) AppendJSON(dst []byte, record *model.Record) []byte {
	return c.AppendItemJSON(dst, &model.Field{Type: record.Struct}, record)
}

// opOf takes a field of the spec, or one made up for a struct or for the type of a parameter.
func (c *Codec) opOf(f *model.Field) *op {
	if o := c.ops[f]; o != nil {
		return o
	}
	if st, isStruct := f.Type.(*model.Struct); isStruct {
		return &op{kind: structKind, field: f, layout: c.layouts[st]}
	}
	return &c.params[slices.IndexFunc(c.params, func(p op) bool { return p.field.Type == f.Type })]
}

// AppendItemJSON appends the JSON form of one value of a field: for a list, of one item.
func (c *Codec) AppendItemJSON(dst []byte, f *model.Field, value model.Value) []byte {
	m, o := new(Message), c.opOf(f)
	m.bind(c, nil)
	if cell, err := m.setItem(o, value); err == nil {
		if text, err := (&jsonWriter{Message: m}).appendItem(dst, o, cell); err == nil {
			return text
		}
	}
	return append(dst, "null"...)
}

// ReadItemJSON reads the JSON form of one value of a field: for a list, of one
// item. An error has no message, and a path that starts inside the value.
func (c *Codec) ReadItemJSON(f *model.Field, text []byte) (value model.Value, err error) {
	m, o := new(Message), c.opOf(f)
	m.bind(c, nil)
	err = m.parseJSON(text, func(r *jsonReader, root jsonscan.Value) *fault {
		cell, err := r.item(o, root)
		if err == nil {
			value = m.itemValue(o, cell)
		}
		return err
	}).of("")
	return value, err
}

func (m *Message) record(l *layout, frame int) *model.Record {
	record := &model.Record{Struct: l.Struct, Fields: make(map[*model.Field]model.Value, len(l.object.members))}
	for _, o := range l.object.members {
		switch cell := m.cells[frame+o.slot]; {
		case !m.present(o, frame):
		case o.list == nil:
			record.Fields[o.field] = m.itemValue(o, cell)
		default:
			items := model.Items{}
			for _, item := range m.items(cell) {
				items = append(items, m.itemValue(o, item))
			}
			record.Fields[o.field] = items
		}
	}
	return record
}

func (m *Message) itemValue(o *op, cell uint64) model.Value {
	switch o.kind {
	case intKind:
		return model.Number{Int: o.number.big(cell)}
	case floatKind:
		return model.Number{Int: new(big.Int).SetUint64(cell)}
	case bytesKind, textKind:
		return append(model.Data{}, m.bytes(cell)...)
	case structKind:
		return m.record(o.layout, int(cell))
	case unionKind:
		index, frame := unpair(cell)
		return m.record(o.union.layouts[index], frame)
	case externalKind, groupKind:
	}
	panic(errTreeOfExternal)
}

var errTreeOfExternal = errors.New("engine: a codec with external types has no records")

// setRecord copies a record into a new frame. Reserved fields may be left out.
func (m *Message) setRecord(record *model.Record) (int, *fault) {
	l := m.codec.layouts[record.Struct]
	frame, ok := m.allocate(l.slots)
	if !ok {
		return 0, tooManyValues(noOffset)
	}
	for _, o := range l.object.members {
		value := record.Fields[o.field]
		if o.presence != noSlot {
			m.cells[frame+o.presence] = uint64(truth(value != nil))
		}
		var cell uint64
		var err *fault
		switch {
		case value != nil:
			cell, err = m.setField(o, value)
		case o.reserved:
			cell = m.blank(o)
		case o.condition == nil:
			err = outOfRange(noOffset, "has no value")
		}
		if err != nil {
			return 0, err.in(o.field.Name)
		}
		m.cells[frame+o.slot] = cell
	}
	return frame, nil
}

func (m *Message) setField(o *op, value model.Value) (uint64, *fault) {
	items, isList := value.(model.Items)
	if !isList {
		return m.setItem(o, value)
	}
	first, ok := m.allocate(len(items))
	if !ok {
		return 0, tooManyValues(noOffset)
	}
	for i, item := range items {
		cell, err := m.setItem(o, item)
		if err != nil {
			return 0, err.item(i)
		}
		m.cells[first+i] = cell
	}
	return pair(first, len(items)), nil
}

func (m *Message) setItem(o *op, value model.Value) (uint64, *fault) {
	switch o.kind {
	case intKind:
		return o.number.rawOf(value.(model.Number).Int)
	case floatKind:
		return value.(model.Number).Uint64(), nil
	case bytesKind, textKind:
		return m.keep(value.(model.Data)), nil
	case structKind:
		frame, err := m.setRecord(value.(*model.Record))
		return uint64(frame), err
	case unionKind:
		record := value.(*model.Record)
		frame, err := m.setRecord(record)
		return pair(o.union.names[record.Struct.Name], frame), err
	case externalKind, groupKind:
	}
	panic(errTreeOfExternal)
}

// Scope holds what the expressions of one struct can name, for a value that is still being built.
// A missing value counts as 0.
type Scope struct {
	Codec *Codec
	// Fields holds, for the list of a [model.ItemRef], the item.
	Fields map[*model.Field]model.Value
	Args   map[*model.Param]int64
}

// Eval returns the value of an expression, with truth as 0 or 1.
func (s Scope) Eval(e model.Expr) int64 { return compileExpr(e, s)(nil, 0) }

// Case returns the struct that the tags of a union's field select, or nil.
func (s Scope) Case(f *model.Field) *model.Struct {
	u := s.Codec.ops[f].union
	tags := make([]uint64, len(u.Tags))
	for i, tag := range u.Tags {
		tags[i] = uint64(s.Eval(tag))
	}
	if index := u.choose(tags); index != noCase {
		return u.layouts[index].Struct
	}
	return nil
}

func (s Scope) fieldRef(path []*model.Field) expr {
	value := s.Fields[path[0]]
	for _, f := range path[1:] {
		if record, ok := value.(*model.Record); ok {
			value = record.Fields[f]
		}
	}
	if n, ok := value.(model.Number); ok {
		return constant(n.Int64())
	}
	return constant(0)
}

func (s Scope) paramRef(p *model.Param) expr { return constant(int64(s.Codec.Params[p])) }
func (s Scope) argRef(p *model.Param) expr   { return constant(s.Args[p]) }
