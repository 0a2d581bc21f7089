package check

import (
	"regexp"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// integerTypes holds u8 to u64 and i8 to i64.
var integerTypes = func() map[string]model.Int {
	types := map[string]model.Int{}
	for bits := 8; bits <= 64; bits += 8 {
		types["u"+strconv.Itoa(bits)] = *model.Plain(bits, false)
		types["i"+strconv.Itoa(bits)] = *model.Plain(bits, true)
	}
	return types
}()

// codings holds the other types of whole numbers.
var codings = map[string]model.Coding{
	"ones_complement": model.OnesComplement, "sign_magnitude": model.SignMagnitude,
	"bcd": model.BCD, "signed_bcd": model.SignedBCD,
	"varint": model.Varint, "zigzag": model.Zigzag,
	"digits": model.Digits,
}

// bitCodings holds the types of a bit field that is a number.
var bitCodings = map[string]model.Coding{
	"uint": model.Unsigned, "int": model.TwosComplement,
	"ones_complement": model.OnesComplement, "sign_magnitude": model.SignMagnitude, "bcd": model.BCD,
}

// wholeBytes returns how a number outside a group lies on the wire, and the keys that say so.
// It returns nil for one that has a fault.
func (b *structBuilder) wholeBytes(src *syntax.Field, coding model.Coding) (*model.Int, []string) {
	t := &model.Int{Coding: coding}
	switch coding {
	case model.Unsigned, model.TwosComplement:
		t.Bits = integerTypes[src.Type.Text].Bits
		t.Order = b.order(src, t.Bits, true)
		return t, []string{"type", "endian"}
	case model.OnesComplement, model.SignMagnitude, model.BCD, model.SignedBCD:
		what := "a " + src.Type.Text + " field"
		if t.IsBCD() {
			what = "a BCD field"
		}
		if !b.need(src, what, "size") {
			return nil, nil
		}
		t.Bits = 8 * b.constant(src.Size, "the size of "+what, 8)
		t.Order = b.order(src, t.Bits, !t.IsBCD())
		return t, []string{"type", "endian", "size"}
	case model.Varint, model.Zigzag:
		b.varint(t, src)
		return t, []string{"type", "endian", "max_size"}
	case model.Digits:
		if b.need(src, "a digits field", "format") && b.digits(t, src.Format) {
			return t, []string{"type", "format"}
		}
	}
	return nil, nil
}

func (c *checker) varint(t *model.Int, src *syntax.Field) {
	// Five bytes hold any u32.
	t.Bits = 7 * 5
	if src.MaxSize != nil {
		t.Bits = min(7*c.numberWithin(src.MaxSize, "the max_size of a varint", 1, 10), 64)
	}
	// The file's order does not apply: nearly all varints start with their lowest bits.
	t.Order.Fixed = model.Little
	if src.Endian.Is("big") {
		t.Order.Fixed = model.Big
	} else if src.Endian != nil && !src.Endian.Is("little") {
		c.Errorf(src.Endian.Pos, "the order of a varint is big or little")
	}
}

// numberWithin returns a number from least to most, or least after a fault.
func (c *checker) numberWithin(n *syntax.Number, what string, least, most int) int {
	if !between(int64(least), int64(most)).Contains(n.Value) {
		c.Errorf(n.Pos, "%s is from %d to %d", what, least, most)
		return least
	}
	return int(n.Value.Int64())
}

var digitsForm = regexp.MustCompile(`^%(\+?)(0?)([1-9][0-9]?)(?:([duxX])|\.([0-9]{1,2})f)$`)

func (c *checker) digits(t *model.Int, format *syntax.Word) bool {
	m := digitsForm.FindStringSubmatch(format.Text)
	if m == nil || m[1] != "" && m[4] != "" && m[4] != "d" {
		c.Errorf(format.Pos, "expected a format as for printf, with a width, such as %%05u, %%+6d, %%08.3f or %%04X, found %s", printable.Quote(format.Text))
		return false
	}
	width, _ := strconv.Atoi(m[3])
	places, _ := strconv.Atoi(m[5])
	verb := m[4]
	t.Bits, t.Format = 8*width, model.DigitFormat{
		Hex: verb == "x" || verb == "X", Upper: verb == "X", Signed: verb == "d" || verb == "",
		Plus: m[1] != "", ZeroPad: m[2] != "", Places: places,
	}
	// With more, a value could go beyond 2^53.
	least, most := len(m[1])+1+min(places, 1)+places, 15
	if t.Format.Hex {
		most = 13
	}
	if width < least || width > most {
		c.Errorf(format.Pos, "the width in this format is from %d to %d", least, most)
		return false
	}
	return true
}
