package golang

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// decoder writes code that reads m from data, starting at the offset at, and
// leaves at after it. Data is always the packet from its first byte, cut off at
// the end of the enclosing part, so that every offset is the packet's own.
type decoder struct {
	*function
	marks marks
	// claims is the code for the *wire.Claims of this run.
	claims string
}

func (f *file) newDecoder(st *model.Struct, failure func(string) string) *decoder {
	d := &decoder{f.newFunction(st, failure), marks{}, noClaims}
	d.marks.wantChecksums(d.namer, st)
	return d
}

func (f *file) decodeMethod(st *model.Struct) {
	d := f.newDecoder(st, func(fault string) string { return "return 0, " + fault })
	if f.sharing.claimers[st] {
		d.claims = "claims"
	}
	data := "data"
	if st.Flat && st.Size == 0 {
		data = "_"
	}
	f.block(fmt.Sprintf("func (m *%s) decode(%s []byte, at int%s) (int, *wire.Fault)", st.Name, data, d.contextParams()+f.claimsArg(st, "claims *wire.Claims")), func() {
		d.withClaims(d.fields)
		f.Linef("return at, nil")
	})
	f.blank()
}

func (d *decoder) fields() {
	d.limitDepth("at")
	for _, step := range d.st.Steps {
		if step.IsRun() {
			d.run(step)
		} else {
			f := step.Fields[0]
			d.marks.record(d.function, boundary{field: f}, "at")
			d.optional(f)
			d.marks.record(d.function, boundary{f, true}, "at")
		}
		for _, f := range step.Verifies {
			d.verify(f)
		}
	}
}

// run reads flat fields after one check of their size.
func (d *decoder) run(step model.Step) {
	pos := position{origin: "at"}
	if step.Size > 0 {
		pos = d.need(step.Fields[0], len(step.Fields), step.Size)
	}
	d.marks.recordRun(d.function, step.Fields, pos, func(f *model.Field, pos position) { d.flatField(f, "m", pos, fieldPath{}) })
	d.advance(step.Size)
}

// need checks that count fields from first on, of size bytes in all, are there.
func (d *decoder) need(first *model.Field, count, size int) position {
	d.failIf(fmt.Sprintf("len(data)-at < %d", size), fieldPath{}, "%s.Short(data, at)", d.layoutOfRun(first, count))
	return d.window("data", size)
}

// wholeFlat reads a flat message, with no offset to keep.
func (d *decoder) wholeFlat() {
	if size := d.st.Size; size > 0 {
		d.block(fmt.Sprintf("if len(data) < %d", size), func() {
			d.identify()
			d.fail(fieldPath{}, "%s.Short(data, 0)", d.layoutOf(d.st))
		})
		d.set("b", "data[:%d:%[1]d]", size)
	}
	d.flatStruct(d.st, "m", position{slice: "b", length: d.st.Size}, fieldPath{})
}

// identify refuses a packet that is too short as unknown, if it is of another product or version.
func (d *decoder) identify() {
	for _, id := range d.st.Message.Identifiers {
		p := id.Probe
		t, value := id.Field.Type.(*model.Int), d.probe(p, position{slice: "data"}).code
		if condition := d.unsupported(t, value, t.Limits()); condition != "" {
			if strings.Contains(condition, "||") {
				condition = "(" + condition + ")"
			}
			d.failUnsupported(fmt.Sprintf("len(data) >= %d && %s", p.Offset+p.Size, condition), id.Field, value, strconv.Itoa(p.Offset), fieldPath{text: p.Name})
		}
	}
}

func (d *decoder) optional(f *model.Field) {
	if f.If == nil {
		d.present(f)
		return
	}
	condition := d.expr(f.If.Expr)
	if f.If.Remain {
		if trailer, small := d.smallExtent(f.If.Expr); small {
			condition = "len(data)-at > " + trailer
		} else {
			condition = "int64(len(data)-at) > " + condition
		}
		if f.If.Required != nil {
			condition += " || " + d.expr(f.If.Required)
		}
	}
	if !f.Kept() {
		d.block("if "+condition, func() { d.present(f) })
		return
	}
	d.ifElse(condition, func() {
		d.Linef("m.%s.Present = true", goname.Field(f))
		d.present(f)
	}, func() {
		d.Linef("wire.Absent(&m.%s)", goname.Field(f))
	})
}

// present reads a field that is not flat, once its condition holds.
func (d *decoder) present(f *model.Field) {
	_, fixed := f.List.FixedCount()
	switch {
	case flatItem(f) && (f.List == nil || fixed):
		if f.WireSize > 0 {
			d.flatField(f, "m", d.need(f, 1, f.WireSize), fieldPath{})
			d.advance(f.WireSize)
		}
	case f.List != nil:
		d.list(f, valueOf("m", f))
	default:
		d.value(f, valueOf("m", f), "data", pathOf(f))
	}
}

// part checks a size against the bytes left in data, and returns where the part ends.
func (d *decoder) part(f *model.Field, size *model.Extent, data string, path fieldPath) string {
	if size.Rest && size.Expr == model.IntLit(0) {
		return "len(" + data + ")"
	}
	end := d.name(f.CamelName() + "Limit")
	extent, small := d.smallExtent(size.Expr)
	switch {
	case size.Terminator != nil:
		d.Linef("var %s int", end)
		d.try(end, fmt.Sprintf("wire.Terminated(%s, at, %s)", data, bytesLiteral(size.Terminator)), path)
		return end
	case !small:
		function := "End"
		if size.Rest {
			function = "EndBefore"
		}
		d.Linef("var %s int", end)
		d.try(end, fmt.Sprintf("wire.%s(%s, at, %s)", function, data, d.expr(size.Expr)), path)
		return end
	case extent != "0":
		d.failIf(fmt.Sprintf("len(%s)-at < %s", data, extent), path, "wire.Short(%s, at, %s)", data, d.expr(size.Expr))
	}
	if size.Rest {
		d.Linef("%s := len(%s) - %s", end, data, extent)
	} else {
		d.Linef("%s := at + %s", end, extent)
	}
	return end
}

