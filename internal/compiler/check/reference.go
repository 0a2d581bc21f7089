package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// earlier returns the member with a name if it comes before the scope's field, or else nil.
func (s scope) earlier(name string) *model.Field {
	if s.st == nil {
		return nil
	}
	info := s.structs[s.st]
	if f := info.members[name]; f != nil && info.place[f] < info.place[s.field] {
		return f
	}
	return nil
}

// knows reports whether a name is that of a parameter or an earlier field.
func (s scope) knows(name string) bool {
	_, isParam := s.params[name]
	return isParam || s.earlier(name) != nil
}

// isWord reports whether e is one of the language's own words, such as rest.
func (s scope) isWord(e *syntax.Expr, word string) bool {
	if e.Is(word) && s.knows(word) {
		s.Errorf(e.Pos, "%q is a word of the language and also names a field or parameter; rename that", word)
	}
	return e.Is(word)
}

func (s scope) name(e *syntax.Expr, enum *model.Enum) model.Expr {
	first := e.Path[0]
	param, isParam := s.params[first]
	switch value := enumValue(enum, first); {
	case s.isWord(e, "true"), s.isWord(e, "false"):
		return model.BoolLit(first == "true")
	case value != nil && len(e.Path) == 1 && s.knows(first):
		s.Errorf(e.Pos, "%s is a value of %s and also names a field or parameter; write its number, or rename one", printable.Quote(first), enum.Name)
	case value != nil && len(e.Path) == 1:
		return s.literal(e, value)
	case s.earlier(first) != nil:
		return s.fieldRef(e)
	case isParam && len(e.Path) > 1:
		s.Errorf(e.Pos, "parameter %s has no fields", first)
	case param != nil:
		return &model.ParamRef{Param: param}
	case !isParam:
		s.unknownName(e, enum)
	}
	return nil
}

func (s scope) unknownName(e *syntax.Expr, enum *model.Enum) {
	name, info := e.Path[0], s.structs[s.st]
	candidates := slices.AppendSeq(enumNames(enum), maps.Keys(s.params))
	if info == nil {
		if !s.file.Incomplete {
			s.Errorf(e.Pos, "unknown parameter %s%s", printable.Quote(name), s.Suggest(name, slices.Values(candidates)))
		}
		return
	}
	switch f, declared := info.members[name]; {
	case f != nil:
		s.Errorf(e.Pos, "%s is not read yet at this point; an expression can name only earlier fields", printable.Quote(name))
	case name == "rest":
		s.Errorf(e.Pos, `"rest" stands alone as a "size" or "total_size", and leaves room for the fields that follow by itself`)
	case name == "bytes_remain":
		s.Errorf(e.Pos, `"bytes_remain" stands alone in an "if", or first in "bytes_remain or CONDITION"`)
	case !declared && !info.lostName && !s.file.Incomplete:
		s.Errorf(e.Pos, "unknown name %s in %s%s", printable.Quote(name), s.st.Name, s.Suggest(name, func(yield func(string) bool) {
			slices.Values(candidates)(yield)
			maps.Keys(info.members)(yield)
		}))
	}
}

// fieldRef follows a path from a member of the scope's struct.
func (s scope) fieldRef(e *syntax.Expr) model.Expr {
	ref, st := &model.FieldRef{}, s.st
	for i, name := range e.Path {
		if st == nil {
			s.Errorf(e.Pos, "%s is not a struct", strings.Join(e.Path[:i], "."))
			return nil
		}
		f := s.member(st, syntax.Word{Pos: e.Pos, Text: name})
		if f == nil {
			return nil
		}
		if fault := s.whyNotOperand(f, i == len(e.Path)-1); fault != "" {
			s.Errorf(e.Pos, "an expression cannot use %s, which is %s", strings.Join(e.Path[:i+1], "."), fault)
			return nil
		}
		ref.Path = append(ref.Path, f)
		st, _ = f.Type.(*model.Struct)
	}
	if f := ref.Field(); f.Role == model.Const {
		if f.ConstInt == nil {
			return nil // a constant "equals" that does not fit, which has been reported
		}
		return s.literal(e, f.ConstInt)
	}
	return ref
}

// member finds a field of st. It returns nil if there is none or it has a fault.
func (c *checker) member(st *model.Struct, name syntax.Word) *model.Field {
	info := c.structs[st]
	f, declared := info.members[name.Text]
	if !declared && !info.lostName {
		c.Errorf(name.Pos, "%s has no field %s%s", st.Name, printable.Quote(name.Text), c.Suggest(name.Text, maps.Keys(info.members)))
	}
	return f
}

func (c *checker) whyNotOperand(f *model.Field, endsPath bool) string {
	src := c.written[f]
	switch t, isInt := f.Type.(*model.Int); {
	case f.Role == model.Reserved:
		return "reserved"
	case src.If != nil:
		return "optional"
	case src.Count != nil || src.TotalSize != nil:
		return "a list"
	case !endsPath:
		return ""
	case !isInt:
		return "not an integer or a bool"
	case t.Scale != nil:
		return "scaled"
	case t.Clock != nil:
		return "a time"
	case t.Bool && t.Sentinel != nil:
		return "a bool that can be absent"
	case f.Role == model.Checksummed:
		return "a checksum"
	case f.Role == model.Equals:
		return `set by "equals"`
	}
	return ""
}

// eachReference calls visit for every field that the expressions name.
func eachReference(visit func(*model.FieldRef), exprs ...model.Expr) {
	for _, e := range exprs {
		model.Walk(e, func(e model.Expr) {
			if ref, ok := e.(*model.FieldRef); ok {
				visit(ref)
			}
		})
	}
}
