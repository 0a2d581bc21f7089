package engine

import (
	"bytes"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (e *encoder) list(o *op, frame int, items []uint64) *fault {
	m, l, at := e.m, o.list, len(e.out)
	switch {
	case l.End == model.AfterCount:
		if err := e.agree(l.extent, frame, len(items), "item", at); err != nil {
			return err
		}
	case l.End == model.AfterLastItem && len(items) == 0:
		return outOfRange(at, "needs at least one item")
	}
	if o.packing != model.Container {
		e.grow(int((int64(len(items))*int64(o.number.Bits) + 7) / 8))
		return e.packedItems(o, at, items)
	}
	// pending holds where the items start.
	base := len(m.pending)
	for i, cell := range items {
		start := len(e.out)
		m.pending = append(m.pending, uint64(start))
		err := e.item(o, frame, cell)
		if follows := i+1 < len(items); err == nil && l.more != nil && l.goesOn(m, frame, o, cell) != follows {
			err = outOfRange(start, "is the last item, so %s must not hold", model.Describe(l.More))
			if follows {
				err = outOfRange(start, "is not the last item, so %s must hold", model.Describe(l.More))
			}
		}
		if err == nil {
			err = e.checkSize()
		}
		if err != nil {
			return err.item(i)
		}
	}
	starts := m.pending[base:]
	m.pending = m.pending[:base]
	switch l.End {
	case model.AfterSize:
		return e.agree(l.extent, frame, len(e.out)-at, "byte", at)
	case model.AtTerminator:
		e.out = append(e.out, l.Terminator...)
		for i, start := range starts {
			if bytes.HasPrefix(e.out[start:], l.Terminator) {
				return outOfRange(int(start), "would be taken for the terminator %x", l.Terminator).item(i)
			}
		}
	case model.AfterCount, model.AfterLastItem, model.WhenFewRemain:
	}
	return nil
}