// upTo returns the code for data cut off at end.
func upTo(data, end string) string {
	if end == "len("+data+")" {
		return data
	}
	return data + "[:" + end + "]"
}

// value reads one value that is not flat into target.
func (d *decoder) value(f *model.Field, target, data string, path fieldPath) {
	switch t := f.Type.(type) {
	case *model.Int:
		d.varint(f, target, data, path)
	case *model.Bytes:
		d.data(f, data, path, func(bytes string) { d.Linef("%s = wire.Copy(%s, %s)", target, d.reusable(f, byteSlice, target), bytes) })
	case *model.Text:
		d.data(f, data, path, func(bytes string) { d.Linef("wire.SetText(&%s, %s)", target, bytes) })
	case *model.External:
		d.data(f, data, path, func(bytes string) {
			if d.mustClaim(f, d.valueKey(f)) {
				d.Linef("wire.ClaimExternal(%s, &%s)", d.claims, target)
			}
			d.failIf(fmt.Sprintf("err := %s.UnmarshalBinary(%s); err != nil", target, bytes), path, "wire.External(at, err)")
		})
	case *model.Struct:
		d.within(f, data, path, func(data string) { d.try("at", d.call(f, t, target, data), path) })
	case *model.Union:
		tags := d.evaluateTags(f, t, func(tag model.Expr) string { return d.tagValue(tag, data, path) })
		d.within(f, data, path, func(data string) { d.union(f, t, tags, target, data, path) })
	case *model.Float, *model.Group: // always flat
	}
}

// call returns the code that decodes a struct that a field holds.
func (d *decoder) call(f *model.Field, st *model.Struct, receiver, data string) string {
	return fmt.Sprintf("%s.decode(%s, at%s%s)", receiver, data, d.contextArgs(f, st), d.claimsArg(st, d.claims))
}

// data finds the bytes of a value, has use read them, and moves on.
func (d *decoder) data(f *model.Field, data string, path fieldPath, use func(bytes string)) {
	end, bytes := d.part(f, f.Size, data, path), data+"[at:]"
	if upTo(data, end) != data {
		bytes = data + "[at:" + end + "]"
	}
	if most := f.Size.Max; most > 0 {
		d.failIf(fmt.Sprintf("%s-at > %d", end, most), path, "wire.Trailing(at+%d, %s)", most, end)
	}
	use(bytes)
	d.Linef("at = %s", position{origin: end, index: len(f.Size.Terminator)}.offset())
}

// within has read take a struct or union from its part of data, which it must fill.
func (d *decoder) within(f *model.Field, data string, path fieldPath, read func(data string)) {
	if f.Size == nil {
		read(data)
		return
	}
	end := d.part(f, f.Size, data, path)
	read(upTo(data, end))
	d.failIf("at < "+end, path, "wire.Trailing(at, %s)", end)
}

// tagValue returns the code for a union's tag, and reads it ahead if it comes later.
func (d *decoder) tagValue(tag model.Expr, data string, path fieldPath) string {
	ref, ok := tag.(*model.FieldRef)
	if !ok || ref.Ahead == nil {
		return d.tag(tag)
	}
	reach := ref.Ahead.Offset + ref.Ahead.Size
	d.failIf(fmt.Sprintf("len(%s)-at < %d", data, reach), path, "wire.Short(%s, at, %d)", data, reach)
	return d.probe(*ref.Ahead, d.window(data, reach)).as(int64Type).code
}

// probe returns a number that is read out of turn, from pos on.
func (fn *function) probe(p model.Probe, pos position) operand {
	return extract(fn.load(pos.plus(p.Offset), p.Size, model.Order{Fixed: p.Order}), 8*p.Size, p.Shift, p.Bits, false)
}

func (d *decoder) union(f *model.Field, u *model.Union, tags []string, target, data string, path fieldPath) {
	d.needFault()
	d.switchOnTags(u, tags, func(st *model.Struct) {
		d.reuseCase(f, st, target)
		d.Linef("at, fault = %s", d.call(f, st, "v", data))
	}, func() {
		d.Linef("fault = wire.UnknownCase(at, %s)", describeTags(u, tags))
	})
	d.failIf("fault != nil", path, "fault")
}

func (d *decoder) verify(f *model.Field) {
	got, at := d.locals[f].code, d.marks[boundary{field: f}]
	want := d.checksum(f, chosenVariant(f), "data", d.marks)
	d.block(fmt.Sprintf("if want := %s; %s != want", want.code, got), func() {
		fault := fmt.Sprintf("wire.WrongChecksum(%s, %s, want)", at, got)
		if param := f.Checksum.Param; param != nil {
			d.Linef("fault := %s", fault)
			fault = "fault"
			d.block("for _, other := range "+namesPrefix+param.Type.Enum.Name, func() {
				d.block(fmt.Sprintf("if %s == %s", d.checksum(f, "other.Value", "data", d.marks).code, got), func() {
					d.Linef("fault.WouldMatch(%q, other.Name)", param.Name)
				})
			})
		}
		d.fail(pathOf(f), "%s", fault)
	})
}
