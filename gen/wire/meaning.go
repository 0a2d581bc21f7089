package wire

import (
	"encoding/hex"
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/reading/exact"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// This file serves computed fields and readings. The checks of a spec rule out a zero
// divisor and a number beyond a table for whatever decodes, but a caller can set any
// value, so the functions here do not panic on those.

// Exact is a fraction of any size, for arithmetic that an int64 cannot hold.
type Exact = exact.Number

// ExactInt returns n.
func ExactInt[T Integer](n T) Exact {
	if n < 0 {
		return exact.Int(int64(n))
	}
	return exact.Uint(uint64(n))
}

// ExactRatio returns n/d.
func ExactRatio(n int64, d uint64) Exact { return exact.Ratio(n, d) }

// ExactText returns a fraction that is too large for [ExactRatio], such as "1/100000000000000000000".
func ExactText(fraction string) Exact {
	r, _ := new(big.Rat).SetString(fraction)
	return exact.Rat(r)
}

// ExactFloat returns the decimal that a float of 32 or 64 bits prints as.
func ExactFloat(f float64, bits int) Exact { return exact.Float(f, bits) }

// Pow10 returns ten to the power of n.
func Pow10(n int64) Exact { return exact.Pow10(n) }

// Quotient returns a/b, or 0 if b is 0.
func Quotient(a, b int64) int64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// Remainder returns a%b, or 0 if b is 0.
func Remainder(a, b int64) int64 { return a - Quotient(a, b)*b }

// Pick returns the value at i, or the zero value if there is none.
func Pick[T any](i int64, values ...T) (value T) {
	if i >= 0 && i < int64(len(values)) {
		return values[i]
	}
	return value
}

// Numeral returns n with zeros in front to make at least width digits.
func Numeral(n int64, base, width int) string {
	text := strconv.FormatInt(n, base)
	if len(text) >= width {
		return text
	}
	return strings.Repeat("0", width-len(text)) + text
}

// ExactDecimal returns the number that text writes, or 10^39 if it writes none.
func ExactDecimal(text string) Exact { return exact.Decimal(text) }

// Hex returns b in hex digits.
func Hex(b []byte) string { return hex.EncodeToString(b) }

// IsText reports whether text from a device is UTF-8.
func IsText(text string) bool { return utf8.ValidString(text) }

// IsNumber reports whether a float is one that formulas take.
func IsNumber(f float64) bool { return math.Abs(f) <= math.MaxFloat32 }

// IsTime returns the second result of a calendar's method Time.
func IsTime(_ time.Time, ok bool) bool { return ok }

// TimeOf returns the first.
func TimeOf(t time.Time, _ bool) time.Time { return t }

// KnownTime returns t, or the zero time if t is outside the years 1 to 9999.
func KnownTime(t time.Time) time.Time {
	const first, last = -62135596800, 253402300799
	if seconds := t.Unix(); seconds < first || seconds > last {
		return time.Time{}
	}
	return t
}

// CheckDecimal refuses a setting outside its range.
func CheckDecimal(setting meterwire.Optional[float64], least, most float64) *Fault {
	if !setting.Present || setting.Value >= least && setting.Value <= most {
		return nil
	}
	return newFault(meterwire.ErrRange, NoOffset, "%v is outside the parameter's values, %v..%v", setting.Value, least, most)
}

// Join adds the error of an external type's readings to those before it.
func Join(before, err error) error {
	if before == nil {
		return err
	}
	return errors.Join(before, err)
}

// Agrees requires that the value of a computed field is want, which is in the JSON form.
func (j *JSON) Agrees(want []byte, isTime bool) {
	if j.doc.first != nil {
		return
	}
	agrees := false
	ReadJSON(want, func(right *JSON) { agrees = sameValue(j.value, right.value, isTime) })
	if !agrees {
		j.Fail(newFault(meterwire.ErrRange, NoOffset, "the other fields make this %s; correct it or leave it out", clip(string(want))))
	}
}

func sameValue(given, want jsonscan.Value, isTime bool) bool {
	switch kind := want.Kind(); {
	case given.Kind() != kind:
		return false
	case kind == jsonscan.Array:
		a, b := given.First(), want.First()
		for a.Exists() && b.Exists() && sameValue(a, b, isTime) {
			a, b = a.Next(), b.Next()
		}
		return !a.Exists() && !b.Exists()
	case string(given.Raw()) == string(want.Raw()):
		return true
	case kind == jsonscan.Number:
		a, _ := strconv.ParseFloat(string(given.Raw()), 64)
		b, _ := strconv.ParseFloat(string(want.Raw()), 64)
		return a == b
	case kind == jsonscan.String && isTime:
		a, err := time.Parse(time.RFC3339, string(given.Text()))
		b, _ := time.Parse(time.RFC3339, string(want.Text()))
		return err == nil && a.Equal(b)
	default:
		return kind == jsonscan.String && string(given.Text()) == string(want.Text())
	}
}
