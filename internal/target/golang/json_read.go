package golang

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// jsonReader writes code that fills a zero m from the parsed value object. The
// value being read is always in the variable in, which knows its own path.
type jsonReader struct{ *function }

func (f *file) unmarshalJSON(st *model.Struct) {
	f.Linef("// UnmarshalJSON overwrites m from its JSON form. On an error m is unchanged.")
	f.block(fmt.Sprintf("func (m *%s) UnmarshalJSON(data []byte) error", st.Name), func() {
		f.Linef("var v %s", st.Name)
		f.Linef("if fault := wire.ReadJSON(data, v.readJSON); fault != nil {\n%s\n}", f.returnError(st)("fault"))
		if st.Message != nil && !st.Flat && !st.ShapedByParams {
			f.Linef("// Only encoding shows whether the fields agree with each other.")
			f.Linef("if _, err := v.AppendBinary(nil); err != nil {\nreturn err\n}")
		}
		f.Linef("*m = v\nreturn nil")
	})
	f.blank()

	r := &jsonReader{f.newFunction(st, func(fault string) string { return "in.Fail(" + fault + ")" })}
	f.block(fmt.Sprintf("func (m *%s) readJSON(object *wire.JSON)", st.Name), func() {
		if st.Calendar != nil {
			r.calendar()
		}
		var keys []string
		for _, field := range st.Kept() {
			keys = append(keys, strconv.Quote(field.Name))
		}
		f.Linef("object.Object(%s)", strings.Join(keys, ", "))
		for _, field := range st.Kept() {
			r.member(field)
		}
	})
	f.blank()
}

func (r *jsonReader) calendar() {
	r.block("if object.IsString()", func() {
		r.Linef("t := object.Time()")
		r.Linef("object.Fail(m.setTime(t))")
		r.Linef("if kept, _ := m.Time(); !kept.Equal(t) {\nobject.Fail(wire.TooFine())\n}")
		r.Linef("return")
	})
}

func (r *jsonReader) member(f *model.Field) {
	if f.If == nil && f.Role != model.Reserved {
		r.set("in", "object.Field(%q)", f.Name)
		r.present(f, valueOf("m", f))
		return
	}
	r.block(fmt.Sprintf("if in := object.Optional(%q); in != nil", f.Name), func() {
		if f.If != nil {
			r.Linef("m.%s.Present = true", goname.Field(f))
		}
		r.present(f, valueOf("m", f))
	})
}

func (r *jsonReader) present(f *model.Field, target string) {
	if f.List == nil {
		r.value(f, target)
		return
	}
	items := "in.Items()"
	if count, fixed := f.List.FixedCount(); fixed {
		items = fmt.Sprintf("in.Exactly(%d)", count)
	} else {
		r.Linef("%s = wire.Resize(%[1]s, 0)", target)
	}
	r.block("for i, in := range "+items, func() {
		if _, fixed := f.List.FixedCount(); !fixed {
			r.Linef("%s = wire.Extend(%[1]s, 1)", target)
		}
		r.value(f, target+"[i]")
	})
}

func (r *jsonReader) value(f *model.Field, target string) {
	switch t := f.Type.(type) {
	case *model.Int:
		if t.Sentinel == nil {
			r.number(f, target)
		} else {
			r.ifElse("in.IsNull()", func() { r.Linef("%s = %s", target, t.Sentinel) }, func() { r.number(f, target) })
		}
	case *model.Float:
		r.Linef("%s = in.Float%d()", target, t.Bits)
	case *model.Bytes:
		if flatItem(f) {
			r.Linef("in.HexInto(%s[:])", target)
		} else {
			r.Linef("%s = in.Hex()", target)
		}
	case *model.Text:
		r.Linef("%s = in.Text()", target)
		if t.Padded {
			r.Linef("in.Fail(wire.CheckPadded(wire.NoOffset, %s, %d, %#02x))", target, f.ItemSize, t.Pad)
		} else if flatItem(f) {
			r.checkExactText(f, target, "wire.NoOffset", fieldPath{})
		}
	case *model.External:
		r.Linef("in.External(&%s)", target)
	case *model.Struct:
		r.Linef("%s.readJSON(in)", target)
	case *model.Union:
		r.union(t, target)
	}
}

func (r *jsonReader) number(f *model.Field, target string) {
	t := f.Type.(*model.Int)
	switch typ := rawType(t).name; {
	case isGoBool(t):
		r.Linef("%s = in.Bool()", target)
	case t.Bool:
		r.Linef("%s = wire.Bit(in.Bool())", target)
	case t.Enum != nil:
		r.Linef("%s = wire.ReadEnum(in, %s%s, %t)", target, namesPrefix, typ, t.Wide())
	case t.Scale != nil:
		r.Linef("%s = wire.ReadScaled[%s](in, %s, %t)", target, typ, scaleLiteral(t.Scale), t.Wide())
	case t.Clock != nil:
		r.Linef("%s = wire.ReadTicks[%s](in, %s, %t)", target, typ, clockLiteral(t.Clock), t.Wide())
	default:
		r.Linef("%s = wire.ReadInt[%s](in, %t)", target, typ, t.Wide())
	}
	r.checkGiven(f, target, fieldPath{})
}

func (r *jsonReader) union(u *model.Union, target string) {
	args := []string{strconv.Quote(model.CaseKey)}
	for _, st := range u.Structs() {
		args = append(args, strconv.Quote(st.Name))
	}
	r.block("switch in.Case("+strings.Join(args, ", ")+")", func() {
		for _, st := range u.Structs() {
			r.Linef("case %q:", st.Name)
			r.Linef("v := new(%s)\nv.readJSON(in)\n%s = v", st.Name, target)
		}
	})
}
