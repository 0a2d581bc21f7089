package wiretest

import (
	"bytes"
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
)

func (m *Message[P]) isExternal(t reflect.Type) bool {
	return slices.ContainsFunc(m.Externals, func(external any) bool { return reflect.TypeOf(external).Elem() == t })
}

// diff returns a line for each field that differs. It compares floats by their
// bits and external types by their bytes, and takes an empty slice for nil.
//
// It does not use go-cmp, whose time is exponential in the depth of nested slices.
func (m *Message[P]) diff(want, got meterwire.Message) string {
	if reflect.TypeOf(want) != reflect.TypeOf(got) {
		return fmt.Sprintf("want a %T, got a %T", want, got)
	}
	if len(m.Externals) == 0 && reflect.DeepEqual(want, got) {
		return ""
	}
	d := differ{isExternal: m.isExternal}
	d.compare(want.MessageName(), reflect.ValueOf(want).Elem(), reflect.ValueOf(got).Elem())
	const mostLines = 20
	if more := len(d.lines) - mostLines; more > 0 {
		d.lines = append(d.lines[:mostLines], fmt.Sprintf("and %d more", more))
	}
	return strings.Join(d.lines, "\n")
}

type differ struct {
	isExternal func(reflect.Type) bool
	lines      []string
}

func (d *differ) note(same bool, path, format string, want, got any) bool {
	if !same {
		d.lines = append(d.lines, fmt.Sprintf("%s: want "+format+", got "+format, path, want, got))
	}
	return same
}

// compare takes two values of one type.
func (d *differ) compare(path string, want, got reflect.Value) {
	if d.isExternal(want.Type()) {
		a, b := externalBytes(want.Interface()), externalBytes(got.Interface())
		d.note(bytes.Equal(a, b), path, "the bytes %x", a, b)
		return
	}
	switch want.Kind() {
	case reflect.Struct:
		for i := range want.NumField() {
			d.compare(path+"."+want.Type().Field(i).Name, want.Field(i), got.Field(i))
		}
	case reflect.Array, reflect.Slice:
		d.note(want.Len() == got.Len(), path, "length %d", want.Len(), got.Len())
		for i := range min(want.Len(), got.Len()) {
			d.compare(fmt.Sprintf("%s[%d]", path, i), want.Index(i), got.Index(i))
		}
	case reflect.Interface:
		a, b := want.Interface(), got.Interface()
		if d.note(reflect.TypeOf(a) == reflect.TypeOf(b), path, "%T", a, b) && a != nil {
			d.compare(path, want.Elem().Elem(), got.Elem().Elem())
		}
	case reflect.Float32, reflect.Float64:
		a, b := floatBits(want), floatBits(got)
		d.note(a == b, path, "%s", fmt.Sprintf("%v (%#x)", want, a), fmt.Sprintf("%v (%#x)", got, b))
	case reflect.String:
		d.note(want.Equal(got), path, "%q", want, got)
	default:
		d.note(want.Equal(got), path, "%v", want, got)
	}
}

func floatBits(v reflect.Value) uint64 {
	// Value.Float would make a signalling NaN quiet.
	if narrow, ok := v.Interface().(float32); ok {
		return uint64(math.Float32bits(narrow))
	}
	return math.Float64bits(v.Float())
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
