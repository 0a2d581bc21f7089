package meaning

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// enumValue finds the value of v's enum that f names.
func (s scope) enumValue(v value, f *syntax.Formula) (model.EnumValue, bool) {
	if v.enum == nil || f.Form != syntax.NameForm {
		return model.EnumValue{}, false
	}
	var names []string
	for _, named := range v.enum.Values {
		if names = append(names, named.Name); named.Name == f.Name {
			if s.knows(f.Name) {
				panic(s.failf(f.Pos, "%s is a value of %s and also names a field or parameter; write its number, or rename one", quote(f), v.enum.Name))
			}
			return named, true
		}
	}
	if !s.knows(f.Name) && !s.namesLost {
		panic(s.failf(f.Pos, "enum %s has no value %s%s", v.enum.Name, quote(f), s.Suggest(f.Name, slices.Values(names))))
	}
	return model.EnumValue{}, false
}

// beside lowers f, which may be a name from the enum of v.
func (s scope) beside(v value, f *syntax.Formula) value {
	if named, ok := s.enumValue(v, f); ok {
		return constant(whole(named.Value))
	}
	return s.scalar(f)
}

func isAmong(x value, numbers model.Ranges) model.Term {
	var cond model.Term = never
	for _, span := range numbers {
		cond = or(cond, between(x, whole(span.Min), whole(span.Max)))
	}
	return cond
}

func (s scope) comparison(left *syntax.Formula, op model.Op, right *syntax.Formula) value {
	x, forEquality := s.scalar(left), op == model.Eq || op == model.Ne
	if named, ok := s.enumValue(x, right); ok && named.Several != nil {
		if !forEquality {
			panic(s.failf(right.Pos, `%s stands for several numbers, so it takes only "==" and "!="`, quote(right)))
		}
		return truth(equality(isAmong(s.keep(s.hint, x), named.Several), op, always))
	}
	switch y := s.beside(x, right); {
	case x.kind != y.kind:
		panic(s.failf(right.Pos, "cannot compare %s with %s", x.kind, y.kind))
	case x.kind == numberKind, x.kind == timeKind:
		return truth(s.order(x, op, y))
	case !forEquality:
		panic(s.failf(left.Pos, "%q compares numbers and times, not %s", string(op), x.kind))
	default:
		return truth(equality(x.term, op, y.term))
	}
}

// order compares two numbers or two times.
func (b *builder) order(x value, op model.Op, y value) model.Term {
	if x.kind == timeKind {
		if !x.fine && !y.fine {
			return compare(unixSeconds(x), op, unixSeconds(y))
		}
		return compare(b.elapsed(y, x), op, integer(0))
	}
	both := b.inOneUnit(x, y)
	return compare(both[0], op, both[1])
}

// equality applies Eq or Ne to two truth values or texts.
func equality(x model.Term, op model.Op, y model.Term) model.Term {
	same := operation(x, model.Eq, y)
	switch {
	case isConstant(x) && isConstant(y):
		same = model.BoolConst(x == y)
	case y == always:
		same = x
	case y == never:
		same = not(x)
	}
	if op == model.Ne {
		return not(same)
	}
	return same
}
