package syntax

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/meterwire/meterwire/internal/diag"
	"github.com/meterwire/meterwire/internal/inert"
	"github.com/meterwire/meterwire/internal/textin"
)

// MaxSize is the most bytes that a spec may have. Its aliases may add as many again.
const MaxSize = 1 << 20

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

func (n *Node) isEmpty() bool { return n.Kind == Scalar && n.Text == "" && !n.Quoted }

func (n *Node) word() Word { return Word{n.Pos, n.Text} }

// posAt returns the position of a byte of a scalar's text.
func (n *Node) posAt(offset int) diag.Pos {
	pos := n.Pos
	if n.indent >= 0 {
		pos.Column += n.indent + offset
	}
	return pos
}

// reader turns a file into nodes.
type reader struct {
	file  string
	diags *diag.List
	// expanded is the cost of all that aliases have added.
	expanded int
	stopped  bool
}

// read returns nil if the file has no tree worth looking at.
func (r *reader) read(src []byte) *Node {
	start := r.pos(1, 1)
	if len(src) > MaxSize {
		r.diags.Errorf(start, "the spec is larger than the limit of %d bytes", MaxSize)
		return nil
	}
	text, err := textin.Decode(src)
	if err != nil {
		r.diags.Errorf(start, "%v", err)
		return nil
	}
	loader, err := yaml.NewLoader(bytes.NewReader(text))
	if err != nil {
		r.yamlError(err, text)
		return nil
	}
	var first, second yaml.Node
	switch err := loader.Load(&first); {
	case errors.Is(err, io.EOF), err == nil && len(first.Content) == 0:
		r.diags.Errorf(start, "the spec is empty")
		return nil
	case err != nil:
		r.yamlError(err, text)
		return nil
	}
	switch err := loader.Load(&second); {
	case err == nil:
		r.diags.Errorf(r.pos(second.Line, second.Column), "a spec is one YAML document, and a second one starts here")
		return nil
	case !errors.Is(err, io.EOF):
		r.yamlError(err, text)
		return nil
	}
	root := r.convert(first.Content[0], 0, nil)
	if r.stopped {
		return nil
	}
	return root
}

func (r *reader) pos(line, column int) diag.Pos {
	return diag.Pos{File: r.file, Line: max(line, 1), Column: max(column, 1)}
}

func (r *reader) yamlError(err error, text []byte) {
	var fault *yaml.LoadError
	if !errors.As(err, &fault) {
		r.diags.Errorf(r.pos(1, 1), "invalid YAML: %s", inert.Text(err.Error()))
		return
	}
	pos := r.pos(fault.Mark.Line, fault.Mark.Column)
	if fault.Mark.Line == 0 {
		before := text[:min(max(fault.Mark.Index, 0), len(text))]
		pos = r.pos(bytes.Count(before, []byte("\n"))+1, len(bytes.Runes(before[bytes.LastIndexByte(before, '\n')+1:]))+1)
	}
	message := inert.Text(fault.Message)
	switch {
	case strings.HasPrefix(message, "mapping values are not allowed"):
		message += `; check the indentation, and put text that holds ": " in quotes`
	case fault.ContextMsg != "" && fault.ContextMark.Line > 0 && fault.ContextMark.Line != fault.Mark.Line:
		r.diags.Errorf(pos, "invalid YAML: %s %s that starts on line %d", message, fault.ContextMsg, fault.ContextMark.Line)
		return
	}
	r.diags.Errorf(pos, "invalid YAML: %s", message)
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
		if r.expanded += nodeCost + len(y.Value); r.expanded > MaxSize {
			r.stop(alias, "aliases expand to more than the limit of %d bytes", MaxSize)
		}
	}
	switch {
	case depth > maxNesting:
		r.stop(y, "the YAML is nested deeper than the limit of %d levels", maxNesting)
	case y.Style&yaml.TaggedStyle != 0:
		r.stop(y, `a spec has no YAML tags; put text that starts with "!" in quotes, and negate with "not"`)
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
	default:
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
			r.stop(y.Content[i], `a spec has no merge keys ("<<"); share fields through a struct`)
		case y.Style&yaml.FlowStyle != 0 && value.isEmpty() && len(n.Keys) > 0:
			r.diags.Errorf(key.Pos, "%s has no value: inside { } a comma ends the value of %s, so put text with commas in quotes and lists in [ ]",
				Quote(key.Text), Quote(n.Keys[len(n.Keys)-1].Text))
		case repeated:
			r.diags.Errorf(key.Pos, "duplicate key %s, first on line %d", Quote(key.Text), first.Line)
		default:
			seen[key.Text] = key.Pos
			n.Keys, n.Items = append(n.Keys, key), append(n.Items, value)
		}
	}
}
