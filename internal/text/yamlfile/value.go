package yamlfile

import (
	"encoding/hex"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// Value is a part of a file. Reading the zero Value, which stands for a key that
// is not there, gives a zero result and no fault.
type Value struct {
	file *File
	node *yamltree.Node
	name string // what faults call it
}

func (v Value) child(node *yamltree.Node, name string) Value { return Value{v.file, node, name} }

// Present reports whether the value is in the file.
func (v Value) Present() bool { return v.node != nil }

// IsScalar reports whether the value is there and is neither a list nor a mapping.
func (v Value) IsScalar() bool { return v.Present() && v.node.Kind == yamltree.Scalar }

// IsEmpty reports whether a key has nothing after it.
func (v Value) IsEmpty() bool { return v.Present() && v.node.IsEmpty() }

// Errorf records a fault at the value, if it is there.
func (v Value) Errorf(format string, args ...any) {
	if v.Present() {
		v.file.Errorf(v.node.Pos.Line, v.node.Pos.Column, format, args...)
	}
}

// Scalar passes the value's text to parse, records what that returns as a fault,
// and reports whether all went well.
func (v Value) Scalar(parse func(text string) error) bool {
	switch {
	case !v.Present():
	case v.IsEmpty():
		v.Errorf("%s has no value", v.name)
	case !v.IsScalar():
		v.Errorf("%s must be a single value", v.name)
	default:
		err := parse(v.node.Text)
		if err != nil {
			v.Errorf("%s: %s", v.name, printable.Clip(err.Error(), 300))
		}
		return err == nil
	}
	return false
}

// Choice returns the index of the word that the value is.
func (v Value) Choice(words ...string) (index int) {
	v.Scalar(func(text string) error {
		if i := slices.IndexFunc(words, func(word string) bool { return strings.EqualFold(word, text) }); i >= 0 {
			index = i
			return nil
		}
		return errors.New("want one of " + strings.Join(words, ", "))
	})
	return index
}

// Bool reads true or false.
func (v Value) Bool() bool { return v.Choice("false", "true") == 1 }

// Int reads a decimal, 0x hex or 0b binary number within the bounds.
func (v Value) Int(least, greatest int64) (number int64) {
	v.Scalar(func(text string) (err error) {
		number, err = ParseInt(text, least, greatest)
		return err
	})
	return number
}

// ParseInt is [Value.Int] for text from elsewhere, such as a flag.
func ParseInt(text string, least, greatest int64) (int64, error) {
	base := 10
	if digits := strings.ToLower(strings.TrimLeft(text, "+-")); strings.HasPrefix(digits, "0x") || strings.HasPrefix(digits, "0b") {
		base = 0
	}
	number, err := strconv.ParseInt(text, base, 64)
	if err != nil || number < least || number > greatest {
		return 0, errors.New(strconv.Quote(text[:min(len(text), 40)]) + " is not a whole number from " +
			strconv.FormatInt(least, 10) + " to " + strconv.FormatInt(greatest, 10))
	}
	return number, nil
}

// Hex reads bytes. Groups of them may start with 0x, and stand apart by white
// space, commas, colons or dashes.
func (v Value) Hex() []byte {
	var data []byte
	v.Scalar(func(text string) error {
		data = []byte{}
		for group := range strings.FieldsFuncSeq(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",:-", r) }) {
			var err error
			digits := strings.TrimPrefix(strings.ToLower(group), "0x")
			if data, err = hex.AppendDecode(data, []byte(digits)); err != nil || digits == "" {
				return errors.New(strconv.Quote(group[:min(len(group), 40)]) + " is not hex with two digits for each byte")
			}
		}
		return nil
	})
	return data
}

// ASCII reads text as bytes. Other characters are refused, because a meter's
// encoding of them is not known.
func (v Value) ASCII() []byte {
	var data []byte
	v.Scalar(func(text string) error {
		for _, r := range text {
			if r > unicode.MaxASCII {
				return errors.New(strconv.QuoteRuneToASCII(r) + " is not ASCII: give the bytes as hex")
			}
		}
		data = append([]byte{}, text...)
		return nil
	})
	return data
}

// List returns the items of a list, which faults call name.
func (v Value) List(name string) []Value {
	if !v.Present() || v.node.Kind != yamltree.Sequence {
		v.Errorf("%s must be a list", v.name)
		return nil
	}
	items := make([]Value, len(v.node.Items))
	for i, node := range v.node.Items {
		items[i] = v.child(node, name)
	}
	return items
}

// Entry is a key and its value.
type Entry struct {
	Name       string
	Key, Value Value
}

// Mapping is a value with keys.
type Mapping struct {
	Value
	// Entries are in the order of the file, without unknown keys.
	Entries []Entry
	// valid is whether the value is a mapping, so that a missing key is news.
	valid bool
}

// Mapping reads a mapping that may have the given keys or, if none are given, any.
func (v Value) Mapping(keys ...string) Mapping {
	m := Mapping{Value: v, valid: v.Present() && v.node.Kind == yamltree.Mapping}
	if !m.valid {
		v.Errorf("%s must be a mapping of keys to values", v.name)
		return m
	}
	for i, node := range v.node.Keys {
		if key, name := v.child(node, "key"), node.Text; keys != nil && !slices.Contains(keys, name) {
			key.Errorf("unknown key %s in %s: want %s", printable.Quote(name), v.name, strings.Join(keys, ", "))
		} else {
			m.Entries = append(m.Entries, Entry{name, key, v.child(v.node.Items[i], name)})
		}
	}
	return m
}

// Get returns the value of a key, or the zero Value.
func (m Mapping) Get(key string) Value {
	for _, entry := range m.Entries {
		if entry.Name == key {
			return entry.Value
		}
	}
	return Value{}
}

// Need is Get for a key whose absence is a fault.
func (m Mapping) Need(key string) Value {
	value := m.Get(key)
	if m.valid && !value.Present() {
		m.Errorf("%s needs the key %q", m.name, key)
	}
	return value
}
