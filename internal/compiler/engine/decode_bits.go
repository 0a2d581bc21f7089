package engine

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (d *decoder) group(o *op, frame int) *fault {
	m, at, size := d.m, d.pos, o.word.size
	if size > d.left() {
		return d.short(int64(size)).in(o.members[0].field.Name)
	}
	d.pos += size
	var container uint64
	if o.packing == model.Container {
		container = load(m.data[at:], size, o.word.orderIn(m))
	}
	for i := range o.members {
		member := &o.members[i]
		var cell uint64
		var err *fault
		outer := d.trace.enterField(member)
		switch {
		case o.packing == model.Container:
			pattern := member.number.gather(container)
			if d.trace != nil {
				d.trace.note(member, pattern, at, size, containerBits(member.field))
			}
			cell, err = d.number(member, frame, pattern, at)
		case member.list != nil:
			cell, err = d.packedItems(member, frame, at, member.list.extent.expr(m, frame))
		default:
			cell, err = d.packed(member, frame, at, int64(member.field.BitOffset))
		}
		if err != nil {
			return err.in(member.field.Name)
		}
		d.trace.leave(outer)
		m.cells[frame+member.slot] = cell
	}
	return nil
}

// packedList reads a varying number of items that are not aligned to bytes.
func (d *decoder) packedList(o *op, frame int, count int64) (uint64, *fault) {
	at, used := d.pos, count*int64(o.number.Bits)
	size := (used + 7) / 8
	if size > int64(d.left()) {
		return 0, d.shortList(count)
	}
	d.pos += int(size)
	cell, err := d.packedItems(o, frame, at, count)
	if spare := int(size*8 - used); err == nil && spare > 0 && loadPacked(d.m.data[at:], o.packing, used, spare) != 0 {
		return 0, fail(meterwire.ErrConstant, d.pos-1, "the bits after the last item are not zero")
	}
	return cell, err
}

// packedItems reads items from the stream that starts at byte origin.
func (d *decoder) packedItems(o *op, frame, origin int, count int64) (uint64, *fault) {
	if d.skim && o.infallible() {
		return 0, nil
	}
	first, ok := d.m.allocate(int(min(count, maxCells+1)))
	if !ok {
		return 0, tooManyValues(origin)
	}
	for i := range int(count) {
		outer := d.trace.enterItem(i)
		cell, err := d.packed(o, frame, origin, int64(o.field.BitOffset)+int64(i)*int64(o.number.Bits))
		if err != nil {
			return 0, err.item(i)
		}
		d.trace.leave(outer)
		d.m.cells[first+i] = cell
	}
	return pair(first, int(count)), nil
}

// packed reads the number that starts at a bit of a stream.
func (d *decoder) packed(o *op, frame, origin int, start int64) (uint64, *fault) {
	at, width := origin+int(start/8), o.number.Bits
	pattern := loadPacked(d.m.data[origin:], o.packing, start, width)
	if d.trace != nil {
		first := int(start % 8)
		size := (first + width + 7) / 8
		if o.packing == model.MSBFirst {
			first = size*8 - first - width
		}
		d.trace.note(o, pattern, at, size, bitRange(first, first+width-1))
	}
	return d.number(o, frame, pattern, at)
}
