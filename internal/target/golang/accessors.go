package golang

import (
	"fmt"
	"math/big"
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

// meaning returns the code for the value of a raw number, and its type.
func meaning(raw string, t *model.Int) (code, typ string) {
	switch s := t.Scale; {
	case t.Bool:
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

// unreal returns the condition that raw, within known, is not a time in the years 1 to 9999.
func unreal(raw string, t *model.Int, known model.Interval) string {
	return outside(raw, model.Ranges{t.Clock.Real()}, known)
}

func (f *file) getter(st *model.Struct, field *model.Field) {
	t := field.Type.(*model.Int)
	raw, param := rawOf(field)
	value, typ := meaning(raw, t)
	var absent []string
	if field.If != nil {
		absent = append(absent, "!m."+goname.Field(field)+".Present")
	}
	if t.Sentinel != nil {
		absent = append(absent, raw+" == "+t.Sentinel.String())
	}
	if t.Clock != nil && unreal(raw, t, t.Limits()) != "" {
		absent = append(absent, unreal(raw, t, t.Limits()))
	}
	doc := goname.Getter(field) + " returns " + subject(field)
	if absent == nil {
		f.comment(doc + ".")
		f.Linef("func (m *%s) %s(%s) %s {\nreturn %s\n}\n", st.Name, goname.Getter(field), param, typ, value)
		return
	}
	zero := map[string]string{"bool": "false", timeType: timeType + "{}"}[typ]
	if zero == "" {
		zero = "0"
	}
	f.comment(doc + ", and whether there is one.")
	f.Linef("func (m *%s) %s(%s) (value %s, ok bool) {", st.Name, goname.Getter(field), param, typ)
	f.Linef("if %s {\nreturn %s, false\n}", strings.Join(absent, " || "), zero)
	f.Linef("return %s, true\n}\n", value)
}

// subject names what a getter returns or a setter takes.
func subject(f *model.Field) string {
	text := "the value of " + f.Name
	if f.List != nil {
		text += "[i]"
	}
	switch {
	case f.Type.(*model.Int).Clock != nil:
		text += " as a time"
	case f.Unit != "":
		text += " in " + f.Unit
	}
	return text
}

func (f *file) setter(st *model.Struct, field *model.Field) {
	t := field.Type.(*model.Int)
	target, param := rawOf(field)
	_, typ := meaning(target, t)
	if param != "" {
		param += ", "
	}
	doc, convert := "It refuses a value that the field cannot hold exactly.", ""
	switch typ {
	case timeType:
		doc = "It drops what is finer than the field's tick, and refuses a time out of its reach."
		convert = fmt.Sprintf("wire.Ticks[%s](value, %s)", rawType(t).name, clockLiteral(t.Clock))
	case "int64":
		convert = fmt.Sprintf("wire.UnscaleInt[%s](value, %s)", rawType(t).name, scaleLiteral(t.Scale))
	default:
		convert = fmt.Sprintf("wire.Unscale[%s](value, %s)", rawType(t).name, scaleLiteral(t.Scale))
	}
	path := pathOf(field)
	if field.List != nil {
		path, _ = path.item()
	}
	fn := f.newFunction(st, f.returnError(st))
	f.comment(goname.Setter(field) + " sets " + subject(field) + ". " + doc)
	f.block(fmt.Sprintf("func (m *%s) %s(%svalue %s) error", st.Name, goname.Setter(field), param, typ), func() {
		f.Linef("raw, fault := %s", convert)
		fn.failIf("fault != nil", path, "fault")
		fn.checkGiven(field, "raw", path)
		f.Linef("%s = raw", target)
		if field.If != nil {
			f.Linef("m.%s.Present = true", goname.Field(field))
		}
		f.Linef("return nil")
	})
	f.blank()
}

// checkGiven refuses the raw form of a real value if the field would not give that value back.
func (fn *function) checkGiven(f *model.Field, raw string, path fieldPath) {
	if sentinel := f.Type.(*model.Int).Sentinel; sentinel != nil {
		fn.failIf(raw+" == "+sentinel.String(), path, "wire.IsSentinel()")
	}
	fn.checkStored(f, raw, "wire.NoOffset", path)
}

// returnError returns the failure of a method of st whose only result is an error.
func (p *goPackage) returnError(st *model.Struct) func(string) string {
	return func(fault string) string { return "return " + fault + ".Of(" + p.qualified(st.Name) + ")" }
}
