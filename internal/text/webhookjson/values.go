package webhookjson

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"math"
	"strconv"
	"time"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// Text reads a string, without copying it.
func (o Object) Text(path string) []byte {
	v := o.Value(path)
	if v.Kind() == jsonscan.String {
		return v.Text()
	}
	if present(v) {
		o.Fail(path, "a string")
	}
	return nil
}

// IsSet reports whether the member is there and is not false, 0 or an empty string.
func (o Object) IsSet(path string) bool {
	v := o.Value(path)
	return !blank(v) && string(v.Text()) != "false" && string(v.Text()) != "0"
}

// Whole returns a whole number from 0 to limit. Like every number, it may be in quotes.
func Whole(v jsonscan.Value, limit uint64) (uint64, bool) {
	if !jsonscan.IsNumber(v.Text()) {
		return 0, false
	}
	d, fits := jsonscan.ParseDecimal(v.Text())
	if n, whole := d.Uint64(); fits && whole && n <= limit {
		return n, true
	}
	return 0, false
}

func (o Object) whole(path string, limit uint64) uint64 {
	v := o.Value(path)
	n, ok := Whole(v, limit)
	if !ok && present(v) {
		o.Fail(path, "a whole number from 0 to "+strconv.FormatUint(limit, 10))
	}
	return n
}

// Uint8 reads a whole number of 8 bits.
func (o Object) Uint8(path string) uint8 { return uint8(o.whole(path, math.MaxUint8)) }

// Uint16 reads a whole number of 16 bits.
func (o Object) Uint16(path string) uint16 { return uint16(o.whole(path, math.MaxUint16)) }

// Uint32 reads a whole number of 32 bits.
func (o Object) Uint32(path string) uint32 { return uint32(o.whole(path, math.MaxUint32)) }

// Number reads any number. Anything else is absent, and no fault.
func (o Object) Number(path string) (value float64, ok bool) {
	text := o.Value(path).Text()
	if !jsonscan.IsNumber(text) {
		return 0, false
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return 0, false
	}
	return value, true
}

// Base64 reads bytes in standard or URL-safe base64, with or without padding.
func (o Object) Base64(path string) []byte {
	text := bytes.TrimRight(o.Text(path), "=")
	encoding := base64.RawStdEncoding
	if bytes.ContainsAny(text, "-_") {
		encoding = base64.RawURLEncoding
	}
	data, err := encoding.AppendDecode(nil, text)
	if err != nil {
		o.Fail(path, "base64")
		return nil
	}
	return data
}

// Hex reads bytes in hex.
func (o Object) Hex(path string) []byte {
	data, err := hex.AppendDecode(nil, o.Text(path))
	if err != nil {
		o.Fail(path, "pairs of hex digits")
		return nil
	}
	return data
}

// Time reads an RFC 3339 time and returns it in UTC. An empty string is no time.
func (o Object) Time(path string) time.Time {
	text := o.Text(path)
	if len(text) == 0 {
		return time.Time{}
	}
	t, err := time.Parse(time.RFC3339, string(text))
	if t = t.UTC(); err != nil || t.Year() < 1 || t.Year() > 9999 {
		o.Fail(path, "an RFC 3339 time")
		return time.Time{}
	}
	return t
}

// UnixMilli reads milliseconds since 1970, as [UnixTime] does.
func (o Object) UnixMilli(path string) time.Time {
	return o.unix(path, time.Millisecond, "milliseconds since 1970")
}

// Unix reads seconds since 1970, as [UnixTime] does.
func (o Object) Unix(path string) time.Time { return o.unix(path, time.Second, "seconds since 1970") }

func (o Object) unix(path string, unit time.Duration, want string) time.Time {
	v := o.Value(path)
	t, ok := UnixTime(v.Text(), unit)
	if !ok && present(v) {
		o.Fail(path, want)
	}
	return t
}

// UnixTime reads a number of units since 1970, to the nanosecond. The unit is a second
// or a part of one. Zero is no time. Only the years 1973 to 5138 are taken, which
// refuses a number that makes sense only in a unit 1,000 times as large or small.
func UnixTime(text []byte, unit time.Duration) (time.Time, bool) {
	if !jsonscan.IsNumber(text) {
		return time.Time{}, false
	}
	d, ok := jsonscan.ParseDecimal(text)
	if !ok || d.Negative || d.Units == 0 {
		return time.Time{}, ok && d.Units == 0
	}
	whole, fraction := d.Units, uint64(0) // the fraction in nanoseconds
	for range d.Places {
		whole, fraction = whole/10, (whole%10*uint64(unit)+fraction)/10
	}
	perSecond := uint64(time.Second / unit)
	seconds := whole / perSecond
	if seconds < 1e8 || seconds >= 1e11 {
		return time.Time{}, false
	}
	return time.Unix(int64(seconds), int64(whole%perSecond*uint64(unit)+fraction)).UTC(), true
}
