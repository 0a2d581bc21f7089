package meaning

import (
	"maps"
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// function is one of the functions of the language.
type function struct {
	least, most int // arguments
	lower       func(scope, *syntax.Formula) value
}

func functions() map[string]function {
	const many = 256
	return map[string]function{
		"present": {1, 1, scope.isPresent},
		"round":   {1, 2, scope.rounding}, "floor": {1, 2, scope.rounding}, "ceil": {1, 2, scope.rounding},
		"abs": {1, 1, func(s scope, f *syntax.Formula) value { return s.absolute(s.as(numberKind, f.Args[0])) }},
		"min": {1, many, scope.extreme}, "max": {1, many, scope.extreme},
		"pow10": {1, 1, scope.powerOfTen}, "number": {1, 1, scope.numberIn},

		"ones": {1, 1, func(s scope, f *syntax.Formula) value { return ones(s.pattern(f, widestMask)) }},
		"bit":  {2, 2, scope.bit}, "set_bits": {1, 1, scope.setBits},
		"signed": {2, 2, scope.signed}, "bcd": {1, 1, scope.bcd},
		"big_endian": {1, 1, scope.joinedBytes}, "little_endian": {1, 1, scope.joinedBytes},

		"seconds": {1, 1, scope.duration}, "minutes": {1, 1, scope.duration},
		"hours": {1, 1, scope.duration}, "days": {1, 1, scope.duration},
		"months": {1, 1, scope.strayMonths}, "date": {3, 3, scope.date},
		"year": {1, 1, scope.partOfDate}, "month": {1, 1, scope.partOfDate}, "day": {1, 1, scope.partOfDate},

		"count": {1, 1, scope.aggregate}, "sum": {1, 1, scope.aggregate},
		"first": {1, 1, scope.aggregate}, "last": {1, 1, scope.aggregate},
		"any": {1, 1, scope.aggregate}, "all": {1, 1, scope.aggregate},
		"running_sum": {1, 1, scope.partialSum}, "remaining_sum": {1, 1, scope.partialSum},
	}
}

// borrowed has what to write in place of the functions of other languages.
var borrowed = map[string]string{
	"len": "count(list)", "length": "count(list)", "pow": "pow10(n) or 1 << n", "int": "floor(x)", "years": "months(12 * n)", "weeks": "days(7 * n)",
	"avg": average, "mean": average, "average": average,
}

const average = "sum(list) / count(list) if count(list) != 0"

func (s scope) call(f *syntax.Formula) value {
	all := functions()
	switch fn, known := all[f.Name]; {
	case !known && s.tables[f.Name] != nil:
		panic(s.failf(f.Pos, "%s is a table; look a value up with %s[key]", f.Name, f.Name))
	case borrowed[f.Name] != "":
		panic(s.failf(f.Pos, "unknown function %q; write %q", f.Name, borrowed[f.Name]))
	case !known:
		panic(s.failf(f.Pos, "unknown function %s%s", printable.Quote(f.Name), s.Suggest(f.Name, maps.Keys(all))))
	case len(f.Args) < fn.least || len(f.Args) > fn.most:
		want := map[[2]int]string{{1, 1}: "one argument", {1, 2}: "one or two arguments", {2, 2}: "two arguments", {3, 3}: "three arguments"}
		panic(s.failf(f.Pos, "%s takes %s, not %d", f.Name, want[[2]int{fn.least, fn.most}], len(f.Args)))
	default:
		return fn.lower(s, f)
	}
}

func (s scope) isPresent(f *syntax.Formula) value {
	return truth(s.try(s.hint, func() value {
		if v := s.lower(f.Args[0]); v.kind == structKind && v.record.st.Calendar != nil {
			s.settled(f.Args[0], v)
		}
		return truth(always)
	}).ok)
}

func (s scope) rounding(f *syntax.Formula) value {
	x := s.scalar(f.Args[0])
	if x.kind == timeKind {
		if len(f.Args) == 2 && isMonths(f.Args[1]) {
			return s.startOfMonths(f, x)
		}
		if len(f.Args) == 2 {
			if step := s.seconds(f.Args[1], s.scalar(f.Args[1])); step.isConstant() && step.low.Sign() > 0 {
				return s.shift(timeAt(0), s.rounded(f.Name, s.roundable(x, f.Name, step), step.low))
			}
		}
		panic(s.failf(f.Pos, "%s of a time needs a constant duration too, as in %s(time, hours(1))", f.Name, f.Name))
	}
	x, step := s.expect(f.Args[0], x, numberKind), one
	if len(f.Args) == 2 {
		const mostPlaces = 20
		places := s.wholeNumber(f.Args[1])
		if !places.isConstant() || places.reach().Cmp(rat(mostPlaces)) > 0 {
			panic(s.failf(f.Args[1].Pos, "the places are a constant from -%d to %d", mostPlaces, mostPlaces))
		}
		step = power(10, -places.low.Num().Int64())
	}
	return s.rounded(f.Name, x, step).like(x)
}

// roundable returns the seconds since 1970, without the fraction where it cannot matter.
func (b *builder) roundable(t value, how string, step value) value {
	if how == "floor" && step.isWhole() {
		return unixSeconds(t)
	}
	return b.elapsed(timeAt(0), t)
}

// rounded returns a multiple of step; how is round, floor or ceil.
func (b *builder) rounded(how string, x value, step *big.Rat) value {
	x = scaled(x, over(one, step))
	halfUp := func(x value) value { return floor(add(x, constant(big.NewRat(1, 2)))) }
	switch {
	case how == "floor", x.isWhole():
		x = floor(x)
	case how == "ceil":
		x = negate(floor(negate(x)))
	case x.low.Sign() >= 0:
		x = halfUp(x)
	default:
		x = b.keep("unrounded", x)
		up, down := x.narrowed(rat(0), x.high), x.narrowed(x.low, rat(0))
		x = b.either("rounded", compare(x, model.Ge, integer(0)), halfUp(up), negate(halfUp(negate(down))))
	}
	return scaled(x, step)
}

func (b *builder) absolute(x value) value {
	if x.low.Sign() >= 0 {
		return x
	}
	x = b.keep("signed", x)
	size := b.either("size", compare(x, model.Ge, integer(0)), x.plain(), negate(x))
	return size.narrowed(rat(0), x.reach()).like(x)
}

var winner = map[string]model.Op{"min": model.Lt, "max": model.Gt}

func (s scope) ordered(f *syntax.Formula, v value) value {
	if v = s.settled(f, v); v.kind != timeKind {
		return s.expect(f, v, numberKind)
	}
	return v
}

func (s scope) extreme(f *syntax.Formula) value {
	if len(f.Args) == 1 {
		return s.aggregate(f)
	}
	best := s.keep(f.Name, s.ordered(f.Args[0], s.lower(f.Args[0])))
	for _, arg := range f.Args[1:] {
		pair := []value{best, s.keep(f.Name, s.as(best.kind, arg))}
		if best.kind == numberKind {
			pair = s.inOneUnit(pair...)
		}
		x, y := pair[0], pair[1]
		switch best = s.either(f.Name, s.order(y, winner[f.Name], x), y, x); {
		case best.kind == timeKind:
		case f.Name == "min":
			best = best.narrowed(best.low, least(x.high, y.high))
		default:
			best = best.narrowed(utmost(x.low, y.low), best.high)
		}
	}
	return best
}

func (s scope) powerOfTen(f *syntax.Formula) value {
	const farthest, mostListed = 300, 15
	n := s.wholeNumber(f.Args[0])
	if n.reach().Cmp(rat(farthest)) > 0 {
		panic(s.failf(f.Args[0].Pos, "the exponent %s could go beyond ±%d (it spans %s); give it a range", quote(f.Args[0]), farthest, n.span()))
	}
	low, high := ceilOf(n.low).Num().Int64(), floorOf(n.high).Num().Int64()
	if high-low > mostListed {
		return number(call(model.FuncPow10, n.steps(one)), one, power(10, low), power(10, high))
	}
	return s.powers(10, n, low, high)
}

// powers returns base to the power of n, which is from low to high.
func (b *builder) powers(base int64, n value, low, high int64) value {
	var values []value
	for exponent := low; exponent <= high; exponent++ {
		values = append(values, constant(power(base, exponent)))
	}
	return b.pick("power", subtract(n, integer(low)), values)
}
