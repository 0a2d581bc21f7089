package wiretest

import (
	"bytes"
	"encoding"
	"math"
	"reflect"
	"slices"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/meterwire/meterwire"
)

func (m *Message[P]) isExternal(t reflect.Type) bool {
	return slices.ContainsFunc(m.Externals, func(external any) bool { return reflect.TypeOf(external).Elem() == t })
}

// diff compares floats by their bits and external types by their bytes, and takes an empty slice for nil.
func (m *Message[P]) diff(want, got meterwire.Message) string {
	if len(m.Externals) == 0 && reflect.DeepEqual(want, got) {
		return ""
	}
	external := func(p cmp.Path) bool { return m.isExternal(p.Last().Type()) }
	nests := func(p cmp.Path) bool {
		t := p.Last().Type()
		return (t.Kind() == reflect.Slice || t.Kind() == reflect.Array) && (t.Elem().Kind() == reflect.Struct || t.Elem().Kind() == reflect.Interface)
	}
	return cmp.Diff(want, got,
		cmp.FilterPath(external, cmp.Comparer(func(a, b any) bool { return bytes.Equal(externalBytes(a), externalBytes(b)) })),
		cmp.FilterPath(func(p cmp.Path) bool { return !external(p) && nests(p) }, cmp.Transformer("byIndex", byIndex)),
		cmp.FilterPath(func(p cmp.Path) bool { return !external(p) && !nests(p) }, cmp.Options{
			cmpopts.EquateEmpty(),
			cmp.Comparer(func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }),
			cmp.Comparer(func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }),
		}))
}

// byIndex turns a list into a map. To align two lists, go-cmp visits their items
// more than once, which takes exponential time in a recursive message.
func byIndex(list any) map[int]any {
	v, items := reflect.ValueOf(list), map[int]any{}
	for i := range v.Len() {
		items[i] = v.Index(i).Interface()
	}
	return items
}

func externalBytes(value any) []byte {
	pointer := reflect.New(reflect.TypeOf(value))
	pointer.Elem().Set(reflect.ValueOf(value))
	b, err := pointer.Interface().(encoding.BinaryAppender).AppendBinary(nil)
	if err != nil {
		return []byte(err.Error())
	}
	return b
}
