package meaning

import (
	"math/big"
	"math/bits"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// The functions in this file take numbers apart and put them together, for what a layout cannot say.

const (
	widestNumber = 64
	// widestMask is as wide as the BitAnd of a program goes.
	widestMask = 32
)

// width returns how many bits a whole number can need.
func (v value) width() int64 { return int64(floorOf(v.high).Num().BitLen()) }

func (v value) hasBits(most int64) bool { return v.low.Sign() >= 0 && v.width() <= most }

// pattern lowers the first argument of the call f, which stands for bits.
func (s scope) pattern(f *syntax.Formula, most int64) value {
	v := s.wholeNumber(f.Args[0])
	if !v.hasBits(most) {
		panic(s.failf(f.Args[0].Pos, `%s could be negative or wider than %d bits, which %q does not take; give it a range`, quote(f.Args[0]), most, f.Name))
	}
	return v
}

// masked lowers "&". A negative side counts as its two's complement.
func (s scope) masked(left, right *syntax.Formula) value {
	x, y := s.wholeNumber(left), s.wholeNumber(right)
	if !x.hasBits(widestMask) && !y.hasBits(widestMask) {
		panic(s.failf(right.Pos, `one side of "&" must be from 0 to 0xffffffff; for a wider mask, use "%%"`))
	}
	low := func(v value) value {
		if v.hasBits(widestMask) {
			return v
		}
		return remainder(s.keep("wide", v), constant(power(2, widestMask)))
	}
	return bitAnd(low(x), low(y))
}

func bitAnd(x, y value) value {
	if x.isConstant() && y.isConstant() {
		return integer(x.low.Num().Int64() & y.low.Num().Int64())
	}
	return number(operation(x.steps(one), model.BitAnd, y.steps(one)), one, rat(0), least(x.high, y.high))
}

func ones(x value) value {
	if x.isConstant() {
		return integer(int64(bits.OnesCount64(x.low.Num().Uint64())))
	}
	return number(call(model.FuncOnes, x.steps(one)), one, rat(0), rat(x.width()))
}

// weight returns 2 to the power of n, which is from 0 to widestNumber.
func (b *builder) weight(n value) value {
	return b.powers(2, n, ceilOf(n.low).Num().Int64(), floorOf(n.high).Num().Int64())
}

func (s scope) shifted(f *syntax.Formula) value {
	x, n := s.wholeNumber(f.Args[0]), s.wholeNumber(f.Args[1])
	if n.low.Sign() < 0 || n.high.Cmp(rat(widestNumber)) > 0 {
		panic(s.failf(f.Args[1].Pos, "a shift is by 0 to %d bits, and %s spans %s; give it a range", widestNumber, quote(f.Args[1]), n.span()))
	}
	if f.Name == "<<" {
		return multiply(x, s.weight(n))
	}
	return floor(divide(x, s.weight(n), one))
}

func (s scope) bit(f *syntax.Formula) value {
	n, i := s.pattern(f, widestNumber), s.keep("bit", s.wholeNumber(f.Args[1]))
	s.require(compare(i, model.Ge, integer(0)))
	last := max(n.width()-1, 0)
	return s.choose(s.hint,
		arm{compare(i, model.Le, integer(last)), func() value { return truth(s.isSet(n, i.narrowed(rat(0), rat(last)))) }},
		arm{always, given(truth(never))})
}

// isSet returns whether n has the bit i, which is within its width.
func (b *builder) isSet(n, i value) model.Term {
	weight := b.powers(2, i, 0, max(n.width()-1, 0))
	if n.hasBits(widestMask) {
		return compare(bitAnd(n, weight), model.Ne, integer(0))
	}
	return compare(remainder(b.keep("shifted", floor(divide(n, weight, one))), integer(2)), model.Ne, integer(0))
}

// setBits lowers the list of the numbers of the bits that are set.
func (s scope) setBits(f *syntax.Formula) value {
	n := s.keep("mask", s.pattern(f, widestNumber))
	every := &list{count: integer(max(n.width(), 1)), at: func(index value) value { return index }, depth: s.depth(), within: s.self.within}
	return value{kind: listKind, list: every.filtered(func(index value) { s.require(s.isSet(n, index)) })}
}

// signed lowers the low bits of a number, read as two's complement.
func (s scope) signed(f *syntax.Formula) value {
	n, width := s.wholeNumber(f.Args[0]), s.within("width", s.wholeNumber(f.Args[1]), one, rat(widestNumber))
	half := s.keep("half", s.weight(subtract(width, integer(1))))
	return subtract(remainder(s.keep("lifted", add(n, half)), scaled(half, rat(2))), half)
}

func (s scope) bcd(f *syntax.Formula) value {
	n, sum := s.keep("digits", s.pattern(f, widestNumber)), integer(0)
	for place := range (n.width() + 3) / 4 {
		digit := remainder(s.keep("upper", floor(scaled(n, power(16, -place)))), integer(16))
		sum = add(sum, scaled(s.within("digit", digit, rat(0), rat(9)), power(10, place)))
	}
	return sum
}

// joinedBytes lowers big_endian or little_endian of a list.
func (s scope) joinedBytes(f *syntax.Formula) value {
	arg := f.Args[0]
	octets := *s.as(listKind, arg).list
	if octets.selects != nil {
		panic(s.failf(arg.Pos, "%s takes a whole list, and %s is a selection", f.Name, quote(arg)))
	}
	octets.count = s.within("size", octets.count, one, rat(widestNumber/8))
	most := floorOf(octets.count.high).Num().Int64()
	sum := s.complete(s.total("number", octets.mapped(func(index value) value {
		octet := s.expect(itemOf(arg), octets.at(index), numberKind)
		if !octet.isWhole() || !octet.hasBits(8) {
			panic(s.failf(arg.Pos, "%s takes a list of bytes, such as a field of type u8 with a count, and the items of %s span %s", f.Name, quote(arg), octet.span()))
		}
		if f.Name == "big_endian" {
			index = subtract(subtract(octets.count, index), integer(1)).narrowed(rat(0), rat(most-1))
		}
		return multiply(octet, s.powers(256, index, 0, most-1))
	})))
	return sum.narrowed(new(big.Rat), plus(power(256, most), rat(-1)))
}
