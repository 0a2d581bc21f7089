package engine

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// float is a compiled [model.Float].
type float struct {
	width int
	scale *scale
	// The bits of some values. Every NaN has a magnitude above infinity.
	sign, infinity, plainNaN uint64
}

// negativeZero is the JSON form of minus zero where an offset hides its sign.
const negativeZero = "NegativeZero"

func newFloat(t *model.Float) *float {
	fraction := map[int]int{16: 10, 32: 23, 64: 52}[t.Bits]
	infinity := lowBits(t.Bits-1) &^ lowBits(fraction)
	return &float{t.Bits, newScale(t.Scale), 1 << (t.Bits - 1), infinity, infinity | 1<<(fraction-1)}
}

// unscaled returns the number that some bits are.
func (f *float) unscaled(bits uint64) float64 {
	switch f.width {
	case 64:
		return math.Float64frombits(bits)
	case 32:
		return float64(math.Float32frombits(uint32(bits)))
	}
	value := math.NaN()
	if magnitude := bits &^ f.sign; magnitude < f.infinity {
		value = half(magnitude)
	} else if magnitude == f.infinity {
		value = math.Inf(1)
	}
	if bits&f.sign != 0 {
		return -value
	}
	return value
}

// value returns the float64 that is nearest to the JSON form: 21.9, and not 21.899999618530273.
func (f *float) value(bits uint64) float64 {
	value := f.unscaled(bits)
	if bits&^f.sign >= f.infinity || f.width == 64 && f.scale == nil {
		return value
	}
	if bits == f.sign && f.scale != nil && f.scale.Add != 0 {
		bits = 0
	}
	var scratch [32]byte
	value, _ = strconv.ParseFloat(string(f.appendJSON(scratch[:0], bits)), 64)
	return value
}

// half returns the value of a positive float of 16 bits. The bits of infinity give the next step, 65536.
func half(bits uint64) float64 {
	exponent, fraction := int(bits>>10), float64(bits&0x3ff)
	if exponent == 0 {
		return math.Ldexp(fraction, -24)
	}
	return math.Ldexp(0x400+fraction, exponent-25)
}

func (f *float) appendJSON(dst []byte, bits uint64) []byte {
	switch magnitude := bits &^ f.sign; {
	case bits == f.plainNaN:
		return append(dst, `"NaN"`...)
	case magnitude > f.infinity:
		return fmt.Appendf(dst, `"NaN(%#x)"`, bits)
	case bits == f.infinity:
		return append(dst, `"Infinity"`...)
	case magnitude == f.infinity:
		return append(dst, `"-Infinity"`...)
	case f.scale == nil:
	case bits != f.sign:
		return f.appendScaled(dst, f.unscaled(bits))
	case f.scale.Add != 0:
		return append(dst, `"`+negativeZero+`"`...)
	}
	// As JavaScript and encoding/json write numbers.
	value, width := f.unscaled(bits), max(f.width, 32)
	size := math.Abs(value)
	if size == 0 || width == 64 && 1e-6 <= size && size < 1e21 || width == 32 && 1e-6 <= float32(size) && float32(size) < 1e21 {
		return strconv.AppendFloat(dst, value, 'f', -1, width)
	}
	dst = strconv.AppendFloat(dst, value, 'e', -1, width)
	if last := len(dst) - 1; dst[last-1] == '0' && dst[last-2] == '-' {
		return append(dst[:last-1], dst[last])
	}
	return dst
}

// appendScaled scales the shortest decimal of a finite value, exactly.
func (f *float) appendScaled(dst []byte, value float64) []byte {
	s, start := f.scale, len(dst)
	dst = strconv.AppendFloat(dst, value, 'e', -1, max(f.width, 32))
	shortest := dst[start:]
	if d, ok := jsonscan.ParseDecimal(shortest); ok && d.Places+s.places < len(powersOfTen) {
		product, productFits := times(d.Negative != (s.Mul < 0), d.Units, abs(s.Mul))
		offset, offsetFits := times(s.Add < 0, abs(s.Add), powersOfTen[d.Places])
		if productFits && offsetFits {
			// Div divides 10^places, so the divisor is at most 10^18.
			return appendRatio(dst[:start], product+offset, uint64(s.Div)*powersOfTen[d.Places], d.Places+s.places)
		}
	}
	exact, _ := jsonscan.ParseRat(shortest)
	exact.Mul(exact, big.NewRat(s.Mul, 1)).Add(exact, big.NewRat(s.Add, 1)).Quo(exact, big.NewRat(s.Div, 1))
	places, _ := exact.FloatPrec()
	return appendRat(dst[:start], exact, places)
}

// readJSON returns the bits of the float that is nearest to a value.
func (f *float) readJSON(v jsonscan.Value) (uint64, *fault) {
	text := v.Text()
	if v.Kind() == jsonscan.Number {
		bits, ok := f.nearest(text)
		switch {
		case !ok:
			return 0, tooManyDigits()
		case bits&^f.sign >= f.infinity:
			return 0, outOfRange(noOffset, "the field cannot hold %s", clip(string(text)))
		}
		return bits, nil
	}
	switch {
	case v.Kind() != jsonscan.String:
	case string(text) == "Infinity":
		return f.infinity, nil
	case string(text) == "-Infinity":
		return f.sign | f.infinity, nil
	case string(text) == "NaN":
		return f.plainNaN, nil
	case string(text) == negativeZero && f.scale != nil && f.scale.Add != 0:
		return f.sign, nil
	case bytes.HasPrefix(text, []byte("NaN(0x")) && bytes.HasSuffix(text, []byte(")")):
		if bits, err := strconv.ParseUint(string(text[6:len(text)-1]), 16, f.width); err == nil && bits&^f.sign > f.infinity {
			return bits, nil
		}
	}
	return 0, wrongType(v, jsonscan.Number)
}

// nearest gives an infinity for a number that is too large.
func (f *float) nearest(text []byte) (uint64, bool) {
	if f.scale == nil && f.width > 16 {
		value, _ := strconv.ParseFloat(string(text), f.width)
		return f.bitsOf(value), true
	}
	exact, ok := jsonscan.ParseRat(text)
	if !ok {
		return 0, false
	}
	if exact.Sign() == 0 && text[0] == '-' && (f.scale == nil || f.scale.Add == 0) {
		return f.sign, true
	}
	if f.scale != nil {
		exact = f.scale.invert(exact)
	}
	switch f.width {
	case 64:
		value, _ := exact.Float64()
		return f.bitsOf(value), true
	case 32:
		value, _ := exact.Float32()
		return f.bitsOf(float64(value)), true
	}
	return uint64(truth(exact.Sign() < 0))*f.sign | f.nearestHalf(new(big.Rat).Abs(exact)), true
}

func (f *float) bitsOf(value float64) uint64 {
	if f.width == 32 {
		return uint64(math.Float32bits(float32(value)))
	}
	return math.Float64bits(value)
}

// nearestHalf searches the floats of 16 bits, which ascend with their bits. A tie goes to the even one.
func (f *float) nearestHalf(value *big.Rat) uint64 {
	low, high, middle := uint64(0), f.infinity, new(big.Rat)
	for low < high {
		bits := (low + high) / 2
		if side := value.Cmp(middle.SetFloat64((half(bits) + half(bits+1)) / 2)); side < 0 || side == 0 && bits%2 == 0 {
			high = bits
		} else {
			low = bits + 1
		}
	}
	return low
}
