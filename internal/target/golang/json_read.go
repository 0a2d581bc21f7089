package golang

import (
	"fmt"
	"math/big"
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
		r.object(nil, st.Kept())
		for _, field := range st.Kept() {
			r.member(field)
		}
		r.computedMembers()
	})
	f.blank()
}

// object requires an object with no keys but the given ones and those of the fields.
func (r *jsonReader) object(keys []string, fields []*model.Field) {
	for _, f := range fields {
		if keys = append(keys, f.Name); showsRaw(f) {
			keys = append(keys, f.Name+model.RawSuffix)
		}
	}
	keys = append(keys, computedKeys(r.st)...)
	for i, key := range keys {
		keys[i] = strconv.Quote(key)
	}
	r.Linef("object.Object(%s)", strings.Join(keys, ", "))
}

func (r *jsonReader) calendar() {
	c := r.st.Calendar
	if c.Others == nil {
		r.block("if object.IsString()", func() {
			r.Linef("t := object.Time()")
			r.Linef("object.Fail(m.setTime(t))")
			r.Linef("if kept, _ := m.Time(); !kept.Equal(t) {\nobject.Fail(wire.TooFine())\n}")
			r.Linef("return")
		})
		return
	}
	r.block(fmt.Sprintf("if given := object.Optional(%q); given != nil", model.TimeKey), func() {
		r.object([]string{model.TimeKey}, c.Others)
		r.Linef("t := given.Time()")
		r.Linef("given.Fail(m.setTime(t))")
		r.Linef("if kept, _ := wire.Date(%s); !kept.Equal(t) {\ngiven.Fail(wire.TooFine())\n}", strings.Join(dateArgs(c), ", "))
		for _, f := range c.Others {
			r.member(f)
		}
		if c.Valid != nil {
			r.Linef("if %s {\ngiven.Fail(wire.NotValid(%q))\n}", r.negated(c.Valid).Text, model.Describe(c.Valid))
		}
		r.Linef("return")
	})
}

func (r *jsonReader) member(f *model.Field) {
	if f.If == nil && f.Role != model.Reserved {
		r.set("in", "object.Field(%q)", f.Name)
		r.present(f, valueOf("m", f))
		return
	}
	given := func() {
		if f.If != nil {
			r.Linef("m.%s.Present = true", goname.Field(f))
		}
		r.present(f, valueOf("m", f))
	}
	condition := fmt.Sprintf("in := object.Optional(%q); in != nil", f.Name)
	if !showsRaw(f) {
		r.block("if "+condition, given)
		return
	}
	r.Linef("if %s {", condition)
	r.scoped(given)
	r.Linef("} else if object.Optional(%q) != nil {\nobject.Field(%q) // reports it as missing\n}", f.Name+model.RawSuffix, f.Name)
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
		r.integer(f, target)
	case *model.Float:
		r.Linef("%s = %s", target, readFloat(t))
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
	case *model.Group: // its members stand in its place
	}
}

func (r *jsonReader) integer(f *model.Field, target string) {
	t := f.Type.(*model.Int)
	number := func() {
		r.number(t, target)
		r.refuseAbsent(f, target, fieldPath{})
		if !t.ShowsRaw() {
			r.checkStored(f, target, "wire.NoOffset", fieldPath{})
		}
	}
	switch specials := r.specials[f]; {
	case t.Sentinel != nil:
		r.ifElse("in.IsNull()", func() { r.Linef("%s = %s", target, t.Sentinel) }, number)
	case t.Specials != nil:
		isSpecial := fmt.Sprintf("in.IsName(%t)", t.Wide())
		if t.Clock != nil {
			isSpecial = "wire.HasName(in, " + specials + ")"
		}
		r.ifElse(isSpecial, func() { r.Linef("%s = wire.ReadEnum(in, %s, false)", target, specials) }, number)
	default:
		number()
	}
	if t.ShowsRaw() {
		r.rawKey(f, target)
		r.checkStored(f, target, "wire.NoOffset", fieldPath{})
	}
}

func (r *jsonReader) number(t *model.Int, target string) {
	switch typ := rawType(t).name; {
	case isGoBool(t):
		r.Linef("%s = in.Bool()", target)
	case t.Bool || t.Flag:
		r.Linef("%s = %s", target, operand{"wire.Bit(in.Bool())", uint8Type}.as(rawType(t)).code)
	case t.Enum != nil:
		r.Linef("%s = wire.ReadEnum(in, %s%s, %t)", target, namesPrefix, typ, t.Wide())
		r.leastHeld(t, target)
	case t.Scale != nil:
		r.Linef("%s = wire.ReadScaled[%s](in, %s, %t)", target, typ, scaleLiteral(t.Scale), t.Wide())
	case t.Clock != nil:
		r.Linef("%s = wire.ReadTicks[%s](in, %s, %t)", target, typ, clockLiteral(t.Clock), t.Wide())
	default:
		r.Linef("%s = wire.ReadInt[%s](in, %t)", target, typ, t.Wide())
	}
}

// leastHeld moves on from the least number of a name to the least that this field shows by that name.
func (r *jsonReader) leastHeld(t *model.Int, target string) {
	if !t.Enum.HasSeveral {
		return
	}
	limits := t.Limits()
	for _, v := range t.Enum.Values {
		for _, numbers := range v.Several {
			least := numbers.Min
			if least.Cmp(limits.Min) < 0 {
				least = limits.Min
			}
			if t.IsAbsent(least) {
				least = new(big.Int).Add(least, big.NewInt(1))
			}
			if !numbers.Contains(least) || !limits.Contains(least) {
				continue
			}
			if least.Cmp(v.Value) != 0 {
				r.Linef("if %s == %s && in.IsName(%t) {\n%[1]s = %[4]s\n}", target, goname.EnumValue(t.Enum, v), t.Wide(), least)
			}
			break
		}
	}
}

// rawKey reads the key that tells apart the raw values that look like the one in target.
func (r *jsonReader) rawKey(f *model.Field, target string) {
	t, key := f.Type.(*model.Int), f.Name+model.RawSuffix
	differs := fmt.Sprintf("!%s.Same(raw, %s)", r.specials[f], target)
	switch {
	case t.Flag:
		differs = fmt.Sprintf("(raw == 0) != (%s == 0)", target)
	case t.Enum != nil:
		differs = fmt.Sprintf("!%s%s.Same(raw, %s)", namesPrefix, t.Enum.Name, target)
		if t.Sentinel != nil {
			differs += fmt.Sprintf(" || (raw == %s) != (%s == %[1]s)", t.Sentinel, target)
		}
	}
	r.block(fmt.Sprintf("if given := object.Optional(%q); given != nil", key), func() {
		r.Linef("raw := wire.ReadInt[%s](given, %t)", rawType(t).name, t.Wide())
		if beyond := outside("raw", withAbsent(model.Ranges{t.Limits()}, t), rawType(t).limits()); beyond != "" {
			r.Linef("if %s {\ngiven.Fail(wire.OutOfRange(wire.NoOffset, raw, %q))\n}", beyond, t.Limits())
		}
		r.failIf(differs, fieldPath{}, "wire.WrongRaw(%q, raw)", key)
		r.Linef("%s = raw", target)
	})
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
