package webhookjson

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"math"
	"strconv"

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

// HexOrBase64 reads bytes whose coding the body does not name. Base64 seldom goes without
// capitals, so text is in doubt only if it is valid as both and has one.
func (o Object) HexOrBase64(path string) []byte {
	text := o.Text(path)
	switch {
	case len(bytes.Trim(text, "0123456789abcdefABCDEF")) > 0:
		return o.Base64(path)
	case len(text)%4 == 0 && bytes.ContainsAny(text, "ABCDEF"):
		o.Fail(path, "its coding to be named, because it may be hex or base64")
		return nil
	}
	return o.Hex(path)
}
