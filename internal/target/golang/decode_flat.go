package golang

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (d *decoder) flatStruct(st *model.Struct, owner string, pos position, path fieldPath) {
	for _, f := range st.Fields {
		d.flatField(f, owner, pos, path)
		pos = pos.plus(f.WireSize)
	}
}

// flatField reads a field of the struct owner, whose own path is given.
func (d *decoder) flatField(f *model.Field, owner string, pos position, ownerPath fieldPath) {
	if g, ok := f.Type.(*model.Group); ok {
		d.group(g, owner, pos, ownerPath)
		return
	}
	target, path := valueOf(owner, f), ownerPath.field(f)
	switch {
	case f.List == nil:
		d.flatValue(f, target, pos, path)
	case f.WireSize == 0:
	case isByteArray(f):
		d.Linef("%s = %s(%s)", target, d.valueType(f), pos.bytes(f.WireSize))
	default:
		d.eachItem(f, target, pos, path, func(item string, pos position, path fieldPath) { d.flatValue(f, item, pos, path) })
	}
}

// isByteArray reports whether an array's memory is just its bytes.
func isByteArray(f *model.Field) bool {
	t, ok := f.Type.(*model.Int)
	return ok && numberType(t) == uint8Type.name && t.Bits == 8 && !isChecked(t)
}

func (d *decoder) flatValue(f *model.Field, target string, pos position, path fieldPath) {
	bytes := pos.bytes(f.ItemSize)
	if f.ConstBytes != nil {
		want := bytesLiteral(f.ConstBytes)
		d.failIf("string("+bytes+") != "+want, path, "wire.WrongBytes(%s, %s, %s)", pos.offset(), bytes, want)
		return
	}
	switch t := f.Type.(type) {
	case *model.Int:
		d.number(f, target, d.loadInt(f, pos, path), pos.offset(), path)
	case *model.Float:
		d.Linef("%s = %s", target, floatOf(t, d.load(pos, f.ItemSize, t.Order).code))
	case *model.Bytes:
		d.Linef("%s = %s(%s)", target, d.itemType(f), bytes)
	case *model.Text:
		if t.Padded {
			bytes = fmt.Sprintf("wire.Unpad(%s, %#02x)", bytes, t.Pad)
		}
		d.Linef("wire.SetText(&%s, %s)", target, bytes)
	case *model.Struct:
		if d.inlines(d.st, t) {
			d.flatStruct(t, target, pos, path)
		} else {
			d.failIf(fmt.Sprintf("_, fault := %s.decode(data, %s%s); fault != nil", target, pos.offset(), d.contextArgs(f, t)), path, "fault")
			d.Linef("_ = %s", pos.slice)
		}
	case *model.Group, *model.Union, *model.External: // never flat values
	}
}

// number checks a raw value, and keeps it in target or in a local as the field's role asks.
func (d *decoder) number(f *model.Field, target string, raw operand, at string, path fieldPath) {
	t := f.Type.(*model.Int)
	switch {
	case f.Role == model.Const:
		d.checkValue(f, raw.code, t.Limits(), at, path)
		want := constLiteral(f.ConstInt, t)
		d.failIf(raw.code+" != "+want, path, "wire.WrongConstant(%s, %s, %s)", at, raw.code, want)
	case f.Kept() && isGoBool(t):
		d.checkValue(f, raw.code, t.Limits(), at, path)
		d.Linef("%s = %s != 0", target, raw.code)
	case f.Kept():
		d.Linef("%s = %s", target, raw.as(rawType(t)).code)
		d.checkValue(f, target, t.Limits(), at, path)
	default:
		local := operand{d.name(f.CamelName()), plainType(t)}
		d.locals[f] = local
		d.Linef("%s := %s", local.code, raw.as(local.typ).code)
		d.checkValue(f, local.code, t.Limits(), at, path)
		if f.Role == model.Equals {
			d.equals(f, local, at, path)
		}
	}
}

func (d *decoder) equals(f *model.Field, local operand, at string, path fieldPath) {
	got := local.as(int64Type).code
	condition := got + " != want"
	if local.typ == uint64Type {
		// The conversion turns a value with its top bit set negative.
		condition += " || want < 0"
	}
	d.failIf("want := "+d.tag(f.Equals)+"; "+condition, path, "wire.WrongConstant(%s, %s, want)", at, got)
}

func (d *decoder) group(g *model.Group, owner string, pos position, ownerPath fieldPath) {
	if g.Packing != model.Container {
		d.eachPacked(g, owner, pos, ownerPath, func(f *model.Field, target, bitOffset, at string, path fieldPath) {
			d.number(f, target, d.rawValue(f, loadPacked(pos.bytes(g.Size), bitOffset, g.Packing, f.Type.(*model.Int)), at, path), at, path)
		})
		return
	}
	word := d.load(pos, g.Size, g.Order)
	if g.Size > 1 {
		name := d.name(g.Members[0].CamelName() + "Word")
		d.Linef("%s := %s", name, word.code)
		word.code = name
	}
	for _, f := range g.Members {
		t := f.Type.(*model.Int)
		switch target, path := valueOf(owner, f), ownerPath.field(f); {
		case f.BitMask != 0:
			d.Linef("%s = %s & %s", target, word.code, hexOf(f.BitMask))
		case f.Kept() && isGoBool(t) && t.Bits == 1 && t.Inverted:
			d.Linef("%s = %s&%s == 0", target, word.code, hexOf(scatterConstant(1, t)))
		case f.Kept() && isGoBool(t) && t.Bits == 1:
			d.Linef("%s = %s&%s != 0", target, word.code, hexOf(scatterConstant(1, t)))
		default:
			d.number(f, target, d.rawValue(f, gather(word, g.Size, t), pos.offset(), path), pos.offset(), path)
		}
	}
}

// eachPacked calls each for every value of a packed group, in a loop for a list.
func (fn *function) eachPacked(g *model.Group, owner string, pos position, ownerPath fieldPath,
	each func(f *model.Field, value, bitOffset, at string, path fieldPath),
) {
	for _, f := range g.Members {
		value, path := valueOf(owner, f), ownerPath.field(f)
		if f.List == nil {
			each(f, value, strconv.Itoa(f.BitOffset), pos.plus(f.BitOffset/8).offset(), path)
			continue
		}
		path, index := path.item()
		fn.block(fmt.Sprintf("for %s := range %s", index, value), func() {
			bitOffset, at := packedItem(pos, f.BitOffset, index, f.Type.(*model.Int))
			each(f, value+"["+index+"]", bitOffset, at, path)
		})
	}
}
