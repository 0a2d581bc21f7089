package golang

import (
	"fmt"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// encoder writes code that appends m to buf. Fields that follow from others are
// first left as gaps, and filled in once their values are known.
type encoder struct {
	*function
	marks marks
}

func (f *file) newEncoder(st *model.Struct, failure func(string) string) *encoder {
	e := &encoder{f.newFunction(st, failure), marks{}}
	e.marks.wantChecksums(e.namer, st)
	for _, member := range st.Members() {
		if member.Role == model.Filled || member.Role == model.Equals {
			e.marks.want(e.namer, gapOf(member))
		}
	}
	return e
}

func (f *file) encodeMethod(st *model.Struct) {
	e := f.newEncoder(st, func(fault string) string { return "return nil, " + fault })
	f.block(fmt.Sprintf("func (m *%s) encode(buf []byte%s) ([]byte, *wire.Fault)", st.Name, e.contextParams()), func() {
		if f.cases[st] {
			e.failIf("m == nil", fieldPath{}, "wire.NoCase(len(buf))")
		}
		e.fields()
		f.Linef("return buf, nil")
	})
	f.blank()
}

func (e *encoder) fields() {
	e.limitDepth("len(buf)")
	for _, step := range e.st.Steps {
		if step.IsRun() {
			e.run(step)
			continue
		}
		f := step.Fields[0]
		e.marks.record(e.function, boundary{field: f}, "len(buf)")
		e.optional(f)
		e.marks.record(e.function, boundary{f, true}, "len(buf)")
	}
	for _, f := range e.st.Members() {
		if f.Role == model.Equals {
			e.fillEquals(f)
		}
	}
	for _, f := range e.st.Checksums {
		e.fill(f, e.checksum(f, chosenVariant(f), "buf", e.marks))
	}
}

func (e *encoder) run(step model.Step) {
	pos := position{origin: "len(buf)"}
	if step.Size > 0 {
		pos = e.grow(step.Size, step.Fields)
	}
	e.marks.recordRun(e.function, step.Fields, pos, func(f *model.Field, pos position) { e.flatField(f, "m", pos, fieldPath{}) })
}

// grow appends size bytes for the fields to overwrite.
func (e *encoder) grow(size int, fields []*model.Field) position {
	e.set("at", "len(buf)")
	e.Linef("buf = wire.Extend(buf, %d)", size)
	for _, f := range fields {
		if f.WireSize > 0 && !isGap(f) {
			return e.window("buf", size)
		}
	}
	return position{origin: "at"}
}

func (e *encoder) optional(f *model.Field) {
	switch {
	case f.If == nil:
		e.present(f)
		return
	case !f.Kept():
		e.block("if "+e.expr(f.If.Expr), func() { e.present(f) })
		return
	}
	present := "m." + goname.Field(f) + ".Present"
	if after := f.If.After; after != nil {
		e.failIf(fmt.Sprintf("%s && !m.%s.Present", present, goname.Field(after)), pathOf(f),
			"wire.WrongPresence(len(buf), true, %q)", after.Name+" is")
	}
	if required := f.If.Required; required != nil {
		e.failIf("!"+present+" && "+e.term(required), pathOf(f), "wire.WrongPresence(len(buf), false, %q)", model.Describe(required))
	}
	if f.If.Fills != nil {
		e.fillFlag(f.If, present)
	} else if !f.If.Remain {
		e.failIf(present+" != "+e.term(f.If.Expr), pathOf(f), "wire.WrongPresence(len(buf), %s, %q)", present, model.Describe(f.If.Expr))
	}
	if f.WireSize != 0 || !flatItem(f) {
		e.block("if "+present, func() { e.present(f) })
	}
}

// present appends a field that is not flat, once its condition holds.
func (e *encoder) present(f *model.Field) {
	_, fixed := f.List.FixedCount()
	switch {
	case flatItem(f) && (f.List == nil || fixed):
		e.flatField(f, "m", e.grow(f.WireSize, []*model.Field{f}), fieldPath{})
	case f.List != nil:
		e.list(f, valueOf("m", f))
	default:
		e.value(f, valueOf("m", f), pathOf(f))
	}
}

// measured runs body, which appends a part, and then fills in or checks the part's size.
func (e *encoder) measured(f *model.Field, size *model.Extent, path fieldPath, body func()) {
	if size == nil || size.Rest || size.Terminator != nil {
		body()
		return
	}
	start := e.name(f.CamelName() + "At")
	e.Linef("%s := len(buf)", start)
	body()
	e.fillOrCheckExtent(size, "len(buf)-"+start, "byte", start, path)
}

// value appends one value that is not flat.
func (e *encoder) value(f *model.Field, value string, path fieldPath) {
	u, isUnion := f.Type.(*model.Union)
	checksTags := isUnion && u.Fills == nil
	start := ""
	if checksTags {
		start = e.name(f.CamelName() + "Offset")
		e.Linef("%s := len(buf)", start)
	}
	e.measured(f, f.Size, path, func() {
		switch t := f.Type.(type) {
		case *model.Int:
			e.varint(f, value, path)
		case *model.Bytes, *model.Text:
			e.data(f.Size, value, path)
		case *model.External:
			e.try("buf", "wire.AppendBinary(buf, &"+value+")", path)
		case *model.Struct:
			e.try("buf", fmt.Sprintf("%s.encode(buf%s)", value, e.contextArgs(f, t)), path)
		case *model.Union:
			e.union(f, t, value, path)
		case *model.Float, *model.Group: // always flat
		}
	})
	// Only now, because a tag may use the length field that was just filled.
	if checksTags {
		e.checkTags(f, u, value, start, path)
	}
}

// data appends bytes or text whose size varies.
func (e *encoder) data(size *model.Extent, value string, path fieldPath) {
	if size.Terminator != nil {
		e.try("buf", fmt.Sprintf("wire.AppendTerminated(buf, %s, %s)", value, bytesLiteral(size.Terminator)), path)
		return
	}
	if size.Max > 0 {
		e.failIf(fmt.Sprintf("len(%s) > %d", value, size.Max), path, "wire.TooMany(len(buf), len(%s), %d)", value, size.Max)
	}
	if after := size.After; after != nil {
		e.failIf(fmt.Sprintf("len(%s) > 0 && !m.%s.Present", value, goname.Field(after)), path, "wire.WrongPresence(len(buf), true, %q)", after.Name+" is")
	}
	e.Linef("buf = append(buf, %s...)", value)
}

func (e *encoder) union(f *model.Field, u *model.Union, value string, path fieldPath) {
	for _, tag := range u.Fills {
		e.locals[tag] = operand{e.name(tag.CamelName()), plainType(tag.Type.(*model.Int))}
		e.Linef("var %s %s", e.locals[tag].code, e.locals[tag].typ.name)
	}
	e.needFault()
	e.block("switch v := "+value+".(type)", func() {
		for n, st := range u.Structs() {
			e.Linef("case *%s:", st.Name)
			for i, tag := range u.Fills {
				e.Linef("%s = %s", e.locals[tag].code, tagLiteral(u.Cases[n].Matches[0][i].Min))
			}
			e.Linef("buf, fault = v.encode(buf%s)", e.contextArgs(f, st))
		}
		e.Linef("default:")
		e.Linef("fault = wire.NoCase(len(buf))")
	})
	e.failIf("fault != nil", path, "fault")
	for _, tag := range u.Fills {
		e.fill(tag, e.locals[tag])
	}
}

// checkTags refuses a case that the tags, which the caller set, do not select.
func (e *encoder) checkTags(f *model.Field, u *model.Union, value, at string, path fieldPath) {
	tags := e.evaluateTags(f, u, e.tag)
	selected := e.name(f.CamelName() + "Selected")
	e.Linef("var %s bool", selected)
	e.switchOnTags(u, tags, func(st *model.Struct) { e.Linef("_, %s = %s.(*%s)", selected, value, st.Name) }, func() {})
	e.failIf("!"+selected, path, "wire.WrongCase(%s, %s)", at, describeTags(u, tags))
}
