package golang

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (d *decoder) flatStruct(st *model.Struct, owner string, s spot, path fieldPath) {
	for _, f := range st.Fields {
		d.flatField(f, owner, s, path)
		s = s.plus(f.WireSize)
	}
}

// flatField reads a field of the struct owner, whose own path is given.
func (d *decoder) flatField(f *model.Field, owner string, s spot, ownerPath fieldPath) {
	if g, ok := f.Type.(*model.Group); ok {
		d.group(g, owner, s, ownerPath)
		return
	}
	target, path := valueOf(owner, f), ownerPath.field(f)
	switch {
	case f.List == nil:
		d.flatValue(f, target, s, path)
	case isByteArray(f):
		d.Linef("%s = %s(%s)", target, d.valueType(f), s.bytes(f.WireSize))
	default:
		d.eachItem(f, target, s, path, !hasChecks(f), func(item string, s spot, path fieldPath) { d.flatValue(f, item, s, path) })
	}
}

// isByteArray reports whether an array's memory is just its bytes.
func isByteArray(f *model.Field) bool {
	t, ok := f.Type.(*model.Int)
	return ok && numberType(t) == uint8Type.name && t.Bits == 8 && !isChecked(t)
}

// hasChecks reports whether some bytes are not a value of a flat field.
func hasChecks(f *model.Field) bool {
	switch t := f.Type.(type) {
	case *model.Int:
		return isChecked(t) || f.Role == model.Const
	case *model.Struct:
		for _, inner := range t.Members() {
			if hasChecks(inner) {
				return true
			}
		}
	}
	return f.Role == model.Const
}

func (d *decoder) flatValue(f *model.Field, target string, s spot, path fieldPath) {
	bytes := s.bytes(f.ItemSize)
	if f.ConstBytes != nil {
		want := strconv.QuoteToASCII(string(f.ConstBytes))
		d.failIf("string("+bytes+") != "+want, path, "wire.WrongBytes(%s, %s, %s)", s.offset(), bytes, want)
		return
	}
	switch t := f.Type.(type) {
	case *model.Int:
		word := d.load(s, f.ItemSize, t.Order)
		if t.IsBCD() {
			d.number(f, target, d.bcd(f, word, s, path), s.offset(), path)
		} else {
			d.number(f, target, extract(word, t.Bits, 0, t.Bits, t.Signed()), s.offset(), path)
		}
	case *model.Float:
		d.Linef("%s = %s%dfrombits(%s)", target, qualify("math.Float"), t.Bits, d.load(s, f.ItemSize, t.Order).code)
	case *model.Bytes:
		d.Linef("%s = %s(%s)", target, d.itemType(f), bytes)
	case *model.Text:
		if t.Padded {
			bytes = fmt.Sprintf("wire.Unpad(%s, %#02x)", bytes, t.Pad)
		}
		d.Linef("wire.SetText(&%s, %s)", target, bytes)
	case *model.Struct:
		d.flatStruct(t, target, s, path)
	}
}

func (d *decoder) bcd(f *model.Field, digits operand, s spot, path fieldPath) operand {
	t, packed := f.Type.(*model.Int), digits.as(uint64Type).code
	value := d.name(f.CamelName() + "Digits")
	if t.Signed() {
		d.Linef("%s, ok := wire.SignedBCD(%s, %d)", value, packed, t.Bits)
	} else {
		d.Linef("%s, ok := wire.BCD(%s)", value, packed)
	}
	d.failIf("!ok", path, "wire.NotBCD(%s, %s)", s.offset(), packed)
	return operand{value, int64Type}
}

// number checks a raw value, and keeps it in target or in a local as the field's role asks.
func (d *decoder) number(f *model.Field, target string, raw operand, at string, path fieldPath) {
	t := f.Type.(*model.Int)
	if t.Inverted {
		raw.code = raw.term() + " ^ 1"
	}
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

// constLiteral writes a constant the way that datasheets do.
func constLiteral(n *big.Int, t *model.Int) string {
	if t.IsBCD() || t.Bits < 8 || n.Sign() < 0 {
		return n.String()
	}
	return fmt.Sprintf("0x%02x", n)
}

func (d *decoder) group(g *model.Group, owner string, s spot, ownerPath fieldPath) {
	if g.Packing != model.Container {
		d.eachPacked(g, owner, s, ownerPath, func(f *model.Field, target, bitOffset, at string, path fieldPath) {
			d.number(f, target, loadPacked(s.bytes(g.Size), bitOffset, g.Packing, f.Type.(*model.Int)), at, path)
		})
		return
	}
	word := d.load(s, g.Size, g.Order)
	if g.Size > 1 {
		name := d.name(g.Members[0].CamelName() + "Word")
		d.Linef("%s := %s", name, word.code)
		word.code = name
	}
	for _, f := range g.Members {
		t := f.Type.(*model.Int)
		raw := extract(word, 8*g.Size, f.BitOffset, t.Bits, t.Signed())
		switch mask := hexOf(1 << f.BitOffset); {
		case f.BitMask != 0:
			d.Linef("%s = %s & %s", valueOf(owner, f), word.code, hexOf(f.BitMask))
		case f.Kept() && isGoBool(t) && t.Bits == 1 && t.Inverted:
			d.Linef("%s = %s&%s == 0", valueOf(owner, f), word.code, mask)
		case f.Kept() && isGoBool(t) && t.Bits == 1:
			d.Linef("%s = %s&%s != 0", valueOf(owner, f), word.code, mask)
		default:
			d.number(f, valueOf(owner, f), raw, s.offset(), ownerPath.field(f))
		}
	}
}

// eachPacked calls each for every value of a packed group, in a loop for a list.
func (fn *function) eachPacked(g *model.Group, owner string, s spot, ownerPath fieldPath,
	each func(f *model.Field, value, bitOffset, at string, path fieldPath),
) {
	for _, f := range g.Members {
		value, path := valueOf(owner, f), ownerPath.field(f)
		if f.List == nil {
			each(f, value, strconv.Itoa(f.BitOffset), s.plus(f.BitOffset/8).offset(), path)
			continue
		}
		path, index := path.item()
		fn.block(fmt.Sprintf("for %s := range %s", index, value), func() {
			bitOffset, at := packedItem(s, f.BitOffset, index, f.Type.(*model.Int))
			each(f, value+"["+index+"]", bitOffset, at, path)
		})
	}
}
