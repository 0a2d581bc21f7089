package meaning

import (
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func (c *checker) declareComputed(st *model.Struct) {
	taken := map[string]bool{}
	for _, f := range st.Members() {
		taken[f.Name] = true
		if t, ok := f.Type.(*model.Int); ok && t.ShowsRaw() {
			taken[f.Name+model.RawSuffix] = true
		}
	}
	for _, src := range c.sources[st].Computed {
		switch {
		case src.Broken:
		case st.Calendar != nil:
			c.errorf(src.Pos, "a calendar has no computed fields; declare %s in the struct that holds it", src.Name.Text)
		case taken[src.Name.Text]:
			c.errorf(src.Pos, "%s already has a field named %s", st.Name, printable.Quote(src.Name.Text))
		case syntax.IsKeyword(src.Name.Text), src.Name.Text == model.CaseKey:
			c.errorf(src.Name.Pos, "%q is a word of the language; choose another name", src.Name.Text)
		default:
			taken[src.Name.Text] = true
			if field := c.checkComputed(st, src); field != nil {
				st.Computed = append(st.Computed, field)
			}
		}
	}
}

func (c *checker) checkComputed(st *model.Struct, src *syntax.Computed) *model.Computed {
	field := &model.Computed{Pos: src.Pos, Name: src.Name.Text, Doc: src.Doc, Unit: src.Unit, Formula: declaration(src), Hidden: src.Hidden}
	if src.GoName != nil {
		field.GoName = src.GoName.Text
	}
	s := c.newProgram(st)
	s.at = src.Value
	failure := s.attempt(func() { s.yield(field, src) })
	switch {
	case failure == nil:
		field.Program = s.finish()
		field.Optional = usesCheckedInput(field.Program) || !slices.ContainsFunc(field.Program.Body, func(stmt model.Stmt) bool {
			_, yields := stmt.(*model.Yield)
			_, starts := stmt.(*model.StartList)
			return yields || starts
		})
		field.Program.Body.Walk(func(stmt model.Stmt) {
			if y, ok := stmt.(*model.Yield); ok && y.Value == nil {
				field.OptionalItems = true
			}
		}, nil)
		return field
	case failure.outside != nil && src.Hidden:
		return field
	case failure.outside != nil:
		c.errorf(failure.outside.Pos, `%s is from outside %s, whose JSON form cannot show it; add "hidden: true" to %s, `+
			`or declare that in the outer struct, with "each" for a list`, quote(failure.outside), st.Name, field.Name)
	}
	return nil
}

func usesCheckedInput(p *model.Program) bool {
	return len(p.Settings) > 0 || slices.ContainsFunc(p.Params, func(param *model.Param) bool { return param.Type.Range != nil })
}

func declaration(src *syntax.Computed) string {
	text := src.Value.String()
	if src.Has("text") {
		text = "'" + text + "'"
	}
	if src.If != nil {
		text += " if " + src.If.String()
	}
	if src.Each != nil {
		text += ", for each of " + src.Each.String()
	}
	return text
}

// yield lowers the program of a computed field.
func (s scope) yield(field *model.Computed, src *syntax.Computed) {
	result := func(v value) model.Term {
		t := v.term
		if v.kind == numberKind {
			if t = v.steps(one); t.Sort() != model.IntSort {
				t = nearest(v)
			}
		}
		field.Sort, field.Unit = t.Sort(), v.unit
		return t
	}
	done := s.use(src)
	v := s.define(s.self, src)
	done()
	if field.List = v.kind == listKind; !field.List {
		s.top().add(&model.Yield{Value: result(v)})
		return
	}
	s.top().add(&model.StartList{})
	s.forEach(v.list, func(index value) {
		item := s.try(field.Name, func() value { return v.list.at(index) })
		s.top().add(&model.When{Cond: item.ok, Then: model.Block{&model.Yield{Value: result(item.value)}}, Else: model.Block{&model.Yield{}}})
	})
}

// computed lowers a use of a computed field. A single value is worked out once, as far out as its struct reaches.
func (b *builder) computed(r *record, src *syntax.Computed) value {
	if src.Broken {
		panic(abandon{})
	}
	key := fmt.Sprintf("%p %p", r, src)
	if m, ok := b.recall(key); ok {
		return b.need(m)
	}
	defer b.use(src)()
	var m maybe
	if src.Each != nil {
		// A list that is always there is the same list wherever it is used.
		b.outAt(r.depth, func() {
			if m.value = b.define(r, src); b.depth() == r.depth {
				m.ok = always
				b.top().known[key] = m
			}
		})
		if m.ok == nil {
			return b.define(r, src)
		}
		return m.value
	}
	b.outAt(r.depth, func() {
		m = b.try(src.Name.Text, func() value { return b.define(r, src) })
		b.top().known[key] = m
	})
	return b.need(m)
}

// use notes that a computed field is being lowered, until the returned function is called.
func (b *builder) use(src *syntax.Computed) (done func()) {
	if i := slices.Index(b.using, src); i >= 0 {
		circle := b.using[i:]
		first := slices.MinFunc(circle, func(a, b *syntax.Computed) int { return strings.Compare(a.Name.Text, b.Name.Text) })
		panic(b.failf(first.Pos, "%s is computed from itself", first.Name.Text))
	}
	using := b.using
	b.using = append(slices.Clip(using), src)
	return func() { b.using = using }
}

// define lowers the declaration of a computed field of r.
func (b *builder) define(r *record, src *syntax.Computed) value {
	s := b.scopeOf(r)
	s.hint = src.Name.Text
	lower := func(s scope) value {
		v := s.where(src.If).scalar(src.Value)
		if src.Unit != "" {
			v = s.stated(src.Value, v, src.Unit)
		}
		return v
	}
	if src.Each == nil {
		return lower(s)
	}
	l := s.repeats(src.Each)
	return value{kind: listKind, list: l.mapped(func(index value) value {
		defer b.use(src)()
		return lower(s.atItem(l, index))
	})}
}
