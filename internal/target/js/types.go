package js

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// fieldType returns the type of a whole field, which may be a list.
func (s *script) fieldType(f *model.Field) string {
	item := s.itemType(f)
	switch l := f.List; {
	case l == nil:
		return item
	case l.Packing != model.Container:
		return call("packedList", item, extent(l.Count()), packings[l.Packing])
	case f.Flat || f.Group != nil:
		// Its run or group has been seen to fit.
		return call("list", item, extent(l.Count()))
	case l.Count() != nil:
		return call("list", item, extent(l.Count()), itemSize(f, "least", f.ItemMinSize))
	case f.ItemSize == model.Varies:
		return call("listOfSize", item, extent(l.TotalSize()))
	default:
		return call("listOfSize", item, extent(l.TotalSize()), itemSize(f, "each", f.ItemSize))
	}
}

func itemSize(f *model.Field, unlessFlat string, size int) string {
	if f.HasFlatItems() {
		return object("flat: " + number(size))
	}
	return object(unlessFlat + ": " + number(size))
}

func (s *script) itemType(f *model.Field) string {
	switch t := f.Type.(type) {
	case *model.Int:
		return s.intType(f, t)
	case *model.Float:
		return call("float"+number(t.Bits), order(t.Order))
	case *model.Struct:
		return sized(structType(t), f.Size)
	case *model.Union:
		return withTagsAhead(sized(unionType(t), f.Size), t)
	case *model.External:
		return call("external", extent(f.Size))
	case *model.Text:
		switch {
		case f.Role == model.Const:
		case t.Padded:
			return call("paddedText", extent(f.Size), quote(fmt.Sprintf("%02x", t.Pad)))
		default:
			return call("text", extent(f.Size))
		}
	}
	return call("bytes", extent(f.Size))
}

func structType(st *model.Struct) string {
	text := call("struct", "layout"+st.Name)
	switch {
	case st.Recursive:
		return call("recursive", text, number(model.MaxDepth))
	case st.Calendar != nil:
		return call("calendar", text, number(st.Calendar.BaseYear))
	}
	return text
}

func sized(valueType string, size *model.Extent) string {
	if size == nil {
		return valueType
	}
	return call("sized", valueType, extent(size))
}

func extent(e *model.Extent) string {
	switch fill := e.Fills; {
	case e.Rest:
		return call("rest", expression(e.Expr))
	case fill == nil:
		return expression(e.Expr)
	case fill.Mul == 1 && fill.Add == 0:
		return call("storedIn", quote(fill.Field.Name))
	default:
		return call("storedIn", quote(fill.Field.Name), number(fill.Mul), number(fill.Add))
	}
}

func unionType(u *model.Union) string {
	tags := each(u.Tags, func(tag model.Expr) string { return array(quote(model.Describe(tag)), expression(tag)) })
	var cases []string
	for _, c := range u.Cases {
		matches := each(c.Matches, func(m model.Match) string { return array(each(m, tagRange)...) })
		cases = append(cases, object("when: "+array(matches...), "name: "+quote(c.Struct.Name), "type: "+structType(c.Struct))+",")
	}
	if u.Default != nil {
		cases = append(cases, object("name: "+quote(u.Default.Name), "type: "+structType(u.Default))+",")
	}
	args := []string{array(tags...), block("[", cases, "]")}
	if u.Fills != nil {
		args = append(args, array(each(u.Fills, func(f *model.Field) string { return quote(f.Name) })...))
	}
	return call("union", args...)
}

func tagRange(r model.TagRange) string {
	switch {
	case r.Any:
		return "null"
	case r.Min == r.Max:
		return number(r.Min)
	}
	return array(number(r.Min), number(r.Max))
}

// withTagsAhead wraps a union so that its first tag ahead is the first to be read.
func withTagsAhead(valueType string, u *model.Union) string {
	for i := len(u.Tags) - 1; i >= 0; i-- {
		if ref, ok := u.Tags[i].(*model.FieldRef); ok && ref.Ahead != nil {
			path := each(ref.Path, func(f *model.Field) string { return f.Name })
			valueType = call("tagAhead", valueType, quote(strings.Join(path, ".")), slot(*ref.Ahead))
		}
	}
	return valueType
}
