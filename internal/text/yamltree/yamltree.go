// Package yamltree reads the YAML that users write, such as specs and programs,
// into nodes with positions, within limits of size and depth.
package yamltree

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/textin"
)

const (
	maxNesting = 256
	// nodeCost is what a node counts for beside its text when an alias repeats it.
	nodeCost = 4
)

// Node is a YAML value with its aliases expanded. Scalars stay text, because
// YAML's own types would read 010 as eight and 1e10 as a float.
type Node struct {
	Pos    diag.Pos
	Kind   Kind
	Text   string
	Quoted bool // the scalar is not plain
	Items  []*Node
	Keys   []*Node // of a mapping: unique scalars, one for each of Items

	// indent is the columns between Pos and a scalar's text, or -1 for a block.
	indent int
}

// Kind is the shape of a [Node].
type Kind int

// The shapes of a node.
const (
	Scalar Kind = iota
	Sequence
	Mapping
)

// IsEmpty reports whether nothing was written, as after a bare key.
func (n *Node) IsEmpty() bool { return n.Kind == Scalar && n.Text == "" && !n.Quoted }

// PosAt returns the position of a byte of a scalar's text.
func (n *Node) PosAt(offset int) diag.Pos {
	pos := n.Pos
	if n.indent >= 0 {
		pos.Column += n.indent + utf8.RuneCountInString(n.Text[:offset])
	}
	return pos
}

// reader turns a file into nodes.
type reader struct {
	file  string
	diags diag.List
	// maxSize bounds expanded, the cost of all that aliases have added.
	maxSize, expanded int
	stopped           bool
}

// Text returns a file of at most maxSize bytes as plain UTF-8.
func Text(file string, src []byte, maxSize int) ([]byte, diag.List) {
	r := &reader{file: file}
	if len(src) > maxSize {
		r.diags.Errorf(r.pos(1, 1), "the file is larger than the limit of %d bytes", maxSize)
		return nil, r.diags
	}
	text, err := textin.Decode(src)
	if fault := new(textin.Error); errors.As(err, &fault) {
		r.diags.Errorf(r.pos(fault.Line, 1), "%s", fault.Reason)
	} else if err != nil {
		r.diags.Errorf(r.pos(1, 1), "%v", err)
	}
	return text, r.diags
}

// Read returns the one document of a file, or nil if it has no tree worth looking
// at. The file may have maxSize bytes, and its aliases may add as many again.
func Read(file string, src []byte, maxSize int) (*Node, diag.List) {
	text, diags := Text(file, src, maxSize)
	if diags != nil {
		return nil, diags
	}
	r := &reader{file: file, maxSize: maxSize}
	if document := r.load(text); document != nil {
		if root := r.convert(document, 0, nil); !r.stopped {
			return root, r.diags
		}
	}
	return nil, r.diags
}

func (r *reader) load(text []byte) *yaml.Node {
	var first, second yaml.Node
	loader, err := yaml.NewLoader(bytes.NewReader(text))
	if err == nil {
		err = loader.Load(&first)
	}
	if errors.Is(err, io.EOF) || (err == nil && len(first.Content) == 0) {
		r.diags.Errorf(r.pos(1, 1), "the file is empty")
		return nil
	}
	if err == nil {
		err = loader.Load(&second)
	}
	switch {
	case errors.Is(err, io.EOF):
		return first.Content[0]
	case err == nil:
		r.diags.Errorf(r.pos(second.Line, second.Column), "a second YAML document: the file must hold one")
	default:
		r.yamlError(err, text)
	}
	return nil
}

func (r *reader) pos(line, column int) diag.Pos {
	return diag.Pos{File: r.file, Line: max(line, 1), Column: max(column, 1)}
}

func (r *reader) stop(at *yaml.Node, format string, args ...any) {
	if !r.stopped {
		r.diags.Errorf(r.pos(at.Line, at.Column), format, args...)
	}
	r.stopped = true
}

// convert copies y. Its alias is the outermost one that leads to it, if any.
func (r *reader) convert(y *yaml.Node, depth int, alias *yaml.Node) *Node {
	n := &Node{Pos: r.pos(y.Line, y.Column)}
	if alias != nil {
		if r.expanded += nodeCost + len(y.Value); r.expanded > r.maxSize {
			r.stop(alias, "aliases expand to more than the limit of %d bytes", r.maxSize)
		}
	}
	switch {
	case depth > maxNesting:
		r.stop(y, "the YAML is nested deeper than the limit of %d levels", maxNesting)
	case y.Style&yaml.TaggedStyle != 0:
		r.stop(y, `YAML tags are not supported; put text that starts with "!" in quotes`)
	}
	if r.stopped {
		return n
	}
	switch y.Kind {
	case yaml.AliasNode:
		if alias == nil {
			alias = y
		}
		return r.convert(y.Alias, depth+1, alias)
	case yaml.SequenceNode:
		n.Kind = Sequence
		for _, item := range y.Content {
			n.Items = append(n.Items, r.convert(item, depth+1, alias))
		}
	case yaml.MappingNode:
		n.Kind = Mapping
		r.convertEntries(n, y, depth+1, alias)
	case yaml.DocumentNode, yaml.StreamNode:
		// These stand only around the root, which load has taken out.
	case yaml.ScalarNode:
		n.Text = y.Value
		switch {
		case y.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
			n.Quoted, n.indent = true, 1
		case y.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
			n.Quoted, n.indent = true, -1
		}
	}
	return n
}

func (r *reader) convertEntries(n *Node, y *yaml.Node, depth int, alias *yaml.Node) {
	seen := map[string]diag.Pos{}
	for i := 0; i+1 < len(y.Content) && !r.stopped; i += 2 {
		key, value := r.convert(y.Content[i], depth, alias), r.convert(y.Content[i+1], depth, alias)
		first, repeated := seen[key.Text]
		switch {
		case r.stopped:
		case key.Kind != Scalar:
			r.stop(y.Content[i], "a key must be a name or a number, not a list or mapping")
		case key.Text == "<<" && !key.Quoted:
			r.stop(y.Content[i], `merge keys ("<<") are not supported`)
		case y.Style&yaml.FlowStyle != 0 && len(n.Keys) > 0 && lacksColon(key, value):
			r.diags.Errorf(key.Pos, "%s has no value: inside { } a comma ends the value of %s, so put text with commas in quotes and lists in [ ]",
				printable.Quote(key.Text), printable.Quote(n.Keys[len(n.Keys)-1].Text))
		case repeated:
			r.diags.Errorf(key.Pos, "duplicate key %s, first on line %d", printable.Quote(key.Text), first.Line)
		default:
			seen[key.Text] = key.Pos
			n.Keys, n.Items = append(n.Keys, key), append(n.Items, value)
		}
	}
}

// lacksColon reports whether a key stands alone, so that its empty value starts where the key ends.
func lacksColon(key, value *Node) bool {
	return value.IsEmpty() && value.Pos == key.PosAt(len(key.Text))
}
