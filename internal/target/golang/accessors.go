package golang

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// accessors writes the methods that give raw values their meaning.
func (f *file) accessors(st *model.Struct) {
	for _, field := range st.Kept() {
		if goname.HasGetter(field) {
			f.getter(st, field)
		}
		if goname.HasSetter(field) {
			f.setter(st, field)
		}
		if goname.HasSpecials(field) {
			f.specialGetter(st, field)
		}
	}
	if st.Calendar != nil {
		f.calendarGetter(st)
		f.calendarSetter(st)
	}
}

func scaleLiteral(s *model.Scale) string {
	places, _ := s.Places()
	add := ""
	if s.Add != 0 {
		add = fmt.Sprintf(", Add: %d", s.Add)
	}
	return fmt.Sprintf("wire.Scale{Mul: %d%s, Div: %d, Places: %d}", s.Mul, add, s.Div, places)
}

func clockLiteral(c *model.Clock) string {
	tick := fmt.Sprintf("%d * %s", c.Tick, qualify("time.Nanosecond"))
	if c.Tick%time.Second == 0 {
		tick = strings.TrimPrefix(fmt.Sprintf("%d * %s", c.Tick/time.Second, qualify("time.Second")), "1 * ")
	}
	return fmt.Sprintf("wire.Clock{Epoch: %d, Tick: %s}", c.Epoch, tick)
}

// linear returns the code for raw*mul + add as an int64, if that stays within
// 2^bits for every raw value in limits.
func linear(raw operand, limits model.Interval, mul, add *big.Int, bits int) (string, bool) {
	for _, end := range []*big.Int{limits.Min, limits.Max} {
		product := new(big.Int).Mul(end, mul)
		if product.BitLen() > bits || product.Add(product, add).BitLen() > bits {
			return "", false
		}
	}
	code := raw.as(int64Type).code
	if !mul.IsInt64() || !add.IsInt64() {
		return "", false
	}
	if mul.Int64() != 1 {
		code += "*" + operand{code: mul.String()}.term()
	}
	return code + minus(-add.Int64()), true
}

// getterValue returns the code for the value of a raw number, and its type.
func getterValue(raw string, f *model.Field) (code, typ string) {
	t, isInt := f.Type.(*model.Int)
	if !isInt {
		return floatValue(raw, f.Type.(*model.Float))
	}
	switch s := t.Scale; {
	case t.Bool || t.Flag:
		return raw + " != 0", "bool"
	case t.Clock != nil:
		return fmt.Sprintf("wire.Time(%s, %s)", raw, clockLiteral(t.Clock)), timeType
	case s == nil:
		return raw, rawType(t).name
	}
	s, value := t.Scale, operand{raw, rawType(t)}
	mul, add := big.NewInt(s.Mul), big.NewInt(s.Add)
	if code, fits := linear(value, t.Limits(), mul, add, 63); fits && s.Div == 1 {
		return code, "int64"
	}
	// With an exact numerator, the division rounds only once.
	if code, fits := linear(value, t.Limits(), mul, add, 53); fits {
		return fmt.Sprintf("float64(%s) / %d", code, s.Div), "float64"
	}
	return fmt.Sprintf("wire.Scaled(%s, %s)", raw, scaleLiteral(s)), "float64"
}

// rawOf returns the code for one raw value of a field, and the parameter that picks it from a list.
func rawOf(f *model.Field) (raw, param string) {
	if f.List != nil {
		return valueOf("m", f) + "[i]", "i int"
	}
	return valueOf("m", f), ""
}

// outsideYears returns the condition that raw, within known, is not a time in the years 1 to 9999.
func outsideYears(raw string, t *model.Int, known model.Interval) string {
	return outside(raw, model.Ranges{t.Clock.Real()}, known)
}

// noValue lists the conditions under which a getter has no value to give.
func noValue(f *model.Field, raw string) []string {
	var conditions []string
	if f.If != nil {
		conditions = append(conditions, "!m."+goname.Field(f)+".Present")
	}
	if t, isInt := f.Type.(*model.Int); isInt {
		conditions = append(conditions, isAbsent(raw, t))
		if t.Clock != nil {
			conditions = append(conditions, outsideYears(raw, t, t.Limits()))
		}
	}
	return slices.DeleteFunc(conditions, func(c string) bool { return c == "" })
}

