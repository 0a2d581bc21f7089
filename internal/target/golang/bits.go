package golang

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// operand is the code for an integer, and its type.
type operand struct {
	code string
	typ  intType
}

// as converts the operand, if that changes its type.
func (o operand) as(t intType) operand {
	if o.typ == t {
		return o
	}
	return operand{t.name + "(" + o.code + ")", t}
}

// term returns the code in a form that binds tighter than any operator.
func (o operand) term() string {
	depth := 0
	for _, r := range o.code {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case depth == 0 && strings.ContainsRune(" <>&|^+-*/", r):
			return "(" + o.code + ")"
		}
	}
	return o.code
}

var orderNames = map[model.ByteOrder]string{
	model.Big: "Big", model.Little: "Little", model.BigSwapped: "BigSwapped", model.LittleSwapped: "LittleSwapped",
}

// accessor returns the function that reads ("") or writes ("Put") size bytes in a fixed order.
func accessor(verb string, size int, order model.ByteOrder) string {
	if size&(size-1) == 0 && (order == model.Big || order == model.Little) {
		return qualify(fmt.Sprintf("binary.%sEndian.%sUint%d", orderNames[order], verb, 8*size))
	}
	return fmt.Sprintf("wire.%s%s%d", verb, orderNames[order], 8*size)
}

// load returns size bytes as an unsigned integer.
func (fn *function) load(pos position, size int, order model.Order) operand {
	typ := sized(8*size, false)
	switch {
	case size == 1:
		return operand{pos.byteAt(), typ}
	case order.BigIf != nil:
		return operand{fmt.Sprintf("wire.Uint(%s, %s)", pos.bytes(size), fn.expr(order.BigIf)), uint64Type}.as(typ)
	case 8*size < typ.bits && pos.index+typ.bits/8 <= pos.length:
		// One wider load is quicker than two that fit.
		word := fn.load(pos, typ.bits/8, order)
		if order.Fixed == model.Big {
			return extract(word, typ.bits, typ.bits-8*size, 8*size, false)
		}
		return extract(word, typ.bits, 0, 8*size, false)
	}
	return operand{accessor("", size, order.Fixed) + "(" + pos.bytes(size) + ")", typ}
}

// store writes the low size bytes of value.
func (fn *function) store(pos position, size int, order model.Order, value operand) {
	switch {
	case size == 1:
		fn.Linef("%s = %s", pos.byteAt(), value.as(uint8Type).code)
	case order.BigIf != nil:
		fn.Linef("wire.PutUint(%s, %s, %s)", pos.bytes(size), value.as(uint64Type).code, fn.expr(order.BigIf))
	default:
		fn.Linef("%s(%s, %s)", accessor("Put", size, order.Fixed), pos.bytes(size), value.as(sized(8*size, false)).code)
	}
}

// extract returns width bits of an unsigned word of which wordBits can be set.
func extract(word operand, wordBits, shift, width int, signed bool) operand {
	code := word.code
	if signed {
		typ := sized(word.typ.bits, true)
		if above := typ.bits - shift - width; above > 0 {
			code = fmt.Sprintf("%s << %d", word.term(), above)
		}
		if code = typ.name + "(" + code + ")"; width < typ.bits {
			code += fmt.Sprintf(" >> %d", typ.bits-width)
		}
		return operand{code, typ}
	}
	if shift > 0 {
		code += fmt.Sprintf(" >> %d", shift)
	}
	if shift+width < wordBits {
		code += fmt.Sprintf(" & %#x", lowBits(width))
	}
	return operand{code, word.typ}
}

// gather returns the bits of a member of a container, which is size bytes wide.
func gather(word operand, size int, t *model.Int) wireBits {
	if len(t.BitRanges) == 1 {
		return wireBits{word, 8 * size, t.BitRanges[0].Low}
	}
	var parts []string
	below := t.Bits
	for _, r := range t.BitRanges {
		below -= r.Width
		parts = append(parts, shifted(extract(word, 8*size, r.Low, r.Width, false).term(), below))
	}
	return wireBits{operand{"(" + strings.Join(parts, " | ") + ")", word.typ}, t.Bits, 0}
}

// scatter returns the wire form of a member, which is known to fit, moved to its place in a container.
func scatter(value operand, t *model.Int, word intType) string {
	code := value.as(word).term()
	if len(t.BitRanges) <= 1 {
		if t.Signed() && t.Bits < word.bits {
			code += fmt.Sprintf("&%#x", lowBits(t.Bits))
		}
		if t.BitRanges == nil {
			return code // the reserved bits are kept in their places
		}
		return shifted(code, t.BitRanges[0].Low)
	}
	var parts []string
	below := t.Bits
	for _, r := range t.BitRanges {
		below -= r.Width
		parts = append(parts, shifted(extract(operand{code, word}, math.MaxInt, below, r.Width, false).term(), r.Low))
	}
	return strings.Join(parts, " | ")
}

// scatterConstant is scatter for a constant's bits.
func scatterConstant(pattern uint64, t *model.Int) (word uint64) {
	for _, r := range slices.Backward(t.BitRanges) {
		word |= pattern & lowBits(r.Width) << r.Low
		pattern >>= r.Width
	}
	return word
}

func shifted(code string, shift int) string {
	if shift == 0 {
		return code
	}
	return fmt.Sprintf("%s<<%d", code, shift)
}

func lowBits(width int) uint64 { return ^uint64(0) >> (64 - width) }

var packingNames = map[model.Packing]string{model.MSBFirst: "MSBFirst", model.LSBFirst: "LSBFirst"}

// loadPacked returns the bits of a value in a stream.
func loadPacked(stream, bitOffset string, packing model.Packing, t *model.Int) wireBits {
	return wireBits{operand{fmt.Sprintf("wire.%s(%s, %s, %d)", packingNames[packing], stream, bitOffset, t.Bits), uint64Type}, t.Bits, 0}
}

func (fn *function) storePacked(stream, bitOffset string, packing model.Packing, t *model.Int, value operand) {
	fn.Linef("wire.Put%s(%s, %s, %d, %s)", packingNames[packing], stream, bitOffset, t.Bits, value.as(uint64Type).code)
}

// packedItem returns the code for the bit offset of an item in a stream that
// starts at packet offset origin, and for the offset of the byte it starts in.
func packedItem(origin position, firstBit int, index string, t *model.Int) (bitOffset, at string) {
	bitOffset = position{origin: fmt.Sprintf("int64(%s)*%d", index, t.Bits), index: firstBit}.offset()
	return bitOffset, position{origin: "int(" + operand{code: bitOffset}.term() + "/8)"}.after(origin)
}
