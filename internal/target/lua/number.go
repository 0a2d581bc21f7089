package lua

import (
	"fmt"
	"math/big"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// integer adds a whole number and what it means. Its coding goes by name to
// runtime/coding.lua, which is the one place that knows them all.
func (t *table) integer(typ *model.Int) {
	t.set("coding", quote(describe.Coding(typ.Coding)))
	t.set("bits", typ.Bits)
	t.flag("signed", typ.Signed())
	t.order(typ.Order)
	if zero := typ.MinusZero(); zero != nil {
		t.set("minus_zero", integer(zero))
	}
	if fillers := typ.Fillers(); fillers != nil {
		t.set("fillers", ranges(fillers))
	}
	if typ.Coding == model.Digits {
		t.set("format", digitFormat(typ.Format))
	}
	t.flag("bool", typ.Bool)
	t.flag("inverted", typ.Inverted)
	t.flag("flag", typ.Flag)
	switch {
	case typ.Enum != nil:
		t.set("enum", "spec.enums"+index(typ.Enum.Name))
	case typ.Scale != nil:
		t.set("scale", scale(typ.Scale))
	case typ.Clock != nil:
		t.set("clock", clock(typ.Clock))
	}
	if typ.Sentinel != nil {
		t.set("sentinel", integer(typ.Sentinel))
	}
	if typ.Specials != nil {
		t.set("specials", names(typ.Specials))
	}
	if typ.Supported != nil {
		t.set("supported", ranges(typ.Supported))
	}
	if typ.Range != nil {
		t.set("range", ranges(typ.Range))
	}
}

func (t *table) float(typ *model.Float) {
	t.set("bits", typ.Bits)
	t.order(typ.Order)
	if typ.Scale != nil {
		t.set("scale", scale(typ.Scale))
	}
}

// bitPlace adds where a member of a group lies.
func (t *table) bitPlace(member *model.Field) {
	typ := member.Type.(*model.Int)
	switch {
	case member.BitMask != 0:
		t.set("mask", fmt.Sprintf(`"%0*b"`, typ.Bits, member.BitMask))
	case typ.BitRanges != nil:
		var at table
		for _, r := range typ.BitRanges {
			at = append(at, fmt.Sprintf("{%d, %d}", r.Low, r.Width))
		}
		t.set("at", at)
	default:
		t.set("bit_offset", member.BitOffset)
	}
}

// order adds a byte order, unless it is big-endian.
func (t *table) order(o model.Order) {
	switch {
	case o.BigIf != nil:
		t.set("order", function(notation.Write(o.BigIf).Operand()+` and "big" or "little"`))
	case o.Fixed != model.Big:
		t.set("order", quote(describe.Order(o)))
	}
}

func digitFormat(f model.DigitFormat) table {
	var t table
	t.set("places", f.Places)
	t.flag("hex", f.Hex)
	t.flag("upper", f.Upper)
	t.flag("signed", f.Signed)
	t.flag("plus", f.Plus)
	t.flag("zero_pad", f.ZeroPad)
	return t
}

func names(values []model.EnumValue) table {
	var m numberMap
	for _, v := range values {
		m.add(v.Numbers(), quote(v.Name))
	}
	return m.table()
}

// scale counts in units of the last decimal place. Its div is then 1 if the
// decimals are exact, which keeps most values within a double.
func scale(s *model.Scale) table {
	places, _ := s.Places()
	shift := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	factor := new(big.Rat).SetFrac(shift, big.NewInt(s.Div))
	var t table
	t.set("mul", integer(new(big.Int).Mul(factor.Num(), big.NewInt(s.Mul))))
	t.set("add", integer(new(big.Int).Mul(factor.Num(), big.NewInt(s.Add))))
	t.set("div", integer(factor.Denom()))
	t.set("places", places)
	return t
}

func clock(c *model.Clock) table {
	var t table
	t.set("epoch", c.Epoch)
	if c.Tick >= time.Second {
		t.set("seconds", int64(c.Tick/time.Second))
	} else {
		t.set("per_second", int64(time.Second/c.Tick))
	}
	t.set("real", ranges(model.Ranges{c.Real()}))
	return t
}
