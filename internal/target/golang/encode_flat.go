package golang

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// flatField writes a field of the struct owner, whose own path is given.
func (e *encoder) flatField(f *model.Field, owner string, pos position, ownerPath fieldPath) {
	if g, ok := f.Type.(*model.Group); ok {
		e.group(g, owner, pos, ownerPath)
		return
	}
	value, path := valueOf(owner, f), ownerPath.field(f)
	switch {
	case isGap(f):
	case f.List == nil:
		e.flatValue(f, value, pos, path)
	case f.WireSize == 0:
	case isByteArray(f):
		e.Linef("*(*%s)(%s) = %s", e.valueType(f), pos.bytes(f.WireSize), value)
	default:
		e.eachItem(f, value, pos, path, func(item string, pos position, path fieldPath) { e.flatValue(f, item, pos, path) })
	}
}

func (e *encoder) flatValue(f *model.Field, value string, pos position, path fieldPath) {
	bytes := pos.bytes(f.ItemSize)
	if f.ConstBytes != nil {
		e.Linef("copy(%s, %s)", bytes, bytesLiteral(f.ConstBytes))
		return
	}
	switch t := f.Type.(type) {
	case *model.Int:
		if f.Role == model.Const {
			word := sized(t.Bits, false)
			if t.Order.BigIf != nil {
				word = uint64Type
			}
			e.store(pos, f.ItemSize, t.Order, operand{fmt.Sprintf("%#02x", f.ConstBits()), word})
		} else {
			e.storeInt(f, pos, e.number(f, value, pos.offset(), path))
		}
	case *model.Float:
		e.store(pos, f.ItemSize, t.Order, bitsOf(t, value))
	case *model.Bytes:
		// Unlike copy, which must allow for overlap, this compiles to plain moves.
		e.Linef("*(*%s)(%s) = %s", e.itemType(f), bytes, value)
	case *model.Text:
		if t.Padded {
			e.failIf(fmt.Sprintf("fault := wire.PutPadded(%s, %s, %s, %#02x); fault != nil", bytes, pos.offset(), value, t.Pad), path, "fault")
		} else {
			e.checkExactText(f, value, pos.offset(), path)
			e.Linef("copy(%s, %s)", bytes, value)
		}
	case *model.Struct:
		if !e.inlines(e.st, t) {
			// It appends into the room that has been made for it.
			e.failIf(fmt.Sprintf("_, fault := %s.encode(buf[:%s]%s); fault != nil", value, pos.offset(), e.contextArgs(f, t)), path, "fault")
			e.Linef("_ = %s", pos.slice)
			return
		}
		for _, inner := range t.Fields {
			e.flatField(inner, value, pos, path)
			pos = pos.plus(inner.WireSize)
		}
	case *model.Group, *model.Union, *model.External: // never flat values
	}
}

func (fn *function) checkExactText(f *model.Field, value, at string, path fieldPath) {
	fn.failIf(fmt.Sprintf("len(%s) != %d", value, f.ItemSize), path, `wire.WrongExtent(%s, len(%s), "byte", "", %d)`, at, value, f.ItemSize)
}

// number checks a kept number and returns its raw value.
func (e *encoder) number(f *model.Field, value, at string, path fieldPath) operand {
	t := f.Type.(*model.Int)
	e.checkStored(f, value, at, path)
	if !isGoBool(t) {
		return operand{value, rawType(t)}
	}
	return operand{"wire.Bit(" + value + ")", uint8Type}
}

func (e *encoder) group(g *model.Group, owner string, pos position, ownerPath fieldPath) {
	if g.Packing != model.Container {
		e.packedGroup(g, owner, pos, ownerPath)
		return
	}
	word := sized(8*g.Size, false)
	var constant uint64
	var terms []string
	for _, f := range g.Members {
		switch t := f.Type.(*model.Int); {
		case f.Role == model.Const:
			constant |= scatterConstant(f.ConstBits(), t)
		case f.Kept():
			value := e.number(f, valueOf(owner, f), pos.offset(), ownerPath.field(f))
			terms = append(terms, scatter(wireForm(value, t), t, word))
		}
	}
	if terms == nil && g.Order.BigIf != nil {
		word = uint64Type
	}
	if constant != 0 || terms == nil {
		terms = append([]string{hexOf(constant)}, terms...)
	}
	e.store(pos, g.Size, g.Order, operand{strings.Join(terms, " |\n"), word})
}

func (e *encoder) packedGroup(g *model.Group, owner string, pos position, ownerPath fieldPath) {
	stream := pos.bytes(g.Size)
	e.Linef("clear(%s)", stream)
	e.eachPacked(g, owner, pos, ownerPath, func(f *model.Field, value, bitOffset, at string, path fieldPath) {
		switch t := f.Type.(*model.Int); {
		case f.Role == model.Const:
			e.storePacked(stream, bitOffset, g.Packing, t, operand{hexOf(f.ConstBits()), uint64Type})
		case f.Kept():
			e.storePacked(stream, bitOffset, g.Packing, t, wireForm(e.number(f, value, at, path), t))
		}
	})
}
