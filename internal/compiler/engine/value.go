package engine

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Value is a field of a decoded [Message], an item of a list, or the message itself. It is
// valid until the message changes. The zero Value is absent. Package dynamic documents the methods.
type Value struct {
	m    *Message
	op   *op
	cell uint64
	// isList is set for a whole list, and not for its items.
	isList bool
	// outcome is set in place of op for a computed field. The cell is then the index of a result.
	outcome *outcome
}

// Root returns the message as a value.
func (m *Message) Root() Value {
	if m.state != decoded {
		return Value{}
	}
	return Value{m: m, op: &m.layout.whole}
}

// Exists reports whether the message has the value.
func (v Value) Exists() bool { return v.op != nil || v.outcome != nil }

// Unit returns the unit of the value's field.
func (v Value) Unit() string {
	switch {
	case v.op != nil:
		return v.op.field.Unit
	case v.outcome != nil:
		return v.outcome.Unit
	}
	return ""
}

// result returns the value of a computed field, if that is of this sort and not absent.
func (v Value) result(sort model.Sort) *result {
	if o := v.outcome; o != nil && o.present && o.Sort == sort && !v.isList && o.results[v.cell].present {
		return &o.results[v.cell]
	}
	return nil
}

func (v Value) is(k kind) bool { return v.op != nil && !v.isList && v.op.kind == k }

// record returns the struct or the case that the value is, or nil.
func (v Value) record() (l *layout, frame int) {
	switch {
	case v.is(structKind):
		return v.op.layout, int(v.cell)
	case v.is(unionKind):
		index, frame := unpair(v.cell)
		return v.op.union.layouts[index], frame
	}
	return nil, 0
}

// Get returns the value at a path such as "samples[3].forward".
func (v Value) Get(path string) Value {
	for first := true; path != "" && v.Exists(); first = false {
		if rest, isItem := strings.CutPrefix(path, "["); isItem {
			digits, after, closed := strings.Cut(rest, "]")
			i, err := strconv.Atoi(digits)
			if !closed || err != nil {
				return Value{}
			}
			v, path = v.Index(i), after
			continue
		}
		name, dotted := strings.CutPrefix(path, ".")
		if dotted == first {
			return Value{}
		}
		end := strings.IndexAny(name, ".[")
		if end < 0 {
			end = len(name)
		}
		v, path = v.member(name[:end]), name[end:]
	}
	return v
}

func (v Value) member(name string) Value {
	l, frame := v.record()
	if l == nil {
		return Value{}
	}
	if o := l.byName[name]; o != nil {
		return v.m.valueOf(o, frame)
	}
	return v.m.computedValue(l.computedNamed(name), frame)
}

// computedValue works out a computed field, with no time of reception.
func (m *Message) computedValue(c *computed, frame int) Value {
	if c == nil {
		return Value{}
	}
	x := m.newMachine(context{})
	defer x.release()
	o, err := x.compute(c, frame)
	if err != nil {
		return Value{}
	}
	o.results = slices.Clone(o.results)
	return Value{m: m, isList: c.List, outcome: &o}
}

func (m *Message) valueOf(o *op, frame int) Value {
	if !m.present(o, frame) {
		return Value{}
	}
	return Value{m, o, m.cells[frame+o.slot], o.list != nil, nil}
}

// Members yields the fields of a struct that are in its JSON form.
func (v Value) Members(yield func(string, Value) bool) {
	l, frame := v.record()
	if l == nil {
		return
	}
	for _, o := range l.object.members {
		member := v.m.valueOf(o, frame)
		if member.op != nil && (!o.reserved || !v.m.isBlank(o, member.cell)) && !yield(o.field.Name, member) {
			return
		}
	}
	for _, c := range l.computed {
		if !c.needsContext && !yield(c.Name, v.m.computedValue(c, frame)) {
			return
		}
	}
}

// Len returns the number of items of a list, and whether the value is one.
func (v Value) Len() (int, bool) {
	switch {
	case !v.isList:
		return 0, false
	case v.outcome != nil:
		return len(v.outcome.results), v.outcome.present
	}
	return len(v.m.items(v.cell)), true
}

// Index returns an item of a list.
func (v Value) Index(i int) Value {
	if n, _ := v.Len(); i < 0 || i >= n {
		return Value{}
	}
	if v.outcome != nil {
		return Value{m: v.m, cell: uint64(i), outcome: v.outcome}
	}
	return Value{m: v.m, op: v.op, cell: v.m.items(v.cell)[i]}
}

// Case returns the name of the struct that a union holds.
func (v Value) Case() (string, bool) {
	if !v.is(unionKind) {
		return "", false
	}
	l, _ := v.record()
	return l.Name, true
}

