// Package webhookjson reads the JSON of webhook bodies. Bodies can hold tokens
// and keys, so its errors name a place and never quote what stands there.
package webhookjson

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// MaxBody is the longest body, in bytes.
const MaxBody = 1 << 20

// Object is a JSON object whose members are read on demand. A member that is
// missing or null reads as a zero value. So does one of the wrong type, which
// also sets [Object.Err].
type Object struct {
	path    string
	members map[string]json.RawMessage
	err     *error
}

// Parse reads a body that is one JSON object.
func Parse(body []byte) (Object, error) {
	if len(body) > MaxBody {
		return Object{}, fmt.Errorf("body is longer than %d bytes", MaxBody)
	}
	o := Object{err: new(error)}
	err := json.Unmarshal(bytes.TrimPrefix(body, []byte("\ufeff")), &o.members)
	var syntax *json.SyntaxError
	if errors.As(err, &syntax) {
		return Object{}, fmt.Errorf("body is not JSON: it goes wrong at byte %d", syntax.Offset)
	}
	if err != nil || o.members == nil {
		return Object{}, errors.New("body is not a JSON object")
	}
	return o, nil
}

var zeroPaddedID = regexp.MustCompile(`"(?:imei|deviceId)"\s*:\s*(0+)[1-9]`)

// BlankLeadingZeros mends IDs such as 012896007936825, which BodyTrace's examples
// show as numbers and JSON does not allow. Spaces keep the offsets in errors true.
func BlankLeadingZeros(body []byte) []byte {
	if len(body) > MaxBody {
		return body
	}
	mended := bytes.Clone(body)
	for _, match := range zeroPaddedID.FindAllSubmatchIndex(body, -1) {
		for i := match[2]; i < match[3]; i++ {
			mended[i] = ' '
		}
	}
	return mended
}

// Err returns the first fault met anywhere in the body.
func (o Object) Err() error { return *o.err }

// Fail records that a member is not what it should be, unless a fault came before.
func (o Object) Fail(key, want string) {
	if *o.err == nil {
		*o.err = fmt.Errorf("%s%s: want %s", o.path, key, want)
	}
}

// Has reports whether the member is there and not null.
func (o Object) Has(key string) bool {
	raw, ok := o.members[key]
	return ok && string(raw) != "null"
}

// Require records a fault for the first of the members that is missing.
func (o Object) Require(keys ...string) {
	for _, key := range keys {
		if !o.Has(key) {
			o.Fail(key, "a value, have none")
		}
	}
}

// Raw returns the member's JSON text.
func (o Object) Raw(key string) string { return string(o.members[key]) }

// Get reads a member as a T. want describes a T, for the error.
func Get[T any](o Object, key, want string) T {
	var value, zero T
	if o.Has(key) && json.Unmarshal(o.members[key], &value) != nil {
		o.Fail(key, want)
		return zero
	}
	return value
}

// Object reads a nested object.
func (o Object) Object(key string) Object {
	return Object{o.path + key + ".", Get[map[string]json.RawMessage](o, key, "an object"), o.err}
}

// Objects reads an array of objects.
func (o Object) Objects(key string) []Object {
	var objects []Object
	for i, members := range Get[[]map[string]json.RawMessage](o, key, "an array of objects") {
		objects = append(objects, Object{o.path + key + "[" + strconv.Itoa(i) + "].", members, o.err})
	}
	return objects
}

// String reads a string.
func (o Object) String(key string) string { return Get[string](o, key, "a string") }

// Uint8 reads a whole number of 8 bits.
func (o Object) Uint8(key string) uint8 { return Get[uint8](o, key, "a whole number from 0 to 255") }

// Uint16 reads a whole number of 16 bits.
func (o Object) Uint16(key string) uint16 {
	return Get[uint16](o, key, "a whole number from 0 to 65535")
}

// Uint32 reads a whole number of 32 bits.
func (o Object) Uint32(key string) uint32 {
	return Get[uint32](o, key, "a whole number from 0 to 4294967295")
}

// Number reads a number, which may be in quotes. Anything else is absent, and no fault.
func (o Object) Number(key string) (value float64, ok bool) {
	var number json.Number
	if json.Unmarshal(o.members[key], &number) != nil {
		return 0, false
	}
	value, err := number.Float64()
	if err != nil {
		return 0, false
	}
	return value, true
}

// Base64 reads bytes in standard or URL-safe base64, with or without padding.
func (o Object) Base64(key string) []byte {
	text := strings.TrimRight(o.String(key), "=")
	if text == "" {
		return nil
	}
	encoding := base64.RawStdEncoding
	if strings.ContainsAny(text, "-_") {
		encoding = base64.RawURLEncoding
	}
	data, err := encoding.DecodeString(text)
	if err != nil {
		o.Fail(key, "base64")
		return nil
	}
	return data
}

// Time reads an RFC 3339 time and returns it in UTC. An empty string is no time.
func (o Object) Time(key string) time.Time {
	text := o.String(key)
	if text == "" {
		return time.Time{}
	}
	t, err := time.Parse(time.RFC3339, text)
	if t = t.UTC(); err != nil || t.Year() < 1 || t.Year() > 9999 {
		o.Fail(key, "an RFC 3339 time")
		return time.Time{}
	}
	return t
}

// UnixMilli reads milliseconds since 1970. Zero is no time. A number that only
// makes sense as seconds or microseconds is refused.
func (o Object) UnixMilli(key string) time.Time {
	const want = "milliseconds since 1970"
	ms := Get[int64](o, key, want)
	if ms == 0 {
		return time.Time{}
	}
	if ms < 1e11 || ms >= 1e14 {
		o.Fail(key, want)
		return time.Time{}
	}
	return time.UnixMilli(ms).UTC()
}
