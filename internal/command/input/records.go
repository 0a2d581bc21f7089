package input

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/meterwire/meterwire/internal/text/webhookjson"
)

// Record is one item of a stream: a line of text, a JSON body, or a fault.
type Record struct {
	line   int // where it starts
	Text   []byte
	IsJSON bool
	err    error
}

// splitRecords calls visit for each record of r as soon as its last line has
// come, until visit fails. A record's text is valid only during the call.
//
// Brackets alone cannot say where a broken body ends, so the layout decides which
// lines belong to it. That keeps it from swallowing the records after it, and
// keeps its own lines from being read as payloads.
func splitRecords(r io.Reader, visit func(Record) error) error {
	lines := newLineReader(r)
	s := splitter{visit: visit}
	for {
		line, err := lines.next()
		if errors.Is(err, io.EOF) {
			return s.endBody()
		}
		if err == nil {
			err = s.add(lines.number, line)
		}
		if err != nil {
			return err
		}
	}
}

type splitter struct {
	visit func(Record) error
	body  body
}

// body is a JSON value that is being collected.
type body struct {
	state       bodyState
	first, last int  // line numbers
	indent      int  // of the first line
	spread      bool // it is known to take several lines
	flat        bool // its members are not indented
	text        []byte
	open        []byte // the brackets that are not closed yet
}

type bodyState int

const (
	noBody bodyState = iota
	collecting
	skipping // the rest of a body that has been reported
)

func (s *splitter) add(number int, line []byte) error {
	text := bytes.TrimLeftFunc(line, isSpace)
	tooLong := len(line) > MaxSize
	if len(text) == 0 && !tooLong {
		if s.body.state == collecting && len(s.body.text) <= MaxSize {
			s.body.text = append(s.body.text, '\n') // keeps the line numbers
		}
		return nil
	}
	indent := len(bytes.TrimLeft(line[:len(line)-len(text)], "\ufeff"))
	b := &s.body
	if b.state != noBody && !b.continuesWith(text, indent) {
		if err := s.endBody(); err != nil {
			return err
		}
	}
	if b.state == noBody {
		switch {
		case startsJSON(text):
			b.start(number, indent, text)
		case tooLong:
			return s.visit(Record{line: number, err: tooLongError("line")})
		default:
			return s.visit(Record{line: number, Text: text})
		}
	} else {
		b.last, b.spread = number, true
		b.flat = b.flat || indent <= b.indent && text[0] == '"'
	}
	switch {
	case b.state == skipping:
		if indent <= b.indent && !b.flat {
			b.state = noBody
		}
		return nil
	case tooLong:
		return s.reject(tooLongError("body"))
	}
	return s.collect(text, indent)
}

// startsJSON tells a body, or an array of them, from a payload in brackets or braces.
func startsJSON(text []byte) bool {
	if inner, isArray := bytes.CutPrefix(text, []byte("[")); isArray {
		if text = bytes.TrimLeftFunc(inner, isSpace); len(text) == 0 {
			return true
		}
	}
	inner, isObject := bytes.CutPrefix(text, []byte("{"))
	return isObject && !hasHexPrefix(bytes.TrimLeftFunc(inner, isSpace))
}

func (b *body) start(number, indent int, text []byte) {
	*b = body{
		state: collecting, first: number, last: number, indent: indent,
		spread: len(bytes.TrimRightFunc(text, isSpace)) == 1,
		text:   b.text[:0], open: b.open[:0],
	}
}

var (
	jsonKey    = regexp.MustCompile(`^"(\\.|[^"\\])*"\s*:`)
	jsonScalar = regexp.MustCompile(`^("(\\.|[^"\\])*"|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|true|false|null)\s*([],}].*)?$`)
)

