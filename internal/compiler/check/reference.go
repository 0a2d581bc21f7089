package check

import (
	"cmp"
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

// has reports whether a name is that of an earlier field or a parameter of the scope's struct.
func (s scope) has(name string) bool {
	if s.st == nil {
		return false
	}
	_, isArg := s.structs[s.st].args[name]
	return isArg || s.earlier(name) != nil
}

// knows reports whether the scope's struct has a name, or it is that of a parameter of the spec.
func (s scope) knows(name string) bool {
	_, isParam := s.params[name]
	return isParam || s.has(name)
}

// sees is like knows, with the names around a struct that is written in place. Those give way to every other meaning.
func (s scope) sees(name string) bool {
	return s.knows(name) || s.surrounds(name) || s.afterItem && name == "item"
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
	var value *model.EnumValue
	if len(e.Path) == 1 {
		value = s.enumValue(enum, first)
	}
	switch {
	case s.isWord(e, "true"), s.isWord(e, "false"):
		return model.BoolLit(first == "true")
	case value != nil && s.knows(first):
		s.Errorf(e.Pos, "%s is a value of %s and also names a field or parameter; write its number, or rename one", printable.Quote(first), enum.Name)
	case value != nil && value.Several != nil:
		s.Errorf(e.Pos, `%s stands for several numbers, so only "==" and "!=" can compare a field with it`, printable.Quote(first))
	case value != nil:
		return s.literal(e, value.Value)
	case s.afterItem && first == "item":
		return flagAsBool(s.itemRef(e))
	case s.earlier(first) != nil:
		return flagAsBool(s.fieldRef(e))
	case s.knows(first):
		return s.paramRef(e)
	case s.surrounds(first) && s.structs[s.st].members[first] == nil:
		return s.outerName(e)
	default:
		s.unknownName(e, enum)
	}
	return nil
}

func flagAsBool(e model.Expr) model.Expr {
	if t := model.TypeOf(e); t != nil && t.Flag {
		return &model.Binary{Op: model.Ne, X: e, Y: model.IntLit(0)}
	}
	return e
}

// paramRef resolves a parameter of the scope's struct or of the spec.
func (s scope) paramRef(e *syntax.Expr) model.Expr {
	name := e.Path[0]
	switch {
	case len(e.Path) > 1:
		s.Errorf(e.Pos, "parameter %s has no fields", name)
	case s.has(name):
		if arg := s.structs[s.st].args[name]; arg != nil {
			return &model.ArgRef{Param: arg}
		}
	case s.params[name] != nil:
		if s.surrounds(name) {
			s.doubts.Warnf(e.Pos, "%s is the spec's parameter here, and not the field of that name around this struct; rename one", printable.Quote(name))
		}
		return &model.ParamRef{Param: s.params[name]}
	}
	return nil
}

func (s scope) unknownName(e *syntax.Expr, enum *model.Enum) {
	name, info := e.Path[0], s.structs[s.st]
	if s.isMeaning(name) {
		s.Errorf(e.Pos, "the layout cannot depend on %s, which is a computed field or a setting that may be unset", name)
		return
	}
	candidates := slices.AppendSeq(enumNames(enum), maps.Keys(s.params))
	if info == nil {
		if !s.file.Incomplete {
			s.Errorf(e.Pos, "unknown parameter %s%s", printable.Quote(name), cmp.Or(portAdvice(name), s.Suggest(name, slices.Values(candidates))))
		}
		return
	}
	switch f, declared := info.members[name]; {
	case f != nil:
		s.Errorf(e.Pos, "%s is not read yet at this point; an expression can name only earlier fields", printable.Quote(name))
	case name == "rest":
		s.Errorf(e.Pos, `"rest" stands alone as a "size" or "total_size", and leaves room for the fields that follow by itself`)
	case name == "bytes_remain":
		s.Errorf(e.Pos, `"bytes_remain" stands alone in an "if", first in "bytes_remain or CONDITION", or in "while: bytes_remain >= N"`)
	case !declared && !info.lostName && !s.file.Incomplete:
		candidates = slices.AppendSeq(candidates, maps.Keys(info.args))
		for around := info; ; around = s.structs[around.outer.st] {
			if candidates = slices.AppendSeq(candidates, maps.Keys(around.members)); around.outer == nil {
				break
			}
		}
		s.Errorf(e.Pos, "unknown name %s in %s%s", printable.Quote(name), s.st.Name, cmp.Or(portAdvice(name), s.Suggest(name, slices.Values(candidates)), s.outsideAdvice(name)))
	}
}

// fieldRef follows a path from a member of the scope's struct.
func (s scope) fieldRef(e *syntax.Expr) model.Expr {
	path := s.follow(e, nil, s.st)
	if path == nil {
		return nil
	}
	return s.orConstant(e, &model.FieldRef{Path: path}, path[len(path)-1])
}

// itemRef follows a path from the item of the scope's list.
func (s scope) itemRef(e *syntax.Expr) model.Expr {
	if fault := whyNotValue(s.field); len(e.Path) == 1 && fault != "" {
		s.Errorf(e.Pos, "an expression cannot use %s, which is %s", "item", fault)
		return nil
	}
	st, _ := s.field.Type.(*model.Struct)
	path := s.follow(e, []*model.Field{s.field}, st)
	if path == nil {
		return nil
	}
	return s.orConstant(e, &model.ItemRef{Path: path}, path[len(path)-1])
}

// follow extends the start of a path by the other names of e, the first of which is a member of st.
func (s scope) follow(e *syntax.Expr, path []*model.Field, st *model.Struct) []*model.Field {
	for i := len(path); i < len(e.Path); i++ {
		if st == nil {
			s.Errorf(e.Pos, "%s is not a struct", strings.Join(e.Path[:i], "."))
			return nil
		}
		f := s.member(st, syntax.Word{Pos: e.Pos, Text: e.Path[i]})
		if f == nil {
			return nil
		}
		if fault := s.whyNotOperand(f, i == len(e.Path)-1); fault != "" {
			s.Errorf(e.Pos, "an expression cannot use %s, which is %s", strings.Join(e.Path[:i+1], "."), fault)
			return nil
		}
		path = append(path, f)
		st, _ = f.Type.(*model.Struct)
	}
	return path
}

// orConstant returns ref, or the value of the field that it names if that is a constant.
func (s scope) orConstant(e *syntax.Expr, ref model.Expr, f *model.Field) model.Expr {
	switch {
	case f.Role != model.Const:
		return ref
	case f.ConstInt == nil:
		return nil // a constant "equals" that does not fit, which has been reported
	}
	return s.literal(e, f.ConstInt)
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

func (s scope) whyNotOperand(f *model.Field, endsPath bool) string {
	src := s.written[f]
	switch {
	case f.Role == model.Reserved:
		return "reserved"
	case src.If != nil && f != s.mayBeAbsent:
		return `optional; say what to use in its absence, as in "a otherwise 0"`
	case len(listKeys(src)) > 0:
		return "a list"
	case !endsPath:
		return ""
	}
	return whyNotValue(f)
}

func whyNotValue(f *model.Field) string {
	switch t, isInt := f.Type.(*model.Int); {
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

// eachName calls visit for every name of one kind in the expressions.
func eachName[Ref model.Expr](visit func(Ref), exprs ...model.Expr) {
	for _, e := range exprs {
		model.Walk(e, func(e model.Expr) {
			if ref, ok := e.(Ref); ok {
				visit(ref)
			}
		})
	}
}

// uses reports whether the expressions have a name of one kind.
func uses[Ref model.Expr](exprs ...model.Expr) (found bool) {
	eachName(func(Ref) { found = true }, exprs...)
	return found
}
