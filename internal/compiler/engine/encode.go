package engine

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// encoder writes each struct with zeros for the fields that depend on others,
// and then goes back to fill those gaps.
type encoder struct {
	m     *Message
	out   []byte
	depth int
}

// encode sets m.encoded to the packet for the values in m.
func (m *Message) encode() *fault {
	if err := m.checkParams(m.layout.checkedParams); err != nil {
		return err
	}
	e := encoder{m: m, out: m.encoded[:0]}
	err := e.record(m.layout, 0)
	if m.encoded = e.out; err != nil {
		return err
	}
	if message := m.layout.Message; message != nil && len(e.out) < message.MinSize {
		return outOfRange(0, "the packet has %s, and needs at least %d", counted(int64(len(e.out)), "byte"), message.MinSize)
	}
	return m.layout.checkMaxSize(len(e.out))
}

func (e *encoder) grow(size int) []byte {
	e.out = append(e.out, make([]byte, size)...)
	return e.out[len(e.out)-size:]
}

// checkSize stops early, because constants and padding can make a packet far longer than its values.
func (e *encoder) checkSize() *fault {
	if len(e.out) > maxData {
		return outOfRange(maxData, "the packet has more than %d bytes, the limit at run time", maxData)
	}
	return nil
}

func (e *encoder) record(l *layout, frame int) *fault {
	if l.Recursive {
		if e.depth == model.MaxDepth {
			return tooDeep(len(e.out))
		}
		e.depth++
	}
	for i := range l.ops {
		o, start := &l.ops[i], len(e.out)
		if o.kind == groupKind {
			if err := e.group(o, frame); err != nil {
				return err
			}
		} else if err := e.field(o, frame); err != nil {
			return err.in(o.field.Name)
		}
		if err := e.checkSize(); err != nil {
			return err
		}
		if o.mark != noSlot {
			e.m.cells[frame+o.mark] = pair(start, len(e.out)-start)
		}
	}
	for _, o := range l.gaps {
		if err := e.fillGap(o, frame); err != nil {
			return err.in(o.field.Name)
		}
	}
	if l.Recursive {
		e.depth--
	}
	return nil
}

// isGap reports whether a field is written after the rest of its struct.
func (o *op) isGap() bool {
	role := o.field.Role
	return role == model.Filled || role == model.Equals || role == model.Checksummed
}

func (e *encoder) fillGap(o *op, frame int) *fault {
	m, holder := e.m, o
	if o.group != nil {
		holder = o.group
	}
	at, _ := unpair(m.cells[frame+holder.mark])
	raw := m.cells[frame+o.slot]
	if o.checksum != nil {
		raw = o.checksum.compute(m, frame, e.out)
	} else if o.equals != nil {
		var err *fault
		if raw, err = o.number.checkInt(o.equals(m, frame), at); err != nil {
			return err
		}
	}
	e.put(o, at, 0, raw)
	return nil
}

// put writes a raw value over zeros. At is where the field, its group or its packed list starts.
func (e *encoder) put(o *op, at, item int, raw uint64) {
	n, b := o.number, e.out[at:]
	switch pattern := n.pattern(raw); {
	case o.packing != model.Container:
		storePacked(b, o.packing, int64(o.field.BitOffset)+int64(item)*int64(n.Bits), n.Bits, pattern)
	case n.Coding == model.Digits:
		n.writeDigits(b[:o.word.size], raw)
	case o.group != nil:
		store(b, o.group.word.size, o.group.word.orderIn(e.m), n.scatter(pattern))
	default:
		store(b, o.word.size, o.word.orderIn(e.m), pattern)
	}
}

// putChecked is put for a value that the field may not allow.
func (e *encoder) putChecked(o *op, at, item int, raw uint64) *fault {
	offset := at
	if o.packing != model.Container {
		offset += int((int64(o.field.BitOffset) + int64(item)*int64(o.number.Bits)) / 8)
	}
	if err := o.number.check(raw, offset); err != nil {
		return err
	}
	e.put(o, at, item, raw)
	return nil
}

