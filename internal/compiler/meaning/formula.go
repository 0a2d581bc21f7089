package meaning

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

var (
	// numberLimit keeps every result well within a float64.
	numberLimit = power(10, 300)
	// A divisor that can be as near to zero as it likes counts as absent below tinyDivisor.
	tinyDivisor = power(10, -100)
)

// maxDigits bounds the digits that a number's scale and bounds may have.
const maxDigits = 1200

func (s scope) lower(f *syntax.Formula) value {
	outer := s.at
	s.at = f
	s.spend(1)
	v := s.node(f)
	s.at = outer
	if text, ok := v.term.(model.TextConst); ok {
		s.spend(len(text) / 16) // constant text can double at each field
	}
	if v.kind != numberKind {
		return v
	}
	if v.reach().Cmp(numberLimit) > 0 {
		panic(s.failf(f.Pos, "%s could go beyond ±1e300 (it spans %s); give its fields a range", quote(f), v.span()))
	}
	if max(v.scale.Denom().BitLen(), v.low.Denom().BitLen(), v.high.Denom().BitLen()) > maxDigits*10/3 {
		panic(s.failf(f.Pos, "%s needs more than the limit of %d digits", quote(f), maxDigits))
	}
	return s.refined(f, v)
}

// scalar lowers a formula that must have a term.
func (s scope) scalar(f *syntax.Formula) value { return s.settled(f, s.lower(f)) }

// settled takes a calendar for its time, and refuses whatever else has no term.
func (b *builder) settled(f *syntax.Formula, v value) value {
	switch {
	case v.term != nil:
		return v
	case v.kind == structKind && v.record.st.Calendar != nil:
		b.require(read(model.ReadValid, v.record.origin))
		return anyTime(read(model.ReadCalendar, v.record.origin), false)
	case v.kind == listKind:
		panic(b.failf(f.Pos, `%s is a list; use a function such as sum, an item such as [0], or "each"`, quote(f)))
	case v.kind == unionKind:
		panic(b.failf(f.Pos, "%s is a union; name a case and its field, as in %s.%s.name", quote(f), f, v.place.Field().Structs()[0].Name))
	}
	panic(b.failf(f.Pos, "%s is %s, which is no single value", quote(f), v.kind))
}

func (b *builder) expect(f *syntax.Formula, v value, want kind) value {
	if v.kind != want && want != listKind {
		v = b.settled(f, v)
	}
	if v.kind != want {
		advice := ""
		if v.kind == numberKind && want == truthKind {
			advice = "; compare it, as in " + printable.Quote(f.String()+" != 0")
		} else if v.kind == textKind && want == listKind {
			advice = `; to reach its bytes, give the field "type: u8" and a "count"`
		}
		panic(b.failf(f.Pos, "expected %s, but %s is %s%s", want, quote(f), v.kind, advice))
	}
	return v
}

func (s scope) as(want kind, f *syntax.Formula) value { return s.expect(f, s.lower(f), want) }

func (s scope) wholeNumber(f *syntax.Formula) value {
	v := s.as(numberKind, f)
	if !v.isWhole() {
		panic(s.failf(f.Pos, "%s could have a fraction, and a whole number is needed; use round or floor", quote(f)))
	}
	return v
}

// where requires a condition, if there is one, and returns the scope in which it holds.
func (s scope) where(cond *syntax.Formula) scope {
	if cond == nil {
		return s
	}
	s.require(s.as(truthKind, cond).term)
	return s.assuming(cond, true)
}

func (s scope) node(f *syntax.Formula) value {
	switch f.Form {
	case syntax.NumberForm:
		return constant(f.Number)
	case syntax.TimeForm:
		if f.Number.Cmp(firstSecond) < 0 {
			panic(s.failf(f.Pos, "a time is in the years 1 to 9999"))
		}
		return timeAt(f.Number.Num().Int64())
	case syntax.WordsForm:
		return words(f.Name)
	case syntax.TemplateForm:
		return s.template(f)
	case syntax.InsertForm:
		return s.show(f, s.scalar(f.Args[0]))
	case syntax.ListForm:
		return s.listOf(f)
	case syntax.SelectionForm:
		return s.selection(f)
	case syntax.NameForm:
		return s.name(f)
	case syntax.MemberForm:
		if lower := s.bound[f.Name]; lower != nil && f.Args[0].Form == syntax.NameForm && f.Args[0].Name == "each" && !s.knows("each") {
			return lower()
		}
		return s.step(s.lower(f.Args[0]), f)
	case syntax.IndexForm:
		return s.index(f)
	case syntax.CallForm:
		return s.call(f)
	case syntax.PrefixForm:
		if f.Name == "not" {
			return truth(not(s.as(truthKind, f.Args[0]).term))
		}
		x := s.as(numberKind, f.Args[0])
		return negate(x).like(x)
	case syntax.ChoiceForm:
		return s.choice(f)
	case syntax.InfixForm:
	}
	return s.infix(f)
}

