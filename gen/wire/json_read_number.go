package wire

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// isNumber reports whether the value is a number, which for a wide field may be in a string.
func (j *JSON) isNumber(wide bool) bool {
	return j.kind == jsonscan.Number || wide && j.IsString() && jsonscan.IsNumber(j.value.Text())
}

// decimal reads a number of the usual size. If it reports false, [JSON.exact] reads
// the value or says what is wrong with it.
func (j *JSON) decimal(wide bool) (jsonscan.Decimal, bool) {
	if !j.isNumber(wide) {
		return jsonscan.Decimal{}, false
	}
	return jsonscan.ParseDecimal(j.value.Text())
}

// exact reads a number of any size.
func (j *JSON) exact(wide bool) *big.Rat {
	if !j.isNumber(wide) && !j.is(jsonscan.Number) {
		return new(big.Rat)
	}
	value, ok := jsonscan.ParseRat(j.value.Text())
	if !ok {
		j.Fail(newFault(meterwire.ErrRange, NoOffset, "the number has more than %d characters, or an exponent beyond ±%[1]d", jsonscan.MaxDigits))
		return new(big.Rat)
	}
	return value
}

func (j *JSON) cannotHold() {
	j.Fail(newFault(meterwire.ErrRange, NoOffset, "the field cannot hold %s", j.excerpt()))
}

// ReadInt reads a whole number.
func ReadInt[T Integer](j *JSON, wide bool) T {
	if d, ok := j.decimal(wide); ok && d.Places == 0 {
		if raw := T(If(d.Negative, -d.Units, d.Units)); (raw < 0) == d.Negative && If(d.Negative, -uint64(raw), uint64(raw)) == d.Units {
			return raw
		}
	}
	value := j.exact(wide)
	if !value.IsInt() {
		j.Fail(newFault(meterwire.ErrRange, NoOffset, "%s is not a whole number", j.excerpt()))
	}
	raw, fault := fromBig[T](value.Num())
	j.Fail(fault)
	return raw
}

// ReadScaled reads a value and returns it raw.
func ReadScaled[T Integer](j *JSON, s Scale, wide bool) T {
	if d, ok := j.decimal(wide); ok {
		if raw, ok := s.unscaleDecimal(d); ok && holds[T](raw) {
			return T(raw)
		}
	}
	raw, fault := unscaleExact[T](j.exact(wide), s)
	j.Fail(fault)
	return raw
}

func holds[T Integer](n int64) bool { return int64(T(n)) == n && (T(n) < 0) == (n < 0) }

// unscaleDecimal is [unscaleExact] in native integers. It reports false for a value
// that is too large for them, or between two steps.
func (s Scale) unscaleDecimal(d jsonscan.Decimal) (raw int64, ok bool) {
	n, exact, ok := roundedRatio(d.Units, uint64(s.Div), powersOfTen[d.Places])
	if !ok {
		return 0, false
	}
	product := If(d.Negative, -n, n) - s.Add
	raw, whole, ok := roundedRatio(magnitude(product), 1, magnitude(s.Mul))
	if !ok {
		return 0, false
	}
	if (product < 0) != (s.Mul < 0) {
		raw = -raw
	}
	if exact && whole {
		return raw, true
	}
	// A value with no exact decimal is known by the digits that the JSON form gives it.
	if d.Places > s.Places || s.Places >= len(powersOfTen) {
		return 0, false
	}
	n = raw*s.Mul + s.Add
	shown, _, ok := roundedRatio(magnitude(n), powersOfTen[s.Places], uint64(s.Div))
	given, _, fits := roundedRatio(d.Units, powersOfTen[s.Places-d.Places], 1)
	return raw, ok && fits && shown == given && (n < 0) == d.Negative
}

// roundedRatio returns a*b/c with halves rounded up, if that is at most 2^62.
func roundedRatio(a, b, c uint64) (n int64, exact, ok bool) {
	high, low := bits.Mul64(a, b)
	if high >= c {
		return 0, false, false
	}
	quotient, remainder := bits.Div64(high, low, c)
	if quotient >= 1<<62 {
		return 0, false, false
	}
	return int64(quotient) + If[int64](remainder >= c-remainder, 1, 0), remainder == 0, true
}

