package golang

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// jsonWriter writes code that appends the JSON form of m to dst.
type jsonWriter struct{ *function }

// jsonCanFail reports whether a struct's appendJSON returns a fault as well.
func (p *goPackage) jsonCanFail(st *model.Struct) bool { return st.HasExternal || p.canHoldUnion(st) }

func (f *file) marshalJSON(st *model.Struct) {
	f.Linef("// MarshalJSON returns the JSON form of m.")
	if st.Message == nil {
		f.Linef("func (m %s) MarshalJSON() ([]byte, error) {", st.Name)
		f.callAppendJSON(st, "nil")
	} else {
		f.Linef("func (m %s) MarshalJSON() ([]byte, error) {\nreturn m.AppendJSON(nil)\n}\n", st.Name)
		f.Linef("// AppendJSON appends the JSON form of m to dst.")
		f.Linef("func (m *%s) AppendJSON(dst []byte) ([]byte, error) {", st.Name)
		f.callAppendJSON(st, "dst")
	}
	f.Linef("}\n")

	w := &jsonWriter{f.newFunction(st, func(fault string) string { return "return nil, " + fault })}
	results, noFault := "[]byte", ""
	if f.jsonCanFail(st) {
		results, noFault = "([]byte, *wire.Fault)", ", nil"
	}
	f.block(fmt.Sprintf("func (m *%s) appendJSON(dst []byte) %s", st.Name, results), func() {
		if st.Calendar != nil {
			w.calendar()
		}
		f.Linef("start := len(dst)")
		for _, field := range st.Kept() {
			w.member(field)
		}
		w.computedMembers()
		f.Linef(`return wire.Close(dst, start, "{}")%s`, noFault)
	})
	f.blank()
}

func (f *file) callAppendJSON(st *model.Struct, dst string) {
	if !f.jsonCanFail(st) {
		f.Linef("return m.appendJSON(%s), nil", dst)
		return
	}
	f.Linef("buf, fault := m.appendJSON(%s)", dst)
	f.Linef("if fault != nil {\nreturn %s, fault.Of(%s)\n}\nreturn buf, nil", dst, f.qualified(st.Name))
}

func (w *jsonWriter) literal(text string) {
	if len(text) == 1 {
		w.Linef("dst = append(dst, '%s')", text)
	} else {
		w.Linef("dst = append(dst, `%s`...)", text)
	}
}

// isZero returns the condition that a reserved field is left out, with "==", or its opposite with "!=".
func (w *jsonWriter) isZero(f *model.Field, operator string) string {
	value, zero := valueOf("m", f), "("+w.valueType(f)+"{})"
	if _, isInt := f.Type.(*model.Int); isInt && f.List == nil {
		zero = "0"
	} else if !flatItem(f) {
		value, zero = "len("+value+")", "0"
	}
	return value + " " + operator + " " + zero
}

func (w *jsonWriter) calendar() {
	condition := "t, ok := m.Time(); ok"
	for _, f := range w.st.Kept() {
		if f.Role == model.Reserved {
			condition += " && " + w.isZero(f, "==")
		}
	}
	w.block("if "+condition, func() {
		if w.st.Calendar.Others == nil {
			w.Linef("return wire.AppendTime(dst, t)")
			return
		}
		w.literal(`{"` + model.TimeKey + `":`)
		w.Linef("dst = wire.AppendTime(dst, t)")
		for _, f := range w.st.Calendar.Others {
			w.member(f)
		}
		w.Linef("return append(dst, '}')")
	})
}

// showsRaw reports whether a field has a second key for its raw value.
func showsRaw(f *model.Field) bool {
	t, isInt := f.Type.(*model.Int)
	return isInt && t.ShowsRaw()
}

func (w *jsonWriter) member(f *model.Field) {
	write := func() {
		w.literal(`,"` + f.Name + `":`)
		if f.List == nil {
			w.value(f, valueOf("m", f), pathOf(f))
		} else {
			w.list(f, valueOf("m", f))
		}
		if showsRaw(f) {
			w.literal(`,"` + f.Name + model.RawSuffix + `":`)
			w.digits(f.Type.(*model.Int), "wire.AppendInt(dst, "+valueOf("m", f)+")")
		}
	}
	switch {
	case f.If != nil:
		w.block("if m."+goname.Field(f)+".Present", write)
	case f.Role == model.Reserved:
		w.block("if "+w.isZero(f, "!="), write)
	default:
		write()
	}
}

func (w *jsonWriter) list(f *model.Field, list string) {
	path, index := pathOf(f).item()
	w.set("at", "len(dst)")
	w.block(fmt.Sprintf("for %s := range %s", index, list), func() {
		w.literal(",")
		w.value(f, list+"["+index+"]", path)
	})
	w.Linef(`dst = wire.Close(dst, at, "[]")`)
}

