package packetgen

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// jsonToken matches a key with its colon, a scalar, or a bracket.
var jsonToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*":?|[-+.\w]+|[][{}]`)

var oddValues = strings.Fields(`null true false 0 -0 -0.0 1 -1 2 7 255 256 65536 4294967296 0.5 0.1 21.3 1e2 1E+2 100e-2 1e21 1e39 1e309
	1e999999999 0e999999999 1e-999999999 1e99999999999999999999 9007199254740993 9223372036854775807 9223372036854775808
	-9223372036854775808 -9223372036854775809 18446744073709551615 18446744073709551616 "18446744073709551615" "1" "-1" "1e2" "01" "+1" "0x1"
	"" "a" "00" "AB" "abc" "zz" "aabbccddeeff001122" "none" "type" "rising" "None" "\u0000" "\ud83d\udca7" "\ud83d" "\udca7x" "a\/b\n"
	"NegativeZero" 65504 65519.99 65520 2.98023223876953125e-8 "NaN(0x7c01)" "NaN" "nan" "Infinity" "-Infinity" "NaN(0x7fc00001)" "NaN(0x7FF8000000000001)" "NaN(0x1)" "NaN(0x7f800000)"
	"2024-02-29T00:00:00Z" "2023-02-29T00:00:00Z" "2024-01-01T02:00:00+02:00" "2024-01-01T12:34:56Z" "2024-01-01T00:00:00.5Z"
	"2024-01-01T00:00:00.0000000001Z" "2024-01-01T00:00:00.000000000000Z" "1969-12-31T23:59:00Z" "9999-12-31T23:59:59Z"
	"0001-01-01T00:00:00Z" "0000-12-31T00:00:00Z" "2024-01-01" "2024-01-01T00:00:00" "2024-01-01T0:00:00Z" "2016-12-31T23:59:60Z"
	"2024-01-01T00:00:00,0Z" "2024-01-01T00:00:00+24:00" "2024-01-01T00:00:00-00:60"
	[] [1] [null] {} {"hex":"ff41"} {"hex":"4"} {"hex":""} {"hex":1} {"hex":"41","hex":"41"} {"case":"Nothing"} {"unknown":1}`)

// MutateJSON returns a copy of compact JSON with one change. It may still be the
// JSON form of a message, or no JSON at all.
func (m *Maker) MutateJSON(text []byte) []byte {
	tokens := jsonToken.FindAllIndex(text, -1)
	i := m.rand.IntN(len(tokens))
	for i > 0 && (text[tokens[i][0]] == '}' || text[tokens[i][0]] == ']') {
		i--
	}
	start, end := tokens[i][0], valueEnd(text, tokens, i)
	replace := func(with string) []byte { return slices.Concat(text[:start], []byte(with), text[end:]) }
	old := string(text[start:end])
	switch isKey := text[tokens[i][1]-1] == ':'; {
	case m.chance(4):
		return pick(m, text[:start], slices.Concat(text, []byte("x")), replace(old+","), replace("\"\xff\""), replace("01"))
	case m.chance(4):
		return replace(" \t\r\n" + old + " ")
	case m.chance(15) && text[end-1] != ':' && end < len(text):
		return m.moveOrDrop(text, start, end)
	case isKey:
		return replace(pick(m, old+","+old, strings.ToUpper(old[:2])+old[2:], `"x`+old[1:], `"\u00`+hexDigits(old[1])+old[2:], `"extra":1,`+old))
	case m.chance(40) && old[0] != '{' && old[0] != '[':
		return replace(m.respell(old))
	}
	return replace(pick(m, oddValues...))
}

func hexDigits(b byte) string {
	const digits = "0123456789abcdef"
	return string([]byte{digits[b>>4], digits[b&15]})
}

// valueEnd returns where the value, or key and value, that starts at a token ends.
func valueEnd(text []byte, tokens [][]int, i int) int {
	for depth := 0; ; i++ {
		switch text[tokens[i][1]-1] {
		case ':':
			continue
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		if depth <= 0 {
			return tokens[i][1]
		}
	}
}

// moveOrDrop repeats or drops an item or a key with its value, or swaps it with the next.
func (m *Maker) moveOrDrop(text []byte, start, end int) []byte {
	before, item, after := text[:start], text[start:end], text[end:]
	switch comma := []byte(","); {
	case bytes.HasSuffix(before, []byte(":")):
		return slices.Concat(before, []byte("["), item, []byte("]"), after)
	case m.chance(20):
		return slices.Concat(before, item, comma, item, after)
	case after[0] != ',':
		return slices.Concat(bytes.TrimSuffix(before, comma), after)
	case m.chance(50):
		return slices.Concat(before, after[1:])
	default:
		next := valueEnd(after, jsonToken.FindAllIndex(after, -1), 0)
		return slices.Concat(before, after[1:next], comma, item, after[next:])
	}
}

// respell changes a scalar a little, or only the way it is written.
func (m *Maker) respell(old string) string {
	if inner := strings.TrimPrefix(old, `"`); inner != old {
		inner = inner[:len(inner)-1]
		return pick(m, inner, strings.ToUpper(old), `"`+inner+`0"`, `"`+inner+` "`, `"`+inner+`00"`, strings.Replace(old, "Z", "-01:00", 1))
	}
	point := "."
	if strings.Contains(old, ".") {
		point = ""
	}
	return pick(m, `"`+old+`"`, "-"+old, old+"0", old+"1", old+point+"000", old+point+"0000000000000000000000001", old+"e0", old+"e-1", old+"E1")
}
