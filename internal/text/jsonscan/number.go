package jsonscan

import (
	"bytes"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// MaxDigits bounds the length and the exponent of a number that is read exactly, and
// so the work of reading it.
const MaxDigits = 400

// IsNumber reports whether text is a JSON number, as the content of a string can be.
func IsNumber(text []byte) bool {
	end, reason := scanNumber(text, 0)
	return reason == "" && end == len(text)
}

func scanNumber(text []byte, at int) (end int, reason string) {
	if byteAt(text, at) == '-' {
		at++
	}
	ok := true
	if byteAt(text, at) != '0' {
		at, ok = skipDigits(text, at)
	} else if at++; isDigit(byteAt(text, at)) {
		return at, "a number has a leading zero"
	}
	if ok && byteAt(text, at) == '.' {
		at, ok = skipDigits(text, at+1)
	}
	if ok && byteAt(text, at)|0x20 == 'e' {
		if at++; byteAt(text, at) == '+' || byteAt(text, at) == '-' {
			at++
		}
		at, ok = skipDigits(text, at)
	}
	if !ok {
		return at, "want a digit"
	}
	return at, ""
}

func skipDigits(text []byte, start int) (end int, ok bool) {
	for end = start; uint(end) < uint(len(text)) && isDigit(text[end]); {
		end++
	}
	return end, end > start
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// Decimal is the number ±Units / 10^Places. Places is from 0 to [MaxPlaces], and as
// small as it can be: it is 0 for every whole number. Zero is not negative.
type Decimal struct {
	Negative bool
	Units    uint64
	Places   int
}

// MaxPlaces is the most places of a [Decimal], so that 10^Places fits an int64.
const MaxPlaces = 18

// ParseDecimal returns the exact value of a JSON number, without allocating. It reports
// false if a Decimal cannot hold it, which leaves [ParseRat]. Every int64 and uint64
// fits, however it is written within [MaxDigits].
//
// The text must be a number's, or have passed [IsNumber].
func ParseDecimal(text []byte) (d Decimal, ok bool) {
	digits := text
	if d.Negative = byteAt(text, 0) == '-'; d.Negative {
		digits = text[1:]
	}
	const safeDigits = 19
	if len(digits) > safeDigits {
		return parseLongDecimal(text)
	}
	for i, c := range digits {
		switch {
		case isDigit(c):
			d.Units = d.Units*10 + uint64(c-'0')
		case c == '.':
			d.Places = len(digits) - i - 1
		default:
			return parseLongDecimal(text)
		}
	}
	for d.Places > 0 && d.Units%10 == 0 {
		d.Units, d.Places = d.Units/10, d.Places-1
	}
	d.Negative = d.Negative && d.Units != 0
	return d, true
}

// parseLongDecimal is ParseDecimal for a number with an exponent, or one that may overflow.
func parseLongDecimal(text []byte) (d Decimal, ok bool) {
	mantissa, exponent, ok := splitExponent(text)
	if !ok {
		return Decimal{}, false
	}
	point := bytes.IndexByte(mantissa, '.')
	if point < 0 {
		point = len(mantissa)
	}
	significant := bytes.TrimRight(mantissa, "-.0")
	if len(significant) == 0 {
		return Decimal{}, true
	}
	if exponent += point - len(significant); len(significant) > point {
		exponent++ // the point is no digit
	}
	push := func(digit byte) {
		high, low := bits.Mul64(d.Units, 10)
		d.Units = low + uint64(digit)
		ok = ok && high == 0 && d.Units >= low
	}
	for _, c := range significant {
		if isDigit(c) {
			push(c - '0')
		}
	}
	for ; exponent > 0 && ok; exponent-- {
		push(0)
	}
	d.Negative, d.Places = text[0] == '-', -exponent
	if !ok || d.Places > MaxPlaces {
		return Decimal{}, false
	}
	return d, true
}

// splitExponent reports false for a number beyond MaxDigits. Zero may have any exponent.
func splitExponent(text []byte) (mantissa []byte, exponent int, ok bool) {
	mantissa = text
	if e := bytes.IndexAny(text, "eE"); e >= 0 {
		if mantissa = text[:e]; len(bytes.Trim(mantissa, "-0.")) == 0 {
			return mantissa[:0], 0, true
		}
		exponent, _ = strconv.Atoi(string(text[e+1:])) // saturates if too long
	}
	return mantissa, exponent, len(text) <= MaxDigits && -MaxDigits <= exponent && exponent <= MaxDigits
}

// Int64 returns the number if it is whole and an int64 holds it.
func (d Decimal) Int64() (int64, bool) {
	if d.Negative {
		return -int64(d.Units), d.Places == 0 && d.Units <= -math.MinInt64
	}
	return int64(d.Units), d.Places == 0 && d.Units <= math.MaxInt64
}

// Uint64 returns the number if it is whole and not negative.
func (d Decimal) Uint64() (uint64, bool) { return d.Units, d.Places == 0 && !d.Negative }

// ParseRat returns the exact value of a JSON number, or false if it is beyond
// [MaxDigits]. The text must be a number's, or have passed [IsNumber].
func ParseRat(text []byte) (*big.Rat, bool) {
	switch mantissa, _, ok := splitExponent(text); {
	case !ok:
		return nil, false
	case len(mantissa) == 0:
		return new(big.Rat), true
	}
	return new(big.Rat).SetString(string(text))
}