func (w *jsonWriter) value(f *model.Field, value string, path fieldPath) {
	switch t := f.Type.(type) {
	case *model.Int:
		switch number := func() { w.number(t, value) }; {
		case t.Sentinel != nil:
			w.ifElse(isAbsent(value, t), func() { w.literal("null") }, number)
		case t.Specials != nil:
			w.ifElse(isAbsent(value, t), func() { w.Linef("dst = %s.AppendJSON(dst, %s, false)", w.specials[f], value) }, number)
		default:
			number()
		}
	case *model.Float:
		w.Linef("dst = %s", appendFloat(value, t))
	case *model.Bytes:
		if flatItem(f) {
			value += "[:]"
		}
		w.Linef("dst = wire.AppendHex(dst, %s)", value)
	case *model.Text:
		w.Linef("dst = wire.AppendText(dst, %s)", value)
	case *model.External:
		w.try("dst", "wire.AppendExternal(dst, &"+value+")", path)
	case *model.Struct:
		w.nested(t, value, path)
	case *model.Union:
		w.union(t, value, path)
	case *model.Group: // its members stand in its place
	}
}

func (w *jsonWriter) nested(st *model.Struct, value string, path fieldPath) {
	if w.jsonCanFail(st) {
		w.try("dst", value+".appendJSON(dst)", path)
	} else {
		w.Linef("dst = %s.appendJSON(dst)", value)
	}
}

func (w *jsonWriter) union(u *model.Union, value string, path fieldPath) {
	w.block("switch v := "+value+".(type)", func() {
		for _, st := range u.Structs() {
			w.Linef("case *%s:", st.Name)
			w.scoped(func() {
				w.failIf("v == nil", path, "wire.NoCase(wire.NoOffset)")
				w.literal(fmt.Sprintf(`{%q:%q`, model.CaseKey, st.Name))
				w.set("at", "len(dst)")
				w.nested(st, "v", path)
				w.Linef("dst = wire.Merge(dst, at)")
			})
		}
		w.Linef("default:")
		w.fail(path, "wire.NoCase(wire.NoOffset)")
	})
}

// digits writes a call that appends a number, in a string if the field is wide.
func (w *jsonWriter) digits(t *model.Int, call string) {
	if t.Wide() {
		w.literal(`"`)
		defer w.literal(`"`)
	}
	w.Linef("dst = %s", call)
}

func (w *jsonWriter) number(t *model.Int, raw string) {
	plain := func() { w.digits(t, "wire.AppendInt(dst, "+raw+")") }
	switch {
	case isGoBool(t):
		w.Linef("dst = wire.AppendBool(dst, %s)", raw)
	case t.Flag:
		w.Linef("dst = wire.AppendBool(dst, %s != 0)", raw)
	case t.Bool:
		// A caller can set the raw byte to anything.
		w.ifElse(raw+" > 1", plain, func() { w.Linef("dst = wire.AppendBool(dst, %s == 1)", raw) })
	case t.Enum != nil:
		w.Linef("dst = %s%s.AppendJSON(dst, %s, %t)", namesPrefix, t.Enum.Name, raw, t.Wide())
	case t.Scale != nil:
		w.digits(t, appendScaled(operand{raw, rawType(t)}, t.Scale))
	case t.Clock != nil:
		asTime := func() { w.Linef("dst = wire.AppendTime(dst, wire.Time(%s, %s))", raw, clockLiteral(t.Clock)) }
		if condition := outsideYears(raw, t, rawType(t).limits()); condition != "" {
			w.ifElse(condition, plain, asTime)
		} else {
			asTime()
		}
	default:
		plain()
	}
}

// appendScaled returns the call that appends a scaled value, in plain integer arithmetic where that is exact.
func appendScaled(raw operand, s *model.Scale) string {
	const mostPlaces = 18
	if places, exact := s.Places(); exact && places <= mostPlaces {
		unit, _ := new(big.Int).SetString("1"+strings.Repeat("0", places), 10)
		unit.Quo(unit, big.NewInt(s.Div))
		mul, add := new(big.Int).Mul(unit, big.NewInt(s.Mul)), new(big.Int).Mul(unit, big.NewInt(s.Add))
		switch units, fits := linear(raw, raw.typ.limits(), mul, add, 63); {
		case fits && places == 0:
			return "wire.AppendInt(dst, " + units + ")"
		case fits:
			return fmt.Sprintf("wire.AppendDecimal(dst, %s, %d)", units, places)
		}
	}
	return fmt.Sprintf("wire.AppendScaled(dst, %s, %s)", raw.code, scaleLiteral(s))
}
