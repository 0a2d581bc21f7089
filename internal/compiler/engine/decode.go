package engine

import (
	"bytes"
	"math/big"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// decoder reads Message.data from pos up to end, the end of the packet or of the current part.
type decoder struct {
	m        *Message
	pos, end int
	depth    int
	// cutOff is set once flat fields are known not to fit. The decoder then reads
	// on, judging no values, only to find the innermost field that is cut off.
	cutOff bool
	// skim is set if only the verdict is wanted.
	skim  bool
	trace *tracer
}

func (d *decoder) message(packet []byte) *fault {
	m, l := d.m, d.m.layout
	m.forget()
	if err := m.checkParams(l.checkedParams); err != nil {
		return err
	}
	if err := l.checkMaxSize(len(packet)); err != nil {
		return err
	}
	if err := l.checkIdentifiers(packet); err != nil {
		return err
	}
	m.data = append(append(m.data, packet...), 0, 0, 0, 0, 0, 0, 0, 0)
	m.state, d.end = refused, len(packet)
	if len(packet) < l.Message.MinSize {
		return d.short(int64(l.Message.MinSize))
	}
	if _, err := d.record(l, nil, 0); err != nil {
		return err
	}
	if err := d.finished(); err != nil {
		return err
	}
	m.state = decoded
	return nil
}

func (d *decoder) left() int { return d.end - d.pos }

func (d *decoder) short(need int64) *fault { return short(d.pos, need, d.left()) }

// finished reports bytes that are left in the packet or part.
func (d *decoder) finished() *fault {
	if d.pos == d.end {
		return nil
	}
	return fail(meterwire.ErrTrailing, d.pos, "%s after the last field", counted(int64(d.left()), "trailing byte"))
}

// narrow makes an extent's bytes all that is left.
func (d *decoder) narrow(e *extent, frame int) *fault {
	size := e.expr(d.m, frame)
	switch {
	case size > int64(d.left()):
		return d.short(size)
	case size < 0:
		return negative(d.pos, size)
	case e.Rest:
		d.end -= int(size)
	default:
		d.end = d.pos + int(size)
	}
	return nil
}

// record reads a struct, and returns its frame. Its args are expressions over the outer frame.
func (d *decoder) record(l *layout, args []expr, outer int) (int, *fault) {
	m := d.m
	if l.Recursive {
		if d.depth == model.MaxDepth {
			return 0, tooDeep(d.pos)
		}
		d.depth++
	}
	frame, ok := m.allocate(l.slots)
	if !ok {
		return 0, tooManyValues(d.pos)
	}
	m.pass(args, outer, frame)
	for i := range l.ops {
		o := &l.ops[i]
		if o.run > d.left() {
			d.cutOff = true
		}
		if o.plain && o.word.size <= d.left() && d.trace == nil {
			m.cells[frame+o.slot] = o.number.extend(load(m.data[d.pos:], o.word.size, o.word.order))
			d.pos += o.word.size
			continue
		}
		start := d.pos
		if o.kind == groupKind {
			if err := d.group(o, frame); err != nil {
				return 0, err
			}
		} else if err := d.field(o, frame); err != nil {
			return 0, err.in(o.field.Name)
		}
		if o.mark != noSlot {
			m.cells[frame+o.mark] = pair(start, d.pos-start)
		}
		for _, sum := range o.verifies {
			if err := m.verify(sum, frame); err != nil {
				return 0, err
			}
		}
	}
	if d.trace != nil && l.computed != nil && !d.cutOff {
		d.trace.noteComputed(l, frame, d.pos)
	}
	if l.Recursive {
		d.depth--
	}
	return frame, nil
}

func (d *decoder) field(o *op, frame int) (err *fault) {
	if o.condition != nil {
		present := d.present(o.condition, frame)
		if d.m.cells[frame+o.presence] = uint64(truth(present)); !present {
			return nil
		}
	}
	var cell uint64
	outer := d.trace.enterField(o)
	if o.list != nil {
		cell, err = d.list(o, frame)
	} else {
		cell, err = d.item(o, frame)
	}
	d.trace.leave(outer)
	d.m.cells[frame+o.slot] = cell
	return err
}

func (d *decoder) present(c *condition, frame int) bool {
	if c.Remain {
		return int64(d.left()) > c.expr(d.m, frame) || c.requires(d.m, frame)
	}
	return c.expr(d.m, frame) != 0
}

// requires reports whether a field that may otherwise be left off the end must be present.
func (c *condition) requires(m *Message, frame int) bool {
	return c.required != nil && c.required(m, frame) != 0
}

// item reads one value of a field, within its size if it has one.
func (d *decoder) item(o *op, frame int) (uint64, *fault) {
	if o.kind == unionKind {
		if err := d.readTags(o.union, frame); err != nil {
			return 0, err
		}
	}
	if o.size == nil {
		return d.value(o, frame)
	}
	if o.size.Terminator != nil {
		return d.terminated(o)
	}
	outer := d.end
	if err := d.narrow(o.size, frame); err != nil {
		return 0, err
	}
	cell, err := d.value(o, frame)
	if err == nil {
		err = d.finished()
	}
	d.end = outer
	return cell, err
}

// readTags puts a union's tags into their slots. Those that come after it are read ahead.
func (d *decoder) readTags(u *union, frame int) *fault {
	for i := range u.tags {
		t := &u.tags[i]
		if t.ahead == nil {
			d.m.cells[frame+t.slot] = uint64(t.expr(d.m, frame))
			continue
		}
		value, ok := probe(t.ahead, d.m.data[d.pos:d.end])
		if !ok {
			return d.short(int64(t.ahead.Offset + t.ahead.Size))
		}
		d.m.cells[frame+t.slot] = value
	}
	return nil
}

// value reads one value of a field's type. If the field has a size, that is all that is left.
func (d *decoder) value(o *op, frame int) (uint64, *fault) {
	m, at := d.m, d.pos
	switch o.kind {
	case intKind, floatKind:
		if o.kind == intKind && o.number.checked && o.number.spelled() {
			return d.spelled(o, frame)
		}
		size := o.word.size
		if size > d.left() {
			return 0, d.short(int64(size))
		}
		d.pos += size
		pattern := load(m.data[at:], size, o.word.orderIn(m))
		if d.trace != nil {
			d.trace.note(o, pattern, at, size, "")
		}
		if o.kind == floatKind {
			return pattern, nil
		}
		return d.number(o, frame, pattern, at)
	case bytesKind, textKind:
		return d.bytes(o)
	case structKind:
		inner, err := d.record(o.layout, o.args[0], frame)
		return uint64(inner), err
	case unionKind:
		tags := o.union.tagCells(m, frame)
		index := o.union.choose(tags)
		if index == noCase {
			return 0, fail(meterwire.ErrUnknownMessage, at, "no case for %s%s", o.union.showTags(tags), o.union.hexHint(tags))
		}
		inner, err := d.record(o.union.layouts[index], o.args[index], frame)
		return pair(index, inner), err
	case externalKind:
		return d.external(o)
	case groupKind:
	}
	panic("engine: a group has no value")
}

func (d *decoder) bytes(o *op) (uint64, *fault) {
	at, b := d.pos, d.m.data[d.pos:d.end]
	d.pos = d.end
	size := len(b)
	if most := o.size.Max; most > 0 && size > most {
		d.pos = at + most
		return 0, d.finished()
	}
	if t, isText := o.field.Type.(*model.Text); isText && t.Padded {
		for size > 0 && b[size-1] == t.Pad {
			size--
		}
	}
	cell := pair(at, size)
	if d.trace != nil {
		d.trace.note(o, cell, at, len(b), "")
	}
	if o.field.Role == model.Const && !d.cutOff && !bytes.Equal(b, o.field.ConstBytes) {
		return 0, fail(meterwire.ErrConstant, at, "want %x, have %x", o.field.ConstBytes, b)
	}
	return cell, nil
}

func (d *decoder) unterminated(terminator []byte) *fault {
	return fail(meterwire.ErrShort, d.pos, "the bytes end before the terminator %x", terminator)
}

// terminated reads bytes or text up to their terminator, and passes over that.
func (d *decoder) terminated(o *op) (uint64, *fault) {
	at, terminator := d.pos, o.size.Terminator
	size := bytes.Index(d.m.data[at:d.end], terminator)
	if size < 0 {
		return 0, d.unterminated(terminator)
	}
	d.pos += size + len(terminator)
	if d.trace != nil {
		d.trace.note(o, pair(at, size), at, d.pos-at, "")
	}
	return pair(at, size), nil
}

// spelled reads a varint, or a number in digits.
func (d *decoder) spelled(o *op, frame int) (uint64, *fault) {
	at := d.pos
	pattern, size, err := o.number.read(d.m.data[at:d.end], o.word.orderIn(d.m), at)
	if size == 0 {
		return 0, err
	}
	d.pos += size
	switch {
	case d.trace == nil:
	case err == nil:
		d.trace.note(o, pattern, at, size, "")
	default:
		d.trace.noteBytes(o.field, "", at, size)
	}
	if err != nil && !d.cutOff {
		return 0, err
	}
	return d.number(o, frame, pattern, at)
}

// number turns the bits of an integer into its raw value, and judges that.
func (d *decoder) number(o *op, frame int, pattern uint64, at int) (uint64, *fault) {
	n := o.number
	if !n.checked || d.cutOff {
		return n.extend(pattern), nil
	}
	raw, valid := n.raw(pattern)
	switch {
	case !valid:
		return 0, n.noValue(pattern, at)
	case o.field.Role == model.Const && raw != n.constant:
		return 0, fail(meterwire.ErrConstant, at, "want %#02x, have %#02x", n.big(n.constant), n.big(raw))
	}
	if err := n.check(raw, at); err != nil {
		return 0, err
	}
	if o.equals != nil {
		want := o.equals(d.m, frame)
		if wanted, fits := n.fromInt(want); !fits || wanted != raw {
			return 0, fail(meterwire.ErrConstant, at, "want %#02x, have %#02x", big.NewInt(want), n.big(raw))
		}
	}
	return raw, nil
}
