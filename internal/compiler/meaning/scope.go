package meaning

import (
	"iter"
	"maps"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// scope is what the names in a formula stand for.
type scope struct {
	*builder
	self *record
	// bound holds the names that "each" and "for" give.
	bound map[string]func() value
	each  *position
	facts []fact
	// hint names the variables that the formula needs.
	hint string
}

func (b *builder) scopeOf(r *record) scope { return scope{builder: b, self: r, hint: "value"} }

func (s scope) binding(name string, lower func() value) scope {
	bound := map[string]func() value{}
	maps.Copy(bound, s.bound)
	s.bound, bound[name] = bound, lower
	return s
}

// names yields every name that the scope knows.
func (s scope) names() iter.Seq[string] {
	names := slices.AppendSeq([]string{"true", "false", "received_at"}, maps.Keys(s.bound))
	for st := s.self.st; st != nil; st = s.sources[st].Around {
		names = append(names, s.memberNames(st)...)
		for _, arg := range st.Args {
			names = append(names, arg.Name)
		}
	}
	for _, p := range s.spec.Params {
		names = append(names, p.Name)
	}
	for _, setting := range s.spec.Settings {
		names = append(names, setting.Name)
	}
	return slices.Values(names)
}

func (s scope) knows(name string) bool { return slices.Contains(slices.Collect(s.names()), name) }

func (s scope) name(f *syntax.Formula) value {
	name := f.Name
	if lower := s.bound[name]; lower != nil {
		if s.hasMember(s.self.st, name) {
			panic(s.failf(f.Pos, `%q is a word of "each" and also names a field; write "self.%s" for the field, or "each.%s"`, name, name, name))
		}
		return lower()
	}
	if name == "true" || name == "false" {
		return truth(model.BoolConst(name == "true"))
	}
	if v, found := s.ofStruct(f); found {
		return v
	}
	if i := slices.IndexFunc(s.spec.Params, func(p *model.Param) bool { return p.Name == name }); i >= 0 {
		return parameter(&model.Input{Param: s.spec.Params[i]}, s.spec.Params[i].Type)
	}
	if i := slices.IndexFunc(s.spec.Settings, func(p *model.Setting) bool { return p.Name == name }); i >= 0 {
		return s.setting(s.spec.Settings[i])
	}
	switch {
	case name == "self":
		return value{kind: structKind, record: s.self}
	case name == "received_at":
		s.require(operation(&model.Input{}, model.Ne, model.NoTime))
		return anyTime(&model.Input{}, true)
	case name == "item" && s.each != nil:
		panic(s.failf(f.Pos, `"each" is a number here, so there is no "item"; use "index"`))
	case name == "item", name == "index", name == "count":
		panic(s.failf(f.Pos, `%q stands only in an entry that has "each"`, name))
	case s.tables[name] != nil:
		panic(s.failf(f.Pos, "%s is a table; look a value up with %s[key]", name, name))
	case s.namesLost:
		panic(abandon{})
	}
	panic(s.failf(f.Pos, "unknown name %s in %s%s", printable.Quote(name), s.self.st.Name, s.Suggest(name, s.names())))
}

// ofStruct finds a member or an argument of the scope's struct, or of those that it is written in.
func (s scope) ofStruct(f *syntax.Formula) (value, bool) {
	r := s.self
	for st := r.st; st != nil; st = s.sources[st].Around {
		arg := slices.IndexFunc(st.Args, func(p *model.Param) bool { return p.Name == f.Name })
		isMember, isArg := s.hasMember(st, f.Name), arg >= 0 && s.sources[st].Around == nil
		switch {
		case isMember && r != nil:
			return s.member(r, f), true
		case isArg && r != nil && r.holder != nil:
			return s.argument(r, st.Args[arg]), true
		case isMember, isArg:
			panic(abandon{outside: f})
		case r != nil:
			r = r.holder
		}
	}
	return value{}, false
}

func parameter(input model.Term, t *model.Int) value {
	if t.Bool {
		return truth(input)
	}
	return rawNumber(input, t)
}

func (s scope) setting(setting *model.Setting) value {
	s.require(&model.Input{Setting: setting, IsSet: true})
	v := number(&model.Input{Setting: setting}, one, decimal(setting.Min), decimal(setting.Max))
	if setting.Type != nil {
		v = parameter(&model.Input{Setting: setting}, setting.Type)
	}
	v.unit = setting.Unit
	return v
}