func (e *encoder) group(o *op, frame int) *fault {
	at := len(e.out)
	e.grow(o.word.size)
	for i := range o.members {
		var err *fault
		switch member := &o.members[i]; {
		case member.isGap():
		case member.field.Role == model.Const:
			e.put(member, at, 0, member.number.constant)
		case member.list != nil:
			items := e.m.items(e.m.cells[frame+member.slot])
			if err = e.agree(member.list.extent, frame, len(items), "item", at); err == nil {
				err = e.packedItems(member, at, items)
			}
		default:
			err = e.putChecked(member, at, 0, e.m.cells[frame+member.slot])
		}
		if err != nil {
			return err.in(o.members[i].field.Name)
		}
	}
	return nil
}

func (e *encoder) packedItems(o *op, at int, items []uint64) *fault {
	for i, raw := range items {
		if err := e.putChecked(o, at, i, raw); err != nil {
			return err.item(i)
		}
	}
	return nil
}

func (e *encoder) field(o *op, frame int) *fault {
	if o.condition != nil {
		if present, err := e.present(o, frame); !present || err != nil {
			return err
		}
	}
	switch cell := e.m.cells[frame+o.slot]; {
	case o.isGap():
		e.grow(o.word.size)
	case o.field.Role == model.Const && o.kind == intKind:
		return e.value(o, frame, o.number.constant)
	case o.field.Role == model.Const:
		e.out = append(e.out, o.field.ConstBytes...)
	case o.list != nil:
		return e.list(o, frame, e.m.items(cell))
	default:
		return e.item(o, frame, cell)
	}
	return nil
}

// The reasons for a field that disagrees with its condition.
const unwanted, missing = "is present, but may be so only if %s", "is absent, but must be present if %s"

// present reports whether an optional field is to be written, and refuses one that disagrees with its condition.
func (e *encoder) present(o *op, frame int) (bool, *fault) {
	m, c := e.m, o.condition
	if o.field.Role == model.Const {
		return c.expr(m, frame) != 0, nil
	}
	if c.fills != nil {
		// The condition is the flag or its opposite.
		flag := &m.cells[frame+c.fills.slot]
		if *flag = 1; m.present(o, frame) != (c.expr(m, frame) != 0) {
			*flag = 0
		}
	}
	switch present, at := m.present(o, frame), len(e.out); {
	case c.Remain && present && c.after != nil && !m.present(c.after, frame):
		return false, outOfRange(at, unwanted, c.After.Name+" is")
	case c.Remain && !present && c.requires(m, frame):
		return false, outOfRange(at, missing, model.Describe(c.Required))
	case c.Remain || present == (c.expr(m, frame) != 0):
		return present, nil
	case present:
		return false, outOfRange(at, unwanted, model.Describe(c.Expr))
	default:
		return false, outOfRange(at, missing, model.Describe(c.Expr))
	}
}

func (e *encoder) item(o *op, frame int, cell uint64) *fault {
	m, at := e.m, len(e.out)
	if err := e.value(o, frame, cell); err != nil {
		return err
	}
	if o.kind != unionKind {
		return e.agree(o.size, frame, len(e.out)-at, "byte", at)
	}
	// A union's size may depend on a tag that it fills, or a tag on the length that it fills.
	u := o.union
	index, _ := unpair(cell)
	for i, tag := range u.fills {
		m.cells[frame+tag.slot] = uint64(u.Cases[index].Matches[0][i].Min)
	}
	if err := e.agree(o.size, frame, len(e.out)-at, "byte", at); err != nil {
		return err
	}
	tags := u.tagCells(m, frame)
	for i := range tags {
		tags[i] = uint64(u.tags[i].expr(m, frame))
	}
	if u.choose(tags) != index {
		return outOfRange(at, "is not the case selected by %s", u.showTags(tags))
	}
	return nil
}

