package wire

import "math/bits"

// Bit returns 1 for true and 0 for false.
func Bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

// Ones counts the set bits of v, which is not negative.
func Ones(v int64) int64 { return int64(bits.OnesCount64(uint64(v))) }

// MSBFirst reads width bits that start offset bits into b, top bits first.
func MSBFirst(b []byte, offset int64, width int) uint64 {
	var v uint64
	for i, used := offset/8, int(offset%8); width > 0; i, used = i+1, 0 {
		n := min(8-used, width)
		v = v<<n | uint64(b[i]<<used>>(8-n))
		width -= n
	}
	return v
}

// PutMSBFirst sets the bits that [MSBFirst] reads. They must be clear.
func PutMSBFirst(b []byte, offset int64, width int, v uint64) {
	for i, used := offset/8, int(offset%8); width > 0; i, used = i+1, 0 {
		n := min(8-used, width)
		width -= n
		b[i] |= byte(v>>width) << (8 - n) >> used
	}
}

// LSBFirst reads width bits that start offset bits into b, low bits first.
func LSBFirst(b []byte, offset int64, width int) uint64 {
	var v uint64
	for i, used, done := offset/8, int(offset%8), 0; done < width; i, used = i+1, 0 {
		n := min(8-used, width-done)
		v |= uint64(b[i]>>used&(0xff>>(8-n))) << done
		done += n
	}
	return v
}

// PutLSBFirst sets the bits that [LSBFirst] reads. They must be clear.
func PutLSBFirst(b []byte, offset int64, width int, v uint64) {
	for i, used, done := offset/8, int(offset%8), 0; done < width; i, used = i+1, 0 {
		n := min(8-used, width-done)
		b[i] |= byte(v>>done) & (0xff >> (8 - n)) << used
		done += n
	}
}

// PackedSize returns the bytes that count items of width bits take.
func PackedSize(count, width int) int { return int((int64(count)*int64(width) + 7) / 8) }

// SpareBits returns how many bits are left in the last of those bytes.
func SpareBits(count, width int) int { return int(-(int64(count) * int64(width)) & 7) }

// BCD returns the number that the decimal digits in packed spell, if they are such.
func BCD(packed uint64) (value int64, ok bool) {
	for weight := int64(1); packed != 0; packed, weight = packed>>4, weight*10 {
		if packed&0xf > 9 {
			return 0, false
		}
		value += int64(packed&0xf) * weight
	}
	return value, true
}

// SignedBCD is like [BCD] for width bits whose top digit may be F, for minus.
// It refuses minus zero, which would not encode back.
func SignedBCD(packed uint64, width int) (value int64, ok bool) {
	minus := uint64(0xf) << (width - 4)
	if packed&minus != minus {
		return BCD(packed)
	}
	value, ok = BCD(packed &^ minus)
	return -value, ok && value != 0
}

// PackBCD returns the digits of value in width bits, the top one F if it is negative.
func PackBCD(value int64, width int) uint64 {
	var packed uint64
	if value < 0 {
		packed, value = 0xf<<(width-4), -value
	}
	for shift := 0; value != 0; shift, value = shift+4, value/10 {
		packed |= uint64(value%10) << shift
	}
	return packed
}
