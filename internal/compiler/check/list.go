package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

const maxTerminator = 8

// listKeys returns the keys that make a field a list. On text and bytes a terminator ends the value instead.
func listKeys(src *syntax.Field) []string {
	if src == nil {
		return nil
	}
	return slices.DeleteFunc([]string{"count", "total_size", "while", "terminator"}, func(key string) bool {
		return !src.Has(key) || key == "terminator" && isData(src)
	})
}

func isData(src *syntax.Field) bool {
	return src.Type != nil && (src.Type.Text == "text" || src.Type.Text == "bytes")
}

// list works out how a field's list ends, if it is one.
func (s scope) list(src *syntax.Field) bool {
	f, keys := s.field, listKeys(src)
	if f.Group != nil || len(keys) == 0 {
		return true
	}
	if len(keys) > 1 {
		s.Errorf(src.At(keys[1]), "a list has %q or %q, not both", keys[0], keys[1])
		return false
	}
	if f.List == nil {
		f.List = &model.List{}
	}
	switch {
	case src.TotalSize != nil:
		f.List.End, f.List.Extent = model.AfterSize, s.extent(src.TotalSize, "size")
	case src.While != nil:
		return s.while(src.While)
	case src.Count == nil:
		f.List.End, f.List.Terminator = model.AtTerminator, s.terminator(src)
		return true
	case src.Width != nil && s.isWord(src.Count, "rest"):
		s.Errorf(src.Count.Pos, `a packed list needs a count; to reach to the end, pack as many items as fill whole bytes, and repeat that group with "total_size: rest"`)
	case s.isWord(src.Count, "rest"):
		s.Errorf(src.Count.Pos, `for a list that reaches to the end, write "total_size: rest"`)
	default:
		f.List.Extent = s.extent(src.Count, "count")
		if count, constant := f.List.FixedCount(); constant && f.List.Packing != model.Container {
			s.Errorf(src.Count.Pos, "the count is always %d; write that number", count)
		}
	}
	return f.List.Extent != nil
}

func (c *checker) terminator(src *syntax.Field) []byte {
	if len(src.Terminator) == 0 || len(src.Terminator) > maxTerminator {
		c.Errorf(src.At("terminator"), "a terminator has 1 to %d bytes", maxTerminator)
	}
	return src.Terminator
}

func (s scope) while(e *syntax.Expr) bool {
	l := s.field.List
	if e.Op == ">=" && s.isWord(e.Args[0], "bytes_remain") {
		l.End, l.Extent, l.Least = model.WhenFewRemain, rest(), s.constant(e.Args[1], "what must remain", maxExtent)
		return true
	}
	if e.Is("bytes_remain") {
		s.Errorf(e.Pos, `for a list that reaches to the end, write "total_size: rest"`)
		return false
	}
	s.afterItem = true
	if l.End, l.More = model.AfterLastItem, s.condition(e); l.More == nil {
		return false
	}
	if !uses[*model.ItemRef](l.More) {
		s.Errorf(e.Pos, `the condition must look at the item just read, as in "item.more", or the list would never end`)
		return false
	}
	return true
}

// checkList refuses a list that cannot be decoded, or could not be encoded back.
func (c *checker) checkList(f *model.Field) {
	src, l := c.written[f], f.List
	switch {
	case l == nil || isPackedList(f):
	case f.Size != nil && f.Size.Rest:
		c.Errorf(f.Pos, `an item of %s reads to the end and would swallow the others; give it a constant "size", or a length field of its own`, f.Name)
	case f.ItemMinSize == 0 && (f.ItemSize == 0 || l.End != model.AfterCount || uses[*model.FieldRef](l.Extent.Expr)):
		c.Errorf(f.Pos, "an item of %s could take no bytes, so it cannot be repeated, unless a parameter gives the count", f.Name)
	case l.End == model.AfterSize && f.WireSize != model.Varies && f.ItemSize != model.Varies && f.WireSize%f.ItemSize != 0:
		c.Errorf(src.At("total_size"), "items of %d bytes cannot fill %d", f.ItemSize, f.WireSize)
	case l.End == model.WhenFewRemain && l.Least > f.ItemMinSize:
		c.Errorf(src.While.Pos, `a last item of %s could be left unread, as it may take just %d bytes; write "bytes_remain >= %[2]d"`, f.Name, f.ItemMinSize)
	}
}

// checkListedValue refuses a list of numbers whose JSON form would need a second key for each.
func (c *checker) checkListedValue(f *model.Field) {
	if t, ok := f.Type.(*model.Int); ok && t.ShowsRaw() && len(listKeys(c.written[f])) > 0 {
		c.Errorf(f.Pos, `several raw values of %s look the same, so an item must be a struct that also shows the raw one; put it under "fields"`, f.Name)
	}
}
