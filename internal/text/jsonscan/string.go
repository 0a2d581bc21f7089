package jsonscan

import (
	"encoding/binary"
	"math/bits"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// scanString reads from after a string's opening quote to after its closing one.
func (p *Parser) scanString(start int) (content span, end int, reason string) {
	text, at := p.text, start
	first := len(p.unescaped)
	copied := start // the text before this is in p.unescaped
	for {
		at = skipPlain(text, at)
		var r rune
		var size int
		switch c := byteAt(text, at); {
		case c == '"' && copied == start:
			return span{int32(start), int32(at)}, at + 1, ""
		case c == '"':
			p.unescaped = append(p.unescaped, text[copied:at]...)
			return span{^int32(first), int32(len(p.unescaped))}, at + 1, ""
		case c < ' ':
			return span{}, at, "a string holds a line break or another control character"
		case c == '\\':
			if r, size = unescape(text[at:]); r < 0 {
				return span{}, at + size, "a string holds an unknown escape"
			}
			if utf16.IsSurrogate(r) && !p.MendText {
				return span{}, at, "an escape is half of a surrogate pair"
			}
		default:
			if r, size = utf8.DecodeRune(text[at:]); size > 1 {
				at += size
				continue
			}
			if !p.MendText {
				return span{}, at, "the text is not UTF-8"
			}
		}
		p.unescaped = utf8.AppendRune(append(p.unescaped, text[copied:at]...), r)
		at += size
		copied = at
	}
}

// skipPlain passes over ASCII that stands for itself in a string, eight bytes at a time.
func skipPlain(text []byte, at int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; at+8 <= len(text); at += 8 {
		w := binary.LittleEndian.Uint64(text[at:])
		// A byte's high bit is set if it was, or if a subtraction borrows. A borrow can
		// also mark later bytes, but only the first mark counts.
		if marks := (w | (w - ' '*ones) | ((w ^ '"'*ones) - ones) | ((w ^ '\\'*ones) - ones)) & highs; marks != 0 {
			return at + bits.TrailingZeros64(marks)/8
		}
	}
	for at < len(text) && text[at] >= ' ' && text[at] < utf8.RuneSelf && text[at] != '"' && text[at] != '\\' {
		at++
	}
	return at
}

// unescape reads the escape that text starts with, or the two that make a surrogate
// pair. If there is none, r is negative and size is the offset of the wrong byte.
func unescape(text []byte) (r rune, size int) {
	if i := strings.IndexByte(`"\/bfnrt`, byteAt(text, 1)); i >= 0 {
		return rune("\"\\/\b\f\n\r\t"[i]), 2
	}
	if r, size = codeUnit(text); utf16.IsSurrogate(r) && byteAt(text, size) == '\\' {
		low, more := codeUnit(text[size:])
		if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
			return pair, size + more
		}
	}
	return r, size
}

// codeUnit is unescape for one \uXXXX.
func codeUnit(text []byte) (r rune, size int) {
	if byteAt(text, 1) != 'u' {
		return -1, 1
	}
	for size = 2; size < len(`\u0000`); size++ {
		switch c := byteAt(text, size); {
		case isDigit(c):
			r = r<<4 | rune(c-'0')
		case 'a' <= c|0x20 && c|0x20 <= 'f':
			r = r<<4 | rune(c|0x20-'a'+10)
		default:
			return -1, size
		}
	}
	return r, size
}
