package wire

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
)

// Names lists the values of an enum in ascending order.
type Names[T Integer] []Name[T]

// Name is one value of an enum.
type Name[T Integer] struct {
	Value T
	Name  string
}

func (n Names[T]) lookup(value T) (string, bool) {
	// Most enums count from zero, and so hold a value at its own index.
	if i := uint64(value); i < uint64(len(n)) && n[i].Value == value {
		return n[i].Name, true
	}
	i, ok := slices.BinarySearchFunc(n, value, func(name Name[T], value T) int { return cmp.Compare(name.Value, value) })
	if !ok {
		return "", false
	}
	return n[i].Name, true
}

// Format returns the name of value, or else the number after the enum's own name, such as "Battery(7)".
func (n Names[T]) Format(value T, enum string) string {
	if name, ok := n.lookup(value); ok {
		return name
	}
	return enum + "(" + string(AppendInt(nil, value)) + ")"
}

// AppendJSON appends the name of value, or else the number, as a string if wide.
func (n Names[T]) AppendJSON(dst []byte, value T, wide bool) []byte {
	switch name, ok := n.lookup(value); {
	case ok:
		return append(append(append(dst, '"'), name...), '"')
	case wide:
		return append(AppendInt(append(dst, '"'), value), '"')
	}
	return AppendInt(dst, value)
}

// Text returns the name of value, which must have one.
func (n Names[T]) Text(value T) ([]byte, error) {
	name, ok := n.lookup(value)
	if !ok {
		return nil, fmt.Errorf("%w: %d is not one of %s", meterwire.ErrRange, plain(value), n.list())
	}
	return []byte(name), nil
}

// Parse sets *value to the value with this name.
func (n Names[T]) Parse(value *T, name string) error {
	if fault := n.parse(value, name); fault != nil {
		return fault.Of("")
	}
	return nil
}

func (n Names[T]) parse(value *T, name string) *Fault {
	for _, candidate := range n {
		if candidate.Name == name {
			*value = candidate.Value
			return nil
		}
	}
	return newFault(meterwire.ErrRange, NoOffset, "%+q is not one of %s", clip(name), n.list())
}

func (n Names[T]) list() string {
	names := make([]string, len(n))
	for i, name := range n {
		names[i] = name.Name
	}
	return strings.Join(names, ", ")
}
