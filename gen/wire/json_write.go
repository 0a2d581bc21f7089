package wire

import (
	"encoding/hex"
	"encoding/json"
	"slices"
	"time"
	"unicode/utf8"
)

// Close finishes an object or array whose members, each after a comma, were
// appended from start on. Brackets is "{}" or "[]".
func Close(dst []byte, start int, brackets string) []byte {
	if len(dst) == start {
		return append(dst, brackets[0], brackets[1])
	}
	dst[start] = brackets[0]
	return append(dst, brackets[1])
}

// Merge makes the object at start continue the unfinished one before it.
func Merge(dst []byte, start int) []byte {
	if dst[start+1] == '}' {
		return append(dst[:start], '}')
	}
	dst[start] = ','
	return dst
}

// AppendBool appends true or false.
func AppendBool(dst []byte, v bool) []byte {
	if v {
		return append(dst, "true"...)
	}
	return append(dst, "false"...)
}

// AppendTime appends t, which is in UTC, as a string.
func AppendTime(dst []byte, t time.Time) []byte {
	return append(t.AppendFormat(append(dst, '"'), time.RFC3339Nano), '"')
}

// AppendHex appends b as a string of hex digits.
func AppendHex(dst, b []byte) []byte {
	return append(hex.AppendEncode(append(dst, '"'), b), '"')
}

// AppendText appends the JSON form of text from a device.
func AppendText(dst []byte, text string) []byte {
	if !utf8.ValidString(text) {
		return append(AppendHex(append(dst, `{"hex":`...), []byte(text)), '}')
	}
	dst = append(dst, '"')
	for _, r := range text {
		if r == '"' || r == '\\' {
			dst = append(dst, '\\')
		}
		dst = appendPrintable(dst, r)
	}
	return append(dst, '"')
}

// AppendExternal appends the JSON form of an external type.
func AppendExternal(dst []byte, value any) ([]byte, *Fault) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, External(NoOffset, err)
	}
	// Compact JSON has such characters only inside its strings.
	dst = slices.Grow(dst, len(text))
	for _, r := range string(text) {
		dst = appendPrintable(dst, r)
	}
	return dst, nil
}

// appendPrintable escapes r if a terminal or an editor would act on it.
func appendPrintable(dst []byte, r rune) []byte {
	switch {
	case r >= ' ' && r < 0x7f:
		return append(dst, byte(r))
	case r <= 0x9f, r == 0x061c, r == 0x200e, r == 0x200f, r >= 0x2028 && r <= 0x202e, r >= 0x2066 && r <= 0x2069, r == 0xfeff:
		return hex.AppendEncode(append(dst, `\u`...), []byte{byte(r >> 8), byte(r)})
	}
	return utf8.AppendRune(dst, r)
}
