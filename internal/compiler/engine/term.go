package engine

import (
	"encoding/hex"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// term is a compiled [model.Term]. A truth value is the integer 0 or 1.
//
// A value that has been read from JSON, and has yet to be encoded, may break the promises
// of its program. So a term gives some result, and never panics, whatever its operands.
type term[T any] func(*machine) T

func fixed[T any](value T) term[T] { return func(*machine) T { return value } }

func apply[A, T any](a term[A], f func(A) T) term[T] {
	return func(x *machine) T { return f(a(x)) }
}

func apply2[A, B, T any](a term[A], b term[B], f func(A, B) T) term[T] {
	return func(x *machine) T { return f(a(x), b(x)) }
}

func pick[T any](index term[int64], choices []model.Term, compile func(model.Term) term[T]) term[T] {
	values := make([]T, len(choices))
	for i, choice := range choices {
		values[i] = compile(choice)(nil)
	}
	return func(x *machine) T { return values[min(max(index(x), 0), int64(len(values)-1))] }
}

func wrongSort(t model.Term) string {
	return "engine: a term of sort " + strconv.Itoa(int(t.Sort())) + " is out of place"
}

// place is a compiled [model.Place].
type place struct {
	op *op
	// of is the variable that holds the outermost frame, and through has the slots of those inside it.
	of      int
	through []int
	index   term[int64]
}

func (c *compiler) place(p model.Place) *place {
	compiled := &place{op: c.ops[p.Field()], of: p.Of.Index}
	for _, f := range p.Path[:len(p.Path)-1] {
		compiled.through = append(compiled.through, c.ops[f].slot)
	}
	if p.Index != nil {
		compiled.index = c.intTerm(p.Index)
	}
	return compiled
}

func (p *place) frame(x *machine) int {
	frame := int(x.variables[p.of].n)
	for _, slot := range p.through {
		frame = int(x.cells[frame+slot])
	}
	return frame
}

// cell reports false if there is no such value.
func (p *place) cell(x *machine) (uint64, bool) {
	frame := p.frame(x)
	if !x.Message.present(p.op, frame) {
		return 0, false
	}
	cell := x.cells[frame+p.op.slot]
	if p.index == nil {
		return cell, true
	}
	if items, i := x.items(cell), p.index(x); uint64(i) < uint64(len(items)) {
		return items[i], true
	}
	return 0, false
}

// read returns what fact makes of the cell at a place.
func read[T any](p *place, fact func(*machine, uint64) T) term[T] {
	return func(x *machine) (value T) {
		if cell, ok := p.cell(x); ok {
			value = fact(x, cell)
		}
		return value
	}
}

func (c *compiler) intTerm(t model.Term) term[int64] {
	switch t := t.(type) {
	case model.IntConst:
		return fixed(int64(t))
	case model.BoolConst:
		return fixed(truth(bool(t)))
	case *model.Var:
		i := t.Index
		return func(x *machine) int64 { return x.variables[i].n }
	case *model.Read:
		return readInt(c.place(t.Place), t)
	case *model.Input:
		param, setting := c.paramIndex[t.Param], c.settingIndex[t.Setting]
		switch {
		case t.Param != nil:
			return func(x *machine) int64 { return x.params[param] }
		case t.IsSet:
			return func(x *machine) int64 { return truth(x.codec.settings[setting].isSet) }
		}
		return func(x *machine) int64 { return x.codec.settings[setting].whole }
	case *model.Operation:
		return c.operation(t)
	case *model.Call:
		return c.intCall(t)
	case model.TextConst, model.TimeConst, model.ExactConst:
	}
	panic(wrongSort(t))
}

func readInt(p *place, t *model.Read) term[int64] {
	switch t.What {
	case model.ReadPresent:
		return func(x *machine) int64 { return truth(x.Message.present(p.op, p.frame(x))) }
	case model.ReadCount:
		return read(p, func(x *machine, cell uint64) int64 { return int64(len(x.items(cell))) })
	case model.ReadInt, model.ReadBool:
		return func(x *machine) int64 {
			cell, _ := p.cell(x)
			return int64(cell)
		}
	case model.ReadValid:
		return read(p, func(x *machine, cell uint64) int64 { return truth(x.isValid(p.op, cell)) })
	case model.ReadWide, model.ReadFloat, model.ReadText, model.ReadCalendar:
	}
	panic(wrongSort(t))
}

func (x *machine) isValid(o *op, cell uint64) bool {
	switch o.kind {
	case floatKind:
		return math.Abs(o.float.unscaled(cell)) <= math.MaxFloat32
	case textKind:
		text := x.bytes(cell)
		return x.spend(len(text)) && utf8.Valid(text)
	case structKind:
		_, ok := o.layout.calendar.time(x.Message, int(cell))
		return ok
	case intKind, bytesKind, groupKind, unionKind, externalKind:
	}
	return true
}

func (c *compiler) operation(t *model.Operation) term[int64] {
	wantEqual := t.Op == model.Eq
	if sort := t.X.Sort(); sort == model.TextSort {
		return apply2(c.textTerm(t.X), c.textTerm(t.Y), func(a, b string) int64 { return truth((a == b) == wantEqual) })
	} else if sort == model.TimeSort {
		return apply2(c.timeTerm(t.X), c.timeTerm(t.Y), func(a, b time.Time) int64 { return truth(a.Equal(b) == wantEqual) })
	}
	a, b := c.intTerm(t.X), c.intTerm(t.Y)
	if t.Op != model.And && t.Op != model.Or {
		return apply2(a, b, operators[t.Op])
	}
	settles := truth(t.Op == model.Or)
	return func(x *machine) int64 {
		if a(x) == settles {
			return settles
		}
		return b(x)
	}
}

func (c *compiler) intCall(t *model.Call) term[int64] {
	switch first := t.Args[0]; t.Func { //nolint:exhaustive // The others give another sort.
	case model.FuncNot:
		return apply(c.intTerm(first), func(n int64) int64 { return truth(n == 0) })
	case model.FuncOnes:
		return apply(c.intTerm(first), func(n int64) int64 { return int64(bits.OnesCount64(uint64(n))) })
	case model.FuncPick:
		return pick(c.intTerm(first), t.Args[1:], c.intTerm)
	case model.FuncCompare:
		return apply2(c.exactTerm(first), c.exactTerm(t.Args[1]), exact.Number.Cmp)
	case model.FuncInt:
		return apply(c.exactTerm(first), exact.Number.Int)
	case model.FuncSeconds:
		return apply(c.timeTerm(first), time.Time.Unix)
	case model.FuncNanos:
		return apply(c.timeTerm(first), func(moment time.Time) int64 { return int64(moment.Nanosecond()) })
	}
	panic(wrongSort(t))
}

var exactOperators = map[model.Func]func(a, b exact.Number) exact.Number{
	model.FuncAdd: exact.Number.Add, model.FuncSub: exact.Number.Sub, model.FuncMul: exact.Number.Mul, model.FuncDiv: exact.Number.Div,
}

func (c *compiler) exactTerm(t model.Term) term[exact.Number] {
	return countedNumber(c.freeExactTerm(t))
}

func (c *compiler) freeExactTerm(t model.Term) term[exact.Number] {
	switch t := t.(type) {
	case model.ExactConst:
		return fixed(exact.Rat(t.Rat))
	case *model.Var:
		i := t.Index
		return func(x *machine) exact.Number { return x.variables[i].exact }
	case *model.Input:
		i := c.settingIndex[t.Setting]
		return func(x *machine) exact.Number { return x.codec.settings[i].exact }
	case *model.Read:
		p := c.place(t.Place)
		return read(p, func(_ *machine, cell uint64) exact.Number {
			switch o := p.op; {
			case o.kind == floatKind:
				return exact.Float(o.float.unscaled(cell), max(o.float.width, 32))
			case o.number.signed:
				return exact.Int(int64(cell))
			}
			return exact.Uint(cell)
		})
	case *model.Call:
		switch first := t.Args[0]; {
		case t.Func == model.FuncExact:
			return apply(c.intTerm(first), exact.Int)
		case t.Func == model.FuncPow10:
			return apply(c.intTerm(first), exact.Pow10)
		case t.Func == model.FuncDecimal:
			return apply(c.textTerm(first), exact.Decimal)
		case t.Func == model.FuncFloor:
			return apply(c.exactTerm(first), exact.Number.Floor)
		case exactOperators[t.Func] != nil:
			return apply2(c.exactTerm(first), c.exactTerm(t.Args[1]), exactOperators[t.Func])
		}
	case model.IntConst, model.BoolConst, model.TextConst, model.TimeConst, *model.Operation:
	}
	panic(wrongSort(t))
}

func (c *compiler) floatTerm(t model.Term) term[float64] {
	switch call, _ := t.(*model.Call); {
	case call == nil:
	case call.Func == model.FuncRatio:
		return apply2(c.intTerm(call.Args[0]), c.intTerm(call.Args[1]), func(n, m int64) float64 { return float64(n) / float64(max(m, 1)) })
	case call.Func == model.FuncNearest:
		return apply(c.exactTerm(call.Args[0]), exact.Number.Float)
	}
	panic(wrongSort(t))
}

func (c *compiler) timeTerm(t model.Term) term[time.Time] {
	unix := func(seconds, nanos int64) time.Time { return time.Unix(seconds, nanos).UTC() }
	switch t := t.(type) {
	case model.TimeConst:
		return fixed(unix(int64(t), 0))
	case *model.Var:
		i := t.Index
		return func(x *machine) time.Time { return x.variables[i].time }
	case *model.Input:
		return func(x *machine) time.Time { return x.receivedAt }
	case *model.Read:
		p := c.place(t.Place)
		return read(p, func(x *machine, cell uint64) time.Time {
			moment, _ := p.op.layout.calendar.time(x.Message, int(cell))
			return moment
		})
	case *model.Call:
		if t.Func == model.FuncTime {
			return apply2(c.intTerm(t.Args[0]), c.intTerm(t.Args[1]), unix)
		}
	case model.IntConst, model.BoolConst, model.TextConst, model.ExactConst, *model.Operation:
	}
	panic(wrongSort(t))
}

func (c *compiler) textTerm(t model.Term) term[string] { return countedText(c.freeTextTerm(t)) }

func (c *compiler) freeTextTerm(t model.Term) term[string] {
	switch t := t.(type) {
	case model.TextConst:
		return fixed(string(t))
	case *model.Var:
		i := t.Index
		return func(x *machine) string { return x.variables[i].text }
	case *model.Read:
		p := c.place(t.Place)
		return read(p, func(x *machine, cell uint64) string {
			if p.op.kind == textKind {
				return string(x.bytes(cell))
			}
			return hex.EncodeToString(x.bytes(cell))
		})
	case *model.Call:
		return c.textCall(t)
	case model.IntConst, model.BoolConst, model.TimeConst, model.ExactConst, *model.Input, *model.Operation:
	}
	panic(wrongSort(t))
}

func (c *compiler) textCall(t *model.Call) term[string] {
	switch t.Func { //nolint:exhaustive // The others give another sort.
	case model.FuncPick:
		return pick(c.intTerm(t.Args[0]), t.Args[1:], c.freeTextTerm)
	case model.FuncDigits:
		base, width := int(t.Args[1].(model.IntConst)), int(t.Args[2].(model.IntConst))
		return apply(c.intTerm(t.Args[0]), func(n int64) string {
			digits := strconv.FormatInt(n, base)
			return strings.Repeat("0", max(width-len(digits), 0)) + digits
		})
	case model.FuncJoin:
		parts := make([]term[string], len(t.Args))
		for i, arg := range t.Args {
			parts[i] = c.textTerm(arg)
		}
		return func(x *machine) string {
			joined := make([]byte, 0, 64)
			for _, part := range parts {
				joined = append(joined, part(x)...)
			}
			return string(joined)
		}
	}
	panic(wrongSort(t))
}
