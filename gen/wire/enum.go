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
	// More is how many numbers after Value have the name too. A name can stand several times.
	More uint64
}

func (n Names[T]) lookup(value T) (string, bool) {
	// Most enums count from zero, and so hold a value at its own index.
	if i := uint64(value); i < uint64(len(n)) && n[i].Value == value {
		return n[i].Name, true
	}
	i, ok := slices.BinarySearchFunc(n, value, func(name Name[T], value T) int { return cmp.Compare(name.Value, value) })
	if !ok {
		if i--; i < 0 || uint64(value)-uint64(n[i].Value) > n[i].More {
			return "", false
		}
	}
	return n[i].Name, true
}

// Of returns the name of value, or "".
func (n Names[T]) Of(value T) string {
	name, _ := n.lookup(value)
	return name
}

// Same reports whether two values are equal or have one name.
func (n Names[T]) Same(a, b T) bool { return a == b || n.Of(a) != "" && n.Of(a) == n.Of(b) }

// Least returns the least number that has the same name as value, or value if it has none.
func (n Names[T]) Least(value T) T {
	if name, ok := n.lookup(value); ok {
		n.parse(&value, name)
	}
	return value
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
	var names []string
	listed := map[string]bool{}
	for _, name := range n {
		if !listed[name.Name] {
			listed[name.Name], names = true, append(names, name.Name)
		}
	}
	return strings.Join(names, ", ")
}
