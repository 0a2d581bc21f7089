package lua

import (
	"fmt"
	"math/big"
	"time"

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
					w.Linef("%s,", caseEntries(c.Struct, match))
				}
			}
		}, ",")
	default:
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
		t.set("at", f.BitOffset)
	}
	if f.BitMask != 0 {
		t.set("mask", fmt.Sprintf(`"%0*b"`, f.Type.(*model.Int).Bits, f.BitMask))
	}
	t.condition(f.If)
	if f.List != nil {
		t.list(f)
	}
	if f.Size != nil {
		t.set("extent", extent(f.Size))
	}
	t.prose("unit", f.Unit)
	t.prose("doc", f.Doc)
	return t
}

func (t *table) fieldType(f *model.Field) {
	switch typ := f.Type.(type) {
	case *model.Int:
		t.set("kind", `"integer"`)
		t.integer(typ)
	case *model.Float:
		t.set("kind", `"float"`)
		t.set("bits", typ.Bits)
		t.order(typ.Order)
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
		t.packing(typ.Packing)
	case *model.Struct:
		t.set("kind", `"struct"`)
		t.set("struct", quote(typ.Name))
	case *model.Union:
		t.set("kind", `"union"`)
		t.union(typ)
	}
}

func (t *table) role(f *model.Field) {
	number, isNumber := f.Type.(*model.Int)
	switch {
	case f.Role == model.Const && isNumber:
		t.set("const", fmt.Sprintf(`"%0*x"`, (number.Bits+3)/4, f.ConstBits()))
		t.flag("hex", true)
	case f.Role == model.Const:
		t.set("const", quote(string(f.ConstBytes)))
	case f.Role == model.Equals:
		t.set("equals", expression(asInteger(f.Equals)))
	case f.Role == model.Reserved, f.Role == model.Checksummed:
		t.flag("reserved", f.Role == model.Reserved)
		t.flag("hex", isNumber)
	}
}

// condition makes a field present if more bytes than "beyond" are left, or "when" holds.
func (t *table) condition(c *model.Condition) {
	switch {
	case c == nil:
	case c.Remain:
		t.set("beyond", expression(c.Expr))
		if c.Required != nil {
			t.set("when", expression(c.Required))
		}
	default:
		t.set("when", expression(c.Expr))
	}
}

func (t *table) list(f *model.Field) {
	if f.List.TotalSize() != nil {
		t.set("total", extent(f.List.TotalSize()))
		if f.ItemSize != model.Varies {
			t.set("item_size", f.ItemSize)
		}
	} else {
		t.set("count", expression(f.List.Count().Expr))
		t.set("item_min_size", f.ItemMinSize)
	}
	t.packing(f.List.Packing)
	t.flag("flat_items", f.HasFlatItems())
}

func extent(e *model.Extent) table {
	var t table
	t.set("size", expression(e.Expr))
	t.flag("rest", e.Rest)
	return t
}

func (t *table) packing(p model.Packing) {
	switch p {
	case model.MSBFirst:
		t.set("packing", `"msb_first"`)
	case model.LSBFirst:
		t.set("packing", `"lsb_first"`)
	}
}

func (t *table) union(u *model.Union) {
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
		t.set("default", quote(u.Default.Name))
	}
}

func probe(p model.Probe) string {
	return fmt.Sprintf("{name = %s, offset = %d, size = %d, order = %s, shift = %d, bits = %d}",
		quote(p.Name), p.Offset, p.Size, orderNames[p.Order], p.Shift, p.Bits)
}

func caseEntries(st *model.Struct, match model.Match) table {
	var t table
	t.set("struct", quote(st.Name))
	for _, r := range match {
		if r.Any {
			t = append(t, `"any"`)
		} else {
			t = append(t, fmt.Sprintf("{%d, %d}", r.Min, r.Max))
		}
	}
	return t
}

func (t *table) integer(typ *model.Int) {
	t.set("bits", typ.Bits)
	t.flag("signed", typ.Signed())
	t.flag("bcd", typ.IsBCD())
	t.order(typ.Order)
	t.flag("bool", typ.Bool)
	t.flag("inverted", typ.Inverted)
	switch {
	case typ.Enum != nil:
		t.set("enum", "spec.enums"+index(typ.Enum.Name))
	case typ.Scale != nil:
		t.set("scale", scale(typ.Scale))
	case typ.Clock != nil:
		t.set("clock", clock(typ.Clock))
	}
	if typ.Sentinel != nil {
		t.set("sentinel", integer(typ.Sentinel))
	}
	if typ.Supported != nil {
		t.set("supported", ranges(typ.Supported))
	}
	if typ.Range != nil {
		t.set("range", ranges(typ.Range))
	}
}

// scale counts in units of the last decimal place. Its div is then 1 if the
// decimals are exact, which keeps most values within a double.
func scale(s *model.Scale) table {
	places, _ := s.Places()
	shift := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	factor := new(big.Rat).SetFrac(shift, big.NewInt(s.Div))
	var t table
	t.set("mul", integer(new(big.Int).Mul(factor.Num(), big.NewInt(s.Mul))))
	t.set("add", integer(new(big.Int).Mul(factor.Num(), big.NewInt(s.Add))))
	t.set("div", integer(factor.Denom()))
	t.set("places", places)
	return t
}

func clock(c *model.Clock) table {
	var t table
	t.set("epoch", c.Epoch)
	if c.Tick >= time.Second {
		t.set("seconds", int64(c.Tick/time.Second))
	} else {
		t.set("per_second", int64(time.Second/c.Tick))
	}
	t.set("real", ranges(model.Ranges{c.Real()}))
	return t
}
