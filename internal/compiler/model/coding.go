package model

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// Coding is the way that the bits of an [Int] stand for its raw value.
//
// Bits that stand for no value are a range error. So is a second way to write a
// value, because only one of the two could be encoded back.
type Coding int

const (
	// Unsigned is plain binary.
	Unsigned Coding = iota
	// TwosComplement is the usual signed integer.
	TwosComplement
	// OnesComplement inverts all the bits of a negative number. See [Int.MinusZero].
	OnesComplement
	// SignMagnitude sets the top bit of a negative number. See [Int.MinusZero].
	SignMagnitude
	// BCD has a decimal digit in each four bits, from the lowest up. In a group the
	// top digit may have fewer bits. See [Int.Fillers].
	BCD
	// SignedBCD is BCD in which a top digit of F means minus. Minus zero is refused.
	SignedBCD
	// Varint has seven bits in each byte, whose top bit says that another follows.
	// The Order, Big or Little, says which seven come first. A decoder reads up to
	// [Int.MaxBytes] bytes: short if they run out, and range if the last still goes on,
	// if the value needs more than Bits, or if fewer bytes would have held it.
	//
	// Its field is not Flat, not in a group, and always Stored.
	Varint
	// Zigzag is a Varint that counts 0, -1, 1, -2 and so on.
	Zigzag
	// Digits is ASCII text, as [Int.Format] says. Its field is not in a group, is
	// never Const or Checksummed, and has the zero Order.
	Digits
)

// DigitFormat says how the coding Digits writes a raw value, as C's printf would.
// Text is good only if it is exactly what [Int.FormatDigits] gives for a value within the limits.
type DigitFormat struct {
	// Hex has the digits a to f, or with Upper A to F. It is not Signed and has no Places.
	Hex, Upper bool
	// Signed puts "-" before a negative number, and Plus puts "+" before any other.
	Signed, Plus bool
	// ZeroPad fills the width with zeros after the sign, and not with spaces before it.
	ZeroPad bool
	// Places is how many digits follow a point; at least one comes before it. The raw
	// value is the digits without the point, and the Scale of the Int makes up for that.
	Places int
}

// Signed reports whether the coding has negative values.
func (t *Int) Signed() bool { return t.Limits().Min.Sign() < 0 }

// IsBCD reports whether the coding is BCD or SignedBCD.
func (t *Int) IsBCD() bool { return t.Coding == BCD || t.Coding == SignedBCD }

// IsVarint reports whether the coding is Varint or Zigzag.
func (t *Int) IsVarint() bool { return t.Coding == Varint || t.Coding == Zigzag }

// MaxBytes returns the most bytes that a varint takes.
func (t *Int) MaxBytes() int { return (t.Bits + 6) / 7 }

// Limits returns the least and greatest raw value that the wire can hold. They leave out MinusZero.
func (t *Int) Limits() Interval {
	// greatest returns top, followed by a number of the highest digit of a base.
	greatest := func(top, base, digits int) *big.Int {
		n := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(digits)), nil)
		return n.Sub(n.Mul(n, big.NewInt(int64(top+1))), big.NewInt(1))
	}
	low, high := new(big.Int), new(big.Int)
	switch t.Coding {
	case Unsigned, Varint:
		high = greatest(0, 2, t.Bits)
	case TwosComplement, Zigzag:
		high = greatest(0, 2, t.Bits-1)
		low.Not(high)
	case OnesComplement, SignMagnitude:
		high = greatest(0, 2, t.Bits-1)
		low.Neg(high)
	case BCD:
		high = greatest(1<<(t.Bits%4)-1, 10, t.Bits/4)
	case SignedBCD:
		high = greatest(0, 10, t.Bits/4)
		low.Neg(greatest(0, 10, t.Bits/4-1))
	case Digits:
		base, digits := 10, t.Bits/8-min(t.Format.Places, 1)
		if t.Format.Hex {
			base = 16
		}
		if high = greatest(0, base, digits); t.Format.Plus {
			high = greatest(0, base, digits-1)
		}
		if t.Format.Signed && digits-1 > t.Format.Places {
			low.Neg(greatest(0, base, digits-1))
		}
	}
	return Interval{low, high}
}

// MinusZero returns the raw value that stands for minus zero in OnesComplement and
// SignMagnitude, and nil for other codings. It is one below the limits, and a range
// error unless it is among the Int's Absent values.
func (t *Int) MinusZero() *big.Int {
	if t.Coding != OnesComplement && t.Coding != SignMagnitude {
		return nil
	}
	return new(big.Int).Lsh(big.NewInt(-1), uint(t.Bits-1))
}

// Fillers returns the Absent values of a BCD number that are above its limits, such as
// 0xffff. Each is its own bit pattern, whose top digit is none of 0 to 9. Only a number of
// up to six whole bytes has any.
func (t *Int) Fillers() (fillers Ranges) {
	for _, absent := range t.Absent() {
		if t.IsFiller(absent.Min) {
			fillers = append(fillers, absent)
		}
	}
	return fillers
}

// IsFiller reports whether a raw value that t allows is among its Fillers.
func (t *Int) IsFiller(raw *big.Int) bool { return t.Coding == BCD && raw.Cmp(t.Limits().Max) > 0 }

// Wide reports whether the JSON form is a string, because a float64 cannot hold every raw value.
func (t *Int) Wide() bool {
	return t.Coding != Digits && t.Bits > 53 && (!t.IsBCD() || t.Bits > 56)
}

// Pattern returns the bits that stand for a raw value, which is within the limits or
// Absent. For a varint they are those before it is cut into sevens. Digits have none.
func (t *Int) Pattern(raw *big.Int) uint64 {
	all, top := uint64(math.MaxUint64)>>(64-min(t.Bits, 64)), uint64(1)<<(t.Bits-1)
	magnitude, negative := new(big.Int).Abs(raw).Uint64(), raw.Sign() < 0
	switch t.Coding {
	case BCD, SignedBCD:
		if t.IsFiller(raw) {
			return magnitude
		}
		digits, _ := strconv.ParseUint(strconv.FormatUint(magnitude, 10), 16, 64)
		if negative {
			digits |= 0xf << (t.Bits - 4)
		}
		return digits
	case TwosComplement:
		if negative {
			return -magnitude & all
		}
	case OnesComplement:
		if negative {
			return ^(magnitude &^ top) & all
		}
	case SignMagnitude:
		if negative {
			return magnitude | top
		}
	case Zigzag:
		if negative {
			return 2*magnitude - 1
		}
		return 2 * magnitude
	case Unsigned, Varint, Digits:
	}
	return magnitude
}

// FormatDigits returns the text of a raw value in the coding Digits.
func (t *Int) FormatDigits(raw int64) string {
	f, sign, verb := t.Format, "", "%0*d"
	switch {
	case raw < 0:
		sign, raw = "-", -raw
	case f.Plus:
		sign = "+"
	case f.Upper:
		verb = "%0*X"
	case f.Hex:
		verb = "%0*x"
	}
	least := f.Places + 1
	if f.ZeroPad {
		least = t.Bits/8 - len(sign) - min(f.Places, 1)
	}
	digits := fmt.Sprintf(verb, least, raw)
	if point := len(digits) - f.Places; f.Places > 0 {
		digits = digits[:point] + "." + digits[point:]
	}
	return fmt.Sprintf("%*s", t.Bits/8, sign+digits)
}

// Plain returns a binary integer, in two's complement if it is signed.
func Plain(bits int, signed bool) *Int {
	if signed {
		return &Int{Bits: bits, Coding: TwosComplement}
	}
	return &Int{Bits: bits}
}