func (e *encoder) value(o *op, frame int, cell uint64) *fault {
	at := len(e.out)
	switch o.kind {
	case intKind:
		if n := o.number; n.IsVarint() {
			e.out = appendVarint(e.out, n.pattern(cell), o.word.orderIn(e.m))
			return n.check(cell, at)
		}
		e.grow(o.word.size)
		return e.putChecked(o, at, 0, cell)
	case floatKind:
		store(e.grow(o.word.size), o.word.size, o.word.orderIn(e.m), cell)
	case bytesKind, textKind:
		return e.bytes(o, frame, e.m.bytes(cell))
	case structKind:
		e.m.pass(o.args[0], frame, int(cell))
		return e.record(o.layout, int(cell))
	case unionKind:
		index, inner := unpair(cell)
		e.m.pass(o.args[index], frame, inner)
		return e.record(o.union.layouts[index], inner)
	case externalKind:
		out, err := e.m.externals[cell].value.AppendBinary(e.out)
		if err != nil {
			return externalFault(at, err, meterwire.ErrRange)
		}
		e.out = out
	case groupKind:
	}
	return nil
}

func (e *encoder) bytes(o *op, frame int, data []byte) *fault {
	at, size := len(e.out), o.size
	if err := checkData(o.field, data, at); err != nil {
		return err
	}
	e.out = append(append(e.out, data...), size.Terminator...)
	switch t, isText := o.field.Type.(*model.Text); {
	case isText && t.Padded:
		for len(e.out) < at+o.field.ItemSize {
			e.out = append(e.out, t.Pad)
		}
	case size.Max > 0 && len(data) > size.Max:
		return outOfRange(at, "has %s, and the limit is %d", counted(int64(len(data)), "byte"), size.Max)
	case size.after != nil && len(data) > 0 && !e.m.present(size.after, frame):
		return outOfRange(at, unwanted, size.After.Name+" is")
	case size.Terminator != nil && bytes.Index(e.out[at:], size.Terminator) < len(data):
		return outOfRange(at, "holds its terminator %x, and so would end early", size.Terminator)
	}
	return nil
}

// checkData refuses bytes or text that would not come back from a field of constant size.
func checkData(f *model.Field, data []byte, at int) *fault {
	size, isConstant := f.Size.Constant()
	text, isText := f.Type.(*model.Text)
	switch {
	case !isConstant:
	case !isText || !text.Padded:
		if len(data) != size {
			return wrongExtent(at, len(data), "byte", int64(size))
		}
	case len(data) > size:
		return outOfRange(at, "the text has %d bytes, and %d fit", len(data), size)
	case len(data) > 0 && data[len(data)-1] == text.Pad:
		return outOfRange(at, "the text ends in %#02x, which would be taken for padding", text.Pad)
	}
	return nil
}

// agree makes an extent agree with the n bytes or items written: it fills in the
// field that states it, or else checks what the caller set.
func (e *encoder) agree(x *extent, frame, n int, unit string, at int) *fault {
	if x == nil || x.Rest || x.Terminator != nil {
		return nil
	}
	if x.fills == nil {
		want := x.expr(e.m, frame)
		if want == int64(n) {
			return nil
		}
		if _, isConstant := x.Constant(); isConstant {
			return wrongExtent(at, n, unit, want)
		}
		return outOfRange(at, "has %s, but %s is %d", counted(int64(n), unit), model.Describe(x.Expr), want)
	}
	steps, number := int64(n)-x.Fills.Add, x.fills.number
	raw, err := number.checkInt(steps/x.Fills.Mul, at)
	if err == nil && steps%x.Fills.Mul == 0 {
		e.m.cells[frame+x.fills.slot] = raw
		return nil
	}
	allowed := number.allowedRanges()
	if err != nil && !errors.Is(err.kind, meterwire.ErrRange) {
		allowed = number.Supported
	}
	rule := fmt.Sprintf("%s, with %s in %s", model.Describe(x.Expr), x.fills.field.Name, allowed)
	return outOfRange(at, "%s cannot be stated as %s", counted(int64(n), unit), rule)
}
