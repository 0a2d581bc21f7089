package js

import (
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (s *script) itemType(f *model.Field) string {
	switch t := f.Type.(type) {
	case *model.Int:
		return s.intType(f, t)
	case *model.Float:
		return floatType(t)
	case *model.Struct:
		return sized(heldStruct(f, t), f.Size)
	case *model.Union:
		return withTagsAhead(sized(unionType(f, t), f.Size), t)
	case *model.External:
		return call("external", extent(f.Size))
	case *model.Bytes:
		return data("bytes", f.Size)
	case *model.Text:
		if f.Role == model.Const {
			return data("bytes", f.Size)
		}
		if t.Padded {
			return call("paddedText", extent(f.Size), hexString([]byte{t.Pad}))
		}
		return data("text", f.Size)
	case *model.Group:
	}
	panic("js: a group is no value")
}

func data(kind string, size *model.Extent) string {
	if size.Terminator != nil {
		return call("terminated", kind, hexString(size.Terminator))
	}
	return call(kind, extent(size))
}

func structType(st *model.Struct) string {
	text := call("struct", "layout"+st.Name)
	switch {
	case st.Recursive:
		return call("recursive", text, number(model.MaxDepth))
	case st.Calendar != nil:
		return calendar(text, st.Calendar)
	}
	return text
}

// heldStruct returns the type of one of a field's structs, with the arguments that the field gives it.
func heldStruct(f *model.Field, st *model.Struct) string {
	if len(st.Args) == 0 {
		return structType(st)
	}
	var args []string
	for i, value := range f.ArgsOf(st) {
		args = append(args, key(st.Args[i].Name)+": "+notation.Write(value).Text)
	}
	return call("withArgs", structType(st), lambda("v", object(args...)))
}

func calendar(text string, c *model.Calendar) string {
	function := "calendar"
	if c.Pivot {
		function = "pivotCalendar"
	}
	if text = call(function, text, number(c.BaseYear)); len(c.Others) == 0 {
		return text
	}
	args := []string{text, fieldNames(c.Others)}
	if c.Valid != nil {
		args = append(args, quote(model.Describe(c.Valid)), lambda("v", notation.Write(c.Valid).Text))
	}
	return call("timeBeside", args...)
}

func fieldNames(fields []*model.Field) string {
	return array(each(fields, func(f *model.Field) string { return quote(f.Name) })...)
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
		text := call("rest", expression(e.Expr))
		if e.After != nil {
			text = call("onlyAfter", text, quote(e.After.Name))
		}
		if e.Max > 0 {
			text = call("atMost", text, number(e.Max))
		}
		return text
	case fill == nil:
		return expression(e.Expr)
	case fill.Mul == 1 && fill.Add == 0:
		return call("storedIn", quote(fill.Field.Name))
	default:
		return call("storedIn", quote(fill.Field.Name), number(fill.Mul), number(fill.Add))
	}
}

func unionType(f *model.Field, u *model.Union) string {
	tags := each(u.Tags, func(tag model.Expr) string { return array(quote(model.Describe(tag)), expression(tag)) })
	var cases []string
	for _, c := range u.Cases {
		matches := each(c.Matches, func(m model.Match) string { return array(each(m, tagRange)...) })
		cases = append(cases, object("when: "+array(matches...), "name: "+quote(c.Struct.Name), "type: "+heldStruct(f, c.Struct))+",")
	}
	if u.Default != nil {
		cases = append(cases, object("name: "+quote(u.Default.Name), "type: "+heldStruct(f, u.Default))+",")
	}
	args := []string{array(tags...), block("[", cases, "]")}
	if u.Fills != nil {
		args = append(args, fieldNames(u.Fills))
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
			names := each(ref.Path, func(f *model.Field) string { return f.Name })
			valueType = call("tagAhead", valueType, quote(strings.Join(names, ".")), slot(*ref.Ahead))
		}
	}
	return valueType
}
