// Package printable makes text from devices safe to show.
package printable

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text replaces control characters, and characters that break lines or change
// the direction of text, with \u escapes as in JSON. A byte that is not UTF-8
// becomes a \x escape.
func Text(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, active) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case active(r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
		s = s[size:]
	}
	return out.String()
}

func active(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Clip keeps a message short. It returns the first characters of text, at most
// limit of them, and "..." in place of the rest.
func Clip(text string, limit int) string {
	for at := range text {
		if limit--; limit < 0 {
			return text[:at] + "..."
		}
	}
	return text
}

// Quote makes a user's text fit for a message: quoted, harmless on a terminal, and short.
func Quote(text string) string { return strconv.Quote(Clip(text, 64)) }
