package wiretest

import (
	"encoding"
	"math"
	"reflect"

	"github.com/meterwire/meterwire"
)

// choices turns a fuzzer's bytes into decisions. When they run out, every decision is 0.
type choices struct{ left []byte }

func (c *choices) spent() bool { return len(c.left) == 0 }

func (c *choices) bytes(n int) []byte {
	b := make([]byte, n)
	c.left = c.left[copy(b, c.left):]
	return b
}

// below returns a number from 0 to n-1.
func (c *choices) below(n int) int { return int(c.bytes(1)[0]) % n }

// bits returns a number of any magnitude, small ones as readily as large.
func (c *choices) bits() uint64 {
	var v uint64
	for _, b := range c.bytes(1 + c.below(8)) {
		v = v<<8 | uint64(b)
	}
	switch c.below(4) {
	case 0:
		return ^v
	case 1:
		return v % 16
	}
	return v
}

// editor changes one part of a generated struct at a time.
type editor struct {
	*choices
	// cases has a pointer to each struct that a union may hold.
	cases      []any
	isExternal func(reflect.Type) bool
}

func (e *editor) edit(v reflect.Value) {
	if e.spent() {
		return // a recursive struct could go on for ever
	}
	if e.isExternal != nil && e.isExternal(v.Type()) {
		e.editExternal(v)
		return
	}
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		e.editStruct(v)
	case kind == reflect.Array:
		if v.Len() > 0 {
			e.edit(v.Index(e.below(v.Len())))
		}
	case kind == reflect.Slice:
		e.editSlice(v)
	case kind == reflect.Interface:
		e.editUnion(v)
	case kind == reflect.String:
		v.SetString(string(e.bytes(e.below(24))))
	case kind == reflect.Bool:
		v.SetBool(!v.Bool())
	case kind == reflect.Float32:
		v.Set(reflect.ValueOf(math.Float32frombits(uint32(e.bits()))))
	case kind == reflect.Float64:
		v.SetFloat(math.Float64frombits(e.bits()))
	case v.CanInt():
		v.SetInt(int64(e.bits()))
	case v.CanUint():
		v.SetUint(e.bits())
	}
}

// isOptional relies on Optional being the only struct of its package in generated code.
func isOptional(t reflect.Type) bool {
	return t.PkgPath() == reflect.TypeFor[meterwire.Optional[bool]]().PkgPath()
}

func (e *editor) editStruct(v reflect.Value) {
	switch {
	case v.NumField() == 0:
	case !isOptional(v.Type()):
		e.edit(v.Field(e.below(v.NumField())))
	case e.below(4) == 0:
		v.SetZero()
	default:
		v.FieldByName("Present").SetBool(true)
		e.edit(v.FieldByName("Value"))
	}
}

func (e *editor) editSlice(v reflect.Value) {
	grow := func(n int) {
		v.Set(reflect.AppendSlice(v, reflect.MakeSlice(v.Type(), n, n)))
	}
	switch choice := e.below(8); {
	case choice == 0:
		v.SetLen(e.below(v.Len() + 1))
	case choice == 1 && v.Len() < 256:
		// Far enough to overflow a one-byte count.
		grow(e.below(256) + 1)
	case choice == 2 || v.Len() == 0:
		grow(1)
		e.edit(v.Index(v.Len() - 1))
	default:
		e.edit(v.Index(e.below(v.Len())))
	}
}

func (e *editor) editUnion(v reflect.Value) {
	if replace := e.below(4) == 0; replace || v.IsNil() {
		var fitting []reflect.Type
		for _, c := range e.cases {
			if t := reflect.TypeOf(c); t.Implements(v.Type()) {
				fitting = append(fitting, t.Elem())
			}
		}
		v.Set(reflect.New(fitting[e.below(len(fitting))]))
	}
	e.edit(v.Elem().Elem())
}

// editExternal changes a byte of the value's encoding, if the type accepts the result.
func (e *editor) editExternal(v reflect.Value) {
	b := externalBytes(v.Interface())
	if at := e.below(len(b) + 1); at < len(b) {
		b[at] = e.bytes(1)[0]
	} else {
		b = append(b, e.bytes(e.below(8))...)
	}
	edited := reflect.New(v.Type())
	if edited.Interface().(encoding.BinaryUnmarshaler).UnmarshalBinary(b) == nil {
		v.Set(edited.Elem())
	}
}
