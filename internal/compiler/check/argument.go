package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// maxArgs bounds the values that a struct takes from outside it.
const maxArgs = 32

// declareArgs gives a struct the parameters that it lists.
func (b *structBuilder) declareArgs(params []*syntax.Param) {
	for _, src := range params {
		p := b.param(src, b.argType)
		if b.info.args[src.Name.Text] = p; p == nil {
			b.info.faulty = true
		} else {
			b.st.Args = append(b.st.Args, p)
		}
	}
}

func (c *checker) argType(src *syntax.Param) *model.Int {
	var t *model.Int
	switch {
	case src.Type == nil && src.Enum == nil:
		c.Errorf(src.Name.Pos, `parameter %s needs either "type" or "enum"`, src.Name.Text)
		return nil
	case src.Type == nil:
	case src.Type.Text == "bool" && src.Enum == nil:
		return &model.Int{Bits: 1, Bool: true}
	default:
		integer, ok := integerTypes[src.Type.Text]
		if t = &integer; !ok || t.Bits > 48 {
			c.Errorf(src.Type.Pos, "the type of a struct's parameter is bool, or an integer of up to 48 bits, not %s", printable.Quote(src.Type.Text))
			return nil
		}
	}
	if src.Enum == nil {
		return t
	}
	e := lookUp(c, c.enums, "enum", *src.Enum)
	if e == nil {
		return nil
	}
	if t == nil {
		if t = smallestInt(e.Span); t == nil {
			t = model.Plain(64, true)
		}
	}
	t.Enum = e
	return t
}

// arguments resolves the values that a field gives to the parameters of its structs.
func (s scope) arguments(src *syntax.Field) bool {
	given, wanted, sound := map[string]*syntax.Expr{}, map[string]bool{}, true
	for _, arg := range src.Args {
		given[arg.Name.Text] = arg.Value
	}
	for _, st := range s.field.Structs() {
		info := s.structs[st]
		if info.outer != nil {
			continue
		}
		for name := range info.args {
			wanted[name] = true
		}
		for _, p := range st.Args {
			if given[p.Name] == nil {
				s.Errorf(src.At("args"), `%s needs a value for its parameter %s, as in "args: {%[2]s: ...}"`, st.Name, p.Name)
				sound = false
			} else if value := s.argument(p, given[p.Name]); value == nil {
				sound = false
			} else {
				s.field.Args = append(s.field.Args, model.Argument{Param: p, Value: value})
			}
		}
	}
	for _, arg := range src.Args {
		if !wanted[arg.Name.Text] {
			s.Errorf(arg.Name.Pos, "no struct of this field has a parameter %s%s", printable.Quote(arg.Name.Text), s.Suggest(arg.Name.Text, maps.Keys(wanted)))
		}
	}
	return sound
}

func (s scope) argument(p *model.Param, e *syntax.Expr) model.Expr {
	if p.Type.Bool {
		return s.typed(e, true)
	}
	x := s.expr(e, p.Type.Enum)
	if x == nil || !s.hasType(e, x, false) {
		return nil
	}
	allowed := p.Type.Range
	if allowed == nil {
		allowed = model.Ranges{p.Type.Limits()}
	}
	if !slices.ContainsFunc(allowed, func(i model.Interval) bool { return covers(i, bounds(x)) }) {
		s.Errorf(e.Pos, "%s spans %s, and parameter %s takes %s; give the one a range or the other a wider type", model.Describe(x), bounds(x), p.Name, allowed)
		return nil
	}
	return x
}

// surrounds reports whether a struct around the scope's, which is written in place, has a name.
func (s scope) surrounds(name string) bool {
	info := s.structs[s.st]
	return info != nil && info.outer != nil && (info.outer.has(name) || info.outer.surrounds(name))
}

// outerName turns a name from around a struct that is written in place into one of its arguments.
func (s scope) outerName(e *syntax.Expr) model.Expr {
	info, name := s.structs[s.st], strings.Join(e.Path, ".")
	if p := info.outerNames[name]; p != nil {
		return &model.ArgRef{Param: p}
	}
	value := info.outer.name(e, nil)
	if _, constant := value.(model.IntLit); constant || value == nil {
		return value
	}
	p := &model.Param{Pos: e.Pos, Name: name, Type: &model.Int{Bits: 1, Bool: true}}
	if !model.IsBool(value) {
		t := *model.TypeOf(value)
		t.Order, t.BitRanges = model.Order{}, nil
		p.Type = &t
	}
	info.outerNames[name], s.st.Args = p, append(s.st.Args, p)
	info.outer.field.Args = append(info.outer.field.Args, model.Argument{Param: p, Value: value})
	return &model.ArgRef{Param: p}
}

func (c *checker) checkArgs(st *model.Struct) {
	if len(st.Args) > maxArgs {
		c.Errorf(st.Pos, "%s takes more than the limit of %d values from outside it", st.Name, maxArgs)
	}
	if st.Calendar != nil && len(st.Args) > 0 && !c.structs[st].faulty {
		c.Errorf(st.Pos, "a calendar time takes no parameters")
	}
}
