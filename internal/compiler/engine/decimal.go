package engine

import (
	"bytes"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

// scale is a compiled [model.Scale]. It works in native integers, and in fractions
// only for what does not fit those.
type scale struct {
	*model.Scale
	places int
}

func newScale(s *model.Scale) *scale {
	if s == nil {
		return nil
	}
	places, _ := s.Places()
	return &scale{s, places}
}

func abs(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// times returns a*b with the sign given, if that is below 2^62. Two such can be added.
func times(negative bool, a, b uint64) (int64, bool) {
	high, low := bits.Mul64(a, b)
	if negative {
		return -int64(low), high == 0 && low < 1<<62
	}
	return int64(low), high == 0 && low < 1<<62
}

// numerator returns the value of a raw one, times Div.
func (s *scale) numerator(negative bool, magnitude uint64) (int64, bool) {
	product, ok := times(negative != (s.Mul < 0), magnitude, abs(s.Mul))
	return product + s.Add, ok
}

// appendDecimal appends the value of a raw one, with the digits of the JSON form.
func (n *number) appendDecimal(dst []byte, raw uint64) []byte {
	negative, magnitude := n.split(raw)
	s := n.scale
	if s == nil {
		if negative {
			dst = append(dst, '-')
		}
		return appendUint(dst, magnitude)
	}
	if numerator, ok := s.numerator(negative, magnitude); ok && s.places < len(powersOfTen) {
		return appendRatio(dst, numerator, uint64(s.Div), s.places)
	}
	return appendRat(dst, s.Apply(n.big(raw)), s.places)
}

// appendUint writes the small numbers that meters mostly send without strconv's scratch buffer.
func appendUint(dst []byte, n uint64) []byte {
	switch {
	case n < 10:
		return append(dst, '0'+byte(n))
	case n < 100:
		return append(dst, '0'+byte(n/10), '0'+byte(n%10))
	case n < 1e4:
		return append(appendUint(dst, n/100), '0'+byte(n/10%10), '0'+byte(n%10))
	case n < 1e6:
		return append(appendUint(dst, n/1000), '0'+byte(n/100%10), '0'+byte(n/10%10), '0'+byte(n%10))
	}
	return strconv.AppendUint(dst, n, 10)
}

// appendRatio appends numerator/divisor, rounded to some places with halves away from
// zero, and without trailing zeros.
func appendRatio(dst []byte, numerator int64, divisor uint64, places int) []byte {
	whole, rest := abs(numerator)/divisor, abs(numerator)%divisor
	var fraction uint64
	if rest != 0 {
		high, low := bits.Mul64(rest, powersOfTen[places])
		if fraction, rest = bits.Div64(high, low, divisor); rest >= divisor-rest {
			fraction++
		}
		if fraction == powersOfTen[places] {
			whole, fraction = whole+1, 0
		}
	}
	if numerator < 0 && whole|fraction != 0 {
		dst = append(dst, '-')
	}
	if dst = appendUint(dst, whole); fraction == 0 {
		return dst
	}
	// A leading 1 keeps the zeros after it, and then gives way to the point.
	point := len(dst)
	dst = appendUint(dst, powersOfTen[places]+fraction)
	dst[point] = '.'
	for dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// appendRat is appendRatio for numbers of any size.
func appendRat(dst []byte, value *big.Rat, places int) []byte {
	text := []byte(value.FloatString(places))
	if places > 0 {
		text = bytes.TrimSuffix(bytes.TrimRight(text, "0"), []byte("."))
	}
	if string(text) == "-0" {
		return append(dst, '0')
	}
	return append(dst, text...)
}

// parseDecimal returns the raw value of a JSON number. That may still be beyond the limits.
func (n *number) parseDecimal(text []byte) (uint64, *fault) {
	if d, ok := jsonscan.ParseDecimal(text); ok {
		if raw, ok := n.unscale(d); ok {
			return raw, nil
		}
	}
	value, ok := jsonscan.ParseRat(text)
	switch {
	case !ok:
		return 0, tooManyDigits()
	case n.scale != nil:
		return n.unscaleRat(value)
	case !value.IsInt():
		return 0, outOfRange(noOffset, "%s is not a whole number", clip(string(text)))
	}
	return n.rawOf(value.Num())
}

// unscale returns the raw value that is exactly d, if native integers can find it.
func (n *number) unscale(d jsonscan.Decimal) (uint64, bool) {
	s := n.scale
	if s == nil {
		whole, ok := d.Int64()
		raw, fits := n.fromInt(whole)
		return raw, ok && fits
	}
	product, ok := times(d.Negative, d.Units, uint64(s.Div))
	unit := int64(powersOfTen[d.Places])
	steps := product/unit - s.Add
	raw, fits := n.fromInt(steps / s.Mul)
	return raw, ok && fits && product%unit == 0 && steps%s.Mul == 0
}

func (n *number) unscaleRat(value *big.Rat) (uint64, *fault) {
	steps := n.scale.invert(value)
	nearest, _ := new(big.Int).SetString(steps.FloatString(0), 10)
	raw, err := n.rawOf(nearest)
	if err != nil || steps.IsInt() {
		return raw, err
	}
	// A value with no exact decimal is known by the digits that the JSON form gives it.
	digits := n.appendDecimal(nil, raw)
	if shown, _ := new(big.Rat).SetString(string(digits)); shown.Cmp(value) != 0 {
		return 0, outOfRange(noOffset, "the value is between two steps; the nearest is %s", digits)
	}
	return raw, nil
}

// invert returns what the scale turns into value.
func (s *scale) invert(value *big.Rat) *big.Rat {
	steps := new(big.Rat).Mul(value, big.NewRat(s.Div, 1))
	return steps.Sub(steps, big.NewRat(s.Add, 1)).Quo(steps, big.NewRat(s.Mul, 1))
}

// rawOf is fromBig with a fault.
func (n *number) rawOf(v *big.Int) (uint64, *fault) {
	raw, fits := n.fromBig(v)
	if !fits {
		return 0, n.beyond(v, noOffset)
	}
	return raw, nil
}

func tooManyDigits() *fault {
	return outOfRange(noOffset, "the number has more than %d characters, or an exponent beyond ±%[1]d", jsonscan.MaxDigits)
}
