package conformance

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// features says, for each feature of the language, whether a spec has used it.
type features map[string]bool

func (fs features) note(name string, used bool) { fs[name] = fs[name] || used }

// oneOf notes that of all the choices, one was used.
func oneOf[T comparable](fs features, name string, used T, choices ...T) {
	for _, choice := range choices {
		fs.note(fmt.Sprint(name, " ", choice), choice == used)
	}
}

// requireFeatures looks at the checked models, so it does not rest on what specgen meant to write.
func requireFeatures(t *testing.T, all []subject) {
	fs := features{}
	for _, s := range all {
		fs.note("prefix", s.spec.Prefix != "")
		for _, d := range s.spec.Dispatches {
			oneOf(fs, "dispatch by port", d.ByPort, true, false)
			fs.note("hints", len(d.Hints) > 0)
			for _, route := range d.Routes {
				fs.noteSelector(route.Selector)
			}
		}
		for _, v := range s.spec.Vectors {
			fs.note("valid prefixes", len(v.ValidPrefixes) > 0)
			fs.note("vector refused on encode", v.NoBytes)
		}
		for _, st := range s.spec.Structs {
			fs.noteStruct(st)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(fs)) {
		if !fs[name] {
			t.Errorf("no random spec has the feature %q", name)
		}
	}
}

func (fs features) noteSelector(s *model.Selector) {
	for _, b := range s.Branches {
		fs.note("dispatch by length", s.Size == 0)
		fs.note("dispatch by a set", len(b.Values) > 1)
		fs.noteSelector(b.Next)
	}
}

func (fs features) noteStruct(st *model.Struct) {
	fs.note("pivot year", st.Calendar != nil && st.Calendar.Pivot)
	fs.note("calendar with a validity flag", st.Calendar != nil && st.Calendar.Valid != nil)
	fs.note("arguments", len(st.Args) > 0)
	fs.note("min_size", st.Message != nil && st.Message.MinSize > 0)
	fs.note("calendar", st.Calendar != nil)
	fs.note("recursion", st.Recursive)
	fs.note("open struct", st.Open && st.Message == nil)
	fs.note("shaped by parameters", st.ShapedByParams)
	fs.note("max_size", st.Message != nil && st.Message.MaxSize > 0)
	fs.note("scan", st.Message != nil && st.Message.Scan)
	for _, f := range st.Fields {
		oneOf(fs, "type", fmt.Sprintf("%T", f.Type),
			"*model.Int", "*model.Float", "*model.Bytes", "*model.Text", "*model.Group", "*model.Struct", "*model.Union", "*model.External")
		if g, ok := f.Type.(*model.Group); ok {
			oneOf(fs, "group packing", g.Packing, model.Container, model.MSBFirst, model.LSBFirst)
		}
	}
	for _, f := range st.Members() {
		fs.noteField(f)
		for _, e := range f.Expressions() {
			model.Walk(e, fs.noteExpr)
		}
	}
}

func (fs features) noteField(f *model.Field) {
	oneOf(fs, "role", f.Role, model.Stored, model.Reserved, model.Const, model.Filled, model.Equals, model.Checksummed)
	if f.Group != nil {
		oneOf(fs, "role of a bit field", f.Role, model.Stored, model.Reserved, model.Const, model.Filled)
		fs.note("packed array", f.List != nil)
	}
	fs.note("condition", f.If != nil && !f.If.Remain)
	fs.note("bytes_remain twice", f.If != nil && f.If.After != nil)
	fs.note("bytes_remain or a condition", f.If != nil && f.If.Required != nil)
	fs.note("size: rest", f.Size != nil && f.Size.Rest)
	fs.note("filled size", f.Size != nil && f.Size.Fills != nil)
	fs.note("filled flag", f.If != nil && f.If.Fills != nil)
	fs.note("tail", f.Role == model.Reserved && f.Size != nil && f.Size.Rest)
	fs.note("terminated value", f.Size != nil && f.Size.Terminator != nil)
	fs.note("list", f.List != nil)
	if l := f.List; l != nil {
		oneOf(fs, "list end", l.End, model.AfterCount, model.AfterSize, model.AfterLastItem, model.AtTerminator, model.WhenFewRemain)
		fs.note("items that may be empty", f.ItemMinSize == 0 && l.Packing == model.Container)
		oneOf(fs, "list packing", l.Packing, model.Container, model.MSBFirst, model.LSBFirst)
		fs.note("filled count", l.Count() != nil && l.Count().Fills != nil)
		fs.note("total_size", l.TotalSize() != nil)
		fs.note("items of varying size", f.ItemSize == model.Varies)
	}
	if c := f.Checksum; c != nil {
		oneOf(fs, "checksum", c.Variants[0].Algorithm.Kind, model.CRC, model.XOR, model.Sum, model.NegatedSum)
		oneOf(fs, "checksum width", c.Variants[0].Algorithm.Width, 8, 16, 32)
		fs.note("sum with an init", c.Variants[0].Algorithm.Kind != model.CRC && c.Variants[0].Algorithm.Init != 0)
		fs.note("checksum variants", c.Param != nil)
		fs.note("checksum over several spans", len(c.Variants[0].Spans) > 1)
	}
	switch t := f.Type.(type) {
	case *model.Int:
		fs.noteInt(t)
	case *model.Float:
		oneOf(fs, "float", t.Bits, 16, 32, 64)
		fs.note("scaled float", t.Scale != nil)
	case *model.Text:
		oneOf(fs, "padded text", t.Padded, true, false)
	case *model.External:
		oneOf(fs, "imported external type", t.ImportPath != "", true, false)
	case *model.Union:
		oneOf(fs, "filled tags", t.Fills != nil, true, false)
		fs.note("several tags", len(t.Tags) > 1)
		fs.note("default case", t.Default != nil)
		fs.note("union with a size", f.Size != nil)
	case *model.Bytes, *model.Group, *model.Struct:
	}
}

func (fs features) noteInt(t *model.Int) {
	oneOf(fs, "bits", t.Bits, 1, 8, 16, 24, 32, 40, 48, 56, 64)
	oneOf(fs, "byte order", t.Order.Fixed, model.Big, model.Little, model.BigSwapped, model.LittleSwapped)
	fs.note("byte order from a parameter", t.Order.BigIf != nil)
	oneOf(fs, "coding", t.Coding, model.Unsigned, model.TwosComplement, model.OnesComplement, model.SignMagnitude,
		model.BCD, model.SignedBCD, model.Varint, model.Zigzag, model.Digits)
	fs.note("several bit ranges", len(t.BitRanges) > 1)
	fs.note("flag", t.Flag)
	fs.note("BCD with fillers", t.Fillers() != nil)
	fs.note("special values", t.Specials != nil)
	fs.note("name with several numbers", t.Enum != nil && t.Enum.HasSeveral)
	fs.note("bool", t.Bool)
	fs.note("inverted", t.Inverted)
	fs.note("enum", t.Enum != nil)
	fs.note("time", t.Clock != nil)
	fs.note("sentinel", t.Sentinel != nil)
	fs.note("range", t.Range != nil)
	fs.note("supported", t.Supported != nil)
	fs.note("wide and scaled", t.Wide() && t.Scale != nil)
	if t.Scale != nil {
		_, exact := t.Scale.Places()
		oneOf(fs, "exact scale", exact, true, false)
	}
}

func (fs features) noteExpr(e model.Expr) {
	var op model.Op
	switch e := e.(type) {
	case *model.Unary:
		op = e.Op
	case *model.Binary:
		op = e.Op
	case *model.FieldRef:
		fs.note("tag after its union", e.Ahead != nil)
		fs.note("optional field in an expression", e.Path[0].If != nil)
		fs.note("field of a nested struct", len(e.Path) > 1)
	case model.IntLit, model.BoolLit, *model.ParamRef, *model.ArgRef, *model.ItemRef, *model.Choice:
	}
	_, isChoice := e.(*model.Choice)
	fs.note("choice", isChoice)
	oneOf(fs, "operator", op, model.Neg, model.Not, model.Ones, model.Add, model.Sub, model.Mul, model.Div, model.Mod, model.BitAnd,
		model.Eq, model.Ne, model.Lt, model.Le, model.Gt, model.Ge, model.And, model.Or)
}
