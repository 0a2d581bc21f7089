package excerpt

import (
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/text/diag"
)

func TestFormat(t *testing.T) {
	a, b := func(n int) string { return strings.Repeat("a", n) }, func(n int) string { return strings.Repeat("b", n) }
	caret := func(spaces int) string { return "\n   | " + strings.Repeat(" ", spaces) + "^" }
	for name, c := range map[string]struct {
		src          string
		line, column int
		want         string
	}{
		"plain":            {"a: 1\nb: u7\n", 2, 4, "\n 2 | b: u7" + caret(3)},
		"wider number":     {strings.Repeat("\n", 9) + "x", 10, 1, "\n 10 | x\n    | ^"},
		"tabs":             {"a:\t\tx", 1, 5, "\n 1 | a:        x" + caret(10)},
		"wide characters":  {"水量: x", 1, 5, "\n 1 | 水量: x" + caret(6)},
		"combining accent": {"e\u0301: x", 1, 5, "\n 1 | e\u0301: x" + caret(3)},
		"escapes":          {"\x1b[2J\u202ex", 1, 6, "\n 1 | \\u001b[2J\\u202ex" + caret(15)},
		"mark and CRLF":    {"\ufeffa\r\nb\r\n", 1, 1, "\n 1 | a" + caret(0)},
		"UTF-16":           {"\xff\xfea\x00\n\x00b\x00", 2, 1, "\n 2 | b" + caret(0)},
		"past the end":     {"ab", 1, 99, "\n 1 | ab" + caret(2)},
		"long, early":      {a(2) + b(999), 1, 3, "\n 1 | aa" + b(118) + "..." + caret(2)},
		"long, midway":     {a(999) + b(999), 1, 1000, "\n 1 | ..." + a(80) + b(40) + "..." + caret(83)},
		"long, late":       {a(999) + b(1), 1, 1000, "\n 1 | ..." + a(119) + "b" + caret(122)},
		"empty line":       {"a\n\nb", 2, 1, ""},
		"no such line":     {"a", 5, 1, ""},
		"not text":         {"a\xff", 1, 1, ""},
	} {
		var sources Sources
		sources.Add("other.yaml", []byte("other"))
		sources.Add("f.yaml", []byte(c.src))
		d := diag.Diagnostic{Pos: diag.Pos{File: "f.yaml", Line: c.line, Column: c.column}, Message: "wrong"}
		if got, want := sources.Format(d), d.String()+c.want; got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestUnknownFile(t *testing.T) {
	d := diag.Diagnostic{Pos: diag.Pos{File: "\x1b.go", Line: 1, Column: 1}, Message: "a\nb"}
	if got, want := new(Sources).Format(d), `\u001b.go:1:1: a\u000ab`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
