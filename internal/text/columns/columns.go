// Package columns measures text as a terminal shows it.
package columns

import (
	"unicode"

	"golang.org/x/text/width"
)

// Count returns the columns that text takes. It must hold no control characters.
// Terminals differ on emoji that are joined from several, so those may be off.
func Count(text string) int {
	n := 0
	for _, r := range text {
		switch {
		case r <= unicode.MaxLatin1:
			n++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case isWide(r):
			n += 2
		default:
			n++
		}
	}
	return n
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}
