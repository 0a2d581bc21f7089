package records

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// array is a JSON array at the top of the stream. It is never held: its items are
// collected as if they stood one after another.
type array struct {
	open        bool
	first, last int // line numbers
	indent      int // of the first line
	items       int
	wantsItem   bool
	reported    bool // a fault has been reported since the last item began
}

// continuesWith reports whether a line that is in no item is part of the array.
func (a *array) continuesWith(text []byte, indent int) bool {
	switch {
	case len(text) == 0:
		return false
	case strings.IndexByte("{}],:", text[0]) >= 0 || indent > a.indent || isKey(text):
		return true
	}
	return a.wantsItem && (text[0] == '[' || isScalar(text))
}

// endArray is called when the array has no more lines.
func (s *splitter) endArray() {
	if a := &s.array; a.open && !a.reported {
		s.emit(Record{Line: a.first, Err: fmt.Errorf("invalid JSON: the array breaks off in line %d", a.last)})
	}
	s.array.open = false
}

// item returns the body's number in the array, if its line does not tell it from the first.
func (s *splitter) item() int {
	if a := &s.array; a.open && a.items > 1 && s.body.first == a.first {
		return a.items
	}
	return 0
}

// skipStray passes over what is no body. A run of such items gives one error.
func (s *splitter) skipStray(text []byte) (rest []byte, ok bool) {
	if !s.array.reported {
		s.emit(Record{Line: s.lines.number, Err: errors.New("an item of the JSON array is not an object")})
	}
	s.array.reported, s.array.wantsItem = true, false
	rest, _ = jsonscan.CutScalar(text)
	return rest, isScalar(text)
}

// isSenML knows a record of a SenML pack (RFC 8428) by its name or base name.
func isSenML(item jsonscan.Value) bool { return item.Get("bn").Exists() || item.Get("n").Exists() }

// collectArray makes one body of the array whose first item has just ended.
func (s *splitter) collectArray() {
	a, b := &s.array, &s.body
	b.text = slices.Concat([]byte("["), bytes.Repeat([]byte("\n"), min(b.first-a.first, MaxSize)), b.text)
	b.nesting.Reset()
	b.nesting.Follow(b.text[:1])
	b.spread, b.flat = b.last != a.first, b.indent <= a.indent
	b.state, b.first, b.indent = collecting, a.first, a.indent
	a.open = false
}
