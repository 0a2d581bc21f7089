package engine

import (
	"bytes"
	"math/bits"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (d *decoder) list(o *op, frame int) (cell uint64, err *fault) {
	switch l := o.list; l.End {
	case model.AfterCount:
		return d.countedList(o, frame, l.extent.expr(d.m, frame))
	case model.AfterLastItem, model.AtTerminator:
		return d.items(o, frame, uncounted)
	case model.AfterSize, model.WhenFewRemain:
	}
	outer := d.end
	if err := d.narrow(o.list.extent, frame); err != nil {
		return 0, err
	}
	if o.list.End == model.AfterSize && o.field.ItemSize != model.Varies {
		cell, err = d.sizedList(o, frame)
	} else {
		cell, err = d.items(o, frame, uncounted)
	}
	d.end = outer
	return cell, err
}

func (d *decoder) countedList(o *op, frame int, count int64) (uint64, *fault) {
	switch {
	case count < 0:
		return 0, negative(d.pos, count)
	case o.packing != model.Container:
		return d.packedList(o, frame, count)
	}
	if over, need := bits.Mul64(uint64(count), uint64(o.field.ItemMinSize)); over != 0 || need > uint64(d.left()) {
		if !o.list.flatItems {
			return 0, d.shortList(count)
		}
		// The fault is in the first item that is not all there.
		d.cutOff, count = true, int64(d.left()/o.field.ItemMinSize+1)
	}
	return d.items(o, frame, int(count))
}

func (d *decoder) shortList(count int64) *fault {
	return fail(meterwire.ErrShort, d.pos, "%s cannot fit in the %s left", counted(count, "item"), counted(int64(d.left()), "byte"))
}

// sizedList reads the items of constant size that fill all that is left.
func (d *decoder) sizedList(o *op, frame int) (uint64, *fault) {
	size := o.field.ItemSize
	count := d.left() / size
	if count*size != d.left() {
		if count++; !o.list.flatItems {
			return 0, d.shortList(int64(count))
		}
		d.cutOff = true
	}
	return d.items(o, frame, count)
}

// uncounted is the count of a list whose end shows only as it is read.
const uncounted = -1

// more reports whether an uncounted list has another item, after some that end with last.
func (d *decoder) more(o *op, frame, read int, last uint64) (bool, *fault) {
	l := o.list
	switch l.End {
	case model.AfterLastItem:
		return read == 0 || l.goesOn(d.m, frame, o, last), nil
	case model.AtTerminator:
		size := len(l.Terminator)
		if size > d.left() {
			return false, d.unterminated(l.Terminator)
		}
		if !bytes.HasPrefix(d.m.data[d.pos:], l.Terminator) {
			return true, nil
		}
		if d.trace != nil {
			d.trace.noteBytes(nil, "(terminator)", d.pos, size)
		}
		d.pos += size
		return false, nil
	case model.WhenFewRemain:
		return d.left() >= l.Least, nil
	case model.AfterCount, model.AfterSize:
	}
	return d.left() > 0, nil
}

// goesOn reports whether an item says that another follows.
func (l *list) goesOn(m *Message, frame int, o *op, item uint64) bool {
	own := m.cells[frame+o.slot]
	m.cells[frame+o.slot] = item
	more := l.more(m, frame) != 0
	m.cells[frame+o.slot] = own
	return more
}

// items reads count items, whose least size is known to fit unless cutOff is set.
func (d *decoder) items(o *op, frame, count int) (uint64, *fault) {
	m := d.m
	if count != uncounted && !d.cutOff && d.trace == nil {
		if d.skim && o.infallible() {
			d.pos += count * o.field.ItemSize
			return 0, nil
		}
		if o.kind == intKind && !o.number.checked {
			return d.plainItems(o, count)
		}
	}
	base := len(m.pending)
	var cell uint64
	for i := 0; i != count; i++ {
		var err *fault
		if count == uncounted {
			var more bool
			if more, err = d.more(o, frame, i, cell); err != nil {
				return 0, err
			} else if !more {
				break
			}
		}
		outer := d.trace.enterItem(i)
		if cell, err = d.item(o, frame); err != nil {
			return 0, err.item(i)
		}
		d.trace.leave(outer)
		if m.pending = append(m.pending, cell); len(m.pending) > maxCells {
			return 0, tooManyValues(d.pos)
		}
	}
	cell, ok := m.closeList(base)
	if !ok {
		return 0, tooManyValues(d.pos)
	}
	return cell, nil
}

// plainItems reads integers that are all there, and that allow any bits.
func (d *decoder) plainItems(o *op, count int) (uint64, *fault) {
	first, ok := d.m.allocate(count)
	if !ok {
		return 0, tooManyValues(d.pos)
	}
	cells, data, size, order := d.m.cells[first:], d.m.data[d.pos:], o.word.size, o.word.orderIn(d.m)
	for i := range cells {
		cells[i] = o.number.extend(load(data[i*size:], size, order))
	}
	d.pos += count * size
	return pair(first, count), nil
}