// number returns the type of an integer whose value is not absent, or nil.
func (v Value) number() *number {
	if !v.is(intKind) || v.op.number.absent.hold(v.cell) {
		return nil
	}
	return v.op.number
}

// quantity is like number, and leaves out truth values and times.
func (v Value) quantity() *number {
	if n := v.number(); n != nil && !n.Bool && !n.Flag && n.Clock == nil {
		return n
	}
	return nil
}

// Whole returns the sign and magnitude of an integer after scaling, if that is a whole number within 64 bits.
func (v Value) Whole() (negative bool, magnitude uint64, ok bool) {
	if v.outcome != nil {
		value, ok := v.Float()
		size := math.Abs(value)
		return value < 0, uint64(size), ok && size == math.Trunc(size) && size < 1<<53
	}
	n := v.quantity()
	if n == nil {
		return false, 0, false
	}
	negative, magnitude = n.split(v.cell)
	s := n.scale
	if s == nil {
		return negative, magnitude, true
	}
	if numerator, ok := s.numerator(negative, magnitude); ok {
		return numerator < 0, abs(numerator / s.Div), numerator%s.Div == 0
	}
	exact := s.Apply(n.big(v.cell))
	size := new(big.Int).Abs(exact.Num())
	return exact.Sign() < 0, size.Uint64(), exact.IsInt() && size.IsUint64()
}

// Float returns the float64 that is nearest to a number after scaling.
func (v Value) Float() (float64, bool) {
	if r := cmp.Or(v.result(model.IntSort), v.result(model.FloatSort)); r != nil {
		return r.number(v.outcome.Sort), true
	}
	if v.is(floatKind) {
		return v.op.float.value(v.cell), true
	}
	n := v.quantity()
	if n == nil {
		return 0, false
	}
	negative, magnitude := n.split(v.cell)
	switch {
	case n.scale != nil:
	case negative:
		return -float64(magnitude), true
	default:
		return float64(magnitude), true
	}
	if numerator, ok := n.scale.numerator(negative, magnitude); ok && abs(numerator) <= 1<<53 {
		return float64(numerator) / float64(n.scale.Div), true
	}
	value, _ := n.scale.Apply(n.big(v.cell)).Float64()
	return value, true
}

// Bool returns a truth value.
func (v Value) Bool() (value, ok bool) {
	if r := v.result(model.BoolSort); r != nil {
		return r.n != 0, true
	}
	n := v.number()
	ok = n != nil && (n.Bool || n.Flag)
	return ok && v.cell != 0, ok
}

// Time returns a clock's or a calendar's time, if it is a real one.
func (v Value) Time() (time.Time, bool) {
	if r := v.result(model.TimeSort); r != nil {
		return r.time, true
	}
	if n := v.number(); n != nil {
		return n.time(v.cell)
	}
	if l, frame := v.record(); l != nil && l.calendar != nil {
		if moment, ok := l.calendar.time(v.m, frame); ok {
			return moment, true
		}
	}
	return time.Time{}, false
}

// Text returns text, or the name of an enum's value or of a special value.
func (v Value) Text() (string, bool) {
	switch r := v.result(model.TextSort); {
	case r != nil:
		return r.text, true
	case v.is(textKind):
		return string(v.m.bytes(v.cell)), true
	case v.is(intKind) && (v.number() != nil || v.op.number.Specials != nil):
		name := v.op.number.names.of(v.cell)
		return name, name != ""
	}
	return "", false
}

// Bytes returns bytes or text, in the message's memory.
func (v Value) Bytes() ([]byte, bool) {
	if !v.is(bytesKind) && !v.is(textKind) {
		return nil, false
	}
	return v.m.bytes(v.cell), true
}

// External returns the value of an external type, or nil.
func (v Value) External() External {
	if !v.is(externalKind) {
		return nil
	}
	return v.m.externals[v.cell].value
}

// AppendJSON appends the JSON form, which for an absent value is null.
func (v Value) AppendJSON(dst []byte) ([]byte, error) {
	switch o := v.outcome; {
	case o != nil && o.List && !v.isList:
		return o.results[v.cell].appendJSON(dst, o.Sort), nil
	case o != nil:
		return o.appendJSON(dst), nil
	case v.op == nil:
		return append(dst, "null"...), nil
	}
	w := jsonWriter{Message: v.m}
	write := w.appendItem
	if v.isList {
		write = w.appendField
	}
	text, err := write(dst, v.op, v.cell)
	if err != nil {
		return dst, err.of(v.m.layout.errorName)
	}
	return text, nil
}
