package wire

import (
	"encoding/json"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
)

// maxDigits bounds a number's length and exponent, and so the work of reading it.
const maxDigits = 400

// spellsNumber reports whether the value is a string that holds a JSON number.
func (j *JSON) spellsNumber() bool {
	return j.kind == jsonString && j.text != "" && strings.Trim(j.text, "0123456789+-.eE") == "" && json.Valid([]byte(j.text))
}

// exact reads a number, which for a wide field may be a string.
func (j *JSON) exact(wide bool) *big.Rat {
	value := new(big.Rat)
	if quoted := wide && j.spellsNumber(); !quoted && !j.is(jsonNumber) {
		return value
	}
	exponent := 0
	if i := strings.IndexAny(j.text, "eE"); i >= 0 {
		if strings.Trim(j.text[:i], "-0.") == "" {
			return value
		}
		exponent, _ = strconv.Atoi(j.text[i+1:]) // saturates if too long
	}
	if len(j.text) > maxDigits || exponent > maxDigits || exponent < -maxDigits {
		j.Fail(newFault(meterwire.ErrRange, NoOffset, "the field cannot hold %s", clip(j.text)))
		return value
	}
	value.SetString(j.text)
	return value
}

// ReadInt reads a whole number.
func ReadInt[T Integer](j *JSON, wide bool) T {
	value := j.exact(wide)
	if !value.IsInt() {
		j.Fail(newFault(meterwire.ErrRange, NoOffset, "%s is not a whole number", clip(j.text)))
	}
	raw, fault := fromBig[T](value.Num())
	j.Fail(fault)
	return raw
}

// ReadScaled reads a value and returns it raw.
func ReadScaled[T Integer](j *JSON, s Scale, wide bool) T {
	raw, fault := unscaleExact[T](j.exact(wide), s)
	j.Fail(fault)
	return raw
}

// ReadEnum reads a name or a number.
func ReadEnum[T Integer](j *JSON, names Names[T], wide bool) T {
	if !j.IsString() || (wide && j.spellsNumber()) {
		return ReadInt[T](j, wide)
	}
	var value T
	j.Fail(names.parse(&value, j.text))
	return value
}

// ReadTicks reads a time, or its raw value.
func ReadTicks[T Integer](j *JSON, c Clock, wide bool) T {
	if !j.IsString() || (wide && j.spellsNumber()) {
		return ReadInt[T](j, wide)
	}
	t := j.Time()
	raw, fault := Ticks[T](t, c)
	j.Fail(fault)
	if !Time(raw, c).Equal(t) {
		j.Fail(TooFine())
	}
	return raw
}

// Time reads a time in RFC 3339.
func (j *JSON) Time() time.Time {
	t, err := time.Parse(time.RFC3339, j.text)
	if err != nil || !isStrict(j.text, t) {
		j.malformed("%+q is not a time such as 2024-03-05T10:15:30Z", clip(j.text))
	}
	// The parser drops digits beyond nanoseconds.
	if dot := strings.IndexByte(j.text, '.'); err == nil && dot >= 0 {
		fraction := j.text[dot+1 : strings.LastIndexAny(j.text, "Z+-")]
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
	if j.text == "NaN" {
		return plain, true
	}
	digits, opened := strings.CutPrefix(j.text, "NaN(0x")
	digits, closed := strings.CutSuffix(digits, ")")
	bits, err := strconv.ParseUint(digits, 16, width)
	value := If(width == 32, float64(math.Float32frombits(uint32(bits))), math.Float64frombits(bits))
	return bits, opened && closed && err == nil && math.IsNaN(value)
}

func (j *JSON) float(width int) float64 {
	switch {
	case j.text == "Infinity":
		return math.Inf(1)
	case j.text == "-Infinity":
		return math.Inf(-1)
	case !j.is(jsonNumber):
		return 0
	}
	value, err := strconv.ParseFloat(j.text, width)
	if err != nil {
		j.Fail(newFault(meterwire.ErrRange, NoOffset, "the field cannot hold %s", clip(j.text)))
	}
	return value
}
