// Package goname gives the Go names and types that follow from a spec, and
// reports a spec that Go could not compile with them.
package goname

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// HasGetter reports whether Go keeps the field's raw value and gives its meaning through a method.
func HasGetter(f *model.Field) bool {
	t, isInt := f.Type.(*model.Int)
	return HasSetter(f) || isInt && f.Kept() && (t.Flag || t.Sentinel != nil || t.Specials != nil)
}

// HasSetter reports whether Go has a method that works out the field's raw value.
func HasSetter(f *model.Field) bool {
	if t, isFloat := f.Type.(*model.Float); isFloat {
		return t.Scale != nil || t.Bits == 16
	}
	t, isInt := f.Type.(*model.Int)
	return isInt && f.Kept() && (t.Scale != nil || t.Clock != nil)
}

// HasSpecials reports whether Go has a method that names the field's special values.
func HasSpecials(f *model.Field) bool {
	t, isInt := f.Type.(*model.Int)
	return isInt && f.Kept() && t.Specials != nil
}

// Special returns the name of that method.
func Special(f *model.Field) string { return f.CamelName() + "Special" }

// Field returns the name of a kept field in its Go struct.
func Field(f *model.Field) string {
	if HasGetter(f) {
		return f.CamelName() + "Raw"
	}
	return f.CamelName()
}

// Getter returns the name of the method that gives a field's value.
func Getter(f *model.Field) string { return f.CamelName() }

// Setter returns the name of the method that takes a field's value.
func Setter(f *model.Field) string { return "Set" + f.CamelName() }

// Params returns the name of the struct of parameters.
func Params(s *model.Spec) string { return s.Prefix + "Params" }

// Param returns the name of a parameter in that struct.
func Param(p *model.Param) string { return model.CamelCase(p.Name) }

// Interface returns the name of the interface for a direction's messages.
func Interface(s *model.Spec, d *model.Dispatch) string { return s.Prefix + d.Direction.Title() }

// EnumValue returns the name of the constant for a value, such as BatteryLow.
func EnumValue(e *model.Enum, v model.EnumValue) string { return e.Name + model.CamelCase(v.Name) }

// IntSize returns the width and sign of the smallest Go integer that holds the
// values. The width is beyond 64 if there is none.
func IntSize(values model.Interval) (bits int, signed bool) {
	need := 0
	if values.Max.Sign() > 0 {
		need = values.Max.BitLen()
	}
	if signed = values.Min.Sign() < 0; signed {
		need = 1 + max(need, new(big.Int).Not(values.Min).BitLen())
	}
	for bits = 8; bits < need; {
		bits *= 2
	}
	return bits, signed
}
