package meaning

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

var (
	firstSecond, lastSecond = rat(model.FirstSecond), rat(model.LastSecond)
	nanosPerSecond          = rat(1e9)
	lastNano                = rat(1e9 - 1)
)

func timeAt(second int64) value {
	return value{kind: timeKind, term: model.TimeConst(second), low: rat(second), high: rat(second)}
}

func anyTime(t model.Term, fine bool) value {
	return value{kind: timeKind, term: t, low: firstSecond, high: lastSecond, fine: fine}
}

func unixSeconds(t value) value {
	if c, ok := t.term.(*model.Call); ok && c.Func == model.FuncTime {
		return number(c.Args[0], one, t.low, t.high)
	}
	return number(call(model.FuncSeconds, t.term), one, t.low, t.high)
}

func nanos(t value) value {
	if !t.fine {
		return integer(0)
	}
	return number(call(model.FuncNanos, t.term), one, rat(0), lastNano)
}

// keepFine keeps a time of which both parts will be read.
func (b *builder) keepFine(t value) value {
	if t.fine {
		return b.keep("time", t)
	}
	return t
}

// elapsed returns the seconds from one time to another.
func (b *builder) elapsed(from, to value) value {
	from, to = b.keepFine(from), b.keepFine(to)
	return add(subtract(unixSeconds(to), unixSeconds(from)), scaled(subtract(nanos(to), nanos(from)), over(one, nanosPerSecond)))
}

// shift returns the time some seconds after t, cut to the nanosecond.
func (b *builder) shift(t, by value) value {
	t = b.keepFine(t)
	seconds, fraction := by.plain(), nanos(t)
	if !by.isWhole() {
		by = b.keep("seconds", by)
		seconds = b.keep("whole_seconds", floor(by))
		part := floor(scaled(subtract(by, seconds).narrowed(rat(0), one), nanosPerSecond)).narrowed(rat(0), lastNano)
		fraction = b.keep("nanos", add(fraction, part))
		seconds = add(seconds, floor(scaled(fraction, over(one, nanosPerSecond))))
		fraction = remainder(fraction, constant(nanosPerSecond))
	}
	seconds = b.within("seconds", add(unixSeconds(t), seconds), firstSecond, lastSecond)
	if seconds.isConstant() && fraction.is(0) {
		return timeAt(seconds.low.Num().Int64())
	}
	term := call(model.FuncTime, seconds.steps(one), fraction.steps(one))
	return value{kind: timeKind, term: term, low: seconds.low, high: seconds.high, fine: !fraction.is(0)}
}

// within requires that a whole number is from low to high.
func (b *builder) within(name string, x value, low, high *big.Rat) value {
	if x.low.Cmp(low) < 0 || x.high.Cmp(high) > 0 {
		x = b.keep(name, x)
		b.require(between(x, low, high))
	}
	if x = x.narrowed(low, high); x.low.Cmp(low) < 0 || x.high.Cmp(high) > 0 {
		b.require(never)
		return constant(low)
	}
	return x
}

func asDuration(seconds value) value {
	seconds.unit, seconds.duration = "s", true
	return seconds
}

// seconds returns the value of f, a duration or a number with a unit of time, in seconds.
func (b *builder) seconds(f *syntax.Formula, v value) value {
	if u, _ := unitOf(v.unit); v.kind != numberKind || u.base != "s" {
		panic(b.failf(f.Pos, "expected a duration, such as minutes(15), but %s is %s", quote(f), describe(v)))
	}
	return b.convert(v, "s")
}

func describe(v value) string {
	if v.kind == numberKind && v.unit != "" {
		return "in " + v.unit
	}
	return string(v.kind)
}

func (s scope) duration(f *syntax.Formula) value {
	x, unit := s.as(numberKind, f.Args[0]), map[string]string{"seconds": "s", "minutes": "min", "hours": "h", "days": "d"}[f.Name]
	if _, known := unitOf(x.unit); known && spelled(x.unit) != unit {
		panic(s.failf(f.Args[0].Pos, "%s is in %s, not in %s", quote(f.Args[0]), x.unit, f.Name))
	}
	x.unit = unit
	return asDuration(s.convert(x, "s"))
}
