package golang

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// This is the only file that knows the codings of integers.

// wireBits is the place of a number's bits in a word, of which wordBits can be set.
type wireBits struct {
	word            operand
	wordBits, shift int
}

// refusesBits reports whether some patterns of bits stand for no raw value.
func refusesBits(t *model.Int) bool {
	return t.Coding != model.Unsigned && t.Coding != model.TwosComplement
}

// loadInt returns the raw value of a field that takes whole bytes.
func (d *decoder) loadInt(f *model.Field, pos position, path fieldPath) operand {
	t := f.Type.(*model.Int)
	if t.Coding != model.Digits {
		return d.rawValue(f, wireBits{d.load(pos, f.ItemSize, t.Order), t.Bits, 0}, pos.offset(), path)
	}
	value, text := d.name(f.CamelName()+"Digits"), pos.bytes(f.ItemSize)
	d.Linef("%s, ok := %s.Parse(%s)", value, digitsLiteral(t.Format), text)
	d.failIf("!ok", path, "%s.Wrong(%s, %s)", digitsLiteral(t.Format), pos.offset(), text)
	return operand{value, int64Type}
}

// storeInt writes the raw value of such a field. It is known to fit.
func (e *encoder) storeInt(f *model.Field, pos position, raw operand) {
	t := f.Type.(*model.Int)
	if t.Coding == model.Digits {
		e.Linef("%s.Put(%s, %s)", digitsLiteral(t.Format), pos.bytes(f.ItemSize), raw.as(int64Type).code)
	} else {
		e.store(pos, f.ItemSize, t.Order, wireForm(raw, t))
	}
}

// varint reads a number whose size varies.
func (d *decoder) varint(f *model.Field, target, data string, path fieldPath) {
	t := f.Type.(*model.Int)
	word, end := d.name(f.CamelName()+"Bits"), d.name(f.CamelName()+"Limit")
	d.Linef("var %s uint64\nvar %s int", word, end)
	d.try(word+", "+end, fmt.Sprintf("wire.Varint(%s, at, %d, %s)", data, t.Bits, d.isBig(t.Order)), path)
	d.number(f, target, d.rawValue(f, wireBits{operand{word, uint64Type}, t.Bits, 0}, "at", path), "at", path)
	d.Linef("at = %s", end)
}

func (e *encoder) varint(f *model.Field, value string, path fieldPath) {
	t := f.Type.(*model.Int)
	word := wireForm(e.number(f, value, "len(buf)", path), t)
	e.Linef("buf = wire.AppendVarint(buf, %s, %s)", word.as(uint64Type).code, e.isBig(t.Order))
}

func (fn *function) isBig(order model.Order) string {
	if order.BigIf != nil {
		return fn.expr(order.BigIf)
	}
	return strconv.FormatBool(order.Fixed == model.Big)
}

// rawValue returns the raw value for a field's bits, and refuses those that stand for none.
func (d *decoder) rawValue(f *model.Field, b wireBits, at string, path fieldPath) operand {
	t := f.Type.(*model.Int)
	raw := extract(b.word, b.wordBits, b.shift, t.Bits, t.Coding == model.TwosComplement)
	pattern := raw.as(uint64Type).code
	switch t.Coding {
	case model.Unsigned, model.TwosComplement, model.Varint, model.Digits:
		if t.Inverted {
			raw.code = raw.term() + " ^ 1"
		}
	case model.Zigzag:
		raw = operand{"wire.Zigzag(" + pattern + ")", int64Type}
	case model.OnesComplement, model.SignMagnitude:
		raw = operand{d.name(f.CamelName() + "Signed"), int64Type}
		d.Linef("%s := wire.%s(%s, %d)", raw.code, codingNames[t.Coding], pattern, t.Bits)
		if minusZero := t.MinusZero(); !t.IsAbsent(minusZero) {
			d.failIf(raw.code+" == "+minusZero.String(), path, "wire.MinusZero(%s)", at)
		}
	case model.BCD, model.SignedBCD:
		raw = operand{d.name(f.CamelName() + "Digits"), int64Type}
		if t.Coding == model.SignedBCD {
			d.Linef("%s, ok := wire.SignedBCD(%s, %d)", raw.code, pattern, t.Bits)
		} else {
			d.Linef("%s, ok := wire.BCD(%s)", raw.code, pattern)
		}
		if isFiller := inside(pattern, t.Fillers(), uint64Type.limits()); isFiller != "" {
			d.block("if "+isFiller, func() { d.Linef("%s, ok = int64(%s), true", raw.code, pattern) })
		}
		d.failIf("!ok", path, "wire.NotBCD(%s, %s)", at, pattern)
	}
	return raw
}

// wireForm returns an integer whose low bits are those of a raw value on the wire.
func wireForm(raw operand, t *model.Int) operand {
	switch t.Coding {
	case model.Unsigned, model.TwosComplement, model.Varint, model.Digits:
		if t.Inverted {
			raw.code = raw.term() + " ^ 1"
		}
	case model.Zigzag:
		return operand{"wire.PackZigzag(" + raw.as(int64Type).code + ")", uint64Type}
	case model.OnesComplement, model.SignMagnitude, model.BCD, model.SignedBCD:
		packed := fmt.Sprintf("wire.Pack%s(%s, %d)", codingNames[t.Coding], raw.as(int64Type).code, t.Bits)
		if t.Fillers() != nil {
			packed = fmt.Sprintf("wire.If(%s > %s, %s, %s)", raw.term(), t.Limits().Max, raw.as(uint64Type).code, packed)
		}
		return operand{packed, uint64Type}
	}
	return raw
}

// codingNames has the names that package wire gives to the codings that need a width.
var codingNames = map[model.Coding]string{
	model.OnesComplement: "OnesComplement", model.SignMagnitude: "SignMagnitude", model.BCD: "BCD", model.SignedBCD: "BCD",
}

func digitsLiteral(f model.DigitFormat) string {
	var keys []string
	for key, set := range map[string]bool{"Hex": f.Hex, "Upper": f.Upper, "Signed": f.Signed, "Plus": f.Plus, "ZeroPad": f.ZeroPad} {
		if set {
			keys = append(keys, key+": true")
		}
	}
	if f.Places > 0 {
		keys = append(keys, fmt.Sprintf("Places: %d", f.Places))
	}
	slices.Sort(keys)
	return "wire.Digits{" + strings.Join(keys, ", ") + "}"
}

// constLiteral writes a constant the way that datasheets do.
func constLiteral(n *big.Int, t *model.Int) string {
	if t.IsBCD() && !t.IsFiller(n) || t.Bits < 8 || n.Sign() < 0 {
		return n.String()
	}
	return fmt.Sprintf("0x%02x", n)
}
