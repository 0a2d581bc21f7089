// Package jsonscan is the one JSON parser of this module. It checks a text in one
// pass and indexes its values in memory that the next text uses again, so that
// reading allocates nothing.
//
// It is stricter than encoding/json: text must be UTF-8, and an escape must not be
// half of a surrogate pair. Its errors give a place and never quote the text, which
// can hold secrets.
package jsonscan

import (
	"math"
	"slices"
	"strconv"
)

// MaxDepth is how deep arrays and objects may nest.
const MaxDepth = 1000

// SyntaxError says where a text stops being JSON.
type SyntaxError struct {
	// Offset counts from 0. It is the text's length if the text ends too early.
	Offset int
	Reason string
}

func (e *SyntaxError) Error() string {
	return "invalid JSON at byte " + strconv.Itoa(e.Offset) + ": " + e.Reason
}

// Parser parses one text after another. The zero value is strict and ready to use.
// It is not safe for concurrent use.
type Parser struct {
	// MendText reads bad UTF-8 and half surrogate pairs as U+FFFD, as encoding/json does.
	MendText bool
	// PaddedKeys are the keys whose numbers may have leading zeros.
	PaddedKeys []string

	text      []byte
	nodes     []node // in the order in which their values start
	unescaped []byte
}

// node is one value. Node 0 is the root, so 0 can stand for "no next sibling".
type node struct {
	kind         Kind
	parent, next int32
	raw          span
	key, text    span
}

// span is a range of the text or, if start is negative, from ^start in unescaped.
type span struct{ start, end int32 }

const noParent = -1

// Parse reads a text that is one JSON value. The value and all that it returns refer
// to text, and are valid until the parser's next use. The error is a [*SyntaxError].
func (p *Parser) Parse(text []byte) (Value, error) {
	if len(text) > math.MaxInt32/3 { // mending can triple a string
		return Value{}, &SyntaxError{0, "the text is longer than 682 MiB"}
	}
	p.text, p.nodes, p.unescaped = text, p.nodes[:0], p.unescaped[:0]
	at, reason := p.scan()
	if reason == "" {
		return Value{p, 0}, nil
	}
	if at >= len(text) {
		at, reason = len(text), "the text ends too early"
	}
	return Value{}, &SyntaxError{at, reason}
}

// Count returns the number of values in the last text.
func (p *Parser) Count() int { return len(p.nodes) }

// At returns the value whose [Value.ID] is id.
func (p *Parser) At(id int) Value { return Value{p, int32(id)} }

// Release lets go of the last text, and of memory that only an unusually large one
// needs. Call it before the parser goes back into a pool. It reports whether the
// memory was kept, for a caller whose own grows with it.
func (p *Parser) Release() (kept bool) {
	const keptNodes, keptBytes = 1 << 14, 1 << 16
	p.text = nil
	if kept = cap(p.nodes) <= keptNodes && cap(p.unescaped) <= keptBytes; !kept {
		p.nodes, p.unescaped = nil, nil
	}
	return kept
}

// scan fills p.nodes, or returns where and why it cannot. Like the functions that it
// calls, it returns an empty reason for success.
func (p *Parser) scan() (at int, reason string) {
	text := p.text
	parent, inObject, depth := int32(noParent), false, 0
	for {
		var key span
		if at = skipSpace(text, at); inObject {
			if byteAt(text, at) != '"' {
				return at, "want a key in double quotes"
			}
			if key, at, reason = p.scanString(at + 1); reason != "" {
				return at, reason
			}
			if at = skipSpace(text, at); byteAt(text, at) != ':' {
				return at, "want a colon after the key"
			}
			at = skipSpace(text, at+1)
		}

		id, start := int32(len(p.nodes)), at
		p.nodes = append(p.nodes, node{})
		n := &p.nodes[id]
		n.parent, n.key, n.raw.start = parent, key, int32(start)
		switch c := byteAt(text, at); c {
		case '{', '[':
			if depth == MaxDepth {
				return at, "nested more than " + strconv.Itoa(MaxDepth) + " deep"
			}
			if n.kind = Array; c == '{' {
				n.kind = Object
			}
			if at = skipSpace(text, at+1); byteAt(text, at) != closer(c == '{') {
				parent, inObject, depth = id, c == '{', depth+1
				continue
			}
			at++
		case '"':
			n.kind = String
			n.text, at, reason = p.scanString(at + 1)
		default:
			if c == '0' && inObject && p.PaddedKeys != nil {
				at = p.skipPadding(key, at)
			}
			n.kind, at, reason = scanBare(text, at)
			n.text = span{int32(start), int32(at)}
		}
		if reason != "" {
			return at, reason
		}
		n.raw.end = int32(at)

		// Close what ends here, up to the comma before the next value.
		for {
			at = skipSpace(text, at)
			c := byteAt(text, at)
			switch {
			case parent == noParent && at == len(text):
				return at, ""
			case parent == noParent:
				return at, "text follows the end of the value"
			case c != ',' && c != closer(inObject):
				return at, "want a comma or " + string(closer(inObject))
			}
			if at++; c == ',' {
				n.next = int32(len(p.nodes))
				break
			}
			n = &p.nodes[parent]
			n.raw.end = int32(at)
			parent, depth = n.parent, depth-1
			inObject = parent != noParent && p.nodes[parent].kind == Object
		}
	}
}

// skipPadding passes over leading zeros, if the key allows them.
func (p *Parser) skipPadding(key span, at int) int {
	if slices.ContainsFunc(p.PaddedKeys, func(k string) bool { return k == string(p.bytes(key)) }) {
		for p.text[at] == '0' && isDigit(byteAt(p.text, at+1)) {
			at++
		}
	}
	return at
}

// scanBare passes over a value that has neither quotes nor brackets.
func scanBare(text []byte, at int) (kind Kind, end int, reason string) {
	var word string
	switch c := byteAt(text, at); {
	case isDigit(c) || c == '-':
		end, reason = scanNumber(text, at)
		return Number, end, reason
	case c == 't':
		kind, word = Bool, "true"
	case c == 'f':
		kind, word = Bool, "false"
	case c == 'n':
		kind, word = Null, "null"
	default:
		return Missing, at, "want a value"
	}
	for i := range len(word) {
		if byteAt(text, at+i) != word[i] {
			return Missing, at + i, "want a value"
		}
	}
	return kind, at + len(word), ""
}

func (p *Parser) bytes(s span) []byte {
	if s.start < 0 {
		return p.unescaped[^s.start:s.end:s.end]
	}
	return p.text[s.start:s.end:s.end]
}

func closer(object bool) byte {
	if object {
		return '}'
	}
	return ']'
}

// byteAt gives 0, which JSON allows nowhere, past the end.
func byteAt(text []byte, at int) byte {
	if uint(at) < uint(len(text)) {
		return text[at]
	}
	return 0
}

func skipSpace(text []byte, at int) int {
	const spaces uint64 = 1<<' ' | 1<<'\t' | 1<<'\r' | 1<<'\n'
	for uint(at) < uint(len(text)) && text[at] <= ' ' && spaces>>text[at]&1 != 0 {
		at++
	}
	return at
}
