package records

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// body is a JSON value that is being collected.
type body struct {
	state       bodyState
	first, last int  // line numbers
	indent      int  // of the first line
	spread      bool // it is known to take several lines
	flat        bool // its members are not indented
	tooLong     bool // it has been reported, and is only followed to its end
	isCommand   bool
	text        []byte
	lastByte    byte // that is no space
	nesting     jsonscan.Nesting
}

type bodyState int

const (
	noBody bodyState = iota
	collecting
	skipping // the rest of a body that has been reported
)

func (s *splitter) startBody(text []byte) {
	b, indent := &s.body, s.indent
	if b.last == s.lines.number && !s.array.open {
		indent = b.indent // it is joined to the end of the one before
	}
	*b = body{
		state: collecting, first: s.lines.number, last: s.lines.number, indent: indent,
		spread: len(trimLeft(text[1:])) == 0, flat: text[0] == '[', isCommand: s.isCommand,
		text: b.text[:0], nesting: b.nesting,
	}
	b.nesting.Reset()
	s.array.items++
	s.array.wantsItem, s.array.reported = false, false
}

// continuesWith reports whether a line is part of the body.
func (b *body) continuesWith(text []byte, indent int) bool {
	switch {
	case len(text) == 0:
		return false
	case strings.IndexByte("}],:", text[0]) >= 0 || isKey(text):
		return true
	case indent > b.indent && b.spread:
		return true
	case indent <= b.indent && !b.flat, b.state == collecting && !b.wantsValue():
		return false
	case b.state == skipping:
		// What may be the next body is better read than lost.
		return isScalar(text) && bytes.HasSuffix(bytes.TrimSpace(text), []byte(","))
	}
	return text[0] == '{' || text[0] == '[' || isScalar(text)
}

func isKey(text []byte) bool {
	rest, found := jsonscan.CutScalar(text)
	return found && text[0] == '"' && len(rest) > 0 && rest[0] == ':'
}

// isScalar reports whether a line starts with a whole value that has no brackets.
func isScalar(text []byte) bool {
	rest, found := jsonscan.CutScalar(text)
	return found && (len(rest) == 0 || strings.IndexByte("],}", rest[0]) >= 0)
}

// wantsValue reports whether a value may come next.
func (b *body) wantsValue() bool {
	return b.lastByte == ':' || b.lastByte == '[' || b.lastByte == ',' && b.nesting.InArray()
}

// collect adds text to the body, and returns what follows its end. It reports false to
// drop the rest of the line.
func (s *splitter) collect(text []byte) (rest []byte, ok bool) {
	b := &s.body
	if len(b.text) == 0 && !b.tooLong && s.isWholeBody(text) {
		if b.state = noBody; !b.isCommand {
			s.emit(Record{Line: b.first, Text: text, IsJSON: true})
		}
		return nil, true
	}
	end, closed := b.nesting.Follow(text)
	if kept := bytes.TrimRight(text[:end], " \t\r"); len(kept) > 0 {
		b.lastByte = kept[len(kept)-1]
	}
	s.keep(text[:end])
	if rest = trimLeft(text[end:]); !closed {
		return nil, true
	}
	if !s.array.open && s.indent > b.indent && len(rest) > 0 && rest[0] != '{' {
		s.reject(fmt.Errorf("invalid JSON: its brackets close too early, in line %d", b.last))
		return nil, false
	}
	if b.state = noBody; b.tooLong {
		return rest, true
	}
	switch value, err := s.parser.Parse(b.text); {
	case err != nil:
		s.reject(b.syntaxError(err))
	case s.array.open && s.array.items == 1 && isSenML(value):
		s.collectArray()
	case !b.isCommand:
		s.emit(Record{Line: b.first, Item: s.item(), Text: b.text, IsJSON: true})
	}
	return rest, true
}

// isWholeBody knows the usual line, which is one sound body, without first following its brackets.
func (s *splitter) isWholeBody(text []byte) bool {
	if s.array.open || len(text) > MaxSize || text[len(text)-1] != '}' {
		return false
	}
	_, err := s.parser.Parse(text)
	return err == nil
}

func (s *splitter) keep(text []byte) {
	b := &s.body
	if !b.tooLong && len(b.text)+len(text) > MaxSize {
		s.report(TooLong("body"))
		b.tooLong = true
	}
	if !b.tooLong {
		b.text = append(b.text, text...)
	}
}

func (s *splitter) endLine() {
	switch b := &s.body; {
	case b.state != collecting:
	case b.nesting.InString():
		s.reject(fmt.Errorf("invalid JSON: a string does not end in line %d", b.last))
	default:
		s.keep([]byte("\n"))
	}
}

func (b *body) syntaxError(err error) error {
	var syntax *jsonscan.SyntaxError
	switch {
	case !errors.As(err, &syntax):
		return err
	case b.first == b.last:
		return fmt.Errorf("invalid JSON: %s, at byte %d of the body", syntax.Reason, syntax.Offset+1)
	}
	return fmt.Errorf("invalid JSON in line %d: %s", b.first+bytes.Count(b.text[:syntax.Offset], []byte("\n")), syntax.Reason)
}

// report gives the body's error, unless it already has one.
func (s *splitter) report(err error) {
	if !s.body.tooLong {
		s.emit(Record{Line: s.body.first, Item: s.item(), Err: err})
	}
	s.array.reported = true
}

func (s *splitter) reject(err error) {
	s.report(err)
	s.body.state = skipping
}

// endBody is called when the body has no more lines.
func (s *splitter) endBody() {
	if s.body.state == collecting {
		s.report(fmt.Errorf("invalid JSON: it breaks off in line %d", s.body.last))
	}
	s.body.state = noBody
}
