package wire

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// Float is how a struct keeps a float. One of 16 bits is kept as those bits.
type Float interface{ uint16 | float32 | float64 }

const (
	halfSign     = 0x8000
	halfInfinity = 0x7c00
	plainNaN16   = 0x7e00
	// negativeZero is the JSON form of minus zero where an offset would hide it.
	negativeZero = "NegativeZero"
)

// Float16 returns the value of a float of 16 bits.
func Float16(half uint16) float32 {
	sign, rest := uint32(half&halfSign)<<16, uint32(half&^halfSign)<<13
	if half&halfInfinity == halfInfinity {
		return math.Float32frombits(sign | 0x7f800000 | rest)
	}
	// The product moves the exponent to the wider bias, and is exact.
	return math.Float32frombits(sign|rest) * 0x1p112
}

// nearestHalf rounds a number to 16 bits, ties to even.
func nearestHalf(v float64) uint16 {
	sign, size := If[uint16](math.Signbit(v), halfSign, 0), math.Abs(v)
	if size >= 65520 {
		return sign | halfInfinity
	}
	_, exponent := math.Frexp(max(size, 0x1p-14))
	// The leading bit of the mantissa, and any carry, add to the exponent.
	return sign | (uint16(exponent+13)<<10 + uint16(math.RoundToEven(math.Ldexp(size, 11-exponent))))
}

// AppendFloat16 appends the JSON form of a float of 16 bits.
func AppendFloat16(dst []byte, half uint16) []byte {
	if half&^halfSign > halfInfinity && half != plainNaN16 {
		return fmt.Appendf(dst, `"NaN(0x%04x)"`, half)
	}
	return AppendFloat32(dst, Float16(half))
}

// widen returns the value of a float, and the width whose shortest decimal shows it.
func widen[T Float](raw T) (value float64, width int) {
	switch raw := any(raw).(type) {
	case uint16:
		return float64(Float16(raw)), 32
	case float32:
		return float64(raw), 32
	}
	return float64(raw), 64
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// AppendScaledFloat appends the exact result of scaling the decimal that shows raw.
func AppendScaledFloat[T Float](dst []byte, raw T, s Scale) []byte {
	value, width := widen(raw)
	switch {
	case value == 0 && math.Signbit(value):
		return append(dst, If(s.Add == 0, "-0", `"`+negativeZero+`"`)...)
	case isFinite(value):
		return s.appendDecimalOf(dst, value, width)
	}
	switch raw := any(raw).(type) {
	case uint16:
		return AppendFloat16(dst, raw)
	case float32:
		return AppendFloat32(dst, raw)
	}
	return AppendFloat64(dst, value)
}

func (s Scale) appendDecimalOf(dst []byte, value float64, width int) []byte {
	var scratch [32]byte
	text := strconv.AppendFloat(scratch[:0], value, 'e', -1, width)
	if d, ok := jsonscan.ParseDecimal(text); ok && d.Units < 1<<62 && d.Places+s.Places < len(powersOfTen) {
		product, fits := multiply(If(d.Negative, -int64(d.Units), int64(d.Units)), s.Mul)
		offset, offsetFits := multiply(s.Add, int64(powersOfTen[d.Places]))
		if units, ok := multiply(product+offset, int64(powersOfTen[s.Places])/s.Div); ok && fits && offsetFits {
			return AppendDecimal(dst, units, d.Places+s.Places)
		}
	}
	exact, _ := new(big.Rat).SetString(string(text))
	exact.Mul(exact, big.NewRat(s.Mul, s.Div)).Add(exact, big.NewRat(s.Add, s.Div))
	places, _ := exact.FloatPrec()
	return append(dst, exact.FloatString(places)...)
}

// ScaledFloat returns the float64 nearest to what [AppendScaledFloat] shows.
func ScaledFloat[T Float](raw T, s Scale) float64 {
	value, width := widen(raw)
	if !isFinite(value) || value == 0 && s.Add == 0 {
		return value
	}
	var scratch [32]byte
	value, _ = strconv.ParseFloat(string(s.appendDecimalOf(scratch[:0], value, width)), 64) // too large gives infinity
	return value
}

// UnscaleFloat returns the raw float whose value is nearest to value.
func UnscaleFloat[T Float](value float64, s Scale) (T, *Fault) {
	if !isFinite(value) || value == 0 && s.Add == 0 {
		return narrow[T](value), nil
	}
	return nearestFloat[T](new(big.Rat).SetFloat64(value), s)
}

// narrow returns the nearest float. Every NaN gives the plain one.
func narrow[T Float](value float64) T {
	_, isHalf := any(T(0)).(uint16)
	switch {
	case isHalf:
		return T(If(math.IsNaN(value), plainNaN16, nearestHalf(value)))
	case math.IsNaN(value):
		return T(math.Float64frombits(plainNaN64))
	}
	return T(value)
}

func nearestFloat[T Float](value *big.Rat, s Scale) (T, *Fault) {
	exact := new(big.Rat).Sub(value, big.NewRat(s.Add, s.Div))
	exact.Mul(exact, big.NewRat(s.Div, s.Mul))
	near, isExact := exact.Float64()
	if _, width := widen(T(0)); width < 64 && !isExact && isFinite(near) && math.Float64bits(near)&1 == 0 {
		// With its last bit odd it cannot look like a tie to the second rounding.
		near = math.Nextafter(near, math.Inf(exact.Cmp(new(big.Rat).SetFloat64(near))))
	}
	raw := narrow[T](near)
	if kept, _ := widen(raw); !isFinite(kept) {
		return 0, newFault(meterwire.ErrRange, NoOffset, "the value is too large for the field")
	}
	return raw, nil
}

// ReadScaledFloat reads what [AppendScaledFloat] or [AppendFloat16] writes.
func ReadScaledFloat[T Float](j *JSON, s Scale) T {
	minusZero := narrow[T](math.Copysign(0, -1))
	if !j.IsString() {
		value := j.exact(false)
		if s.Add == 0 && value.Sign() == 0 && bytes.HasPrefix(j.value.Text(), []byte("-")) {
			return minusZero
		}
		raw, fault := nearestFloat[T](value, s)
		j.Fail(fault)
		return raw
	}
	if s.Add != 0 && string(j.value.Text()) == negativeZero {
		return minusZero
	}
	switch any(minusZero).(type) {
	case float32:
		return T(j.Float32())
	case float64:
		return T(j.Float64())
	}
	if half, ok := j.nan(16, plainNaN16); ok {
		return T(half)
	}
	return narrow[T](j.float(64))
}
