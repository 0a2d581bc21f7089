// Package yamlfile reads the small YAML files that users write, such as programs
// and profiles.
//
// Values come from the text that the author sees, so 010 is ten and the hex 1e10 is
// two bytes. A fault is recorded with its place, the reader returns a zero value,
// and [File.Err] reports all faults at the end.
package yamlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"

	"github.com/meterwire/meterwire/internal/diag"
	"github.com/meterwire/meterwire/internal/inert"
	"github.com/meterwire/meterwire/internal/textin"
)

// The limits of a file.
const (
	// MaxSize is the most bytes in a file.
	MaxSize = 2 << 20
	// maxExpanded bounds the keys and values, in bytes, with every alias written out.
	maxExpanded = 2 * MaxSize
	maxDepth    = 16
	maxFaults   = 50
)

// File collects the faults of one file.
type File struct {
	name   string
	faults diag.List
	count  int
}

// NewFile returns a file with no faults yet, for text that is not YAML.
func NewFile(name string) *File { return &File{name: name} }

// Text checks a file's size and returns it as plain UTF-8.
func Text(name string, src []byte) ([]byte, error) {
	if len(src) > MaxSize {
		return nil, fmt.Errorf("%s: larger than %d MiB", name, MaxSize>>20)
	}
	text, err := textin.Decode(src)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}

// Parse returns the top-level mapping of a file, which must have "version: 1" and
// may have the other keys given.
func Parse(name string, src []byte, keys ...string) (*File, Mapping, error) {
	text, err := Text(name, src)
	if err != nil {
		return nil, Mapping{}, err
	}
	f := NewFile(name)
	root := Value{file: f, node: f.document(text), name: "the file"}
	if budget := maxExpanded; f.count == 0 && f.measure(root.node, 0, &budget) {
		root.checkVersion()
	}
	if f.count > 0 {
		return nil, Mapping{}, f.Err()
	}
	return f, root.Mapping(append([]string{"version"}, keys...)...), nil
}

func (f *File) document(text []byte) *yaml.Node {
	var first, second yaml.Node
	loader, err := yaml.NewLoader(bytes.NewReader(text), yaml.WithPlugin(loaderlimits.New(loaderlimits.DepthValue(maxDepth))))
	if err == nil {
		err = loader.Load(&first)
	}
	if errors.Is(err, io.EOF) || err == nil && len(first.Content) == 0 {
		f.Errorf(1, 1, "the file is empty")
		return nil
	}
	if err == nil {
		if err = loader.Load(&second); errors.Is(err, io.EOF) {
			return first.Content[0]
		}
	}
	switch syntax := new(yaml.LoadError); {
	case err == nil:
		f.Errorf(second.Line, second.Column, "a second YAML document: the file must hold one")
	case errors.As(err, &syntax):
		f.Errorf(syntax.Mark.Line, syntax.Mark.Column, "%s%s", syntax.Message, pastingHint(text, syntax.Mark.Line))
	default:
		f.Errorf(1, 1, "%v", err)
	}
	return nil
}

// pastingHint names what copying from a page or an editor may have left on a line,
// or on the one before, where the parser often does not notice it yet.
func pastingHint(text []byte, number int) string {
	lines := strings.Split(string(text), "\n")
	for at := min(number, len(lines)); at >= max(number-1, 1); at-- {
		switch line := strings.TrimLeft(lines[at-1], " "); {
		case strings.HasPrefix(line, "\t"):
			return fmt.Sprintf(" (line %d is indented with a tab: use spaces)", at)
		case strings.HasPrefix(line, "```"):
			return fmt.Sprintf(" (line %d is a Markdown fence: remove it)", at)
		case strings.Contains(line, "\u00a0"):
			return fmt.Sprintf(" (line %d has a no-break space: use a plain one)", at)
		}
	}
	return ""
}

// measure follows aliases, so that no later walk can be long or endless.
func (f *File) measure(node *yaml.Node, depth int, budget *int) bool {
	*budget -= 1 + len(node.Value)
	switch {
	case *budget < 0:
		f.Errorf(node.Line, node.Column, "aliases expand the file to more than %d MiB", maxExpanded>>20)
	case depth > maxDepth:
		f.Errorf(node.Line, node.Column, "nested more than %d deep", maxDepth)
	case node.Style&yaml.TaggedStyle != 0:
		f.Errorf(node.Line, node.Column, "YAML tags such as %.40q are not supported", node.Tag)
	case node.Alias != nil:
		return f.measure(node.Alias, depth+1, budget)
	}
	for _, child := range node.Content {
		if f.count > 0 || !f.measure(child, depth+1, budget) {
			break
		}
	}
	return f.count == 0
}

// checkVersion comes before the keys, which another version may have changed.
func (v Value) checkVersion() {
	for i := 0; v.node.Kind == yaml.MappingNode && i+1 < len(v.node.Content); i += 2 {
		if v.node.Content[i].Value == "version" {
			if version := v.child(v.node.Content[i+1], "version"); version.node.Value != "1" {
				version.Errorf("version %.20q is not supported: this release reads version 1", version.node.Value)
			}
			return
		}
	}
	v.Errorf(`the file must be a mapping with "version: 1"`)
}

// Errorf records a fault.
func (f *File) Errorf(line, column int, format string, args ...any) {
	if f.count++; f.count <= maxFaults {
		f.faults.Errorf(diag.Pos{File: f.name, Line: max(line, 1), Column: max(column, 1)}, "%s", inert.Text(fmt.Sprintf(format, args...)))
	}
}

// Err returns nil, or the faults as lines of the form file:line:column: message.
func (f *File) Err() error {
	if f.count == 0 {
		return nil
	}
	text := strings.TrimSuffix(f.faults.String(), "\n")
	if f.count > maxFaults {
		text += fmt.Sprintf("\n%s: and %d more", f.name, f.count-maxFaults)
	}
	return errors.New(text)
}
