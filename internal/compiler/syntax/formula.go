package syntax

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// Formula is a node of what a computed field or a reading works out.
type Formula struct {
	Pos diag.Pos
	// Source is the node as it was written.
	Source string
	Form   Form
	Name   string
	Number *big.Rat
	Format Format
	Args   []*Formula
}

// Form is the shape of a [Formula].
type Form int

// The shapes of a formula.
const (
	NumberForm    Form = iota // Number
	TimeForm                  // Number, in Unix seconds
	WordsForm                 // Name is plain text
	TemplateForm              // Args are WordsForm and InsertForm
	InsertForm                // {Args[0]:Format}
	ListForm                  // [Args...]
	NameForm                  // Name
	MemberForm                // Args[0].Name
	IndexForm                 // Args[0][Args[1]]
	CallForm                  // Name(Args...)
	PrefixForm                // Name Args[0]
	InfixForm                 // Args[0] Name Args[1]
	ChoiceForm                // Args[1] if Args[0], and perhaps else Args[2]
	SelectionForm             // Args[0] for Name in Args[1], and perhaps if Args[2]
)

// Format says how text shows a number. The zero value is plain digits.
type Format struct {
	Width, Places int
	Hex, Rounds   bool
}

// String returns the source on one line. A nil formula has none.
func (f *Formula) String() string {
	switch {
	case f == nil:
		return ""
	case f.Form == TemplateForm:
		return oneLine(f.Source)
	}
	return f.Source
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// Mentions reports whether f has a name, or calls a function, for which match holds.
func (f *Formula) Mentions(match func(*Formula) bool) bool {
	return (f.Form == NameForm || f.Form == CallForm) && match(f) ||
		slices.ContainsFunc(f.Args, func(arg *Formula) bool { return arg.Mentions(match) })
}

var (
	formulaToken = regexp.MustCompile(`\d{4}-\d\d-\d\dT[\d:]+Z?|0[xXbB]\w*|\d+(\.\d+)?([eE][-+]?\d+)?\w*|\w+|'[^']*'|[=!<>]=|&&|\|\||<<|>>|\?\?|\*\*|//|\S`)
	formulaWord  = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	insertForm   = regexp.MustCompile(`^\{((?:[^{}']|'[^']*')*?)(?::([^{}':]*))?\}`)
	formatForm   = regexp.MustCompile(`^(?:0([1-9][0-9]?))?(?:(x)|\.([0-9]))?$`)

	formulaAdvice = map[string]string{
		"??": `write "a otherwise b"`, "**": `for a power of ten, write "pow10(n)"`, "^": `for a power of ten, write "pow10(n)"`,
		"//": `write "floor(a / b)"`, `"`: "text stands between single quotes",
	}
)

type formulaParser struct {
	exprParser
	// end is the offset of the end of the text being read.
	end int
}

func (p *parser) formula(n *yamltree.Node) *Formula {
	if n.Kind == yamltree.Sequence {
		p.errorf(n.Pos, "expected a formula, found a list; put quotes around a formula that starts with [")
		return nil
	}
	return p.readFormula(n, "a formula", (*formulaParser).whole)
}

func (p *parser) template(n *yamltree.Node) *Formula {
	if n.Kind == yamltree.Mapping {
		p.errorf(n.Pos, "expected text, found a mapping; put quotes around text that starts with {")
		return nil
	}
	return p.readFormula(n, "text", (*formulaParser).template)
}

func (p *parser) readFormula(n *yamltree.Node, what string, read func(x *formulaParser, start, end int) *Formula) *Formula {
	if !p.is(n, yamltree.Scalar, what) {
		return nil
	}
	x := &formulaParser{exprParser: exprParser{node: n}}
	f := read(x, 0, len(n.Text))
	if x.fault != nil {
		p.errorf(x.fault.Pos, "%s", x.fault.Message)
		return nil
	}
	return f
}

// whole reads a part of the node's text as one formula, and then goes on where it was.
func (x *formulaParser) whole(start, end int) *Formula {
	tokens, outerEnd := x.tokens, x.end
	x.tokens, x.end = nil, end
	for _, at := range formulaToken.FindAllStringIndex(x.node.Text[start:end], maxExprTokens+1) {
		x.tokens = append(x.tokens, token{x.node.Text[start+at[0] : start+at[1]], start + at[0]})
	}
	if len(x.tokens) > maxExprTokens {
		x.fail("the formula is longer than the limit of %d names, numbers and operators", maxExprTokens)
	}
	f := x.choice()
	if len(x.tokens) > 0 {
		x.unexpected("an operator")
	}
	if x.end = outerEnd; x.fault == nil {
		x.tokens = tokens
	}
	return f
}

func (x *formulaParser) template(start, end int) *Formula {
	text := x.node.Text[:end]
	f := &Formula{Pos: x.node.PosAt(start), Source: text[start:], Form: TemplateForm}
	for at := start; at < end && x.fault == nil; {
		part, rest := &Formula{Pos: x.node.PosAt(at), Form: WordsForm}, text[at:]
		switch plain := strings.IndexAny(rest+"{", "{}"); {
		case len(f.Args) == maxExprTokens:
			x.failAt(at, "the text has more parts than the limit of "+strconv.Itoa(maxExprTokens))
		case plain > 0:
			part.Name, part.Source = rest[:plain], rest[:plain]
		case strings.HasPrefix(rest, "{{"), strings.HasPrefix(rest, "}}"):
			part.Name, part.Source = rest[:1], rest[:2]
		default:
			x.insert(part, at, rest)
		}
		f.Args, at = append(f.Args, part), at+len(part.Source)
	}
	return f
}

func (x *formulaParser) insert(f *Formula, at int, text string) {
	m := insertForm.FindStringSubmatch(text)
	if m == nil {
		x.failAt(at, "this brace has no partner; write it twice to mean the brace itself")
		return
	}
	f.Form, f.Source, f.Args = InsertForm, m[0], []*Formula{x.whole(at+1, at+1+len(m[1]))}
	format := formatForm.FindStringSubmatch(m[2])
	if format == nil {
		x.failAt(at+2+len(m[1]), "expected a format such as 08, x, 04x or .2, found "+printable.Quote(m[2]))
		return
	}
	f.Format.Width, _ = strconv.Atoi(format[1])
	f.Format.Places, _ = strconv.Atoi(format[3])
	f.Format.Hex, f.Format.Rounds = format[2] != "", format[3] != ""
}

func (x *formulaParser) failAt(offset int, message string) {
	x.tokens = []token{{offset: offset}}
	x.fail("%s", message)
}

func (x *formulaParser) unexpected(want string) {
	if advice := formulaAdvice[x.peek()]; advice != "" {
		x.fail("there is no operator %q; %s", x.peek(), advice)
	}
	x.expected(want)
}

func (x *formulaParser) offset() int {
	if len(x.tokens) == 0 {
		return x.end
	}
	return x.tokens[0].offset
}

// made returns a node that reaches from start to the last token read.
func (x *formulaParser) made(start int, form Form, name string, args ...*Formula) *Formula {
	source := oneLine(x.node.Text[start:max(start, x.offset())])
	return &Formula{Pos: x.node.PosAt(start), Source: source, Form: form, Name: name, Args: args}
}

func (x *formulaParser) deeper(read func() *Formula) *Formula {
	f := &Formula{}
	x.nested(func() *Expr {
		f = read()
		return nil
	})
	return f
}

func (x *formulaParser) choice() *Formula {
	start, then := x.offset(), x.or()
	if !x.accept("if") {
		return then
	}
	args := []*Formula{x.or(), then}
	if x.accept("else") {
		args = append(args, x.deeper(x.choice))
	}
	return x.made(start, ChoiceForm, "", args...)
}

func (x *formulaParser) or() *Formula        { return x.infix(x.and, "or") }
func (x *formulaParser) and() *Formula       { return x.infix(x.not, "and") }
func (x *formulaParser) otherwise() *Formula { return x.infix(x.sum, "otherwise") }
func (x *formulaParser) sum() *Formula       { return x.infix(x.product, "+", "-") }
func (x *formulaParser) product() *Formula   { return x.infix(x.signed, "*", "/", "%", "&") }

func (x *formulaParser) infix(operand func() *Formula, operators ...string) *Formula {
	start, f := x.offset(), operand()
	for op := x.peek(); x.accept(operators...); op = x.peek() {
		f = x.made(start, InfixForm, op, f, operand())
	}
	return f
}

func (x *formulaParser) not() *Formula {
	if start := x.offset(); x.accept("not") {
		return x.made(start, PrefixForm, "not", x.deeper(x.not))
	}
	comparisons := []string{"==", "!=", "<", "<=", ">", ">="}
	start, f := x.offset(), x.otherwise()
	if op := x.peek(); x.accept(comparisons...) {
		f = x.made(start, InfixForm, op, f, x.otherwise())
	}
	if slices.Contains(comparisons, x.peek()) {
		x.fail(`comparisons do not chain; join them with "and"`)
	}
	return f
}

func (x *formulaParser) signed() *Formula {
	start := x.offset()
	if x.accept("-") {
		return x.made(start, PrefixForm, "-", x.deeper(x.signed))
	}
	for f := x.operand(); ; {
		switch {
		case x.accept("."):
			f = x.made(start, MemberForm, x.word("the name of a field"), f)
		case x.accept("["):
			index := x.deeper(x.choice)
			x.require("]")
			f = x.made(start, IndexForm, "", f, index)
		default:
			return f
		}
	}
}

func (x *formulaParser) word(want string) string {
	text := x.peek()
	if !formulaWord.MatchString(text) || IsKeyword(text) {
		x.unexpected(want)
		return text
	}
	x.accept(text)
	return text
}

func (x *formulaParser) operand() *Formula {
	start, text := x.offset(), x.peek()
	number, isNumber := parseDecimal(text)
	moment, notTime := time.Parse(time.RFC3339, text)
	switch {
	case x.accept("("):
		f := x.deeper(x.choice)
		x.require(")")
		return f
	case x.accept("["):
		return x.made(start, ListForm, "", x.arguments("]")...)
	case len(text) > 1 && text[0] == '\'':
		x.accept(text)
		f := x.template(start+1, start+len(text)-1)
		f.Source = text
		return f
	case isNumber, notTime == nil:
		x.accept(text)
		f := x.made(start, NumberForm, "")
		if f.Number = number; !isNumber {
			f.Form, f.Number = TimeForm, big.NewRat(moment.Unix(), 1)
		}
		return f
	}
	if name := x.word("a name, a number or a time such as 2015-01-01T00:00:00Z"); x.accept("(") {
		return x.made(start, CallForm, name, x.arguments(")")...)
	}
	return x.made(start, NameForm, text)
}

func (x *formulaParser) arguments(closer string) []*Formula {
	args := []*Formula{x.deeper(x.selection)}
	for x.accept(",") {
		args = append(args, x.deeper(x.selection))
	}
	if x.peek() == "" {
		x.fail("expected %q, found the end of the formula; inside { }, YAML needs quotes around a formula with a comma", closer)
	}
	x.require(closer)
	return args
}

func (x *formulaParser) selection() *Formula {
	start, value := x.offset(), x.choice()
	if !x.accept("for") {
		return value
	}
	name := x.word("a name for the item")
	x.require("in")
	args := []*Formula{value, x.or()}
	if x.accept("if") {
		args = append(args, x.or())
	}
	return x.made(start, SelectionForm, name, args...)
}
