// Package records splits a stream of text into lines and JSON bodies, in constant memory.
//
// Brackets alone cannot say where a broken body ends, so the layout decides which lines
// belong to it. That keeps it from swallowing the records after it, and keeps its own
// lines from being read as payloads.
package records

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"unicode"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/webhookjson"
)

// MaxSize bounds a line of text and a JSON body, but not an array of bodies.
const MaxSize = webhookjson.MaxBody

// TooLong is the error of something longer than MaxSize.
func TooLong(what string) error {
	return fmt.Errorf("the %s is longer than the limit of %d MiB", what, MaxSize>>20)
}

// Record is one item of a stream: a line of text, a JSON body, or a fault.
type Record struct {
	// Line is where it starts, counted from 1.
	Line int
	// Item counts the items of an array that is all on one line. Otherwise it is 0.
	Item int
	// Text is valid until the next record.
	Text   []byte
	IsJSON bool
	Err    error
}

// Place says where the record is, for an error.
func (r Record) Place() string {
	if r.Item > 0 {
		return fmt.Sprintf("line %d, item %d", r.Line, r.Item)
	}
	return fmt.Sprintf("line %d", r.Line)
}

// Split yields each record of r as soon as its last line has come. Each item of a JSON
// array is a record, and an MQTT topic before a body is dropped. An error from r comes last.
func Split(r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		s := splitter{lines: newLineReader(r), parser: webhookjson.NewParser(), yield: yield}
		for !s.stopped {
			line, ok := s.lines.next()
			if !ok {
				s.end()
				return
			}
			s.add(line)
		}
	}
}

type splitter struct {
	lines   *lineReader
	parser  *jsonscan.Parser
	yield   func(Record, error) bool
	stopped bool

	indent int // of the current line
	// isCommand is set if the line's topic is one to which applications send downlinks.
	isCommand bool
	body      body
	array     array
}

func (s *splitter) emit(r Record) {
	s.stopped = s.stopped || !s.yield(r, nil)
}

func (s *splitter) end() {
	if errors.Is(s.lines.err, io.EOF) {
		s.endBody()
		s.endArray()
	} else if !s.stopped {
		s.yield(Record{}, s.lines.err)
	}
}

func (s *splitter) add(line []byte) {
	b, number := &s.body, s.lines.number
	text := trimLeft(line)
	if len(text) == 0 && len(line) <= MaxSize {
		if b.state == collecting {
			s.keep([]byte("\n")) // keeps the line numbers
		}
		return
	}
	s.indent, s.isCommand = len(bytes.TrimLeft(line[:len(line)-len(text)], "\ufeff")), false
	if b.state != noBody && !b.continuesWith(text, s.indent) {
		s.endBody()
	}
	if b.state == noBody && s.array.open && !s.array.continuesWith(text, s.indent) {
		s.endArray()
	}
	s.array.last = number
	switch {
	case b.state != noBody:
		b.last, b.spread = number, true
		b.flat = b.flat || s.indent <= b.indent && text[0] == '"'
		if b.state == skipping {
			if s.indent > b.indent || b.flat {
				return
			}
			if b.state = noBody; !s.array.open {
				return
			}
			text = bytes.TrimPrefix(text, []byte("}"))
		}
	case s.array.open || StartsJSON(text):
	default:
		topic, found := cutTopic(text)
		switch {
		case found:
			text, s.isCommand = text[len(topic):], isCommandTopic(topic)
		case len(line) > MaxSize:
			s.emit(Record{Line: number, Err: TooLong("line")})
			return
		default:
			s.emit(Record{Line: number, Text: text})
			return
		}
	}
	s.readJSON(text)
}

// readJSON reads to the end of a line that starts or continues JSON.
func (s *splitter) readJSON(text []byte) {
	for ok := true; ok && !s.stopped; {
		switch {
		case len(text) > 0 && s.body.state == collecting:
			text, ok = s.collect(text)
		case len(text) > 0:
			text, ok = s.between(text)
		case s.lines.unfinished:
			text = s.lines.piece()
		default:
			s.endLine()
			return
		}
	}
}

// between takes one step outside any body. It reports false to drop the rest of the line.
func (s *splitter) between(text []byte) (rest []byte, ok bool) {
	a := &s.array
	switch text = trimLeft(text); {
	case len(text) == 0:
	case text[0] == ',':
		a.wantsItem = true
		return text[1:], true
	case text[0] == '{' || text[0] == '[' && a.open:
		s.startBody(text)
	case text[0] == '[' && StartsJSON(text):
		*a = array{open: true, first: s.lines.number, last: s.lines.number, indent: s.indent, wantsItem: true}
		s.body.state = noBody
		return text[1:], true
	case text[0] == ']' && a.open:
		a.open, s.body.state = false, noBody
		return text[1:], true
	case a.open:
		return s.skipStray(text)
	case s.body.state == skipping:
		return nil, false
	default:
		s.emit(Record{Line: s.lines.number, Err: errors.New("text follows the end of the JSON")})
		return nil, false
	}
	return text, true
}

// StartsJSON tells a body, or an array of them, from a payload in brackets or braces.
func StartsJSON(text []byte) bool {
	for range 2 { // an array may hold SenML packs, which are arrays
		inner, isArray := bytes.CutPrefix(text, []byte("["))
		if text = trimLeft(inner); isArray && (len(text) == 0 || text[0] == ']') {
			return true
		}
	}
	inner, isObject := bytes.CutPrefix(text, []byte("{"))
	inner = trimLeft(inner)
	return isObject && !bytes.HasPrefix(inner, []byte("0x")) && !bytes.HasPrefix(inner, []byte("0X"))
}

// HoldsJSON reports whether the first record of a text is meant to be JSON.
func HoldsJSON(text []byte) bool {
	line, _, _ := bytes.Cut(trimLeft(text), []byte("\n"))
	_, found := cutTopic(line)
	return found || StartsJSON(line)
}

// cutTopic returns what mosquitto_sub -v prints before a body: the topic and a space.
func cutTopic(line []byte) (topic []byte, found bool) {
	for at := 0; ; {
		space := bytes.IndexByte(line[at:], ' ')
		if space < 0 {
			return nil, false
		}
		if at += space + 1; at < len(line) && (line[at] == '{' || line[at] == '[') && StartsJSON(line[at:]) {
			// Neither a key from a broken body nor a payload is a topic.
			topic = line[:at]
			return topic, !bytes.Contains(topic, []byte(`"`)) && len(bytes.Trim(topic, "0123456789abcdefABCDEF ")) > 0
		}
	}
}

// isCommandTopic knows ChirpStack's and The Things Stack's.
func isCommandTopic(topic []byte) bool {
	for _, end := range []string{"/command/down ", "/down/push ", "/down/replace "} {
		if bytes.HasSuffix(topic, []byte(end)) {
			return true
		}
	}
	return false
}

// IsSpace includes the invisible characters that come with pasted text, and the
// byte-order marks in files that were joined.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

func trimLeft(text []byte) []byte {
	if len(text) > 0 && ' ' < text[0] && text[0] < 0x80 {
		return text
	}
	return bytes.TrimLeftFunc(text, IsSpace)
}
