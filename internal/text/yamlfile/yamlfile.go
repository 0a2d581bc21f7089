// Package yamlfile reads the small YAML files that users write, such as programs
// and profiles.
//
// Values come from the text that the author sees, so 010 is ten and the hex 1e10 is
// two bytes. A fault is recorded with its place, the reader returns a zero value,
// and [File.Err] reports all faults at the end.
package yamlfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// MaxSize is the most bytes in a file.
const MaxSize = 2 << 20

const maxFaults = 50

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
	text, faults := yamltree.Text(name, src, MaxSize)
	return text, withFaults(name, faults).Err()
}

func withFaults(name string, faults diag.List) *File {
	return &File{name: name, faults: faults[:min(len(faults), maxFaults)], count: len(faults)}
}

// Parse returns the top-level mapping of a file, which must have "version: 1" and
// may have the other keys given.
func Parse(name string, src []byte, keys ...string) (*File, Mapping, error) {
	node, faults := yamltree.Read(name, src, MaxSize)
	f := withFaults(name, faults)
	root := Value{file: f, node: node, name: "the file"}
	if f.count == 0 {
		root.checkVersion()
	}
	if f.count > 0 {
		return nil, Mapping{}, f.Err()
	}
	return f, root.Mapping(append([]string{"version"}, keys...)...), nil
}

// checkVersion comes before the keys, which another version may have changed.
func (v Value) checkVersion() {
	for i, key := range v.node.Keys {
		if key.Text == "version" {
			if version := v.child(v.node.Items[i], "version"); version.node.Text != "1" {
				version.Errorf("version %s is not supported: this release reads version 1", printable.Quote(version.node.Text))
			}
			return
		}
	}
	v.Errorf(`the file must be a mapping with "version: 1"`)
}

// Errorf records a fault.
func (f *File) Errorf(line, column int, format string, args ...any) {
	if f.count++; f.count <= maxFaults {
		f.faults.Errorf(diag.Pos{File: f.name, Line: max(line, 1), Column: max(column, 1)}, "%s", printable.Text(fmt.Sprintf(format, args...)))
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
