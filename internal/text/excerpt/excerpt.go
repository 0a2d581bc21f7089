// Package excerpt shows the line of a file that a diagnostic is about.
package excerpt

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/text/columns"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/textin"
)

const (
	// maxCharacters is how much of a line is shown.
	maxCharacters = 120
	// leastAfter is how many of those lie after the place, if the line has them.
	leastAfter = 40
	tab        = "    "
	ellipsis   = "..."
)

// Excerpt is one line of a file, in two parts that meet at a place in it. They are
// safe for a terminal, have spaces for tabs, and are cut short if the line is long.
type Excerpt struct {
	Line          int
	Before, After string
}

// String returns two lines: the numbered source line, and a caret under the place.
func (e Excerpt) String() string {
	number := strconv.Itoa(e.Line)
	source := strings.TrimRight(fmt.Sprintf(" %s | %s%s", number, e.Before, e.After), " ")
	return fmt.Sprintf("%s\n %*s | %*s^", source, len(number), "", columns.Count(e.Before), "")
}

// Sources holds the files that diagnostics point into. The zero value has none.
// It is not safe for concurrent use.
type Sources struct {
	files map[string]*file
}

type file struct {
	src   []byte
	lines []string // split on first use
	// The last line that was asked for is kept, because a long one can have many faults.
	lastNumber int
	last       []rune
}

// Add keeps a file's bytes, as they were read, under the name that positions have for it.
func (s *Sources) Add(name string, src []byte) {
	if s.files == nil {
		s.files = map[string]*file{}
	}
	s.files[name] = &file{src: src}
}

// At returns the excerpt for a position, unless its file or line is not known.
func (s *Sources) At(pos diag.Pos) (Excerpt, bool) {
	f := s.files[pos.File]
	if f == nil {
		return Excerpt{}, false
	}
	line := f.line(pos.Line)
	if len(line) == 0 {
		return Excerpt{}, false
	}
	at := min(max(pos.Column-1, 0), len(line))
	start := max(min(at+leastAfter, len(line))-maxCharacters, 0)
	end := min(start+maxCharacters, len(line))
	e := Excerpt{Line: pos.Line, Before: show(line[start:at]), After: show(line[at:end])}
	if start > 0 {
		e.Before = ellipsis + e.Before
	}
	if end < len(line) {
		e.After += ellipsis
	}
	return e, true
}

func (f *file) line(number int) []rune {
	if f.lines == nil {
		text, _ := textin.Decode(f.src) // what is not text has no lines to show
		f.lines = strings.Split(string(text), "\n")
	}
	if number < 1 || number > len(f.lines) {
		return nil
	}
	if number != f.lastNumber {
		f.lastNumber, f.last = number, []rune(f.lines[number-1])
	}
	return f.last
}

func show(text []rune) string { return printable.Text(strings.ReplaceAll(string(text), "\t", tab)) }

// Format returns a diagnostic as "file:line:column: message" and then its excerpt,
// all safe for a terminal and without a last line end.
func (s *Sources) Format(d diag.Diagnostic) string {
	text := printable.Text(d.String())
	if e, ok := s.At(d.Pos); ok {
		text += "\n" + e.String()
	}
	return text
}
