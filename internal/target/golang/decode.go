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
	d.claims = "claims"
	data := "data"
	if st.Flat && st.Size == 0 {
		data = "_"
	}
	f.block(fmt.Sprintf("func (m *%s) decode(%s []byte, at int%s) (int, *wire.Fault)", st.Name, data, f.contextParams(st)+f.claimsArg(st, "claims *wire.Claims")), func() {
		d.fields()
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
			d.marks.record(d.function, edge{field: f}, "at")
			d.optional(f)
			d.marks.record(d.function, edge{f, true}, "at")
		}
		for _, f := range step.Verifies {
			d.verify(f)
		}
	}
}

// run reads flat fields after one check of their size.
func (d *decoder) run(step model.Step) {
	s := spot{origin: "at"}
	if step.Size > 0 {
		s = d.need(step.Fields[0], len(step.Fields), step.Size)
	}
	d.marks.recordRun(d.function, step.Fields, s, func(f *model.Field, s spot) { d.flatField(f, "m", s, fieldPath{}) })
	d.advance(step.Size)
}

// need checks that count fields from first on, of size bytes in all, are there.
func (d *decoder) need(first *model.Field, count, size int) spot {
	d.failIf(fmt.Sprintf("len(data)-at < %d", size), fieldPath{}, "%s.Short(data, at)", d.layoutOfRun(first, count))
	return d.window("data", size)
}

// wholeFlat reads a flat message, with no offset to keep.
func (d *decoder) wholeFlat() {
	if size := d.st.Size; size > 0 {
		d.block(fmt.Sprintf("if len(data) < %d", size), func() {
			d.gates()
			d.fail(fieldPath{}, "%s.Short(data, 0)", d.layoutOf(d.st))
		})
		d.set("b", "data[:%d:%[1]d]", size)
	}
	d.flatStruct(d.st, "m", spot{slice: "b", length: d.st.Size}, fieldPath{})
}

// gates refuses a packet that is too short as unknown, if it is of another product or version.
func (d *decoder) gates() {
	for _, gate := range d.st.Message.Identifiers {
		p := gate.Probe
		t, value := gate.Field.Type.(*model.Int), d.probe(p, spot{slice: "data"}).code
		if condition := unsupported(t, value, t.Limits()); condition != "" {
			if strings.Contains(condition, "||") {
				condition = "(" + condition + ")"
			}
			d.failUnsupported(fmt.Sprintf("len(data) >= %d && %s", p.Offset+p.Size, condition), gate.Field, value, strconv.Itoa(p.Offset), fieldPath{text: p.Name})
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
	var tags []string
	if u, ok := f.Type.(*model.Union); ok {
		tags = d.evaluateTags(f, u, func(tag model.Expr) string { return d.tagValue(tag, data, path) })
	}
	end, bytes := "", ""
	if f.Size != nil {
		end = d.part(f, f.Size, data, path)
		if bytes = data + "[at:" + end + "]"; upTo(data, end) == data {
			bytes = data + "[at:]"
		}
		data = upTo(data, end)
	}
	switch t := f.Type.(type) {
	case *model.Bytes:
		d.Linef("%s = wire.Copy(%s, %s)", target, d.reusable(f, byteSlice, target), bytes)
	case *model.Text:
		d.Linef("wire.SetText(&%s, %s)", target, bytes)
	case *model.External:
		if d.mustClaim(f, d.valueKey(f)) {
			d.Linef("wire.ClaimExternal(%s, &%s)", d.claims, target)
		}
		d.failIf(fmt.Sprintf("err := %s.UnmarshalBinary(%s); err != nil", target, bytes), path, "wire.External(at, err)")
	case *model.Struct:
		d.try("at", fmt.Sprintf("%s.decode(%s, at%s)", target, data, contextArgs(t)+d.claimsArg(t, d.claims)), path)
	case *model.Union:
		d.union(f, t, tags, target, data, path)
	}
	switch {
	case f.Size == nil:
	case f.Structs() != nil:
		d.failIf("at < "+end, path, "wire.Trailing(at, %s)", end)
	default:
		d.Linef("at = %s", end)
	}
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

// probe returns a number that is read out of turn, from s on.
func (fn *function) probe(p model.Probe, s spot) operand {
	return extract(fn.load(s.plus(p.Offset), p.Size, model.Order{Fixed: p.Order}), 8*p.Size, p.Shift, p.Bits, false)
}

func (d *decoder) union(f *model.Field, u *model.Union, tags []string, target, data string, path fieldPath) {
	d.needFault()
	d.switchOnTags(u, tags, func(st *model.Struct) {
		d.reuseCase(f, st, target)
		d.Linef("at, fault = v.decode(%s, at%s)", data, contextArgs(st)+d.claimsArg(st, d.claims))
	}, func() {
		d.Linef("fault = wire.UnknownCase(at, %s)", describeTags(u, tags))
	})
	d.failIf("fault != nil", path, "fault")
}

func (d *decoder) verify(f *model.Field) {
	got, at := d.locals[f].code, d.marks[edge{field: f}]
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
