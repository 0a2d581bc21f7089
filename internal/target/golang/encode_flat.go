package golang

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// flatField writes a field of the struct owner, whose own path is given.
func (e *encoder) flatField(f *model.Field, owner string, s spot, ownerPath fieldPath) {
	if g, ok := f.Type.(*model.Group); ok {
		e.group(g, owner, s, ownerPath)
		return
	}
	value, path := valueOf(owner, f), ownerPath.field(f)
	switch {
	case isGap(f):
	case f.List == nil:
		e.flatValue(f, value, s, path)
	case isByteArray(f):
		e.Linef("*(*%s)(%s) = %s", e.valueType(f), s.bytes(f.WireSize), value)
	default:
		e.eachItem(f, value, s, path, !hasChecks(f), func(item string, s spot, path fieldPath) { e.flatValue(f, item, s, path) })
	}
}

func (e *encoder) flatValue(f *model.Field, value string, s spot, path fieldPath) {
	bytes := s.bytes(f.ItemSize)
	if f.ConstBytes != nil {
		e.Linef("copy(%s, %s)", bytes, strconv.QuoteToASCII(string(f.ConstBytes)))
		return
	}
	switch t := f.Type.(type) {
	case *model.Int:
		if f.Role == model.Const {
			word := sized(t.Bits, false)
			if t.Order.BigIf != nil {
				word = uint64Type
			}
			e.store(s, f.ItemSize, t.Order, operand{fmt.Sprintf("%#02x", f.ConstBits()), word})
		} else {
			e.store(s, f.ItemSize, t.Order, e.number(f, value, s.offset(), path))
		}
	case *model.Float:
		e.store(s, f.ItemSize, t.Order, operand{qualify(fmt.Sprintf("math.Float%dbits(%s)", t.Bits, value)), sized(t.Bits, false)})
	case *model.Bytes:
		// Unlike copy, which must allow for overlap, this compiles to plain moves.
		e.Linef("*(*%s)(%s) = %s", e.itemType(f), bytes, value)
	case *model.Text:
		if t.Padded {
			e.failIf(fmt.Sprintf("fault := wire.PutPadded(%s, %s, %s, %#02x); fault != nil", bytes, s.offset(), value, t.Pad), path, "fault")
		} else {
			e.checkExactText(f, value, s.offset(), path)
			e.Linef("copy(%s, %s)", bytes, value)
		}
	case *model.Struct:
		for _, inner := range t.Fields {
			e.flatField(inner, value, s, path)
			s = s.plus(inner.WireSize)
		}
	}
}

func (fn *function) checkExactText(f *model.Field, value, at string, path fieldPath) {
	fn.failIf(fmt.Sprintf("len(%s) != %d", value, f.ItemSize), path, `wire.WrongExtent(%s, len(%s), "byte", "", %d)`, at, value, f.ItemSize)
}

// number checks a kept number and returns it as the wire has it.
func (e *encoder) number(f *model.Field, value, at string, path fieldPath) operand {
	t := f.Type.(*model.Int)
	e.checkStored(f, value, at, path)
	if !isGoBool(t) {
		return wireForm(operand{value, rawType(t)}, t)
	}
	if t.Inverted {
		value = "!" + value
	}
	return operand{"wire.Bit(" + value + ")", uint8Type}
}

// wireForm returns an integer whose low bits are those of a raw value on the wire.
func wireForm(raw operand, t *model.Int) operand {
	switch {
	case t.IsBCD():
		return operand{fmt.Sprintf("wire.PackBCD(%s, %d)", raw.as(int64Type).code, t.Bits), uint64Type}
	case t.Inverted:
		return operand{raw.term() + " ^ 1", raw.typ}
	}
	return raw
}

func (e *encoder) group(g *model.Group, owner string, s spot, ownerPath fieldPath) {
	if g.Packing != model.Container {
		e.packedGroup(g, owner, s, ownerPath)
		return
	}
	word := sized(8*g.Size, false)
	var constant uint64
	var terms []string
	for _, f := range g.Members {
		switch {
		case f.Role == model.Const:
			constant |= f.ConstBits() << f.BitOffset
		case f.Kept():
			value := e.number(f, valueOf(owner, f), s.offset(), ownerPath.field(f))
			terms = append(terms, insert(value, f.Type.(*model.Int), word, f.BitOffset))
		}
	}
	if terms == nil && g.Order.BigIf != nil {
		word = uint64Type
	}
	if constant != 0 || terms == nil {
		terms = append([]string{hexOf(constant)}, terms...)
	}
	e.store(s, g.Size, g.Order, operand{strings.Join(terms, " |\n"), word})
}

func (e *encoder) packedGroup(g *model.Group, owner string, s spot, ownerPath fieldPath) {
	stream := s.bytes(g.Size)
	e.Linef("clear(%s)", stream)
	e.eachPacked(g, owner, s, ownerPath, func(f *model.Field, value, bitOffset, at string, path fieldPath) {
		switch t := f.Type.(*model.Int); {
		case f.Role == model.Const:
			e.storePacked(stream, bitOffset, g.Packing, t, operand{hexOf(f.ConstBits()), uint64Type})
		case f.Kept():
			e.storePacked(stream, bitOffset, g.Packing, t, e.number(f, value, at, path))
		}
	})
}