// continuesWith reports whether a line is part of the body.
func (b *body) continuesWith(text []byte, indent int) bool {
	switch {
	case len(text) == 0:
		return false
	case strings.IndexByte("}],:", text[0]) >= 0 || jsonKey.Match(text):
		return true
	case indent > b.indent && b.spread:
		return true
	case indent <= b.indent && !b.flat, b.state == collecting && !b.wantsValue():
		return false
	case b.state == skipping:
		// What may be the next body is better read than lost.
		return text[0] != '{' && jsonScalar.Match(text) && bytes.HasSuffix(bytes.TrimSpace(text), []byte(","))
	}
	return text[0] == '{' || text[0] == '[' || jsonScalar.Match(text)
}

// wantsValue reports whether a value may come next.
func (b *body) wantsValue() bool {
	text := bytes.TrimRight(b.text, " \t\n")
	last := text[len(text)-1]
	return last == ':' || last == '[' || last == ',' && b.open[len(b.open)-1] == '['
}

// collect adds a line to the body, and visits each body that ends in it.
func (s *splitter) collect(text []byte, indent int) error {
	b := &s.body
	for {
		end, inString := b.scan(text)
		b.text = append(b.text, text[:end]...)
		switch {
		case len(b.text) > MaxSize:
			return s.reject(tooLongError("body"))
		case inString:
			return s.reject(fmt.Errorf("invalid JSON: a string does not end in line %d", b.last))
		case len(b.open) > 0:
			b.text = append(b.text, '\n')
			return nil
		}
		text = bytes.TrimLeftFunc(text[end:], isSpace)
		if indent > b.indent && len(text) > 0 && text[0] != '{' {
			return s.reject(fmt.Errorf("invalid JSON: its brackets close too early, in line %d", b.last))
		}
		if err := b.syntaxError(); err != nil {
			if err := s.reject(err); err != nil {
				return err
			}
		} else if err := s.accept(); err != nil {
			return err
		}
		text = bytes.TrimLeftFunc(bytes.TrimPrefix(text, []byte(",")), isSpace)
		if len(text) == 0 {
			return nil
		}
		if text[0] != '{' {
			if b.state == skipping {
				return nil
			}
			return s.visit(Record{line: b.last, err: errors.New("text follows the end of the JSON")})
		}
		b.start(b.last, b.indent, text)
	}
}

// scan follows the brackets in one line, up to the one that closes the body.
func (b *body) scan(text []byte) (end int, inString bool) {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			i++
		case inString:
		case c == '{' || c == '[':
			b.open = append(b.open, c)
		case c == '}' || c == ']':
			if b.open = b.open[:len(b.open)-1]; len(b.open) == 0 {
				return i + 1, false
			}
		}
	}
	return len(text), inString
}

// syntaxError quotes at most one character of the body.
func (b *body) syntaxError() error {
	if json.Valid(b.text) {
		return nil
	}
	// Whether a zero-padded IMEI will do is for the body's reader to say.
	err := json.Unmarshal(webhookjson.BlankLeadingZeros(b.text), new(json.RawMessage))
	if err == nil {
		return nil
	}
	if syntax := new(json.SyntaxError); errors.As(err, &syntax) && b.first != b.last {
		line := b.first + bytes.Count(b.text[:max(syntax.Offset-1, 0)], []byte("\n"))
		return fmt.Errorf("invalid JSON in line %d: %w", line, err)
	}
	return fmt.Errorf("invalid JSON: %w", err)
}

func (s *splitter) accept() error {
	b := &s.body
	b.state = noBody
	if b.text[0] == '[' {
		return s.visit(Record{line: b.first, err: errors.New("a JSON array is not read: give its objects one after the other, as jq '.[]' does")})
	}
	return s.visit(Record{line: b.first, Text: b.text, IsJSON: true})
}

func (s *splitter) reject(err error) error {
	s.body.state = skipping
	return s.visit(Record{line: s.body.first, err: err})
}

// endBody is called when the body has no more lines.
func (s *splitter) endBody() error {
	b := &s.body
	unfinished := b.state == collecting
	b.state = noBody
	if !unfinished {
		return nil
	}
	return s.visit(Record{line: b.first, err: fmt.Errorf("invalid JSON: it breaks off in line %d", b.last)})
}