// IsName reports whether the value is a string, other than the number of a wide field.
func (j *JSON) IsName(wide bool) bool { return j.IsString() && !j.isNumber(wide) }

// HasName reports whether the value is one of the names.
func HasName[T Integer](j *JSON, names Names[T]) bool {
	return j.IsString() && slices.ContainsFunc(names, func(n Name[T]) bool { return n.Name == string(j.value.Text()) })
}

// ReadEnum reads a name or a number.
func ReadEnum[T Integer](j *JSON, names Names[T], wide bool) T {
	if !j.IsName(wide) {
		return ReadInt[T](j, wide)
	}
	var value T
	j.Fail(names.parse(&value, string(j.value.Text())))
	return value
}

// ReadTicks reads a time, or its raw value.
func ReadTicks[T Integer](j *JSON, c Clock, wide bool) T {
	if !j.IsName(wide) {
		return ReadInt[T](j, wide)
	}
	t := j.Time()
	// A Duration spans 292 years, which is enough for nearly every time.
	if ticks := int64(t.Sub(time.Unix(c.Epoch, 0)) / c.Tick); holds[T](ticks) && Time(ticks, c).Equal(t) && isReal(t) {
		return T(ticks)
	}
	raw, fault := Ticks[T](t, c)
	j.Fail(fault)
	if !Time(raw, c).Equal(t) {
		j.Fail(TooFine())
	}
	return raw
}

// Time reads a time in RFC 3339.
func (j *JSON) Time() time.Time {
	if !j.is(jsonscan.String) {
		return time.Time{}
	}
	text := string(j.value.Text())
	t, err := time.Parse(time.RFC3339, text)
	if err != nil || !isStrict(text, t) {
		j.malformed("%+q is not a time such as 2024-03-05T10:15:30Z", j.excerpt())
	}
	// The parser drops digits beyond nanoseconds.
	if dot := strings.IndexByte(text, '.'); err == nil && dot >= 0 {
		fraction := text[dot+1 : strings.LastIndexAny(text, "Z+-")]
		if len(strings.TrimRight(fraction, "0")) > 9 {
			j.Fail(TooFine())
		}
	}
	return t
}

// isStrict refuses what time.Parse lets through but RFC 3339 does not: an hour of
// one digit, a decimal comma, and an offset with 24 hours or 60 minutes.
func isStrict(text string, t time.Time) bool {
	const day = 24 * 60 * 60
	_, offset := t.Zone()
	return text[len("2006-01-02T15")] == ':' && !strings.Contains(text, ",") && !strings.HasSuffix(text, ":60") && max(offset, -offset) < day
}

// Float32 reads what [AppendFloat32] writes.
func (j *JSON) Float32() float32 {
	if bits, ok := j.nan(32, plainNaN32); ok {
		return math.Float32frombits(uint32(bits))
	}
	return float32(j.float(32))
}

// Float64 reads what [AppendFloat64] writes.
func (j *JSON) Float64() float64 {
	if bits, ok := j.nan(64, plainNaN64); ok {
		return math.Float64frombits(bits)
	}
	return j.float(64)
}

// nan returns the bits of the NaN that the value spells, if it does.
func (j *JSON) nan(width int, plain uint64) (uint64, bool) {
	if !j.IsString() {
		return 0, false
	}
	text := string(j.value.Text())
	if text == "NaN" {
		return plain, true
	}
	digits, opened := strings.CutPrefix(text, "NaN(0x")
	digits, closed := strings.CutSuffix(digits, ")")
	bits, err := strconv.ParseUint(digits, 16, width)
	value := math.Float64frombits(bits)
	if width < 64 {
		value = float64(If(width == 16, Float16(uint16(bits)), math.Float32frombits(uint32(bits))))
	}
	return bits, opened && closed && err == nil && math.IsNaN(value)
}

func (j *JSON) float(width int) float64 {
	text := string(j.value.Text())
	switch {
	case text == "Infinity":
		return math.Inf(1)
	case text == "-Infinity":
		return math.Inf(-1)
	case !j.is(jsonscan.Number):
		return 0
	}
	value, err := strconv.ParseFloat(text, width)
	if err != nil {
		j.cannotHold()
	}
	return value
}
