package wire

import (
	"encoding/binary"
	"math/bits"

	"github.com/meterwire/meterwire"
)

// OnesComplement returns the value of width bits. Minus zero gives -2^(width-1).
func OnesComplement(pattern uint64, width int) int64 {
	if top := uint64(1) << (width - 1); pattern&top != 0 {
		pattern ^= top - 1
	}
	return SignMagnitude(pattern, width)
}

// PackOnesComplement is the inverse of [OnesComplement].
func PackOnesComplement(value int64, width int) uint64 {
	if value < 0 {
		return PackSignMagnitude(value, width) ^ (1<<(width-1) - 1)
	}
	return uint64(value)
}

// SignMagnitude returns the value of width bits. Minus zero gives -2^(width-1).
func SignMagnitude(pattern uint64, width int) int64 {
	top := uint64(1) << (width - 1)
	if pattern > top {
		return -int64(pattern - top)
	}
	return If(pattern == top, -int64(top), int64(pattern))
}

// PackSignMagnitude is the inverse of [SignMagnitude].
func PackSignMagnitude(value int64, width int) uint64 {
	if value < 0 {
		return magnitude(value) | 1<<(width-1)
	}
	return uint64(value)
}

// MinusZero is the fault of a zero with its sign set, which would not encode back.
func MinusZero(at int) *Fault {
	return newFault(meterwire.ErrRange, at, "the number is minus zero")
}

// Zigzag returns 0, -1, 1, -2 for 0, 1, 2, 3, and so on.
func Zigzag(pattern uint64) int64 { return int64(pattern>>1) ^ -int64(pattern&1) }

// PackZigzag is the inverse of [Zigzag].
func PackZigzag(value int64) uint64 { return uint64(value<<1 ^ value>>63) }

// Varint reads a number of up to width bits that has seven in each byte, and returns where it ends.
func Varint(data []byte, at, width int, big bool) (value uint64, end int, fault *Fault) {
	if at < len(data) && data[at] < 0x80 && width >= 7 {
		return uint64(data[at]), at + 1, nil
	}
	most := (width + 6) / 7
	for size := 0; size < most; size++ {
		if at+size == len(data) {
			return 0, 0, Short(data, at, int64(size+1))
		}
		b := data[at+size]
		if big {
			value = value<<7 | uint64(b&0x7f)
		} else {
			value |= uint64(b&0x7f) << (7 * size)
		}
		if b >= 0x80 {
			continue
		}
		top := If(big, data[at], b) & 0x7f
		if top == 0 && size > 0 {
			return 0, 0, newFault(meterwire.ErrRange, at, "the varint has more bytes than its value needs")
		}
		if 7*size+bits.Len8(top) > width {
			return 0, 0, newFault(meterwire.ErrRange, at, "the varint has more than %d bits", width)
		}
		return value, at + size + 1, nil
	}
	return 0, 0, newFault(meterwire.ErrRange, at, "the varint goes on beyond %s", counted(int64(most), "byte"))
}

// AppendVarint appends what [Varint] reads.
func AppendVarint(buf []byte, value uint64, big bool) []byte {
	if !big {
		return binary.AppendUvarint(buf, value)
	}
	for shift := (bits.Len64(value) - 1) / 7 * 7; shift > 0; shift -= 7 {
		buf = append(buf, byte(value>>shift)|0x80)
	}
	return append(buf, byte(value)&0x7f)
}

// Digits is a way to write a number as text of at most 15 characters, as printf would.
type Digits struct {
	Hex, Upper, Signed, Plus, ZeroPad bool
	// Places is how many of the digits follow a point.
	Places int
}

const hexDigits = "0123456789abcdef0123456789ABCDEF"

// Parse returns the digits in text as one number, if [Digits.Put] would write just that text for it.
func (d Digits) Parse(text []byte) (value int64, ok bool) {
	base, negative := If[int64](d.Hex, 16, 10), false
	for _, c := range text {
		switch lower := c | 0x20; {
		case c >= '0' && c <= '9':
			value = value*base + int64(c-'0')
		case d.Hex && lower >= 'a' && lower <= 'f':
			value = value*base + int64(lower-'a'+10)
		case c == '-':
			negative = d.Signed
		}
	}
	value = If(negative, -value, value)
	var again [15]byte
	return value, d.put(again[:len(text)], value) && string(again[:len(text)]) == string(text)
}

// Put fills text with a value that fits.
func (d Digits) Put(text []byte, value int64) { d.put(text, value) }

// put writes from the last character back, and reports whether there was room.
func (d Digits) put(text []byte, value int64) bool {
	at := len(text)
	write := func(c byte) {
		if at--; at >= 0 {
			text[at] = c
		}
	}
	base, letters := If[uint64](d.Hex, 16, 10), If[uint64](d.Upper, 16, 0)
	signs := int(Bit(value < 0 || d.Plus))
	for n, count := magnitude(value), 0; n > 0 || count <= d.Places || d.ZeroPad && at > signs; n, count = n/base, count+1 {
		if count == d.Places && count > 0 {
			write('.')
		}
		write(hexDigits[letters+n%base])
	}
	if signs > 0 {
		write(If[byte](value < 0, '-', '+'))
	}
	for at > 0 {
		write(' ')
	}
	return at == 0
}

// Wrong is the fault of text that [Digits.Parse] refuses.
func (d Digits) Wrong(at int, text []byte) *Fault {
	example := make([]byte, len(text))
	d.Put(example, 0)
	return newFault(meterwire.ErrRange, at, "%+q is not a number written like %q", string(text), example)
}