// step lowers the member of v that f names.
func (b *builder) step(v value, f *syntax.Formula) value {
	switch {
	case v.kind == structKind:
		return b.member(v.record, f)
	case v.kind == listKind:
		return b.projection(v.list, f)
	case v.kind != unionKind:
		panic(b.failf(f.Pos, "%s is %s, which has no fields", quote(f.Args[0]), v.kind))
	}
	var names []string
	for _, st := range v.place.Field().Structs() {
		if names = append(names, st.Name); st.Name == f.Name {
			return b.enter(v.record, v.place, st, b.depth())
		}
	}
	advice := b.Suggest(f.Name, slices.Values(names))
	if advice == "" {
		advice = "; name one first, such as " + names[0]
	}
	panic(b.failf(f.Pos, "the union %s has no case %s%s", quote(f.Args[0]), printable.Quote(f.Name), advice))
}

func (s scope) choice(f *syntax.Formula) value {
	cond := f.Args[0]
	if len(f.Args) == 2 {
		return s.where(cond).lower(f.Args[1])
	}
	return s.choose(s.hint,
		arm{s.as(truthKind, cond).term, func() value { return s.assuming(cond, true).scalar(f.Args[1]) }},
		arm{always, func() value { return s.assuming(cond, false).scalar(f.Args[2]) }})
}

func (s scope) infix(f *syntax.Formula) value {
	left, right := f.Args[0], f.Args[1]
	switch op := model.Op(f.Name); {
	case op == "otherwise":
		m := s.try(s.hint, func() value { return s.scalar(left) })
		return s.choose(s.hint, arm{m.ok, given(m.value)}, arm{always, func() value { return s.beside(m.value, right) }})
	case op == model.And:
		rest := func() value { return s.assuming(left, true).as(truthKind, right) }
		return s.choose(s.hint, arm{s.as(truthKind, left).term, rest}, arm{always, given(truth(never))})
	case op == model.Or:
		rest := func() value { return s.assuming(left, false).as(truthKind, right) }
		return s.choose(s.hint, arm{s.as(truthKind, left).term, given(truth(always))}, arm{always, rest})
	case opposite[op] != "":
		if left.Form == syntax.NameForm && !s.knows(left.Name) && (right.Form != syntax.NameForm || s.knows(right.Name)) {
			return s.comparison(right, mirrored[op], left)
		}
		return s.comparison(left, op, right)
	case (op == model.Add || op == model.Sub) && isMonths(right):
		n := s.wholeNumber(right.Args[0])
		if op == model.Sub {
			n = negate(n)
		}
		return s.monthsAfter(s.as(timeKind, left), n)
	case op == model.Add, op == model.Sub:
		return s.sumOf(s.scalar(left), op, s.scalar(right), f)
	case op == model.Mod:
		x, y := s.wholeNumber(left), s.wholeNumber(right)
		if y.low.Sign() <= 0 {
			panic(s.failf(right.Pos, "the divisor %s could be zero or negative; give it a range", quote(right)))
		}
		return remainder(s.keep(s.hint, x), s.keep(s.hint, y))
	case op == model.BitAnd:
		return s.masked(left, right)
	case op == "<<", op == ">>":
		return s.shifted(f)
	}
	x, y := s.as(numberKind, left), s.as(numberKind, right)
	result, isDuration := multiply(x, y), x.duration != y.duration
	if f.Name == "/" {
		result, isDuration = s.divided(x, y, right), x.duration && !y.duration
	}
	if isDuration {
		return asDuration(result)
	}
	return result
}

func (s scope) divided(x, y value, divisor *syntax.Formula) value {
	if y.canBeZero() {
		panic(s.failf(divisor.Pos, `the divisor %s could be zero; give it a range, or add "if %s != 0"`, quote(divisor), divisor))
	}
	gap := magnitude(y.scale)
	switch {
	case y.is(0):
		// Only a condition that never holds says that this is not zero.
		s.require(never)
		return y
	case y.low.Sign() > 0, y.high.Sign() < 0:
		gap = least(magnitude(y.low), magnitude(y.high))
	case !y.integral:
		gap, y = tinyDivisor, s.keep("divisor", y)
		s.require(or(compare(y, model.Ge, constant(gap)), compare(y, model.Le, constant(minus(gap)))))
	}
	return divide(x, y, gap)
}

func (s scope) sumOf(x value, op model.Op, y value, f *syntax.Formula) value {
	left, right := f.Args[0], f.Args[1]
	switch {
	case x.kind == timeKind && y.kind == timeKind && op == model.Sub:
		return asDuration(s.elapsed(y, x))
	case x.kind == timeKind && op == model.Sub:
		return s.shift(x, negate(s.seconds(right, y)))
	case x.kind == timeKind:
		return s.shift(x, s.seconds(right, y))
	case y.kind == timeKind && op == model.Add:
		return s.shift(y, s.seconds(left, x))
	case x.kind == textKind:
		panic(s.failf(f.Pos, "%q does not take text; join it in braces, as in '{a}{b}'", f.Name))
	}
	x, y = s.expect(left, x, numberKind), s.expect(right, y, numberKind)
	both := s.inOneUnit(x, y)
	result := add(both[0], both[1])
	if op == model.Sub {
		result = subtract(both[0], both[1])
	}
	result = result.like(both[0])
	if hasOffset(x.unit) && hasOffset(y.unit) {
		result.difference = x.difference && y.difference || op == model.Sub && !x.difference && !y.difference
	}
	return result
}