func (f *file) getter(st *model.Struct, field *model.Field) {
	raw, param := rawOf(field)
	value, typ := getterValue(raw, field)
	name, absent := goname.Getter(field), noValue(field, raw)
	doc := name + " returns " + subject(field)
	if len(absent) == 0 {
		f.comment(doc + ".")
		f.Linef("func (m *%s) %s(%s) %s {\nreturn %s\n}\n", st.Name, name, param, typ, value)
		return
	}
	zero := cmp.Or(map[string]string{"bool": "false", timeType: timeType + "{}"}[typ], "0")
	f.comment(doc + ", and whether there is one.")
	f.Linef("func (m *%s) %s(%s) (value %s, ok bool) {", st.Name, name, param, typ)
	f.Linef("if %s {\nreturn %s, false\n}", strings.Join(absent, " || "), zero)
	f.Linef("return %s, true\n}\n", value)
}

func (f *file) specialGetter(st *model.Struct, field *model.Field) {
	t := field.Type.(*model.Int)
	raw, param := rawOf(field)
	names := make([]string, len(t.Specials))
	for i, v := range t.Specials {
		names[i] = strconv.Quote(v.Name)
	}
	f.comment(fmt.Sprintf(`%s returns the name of the special value that %s has (%s), or "" if it has none.`,
		goname.Special(field), field.Name, strings.Join(names, ", ")))
	f.block(fmt.Sprintf("func (m *%s) %s(%s) string", st.Name, goname.Special(field), param), func() {
		if field.If != nil {
			f.Linef("if !m.%s.Present {\nreturn \"\"\n}", goname.Field(field))
		}
		f.Linef("return %s.Of(%s)", f.specials[field], raw)
	})
	f.blank()
	f.namesTable(f.specials[field], rawType(t).name, t.Specials, func(v model.EnumValue) string { return v.Value.String() })
	f.blank()
}

// subject names what a getter returns or a setter takes.
func subject(f *model.Field) string {
	text := "the value of " + f.Name
	if f.List != nil {
		text += "[i]"
	}
	switch t, isInt := f.Type.(*model.Int); {
	case isInt && t.Clock != nil:
		text += " as a time"
	case f.Unit != "":
		text += " in " + f.Unit
	}
	return text
}

// rawFrom returns the call that turns a setter's value into a raw one, and what the setter's comment says of it.
func rawFrom(f *model.Field, typ string) (call, doc string) {
	t, isInt := f.Type.(*model.Int)
	switch {
	case !isInt:
		float, value := f.Type.(*model.Float), "value"
		if typ != "float64" {
			value = "float64(value)"
		}
		return fmt.Sprintf("wire.UnscaleFloat[%s](%s, %s)", floatType(float), value, floatScale(float)),
			"It takes the nearest value that the field can hold, and refuses one that is too large."
	case t.Clock != nil:
		return fmt.Sprintf("wire.Ticks[%s](value, %s)", rawType(t).name, clockLiteral(t.Clock)),
			"It drops what is finer than the field's tick, and refuses a time out of its reach."
	}
	function := "Unscale"
	if typ == "int64" {
		function = "UnscaleInt"
	}
	return fmt.Sprintf("wire.%s[%s](value, %s)", function, rawType(t).name, scaleLiteral(t.Scale)), "It refuses a value that the field cannot hold exactly."
}

func (f *file) setter(st *model.Struct, field *model.Field) {
	target, param := rawOf(field)
	_, typ := getterValue(target, field)
	path := pathOf(field)
	if field.List != nil {
		param += ", "
		path, _ = path.item()
	}
	convert, doc := rawFrom(field, typ)
	fn := f.newFunction(st, f.returnError(st))
	f.comment(goname.Setter(field) + " sets " + subject(field) + ". " + doc)
	f.block(fmt.Sprintf("func (m *%s) %s(%svalue %s) error", st.Name, goname.Setter(field), param, typ), func() {
		f.Linef("raw, fault := %s", convert)
		fn.failIf("fault != nil", path, "fault")
		if _, isInt := field.Type.(*model.Int); isInt {
			fn.refuseAbsent(field, "raw", path)
			fn.checkStored(field, "raw", "wire.NoOffset", path)
		}
		f.Linef("%s = raw", target)
		if field.If != nil {
			f.Linef("m.%s.Present = true", goname.Field(field))
		}
		f.Linef("return nil")
	})
	f.blank()
}

// refuseAbsent refuses the raw form of a real value if it would be read back as none.
func (fn *function) refuseAbsent(f *model.Field, raw string, path fieldPath) {
	t := f.Type.(*model.Int)
	if t.Specials != nil {
		fn.failIf(isAbsent(raw, t), path, "wire.IsSpecial(%s.Of(%s))", fn.specials[f], raw)
	} else {
		fn.failIf(isAbsent(raw, t), path, "wire.IsSentinel()")
	}
}

// returnError returns the failure of a method of st whose only result is an error.
func (p *goPackage) returnError(st *model.Struct) func(string) string {
	return func(fault string) string { return "return " + fault + ".Of(" + p.qualified(st.Name) + ")" }
}
