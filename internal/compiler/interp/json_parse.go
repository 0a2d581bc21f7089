package interp

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/meterwire/meterwire"
)

// nodeKind is a JSON type, spelled for an error.
type nodeKind string

const (
	nullNode   nodeKind = "null"
	boolNode   nodeKind = "a boolean"
	numberNode nodeKind = "a number"
	stringNode nodeKind = "a string"
	arrayNode  nodeKind = "an array"
	objectNode nodeKind = "an object"
)

// node is a JSON value. Unlike a map, it keeps the order of keys, repeated keys
// and the digits of numbers.
type node struct {
	kind  nodeKind
	text  string
	items []*node
	keys  []string // of an object: one for each of items
}

// escapes matches every escape of a JSON text. Its group is half a surrogate pair.
var escapes = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)|\\.`)

func parseJSON(text []byte) (*node, *fault) {
	at := place{"", noOffset}
	// This also bounds the nesting, and so the recursion below.
	if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
		return nil, at.fail(meterwire.ErrJSON, "%v", err)
	}
	// encoding/json would put U+FFFD in place of these two faults.
	if !utf8.Valid(text) {
		return nil, at.fail(meterwire.ErrJSON, "the text is not UTF-8")
	}
	for _, match := range escapes.FindAllSubmatch(text, -1) {
		if match[1] != nil {
			return nil, at.fail(meterwire.ErrJSON, "%s is half a surrogate pair", match[1])
		}
	}
	tokens := json.NewDecoder(bytes.NewReader(text))
	tokens.UseNumber()
	root, err := parseNode(tokens)
	if err != nil {
		return nil, at.fail(meterwire.ErrJSON, "%v", err)
	}
	return root, nil
}

func parseNode(tokens *json.Decoder) (*node, error) {
	token, err := tokens.Token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case nil:
		return &node{kind: nullNode}, nil
	case bool:
		return &node{kind: boolNode, text: strconv.FormatBool(token)}, nil
	case json.Number:
		return &node{kind: numberNode, text: string(token)}, nil
	case string:
		return &node{kind: stringNode, text: token}, nil
	}
	n := &node{kind: arrayNode}
	if token == json.Delim('{') {
		n.kind = objectNode
	}
	for tokens.More() {
		item, err := parseNode(tokens)
		if err != nil {
			return nil, err
		}
		if n.kind == objectNode && len(n.keys) == len(n.items) {
			n.keys = append(n.keys, item.text)
		} else {
			n.items = append(n.items, item)
		}
	}
	_, err = tokens.Token()
	return n, err
}

func (n *node) wrongType(want string, at place) *fault {
	return at.fail(meterwire.ErrJSON, "have %s, want %s", n.kind, want)
}

// excerpt quotes a user's text for an error: short, and safe on a terminal.
func excerpt(text string) string { return string(AppendString(nil, shorten(text))) }

func shorten(text string) string {
	const most = 48
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return text
}
