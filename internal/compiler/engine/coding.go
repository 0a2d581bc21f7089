package engine

import (
	"bytes"
	"math/bits"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// This file has all that depends on a number's coding. The pattern of a varint is its
// bits before they are cut into sevens, and that of digits is their raw value.

// raw returns the raw value of a bit pattern, or false if it stands for none.
func (n *number) raw(pattern uint64) (uint64, bool) {
	top := uint64(1) << (n.Bits - 1)
	switch n.Coding {
	case model.Unsigned, model.Varint, model.Digits:
		return pattern ^ uint64(truth(n.Inverted)), true
	case model.TwosComplement:
		return n.extend(pattern), true
	case model.OnesComplement, model.SignMagnitude:
		if pattern&top == 0 {
			return pattern, true
		}
		if n.Coding == model.OnesComplement {
			pattern = ^pattern
		}
		if magnitude := pattern & (top - 1); magnitude != 0 {
			return -magnitude, true
		}
		return -top, n.absent.hold(-top) // minus zero
	case model.SignedBCD:
		if minus := uint64(0xf) << (n.Bits - 4); pattern&minus == minus {
			magnitude, valid := fromBCD(pattern &^ minus)
			return -magnitude, valid && magnitude != 0
		}
		return fromBCD(pattern)
	case model.BCD:
		if !n.limits.holds(pattern) && n.absent.hold(pattern) {
			return pattern, true // a filler
		}
		return fromBCD(pattern)
	case model.Zigzag:
		return pattern>>1 ^ -(pattern & 1), true
	}
	return 0, false
}

// noValue is the fault of a pattern that stands for no value.
func (n *number) noValue(pattern uint64, at int) *fault {
	if n.IsBCD() {
		return outOfRange(at, "%#02x is not a BCD number", pattern)
	}
	return outOfRange(at, "the number is minus zero")
}

// pattern returns the bits of a raw value that check accepts.
func (n *number) pattern(raw uint64) uint64 {
	top := uint64(1) << (n.Bits - 1)
	negative, magnitude := n.split(raw)
	switch n.Coding {
	case model.Unsigned, model.Varint, model.Digits:
	case model.TwosComplement:
		return raw & lowBits(n.Bits)
	case model.OnesComplement:
		if negative {
			return ^(magnitude &^ top) & lowBits(n.Bits)
		}
	case model.SignMagnitude:
		if negative {
			return magnitude | top
		}
	case model.BCD, model.SignedBCD:
		if !n.limits.holds(raw) {
			return raw // a filler
		}
		var digits uint64
		for shift := 0; magnitude != 0; shift, magnitude = shift+4, magnitude/10 {
			digits |= magnitude % 10 << shift
		}
		if negative {
			digits |= 0xf << (n.Bits - 4)
		}
		return digits
	case model.Zigzag:
		return raw<<1 ^ uint64(int64(raw)>>63)
	}
	return raw ^ uint64(truth(n.Inverted))
}

func fromBCD(digits uint64) (value uint64, valid bool) {
	for weight := uint64(1); digits != 0; digits, weight = digits>>4, weight*10 {
		if digits&0xf > 9 {
			return 0, false
		}
		value += digits & 0xf * weight
	}
	return value, true
}

// spelled reports whether the number's bytes are other than one word that holds its pattern.
func (n *number) spelled() bool { return n.IsVarint() || n.Coding == model.Digits }

// read returns the pattern of a spelled number at the start of b, which is at offset at. It
// also returns the size of what it has judged, even with a fault.
func (n *number) read(b []byte, order model.ByteOrder, at int) (pattern uint64, size int, err *fault) {
	if n.Coding == model.Digits {
		return n.readDigits(b, at)
	}
	most := n.MaxBytes()
	for size < most && (size == 0 || b[size-1] >= 0x80) {
		if size == len(b) {
			return 0, 0, short(at, int64(size+1), size)
		}
		size++
	}
	if b[size-1] >= 0x80 {
		return 0, size, outOfRange(at, "the varint goes on beyond %s", counted(int64(most), "byte"))
	}
	for i := range size {
		seven := b[i] & 0x7f
		if order == model.Little {
			seven = b[size-1-i] & 0x7f
		}
		switch {
		case i > 0:
		case size > 1 && seven == 0:
			return 0, size, outOfRange(at, "the varint has more bytes than its value needs")
		case 7*(size-1)+bits.Len8(seven) > n.Bits:
			return 0, size, outOfRange(at, "the varint has more than %d bits", n.Bits)
		}
		pattern = pattern<<7 | uint64(seven)
	}
	return pattern, size, nil
}

func appendVarint(dst []byte, pattern uint64, order model.ByteOrder) []byte {
	size := max(bits.Len64(pattern)+6, 7) / 7
	for i := range size {
		shift := 7 * (size - 1 - i)
		if order == model.Little {
			shift = 7 * i
		}
		dst = append(dst, byte(pattern>>shift)|0x80)
	}
	dst[len(dst)-1] &= 0x7f
	return dst
}

// readDigits takes the digits that it finds, and accepts the text if that value would be written so.
func (n *number) readDigits(b []byte, at int) (raw uint64, size int, err *fault) {
	if size = n.Bits / 8; size > len(b) {
		return 0, 0, short(at, int64(size), len(b))
	}
	text := b[:size]
	for _, c := range text {
		switch letter := c | 0x20; {
		case '0' <= c && c <= '9':
			raw = raw*uint64(n.base()) + uint64(c-'0')
		case n.Format.Hex && 'a' <= letter && letter <= 'f':
			raw = raw*16 + uint64(letter-'a'+10)
		}
	}
	if bytes.IndexByte(text, '-') >= 0 {
		raw = -raw
	}
	var again [maxDigits]byte
	if !n.limits.holds(raw) || !bytes.Equal(n.writeDigits(again[:size], raw), text) {
		return 0, size, outOfRange(at, "%+q is not a number written like %q", string(text), n.FormatDigits(n.Limits().Max.Int64()/10))
	}
	return raw, size, nil
}

// maxDigits is the most bytes of a number in digits.
const maxDigits = 15

func (n *number) base() int {
	if n.Format.Hex {
		return 16
	}
	return 10
}

// writeDigits fills b with a raw value that is within the limits, and returns b.
func (n *number) writeDigits(b []byte, raw uint64) []byte {
	format := &n.Format
	negative, magnitude := n.split(raw)
	var sign byte
	if negative {
		sign = '-'
	} else if format.Plus {
		sign = '+'
	}
	var scratch [maxDigits]byte
	digits := strconv.AppendUint(scratch[:0], magnitude, n.base())
	i := len(b)
	for written := 0; written < len(digits) || written <= format.Places || format.ZeroPad && i > int(truth(sign != 0)); written++ {
		if written > 0 && written == format.Places {
			i--
			b[i] = '.'
		}
		i--
		if b[i] = '0'; written < len(digits) {
			b[i] = digits[len(digits)-1-written]
		}
		if format.Upper && b[i] >= 'a' {
			b[i] -= 'a' - 'A'
		}
	}
	if sign != 0 {
		i--
		b[i] = sign
	}
	for ; i > 0; i-- {
		b[i-1] = ' '
	}
	return b
}
