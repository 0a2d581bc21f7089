package golang

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

const readingsType = "[]" + importMark + "meterwire.Reading"

// The Go type of each sort that a computed field can have, its zero value, and the way to append its JSON form.
var (
	goTypes = map[model.Sort]string{
		model.IntSort: "int64", model.FloatSort: "float64", model.BoolSort: "bool", model.TextSort: "string", model.TimeSort: timeType,
	}
	goZeros = map[model.Sort]string{
		model.IntSort: "0", model.FloatSort: "0", model.BoolSort: "false", model.TextSort: `""`, model.TimeSort: timeType + "{}",
	}
	jsonAppenders = map[model.Sort]string{
		model.IntSort: "AppendInt", model.FloatSort: "AppendFloat64", model.BoolSort: "AppendBool", model.TextSort: "AppendText", model.TimeSort: "AppendTime",
	}
)

// readingParams writes what the spec's meaning has at the level of the package.
func (f *file) readingParams() {
	params, needed := goname.ReadingInputs(f.spec)
	if !needed {
		return
	}
	name := goname.ReadingParams(f.spec)
	f.Linef("// %s holds what readings and computed fields need beyond a packet.", name)
	f.block("type "+name+" struct", func() {
		f.Linef("// Device names the device of the readings.\nDevice string")
		f.Linef("// ReceivedAt is when the packet arrived, or zero if that is not known.\nReceivedAt %s", timeType)
		for _, param := range params {
			f.comment(param.Doc)
			f.Linef("%s %s", goname.Param(param), numberType(param.Type))
		}
		for _, setting := range f.spec.Settings {
			f.comment(setting.Doc)
			f.Linef("%s %s[%s]", goname.Setting(setting), qualify("meterwire.Optional"), settingType(setting))
		}
	})
	f.blank()
	for _, d := range f.spec.Dispatches {
		if slices.ContainsFunc(d.Messages, goname.HasReadings) {
			f.dispatchReadings(d)
		}
	}
}

func settingType(s *model.Setting) string {
	if s.Type == nil {
		return "float64"
	}
	return numberType(s.Type)
}

func (w *programWriter) checkSetting(s *model.Setting) {
	value, path := "p."+goname.Setting(s), fieldPath{text: s.Name}
	if s.Type == nil {
		w.failIf(fmt.Sprintf("fault := wire.CheckDecimal(%s, %v, %v); fault != nil", value, s.Min, s.Max), path, "fault")
	} else if condition := outside(value+".Value", s.Type.Range, rawType(s.Type).limits()); condition != "" {
		w.failIf(value+".Present && ("+condition+")", path,
			"wire.OutOfRange(wire.NoOffset, %s.Value, %q)", value, "the parameter's values, "+s.Type.Range.String())
	}
}

func (f *file) dispatchReadings(d *model.Dispatch) {
	name := goname.DispatchReadings(f.spec, d)
	f.Linef("// %s appends the readings of msg to dst. Some messages may have none.", name)
	f.Linef("func %s(dst %s, msg %s, p %s) (%[2]s, error) {", name, readingsType, goname.Interface(f.spec, d), goname.ReadingParams(f.spec))
	f.block("switch m := msg.(type)", func() {
		for _, st := range d.Messages {
			if goname.HasReadings(st) {
				f.Linef("case *%s:\nreturn m.AppendReadings(dst, p)", st.Name)
			}
		}
		f.Linef("default:\nreturn dst, nil")
	})
	f.Linef("}\n")
}

// meaning writes the methods for a struct's computed fields and readings.
func (f *file) meaning(st *model.Struct) {
	for _, c := range st.Computed {
		if c.Program != nil {
			f.computed(st, c)
		}
	}
	if !goname.HasReadings(st) {
		return
	}
	program, delegates := st.Message.Readings, false
	program.Body.Walk(func(stmt model.Stmt) {
		_, is := stmt.(*model.Delegate)
		delegates = delegates || is
	}, nil)
	f.Linef("// AppendReadings appends the readings of m to dst. An error comes with those that were good.")
	f.block(fmt.Sprintf("func (m *%s) AppendReadings(dst %s, p %s) (%[2]s, error)", st.Name, readingsType, goname.ReadingParams(f.spec)), func() {
		w := f.newProgram(program, func(fault string) string { return "return dst, " + fault + ".Of(" + f.qualified(st.Name) + ")" })
		if delegates {
			f.Linef("var failed, err error")
		}
		w.statements(program.Body)
		f.Linef("return dst, %s", map[bool]string{true: "err", false: "nil"}[delegates])
	})
	f.blank()
}

func (f *file) computed(st *model.Struct, c *model.Computed) {
	name, typ, subject := goname.Computed(c), goTypes[c.Sort], c.Name
	if c.Unit != "" {
		subject += " in " + c.Unit
	}
	var params []string
	doc, absent := name+" returns "+subject, goZeros[c.Sort]
	if c.List {
		if c.OptionalItems {
			typ = qualify("meterwire.Optional") + "[" + typ + "]"
		}
		params, doc, absent = []string{"dst []" + typ}, name+" appends "+subject+" to dst", "dst"
	}
	if c.Program.NeedsContext() {
		params = append(params, "p "+goname.ReadingParams(f.spec))
	}
	results, found := map[bool]string{true: "[]"}[c.List]+typ, ""
	if c.Optional {
		doc, results, found = doc+", and says whether it is present", "(value "+results+", ok bool)", ", true"
	}
	f.comment(doc+". "+c.Doc, "It is computed as: "+c.Formula)
	f.block(fmt.Sprintf("func (m *%s) %s(%s) %s", st.Name, name, strings.Join(params, ", "), results), func() {
		w := f.newProgram(c.Program, func(string) string { return "return " + absent + ", false" })
		w.yield = func(value string) { f.Linef("return %s%s", value, found) }
		w.startList = func() {}
		last := "return " + absent + ", false"
		if c.List {
			last = w.appendItems(c, typ)
		}
		if w.statements(c.Program.Body); c.List || !endsInYield(c.Program.Body) {
			f.Linef("%s", last)
		}
	})
	f.blank()
}

