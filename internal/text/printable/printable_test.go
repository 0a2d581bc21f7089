package printable

import (
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		"21.5 °C":         "21.5 °C",
		"a\x1b[2J\tb":     `a\u001b[2J\u0009b`,
		"\u202ecba\u2028": `\u202ecba\u2028`,
		"\xff\ufffd":      `\xff` + "\ufffd",
	} {
		if got := Text(text); got != want {
			t.Errorf("Text(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestClip(t *testing.T) {
	for text, want := range map[string]string{"": "", "abc": "abc", "abcd": "abc...", "m³/h": "m³/...", "水水水": "水水水"} {
		if got := Clip(text, 3); got != want {
			t.Errorf("Clip(%q, 3) = %q, want %q", text, got, want)
		}
	}
	if got, want := Quote("\n"+strings.Repeat("a", 99)), `"\n`+strings.Repeat("a", 63)+`..."`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
