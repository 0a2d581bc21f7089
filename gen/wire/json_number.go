package wire

import (
	"fmt"
	"math"
	"strconv"
)

var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

// AppendInt appends v in decimal.
func AppendInt[T Integer](dst []byte, v T) []byte {
	if v < 0 {
		return appendUint(append(dst, '-'), -uint64(v))
	}
	return appendUint(dst, uint64(v))
}

// appendUint writes the small numbers that meters mostly send without strconv's scratch buffer.
func appendUint(dst []byte, v uint64) []byte {
	digit := func(n uint32) byte { return '0' + byte(n%10) }
	switch n := uint32(v); {
	case v < 10:
		return append(dst, '0'+byte(n))
	case v < 100:
		return append(dst, '0'+byte(n/10), digit(n))
	case v < 1000:
		return append(dst, '0'+byte(n/100), digit(n/10), digit(n))
	case v < 10000:
		return append(dst, '0'+byte(n/1000), digit(n/100), digit(n/10), digit(n))
	case v < 100000:
		return append(dst, '0'+byte(n/10000), digit(n/1000), digit(n/100), digit(n/10), digit(n))
	}
	return strconv.AppendUint(dst, v, 10)
}

// AppendDecimal appends units / 10^places with no trailing zeros. Places is at most 18.
func AppendDecimal(dst []byte, units int64, places int) []byte {
	if units < 0 {
		dst = append(dst, '-')
	}
	n := magnitude(units)
	for ; places > 0 && n%10 == 0; places-- {
		n /= 10
	}
	if places == 0 {
		return appendUint(dst, n)
	}
	whole := n
	for range places {
		whole /= 10
	}
	dst = append(appendUint(dst, whole), '.')
	dst = Extend(dst, places)
	for i := len(dst) - 1; i >= len(dst)-places; i-- {
		dst[i] = '0' + byte(n%10)
		n /= 10
	}
	return dst
}

// The NaNs that the JSON form shows without their bits.
const (
	plainNaN32 = 0x7fc00000
	plainNaN64 = 0x7ff8000000000000
)

// AppendFloat32 appends the JSON form of v.
func AppendFloat32(dst []byte, v float32) []byte {
	if bits := math.Float32bits(v); math.IsNaN(float64(v)) && bits != plainNaN32 {
		return fmt.Appendf(dst, `"NaN(0x%08x)"`, bits)
	}
	abs := float32(math.Abs(float64(v)))
	return appendFloat(dst, float64(v), 32, abs < 1e-6 || abs >= 1e21)
}

// AppendFloat64 appends the JSON form of v.
func AppendFloat64(dst []byte, v float64) []byte {
	if bits := math.Float64bits(v); math.IsNaN(v) && bits != plainNaN64 {
		return fmt.Appendf(dst, `"NaN(0x%016x)"`, bits)
	}
	return appendFloat(dst, v, 64, math.Abs(v) < 1e-6 || math.Abs(v) >= 1e21)
}

// appendFloat writes numbers as JavaScript and encoding/json do.
func appendFloat(dst []byte, v float64, width int, extreme bool) []byte {
	switch {
	case math.IsNaN(v):
		return append(dst, `"NaN"`...)
	case math.IsInf(v, 1):
		return append(dst, `"Infinity"`...)
	case math.IsInf(v, -1):
		return append(dst, `"-Infinity"`...)
	case v == 0 || !extreme:
		return strconv.AppendFloat(dst, v, 'f', -1, width)
	}
	dst = strconv.AppendFloat(dst, v, 'e', -1, width)
	if last := len(dst) - 1; string(dst[last-3:last]) == "e-0" {
		return append(dst[:last-1], dst[last])
	}
	return dst
}