// appendItems makes the program append to dst, and returns the method's last statement.
func (w *programWriter) appendItems(c *model.Computed, itemType string) string {
	w.yield = func(value string) {
		if value == "" {
			value = itemType + "{}"
		} else if c.OptionalItems {
			value = qualify("meterwire.Some") + "(" + value + ")"
		}
		w.Linef("dst = append(dst, %s)", value)
	}
	if !c.Optional {
		return "return dst"
	}
	w.startList = func() { w.Linef("ok = true") }
	return "return dst, ok"
}

func endsInYield(block model.Block) bool {
	if len(block) == 0 {
		return false
	}
	switch last := block[len(block)-1].(type) {
	case *model.Yield:
		return true
	case *model.Enter:
		_, isUnion := last.Place.Field().Type.(*model.Union)
		return !isUnion && endsInYield(last.Body)
	case *model.Let, *model.Assign, *model.When, *model.For, *model.StartList, *model.Emit, *model.Delegate:
	}
	return false
}

// inJSON returns the computed fields that MarshalJSON writes.
func inJSON(st *model.Struct) []*model.Computed {
	return slices.DeleteFunc(st.Shown(), func(c *model.Computed) bool { return c.Program.NeedsContext() })
}

func jsonMethod(c *model.Computed) string { return "jsonOf" + goname.Computed(c) }

// computedJSON writes a method for each computed field that appends its value in the JSON form.
func (f *file) computedJSON(st *model.Struct) {
	const null = "append(dst, `null`...)"
	for _, c := range inJSON(st) {
		appended := func(value string) string { return fmt.Sprintf("wire.%s(dst, %s)", jsonAppenders[c.Sort], value) }
		f.block(fmt.Sprintf("func (m *%s) %s(dst []byte) []byte", st.Name, jsonMethod(c)), func() {
			switch {
			case c.List:
				w := f.newProgram(c.Program, nil)
				w.startList = func() { f.Linef("ok = true") }
				w.yield = func(value string) {
					f.Linef("dst = append(dst, ',')\ndst = %s", map[bool]string{true: null, false: appended(value)}[value == ""])
				}
				f.Linef("start := len(dst)")
				if c.Optional {
					f.Linef("ok := false")
					w.statements(c.Program.Body)
					f.Linef("if !ok {\nreturn %s\n}", null)
				} else {
					w.startList = func() {}
					w.statements(c.Program.Body)
				}
				f.Linef(`return wire.Close(dst, start, "[]")`)
			case c.Optional:
				f.Linef("if value, ok := m.%s(); ok {\nreturn %s\n}\nreturn %s", goname.Computed(c), appended("value"), null)
			default:
				f.Linef("return %s", appended("m."+goname.Computed(c)+"()"))
			}
		})
		f.blank()
	}
}

func (w *jsonWriter) computedMembers() {
	for _, c := range inJSON(w.st) {
		w.literal(`,"` + c.Name + `":`)
		w.Linef("dst = m.%s(dst)", jsonMethod(c))
	}
}

func computedKeys(st *model.Struct) (keys []string) {
	for _, c := range st.Shown() {
		keys = append(keys, c.Name)
	}
	return keys
}

func (r *jsonReader) computedMembers() {
	for _, c := range inJSON(r.st) {
		r.Linef("if in := object.Optional(%q); in != nil {\nin.Agrees(m.%s(nil), %t)\n}", c.Name, jsonMethod(c), c.Sort == model.TimeSort)
	}
}

// vectorReadings writes the part of a vector that tests its readings.
func (f *file) vectorReadings(v *model.Vector) {
	if !v.StatesReadings || !goname.HasReadings(v.Message) {
		return
	}
	var fields []string
	if t := v.ReceivedAt; !t.IsZero() {
		fields = append(fields, fmt.Sprintf("ReceivedAt: %s(%d, %d)", qualify("time.Unix"), t.Unix(), t.Nanosecond()))
	}
	for _, param := range v.Message.Message.Readings.Params {
		fields = append(fields, goname.Param(param)+": "+intLiteral(param.Type, big.NewInt(int64(v.Params[param]))))
	}
	for _, setting := range f.spec.Settings {
		if number, set := v.Settings[setting]; set {
			value := strconv.FormatFloat(number, 'g', -1, 64)
			if setting.Type != nil {
				value = intLiteral(setting.Type, big.NewInt(int64(number)))
			}
			fields = append(fields, fmt.Sprintf("%s: %s[%s](%s)", goname.Setting(setting), qualify("meterwire.Some"), settingType(setting), value))
		}
	}
	f.Linef("Readings: &wiretest.Readings{\nOf: func(m %s) (%s, error) {", messageType, readingsType)
	f.Linef("return m.(*%s).AppendReadings(nil, %s{%s})\n},", v.Message.Name, goname.ReadingParams(f.spec), strings.Join(fields, ", "))
	f.Linef("Want: []string{")
	for _, r := range v.Readings {
		text, _ := r.MarshalJSON() // the checker lets no reading through that this refuses
		f.Linef("%s,", stringLiteral(string(text)))
	}
	f.Linef("},\n},")
}
