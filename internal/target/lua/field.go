package lua

import (
	"fmt"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// field writes a field that has the entries t, and its members or cases.
func (w *writer) field(f *model.Field, t table) {
	switch typ := f.Type.(type) {
	case *model.Group:
		w.block("", t, "members", func() {
			for _, m := range typ.Members {
				w.field(m, fieldEntries(m))
			}
		}, ",")
	case *model.Union:
		w.block("", t, "cases", func() {
			for _, c := range typ.Cases {
				for _, match := range c.Matches {
					w.Linef("%s,", caseEntries(f, c.Struct, match))
				}
			}
		}, ",")
	case *model.Int, *model.Float, *model.Bytes, *model.Text, *model.Struct, *model.External:
		w.Linef("%s,", t)
	}
}

func fieldEntries(f *model.Field) table {
	var t table
	if f.Name != "" {
		t.set("name", quote(f.Name))
	}
	t.fieldType(f)
	t.role(f)
	if f.Group != nil {
		t.bitPlace(f)
	}
	t.condition(f.If)
	if f.List != nil {
		t.set("list", list(f))
	}
	t.size(f.Size)
	t.text("unit", f.Unit)
	t.text("doc", f.Doc)
	return t
}

func (t *table) fieldType(f *model.Field) {
	switch typ := f.Type.(type) {
	case *model.Int:
		t.set("kind", `"integer"`)
		t.integer(typ)
	case *model.Float:
		t.set("kind", `"float"`)
		t.float(typ)
	case *model.Bytes, *model.External:
		t.set("kind", `"bytes"`)
	case *model.Text:
		t.set("kind", `"text"`)
		if typ.Padded {
			t.set("pad", typ.Pad)
		}
	case *model.Group:
		t.set("kind", `"group"`)
		t.set("size", typ.Size)
		t.order(typ.Order)
		t.text("packing", describe.Packing(typ.Packing))
	case *model.Struct:
		t.set("kind", `"struct"`)
		t.structOf(f, typ)
	case *model.Union:
		t.set("kind", `"union"`)
		t.union(f, typ)
	}
}

func (t *table) role(f *model.Field) {
	number, isNumber := f.Type.(*model.Int)
	switch f.Role {
	case model.Const:
		if isNumber {
			t.set("const", fmt.Sprintf(`"%0*x"`, (number.Bits+3)/4, f.ConstBits()))
		} else {
			t.set("const", quote(string(f.ConstBytes)))
		}
		t.flag("hex", isNumber && number.Enum == nil)
	case model.Equals:
		t.set("equals", expression(asInteger(f.Equals)))
	case model.Reserved, model.Checksummed:
		t.flag("reserved", f.Role == model.Reserved)
		t.flag("hex", isNumber)
	case model.Stored, model.Filled:
	}
}

// condition makes a field present if the bytes left are "if_more_than" some, or "when" holds.
func (t *table) condition(c *model.Condition) {
	switch {
	case c == nil:
	case c.Remain:
		t.set("if_more_than", expression(c.Expr))
		if c.Required != nil {
			t.set("when", expression(c.Required))
		}
	default:
		t.set("when", expression(c.Expr))
	}
}

func (t *table) size(e *model.Extent) {
	switch {
	case e == nil:
	case e.Terminator != nil:
		t.set("terminator", quote(string(e.Terminator)))
	default:
		t.set("extent", extent(e))
		if e.Max > 0 {
			t.set("max_size", e.Max)
		}
	}
}

func extent(e *model.Extent) table {
	var t table
	t.set("size", expression(e.Expr))
	t.flag("rest", e.Rest)
	return t
}

// structOf adds one of a field's structs, and the arguments that the field gives it.
func (t *table) structOf(f *model.Field, st *model.Struct) {
	t.set("struct", quote(st.Name))
	var args table
	for i, value := range f.ArgsOf(st) {
		args.set("["+quote(st.Args[i].Name)+"]", expression(asInteger(value)))
	}
	if args != nil {
		t.set("args", args)
	}
}

func (t *table) union(f *model.Field, u *model.Union) {
	var tags table
	for _, e := range u.Tags {
		if ref, ok := e.(*model.FieldRef); ok && ref.Ahead != nil {
			tags = append(tags, probe(*ref.Ahead))
		} else {
			tags = append(tags, fmt.Sprintf("{name = %s, value = %s}", quote(model.Describe(e)), expression(asInteger(e))))
		}
	}
	t.set("tags", tags)
	if u.Default != nil {
		t.set("default", caseEntries(f, u.Default, nil))
	}
}

func probe(p model.Probe) string {
	return fmt.Sprintf("{name = %s, offset = %d, size = %d, order = %s, shift = %d, bits = %d}",
		quote(p.Name), p.Offset, p.Size, quote(describe.Order(model.Order{Fixed: p.Order})), p.Shift, p.Bits)
}

func caseEntries(f *model.Field, st *model.Struct, match model.Match) table {
	var t table
	t.structOf(f, st)
	for _, r := range match {
		if r.Any {
			t = append(t, `"any"`)
		} else {
			t = append(t, fmt.Sprintf("{%d, %d}", r.Min, r.Max))
		}
	}
	return t
}
