package meaning

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

func (s scope) template(f *syntax.Formula) value {
	inserts := slices.DeleteFunc(slices.Clone(f.Args), func(part *syntax.Formula) bool { return part.Form != syntax.InsertForm })
	// filled returns the text with a value in place of its one formula.
	filled := func(v value) value {
		parts := make([]value, len(f.Args))
		for i, part := range f.Args {
			if len(inserts) == 1 && part == inserts[0] {
				parts[i] = s.show(part, v)
			} else {
				parts[i] = s.lower(part)
			}
		}
		return join(parts...)
	}
	if len(inserts) != 1 {
		return filled(value{})
	}
	// Text that can only be one of a few is picked from a list, so that it takes no memory.
	const few = 32
	v := s.scalar(inserts[0].Args[0])
	if v.kind != numberKind || !v.isWhole() || v.enum != nil || plus(v.high, minus(v.low)).Cmp(rat(few)) >= 0 {
		return filled(v)
	}
	var texts []value
	for n := ceilOf(v.low); n.Cmp(v.high) <= 0; n = plus(n, one) {
		texts = append(texts, filled(constant(n)))
	}
	return s.pick(s.hint, subtract(v, constant(ceilOf(v.low))), texts)
}

func join(parts ...value) value {
	var terms []model.Term
	result := words("")
	for _, part := range parts {
		text, isWords := part.term.(model.TextConst)
		if isWords && text == "" {
			continue
		}
		if before, ok := result.term.(model.TextConst); ok && isWords && terms != nil {
			part, terms = words(string(before+text)), terms[:len(terms)-1]
		}
		terms, result = append(terms, part.term), part
	}
	if len(terms) > 1 {
		return value{kind: textKind, term: call(model.FuncJoin, terms...)}
	}
	return result
}

// show returns the text of v, which the insert f gave.
func (s scope) show(f *syntax.Formula, v value) value {
	inner, format := f.Args[0], f.Format
	switch {
	case v.kind == textKind && format == syntax.Format{}:
		return v
	case v.kind == textKind:
		panic(s.failf(f.Pos, "%s is text, which takes no format", quote(inner)))
	case v.kind != numberKind:
		panic(s.failf(inner.Pos, "%s is %s; text can show only numbers and other text", quote(inner), v.kind))
	case !v.isWhole() && !format.Rounds:
		panic(s.failf(inner.Pos, `%s could have a fraction; say how many places to show, as in "{%s:.2}"`, quote(inner), inner))
	case v.enum != nil && format == syntax.Format{}:
		return s.enumName(v)
	case format.Verb == "c":
		return s.character(v)
	}
	unit := power(10, int64(format.Places))
	n := s.keep("number", s.rounded("round", scaled(v, unit), one))
	sign := words("")
	if n.low.Sign() < 0 {
		sign = s.either("sign", compare(n, model.Lt, integer(0)), words("-"), sign)
	}
	n = s.absolute(n)
	text := join(sign, s.digits(floor(scaled(n, over(one, unit))), format.Verb, int64(format.Width)))
	if format.Places > 0 {
		text = join(text, words("."), s.digits(remainder(n, constant(unit)), "", int64(format.Places)))
	}
	return text
}

// character returns the printable ASCII character with a code. It is absent for any other.
func (b *builder) character(code value) value {
	code = b.within("code", code, rat(' '), rat('~'))
	var characters []value
	for c := code.low.Num().Int64(); c <= code.high.Num().Int64(); c++ {
		characters = append(characters, words(string(rune(c))))
	}
	return b.pick("character", subtract(code, constant(code.low)), characters)
}

// digits writes a whole number that is not negative, as the verb of a format says.
func (b *builder) digits(n value, verb string, width int64) value {
	b.spend(1)
	base := int64(16)
	switch {
	case n.isConstant():
		return words(fmt.Sprintf("%0*"+cmp.Or(verb, "d"), int(width), n.low.Num()))
	case verb == "X":
		return b.capitalDigits(n, width)
	case verb == "":
		base = 10
	}
	if t := n.steps(one); t.Sort() == model.IntSort {
		return value{kind: textKind, term: call(model.FuncDigits, t, model.IntConst(base), model.IntConst(max(width, 1)))}
	}
	// A wider number is written in pieces.
	const pieceWidth = 12
	piece := power(base, pieceWidth)
	n = b.keep("number", n)
	upper := b.keep("upper", floor(scaled(n, over(one, piece))))
	lower := b.keep("lower", subtract(n, scaled(upper, piece)).narrowed(new(big.Rat), plus(piece, rat(-1))))
	return b.choose("digits",
		arm{compare(upper, model.Gt, integer(0)), func() value {
			return join(b.digits(upper, verb, width-pieceWidth), b.digits(lower, verb, pieceWidth))
		}},
		arm{always, func() value { return b.digits(lower, verb, width) }})
}

// capitalDigits writes hex digits one by one, since programs write only the small letters.
func (b *builder) capitalDigits(n value, width int64) value {
	var capitals, parts []value
	for _, c := range "0123456789ABCDEF" {
		capitals = append(capitals, words(string(c)))
	}
	n = b.keep("number", n)
	for place := max((n.width()+3)/4, width) - 1; place >= 0; place-- {
		upper := b.keep("upper", floor(scaled(n, power(16, -place))))
		digit := b.pick("digit", modulo(upper, 16), capitals)
		if place >= max(width, 1) {
			digit = b.either("digit", compare(upper, model.Gt, integer(0)), digit, words(""))
		}
		parts = append(parts, digit)
	}
	return join(parts...)
}

// numberIn lowers the number that text writes, which has the bounds of a float.
func (s scope) numberIn(f *syntax.Formula) value {
	widest := power(10, 140)
	n := s.keep("number", number(call(model.FuncDecimal, s.as(textKind, f.Args[0]).term), one, minus(widest), widest))
	s.require(between(n, minus(floatLimit), floatLimit))
	return n.narrowed(minus(floatLimit), floatLimit)
}

// enumName returns the name of a number in its enum, or else its digits.
func (s scope) enumName(v value) value {
	if len(v.enum.Values) > maxTableEntries {
		panic(s.failf(s.at.Pos, "text cannot show the names of %s, which has more than %d", v.enum.Name, maxTableEntries))
	}
	var rows []row
	for _, named := range v.enum.Values {
		rows = append(rows, row{named.Numbers(), words(named.Name)})
	}
	v = s.keep("code", v)
	name := s.try("name", func() value { return s.lookUp(v, rows) })
	return s.choose("name", arm{name.ok, given(name.value)}, arm{always, func() value {
		return s.show(&syntax.Formula{Args: []*syntax.Formula{s.at}}, v.plain())
	}})
}

// inChannel puts a channel under the one that was handed down.
func (b *builder) inChannel(outer, inner value) value {
	outer, inner = b.keep("channel", outer), b.keep("channel", inner)
	isEmpty := func(v value) model.Term {
		if v.options != nil && !slices.Contains(v.options, "") {
			return never
		}
		return equality(v.term, model.Eq, model.TextConst(""))
	}
	return join(outer, b.either("slash", or(isEmpty(outer), isEmpty(inner)), words(""), words("/")), inner)
}
