package syntax

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/text/diag"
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
	// enclosed means that the node stands in parentheses.
	enclosed bool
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

var wordToken = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// IsKeyword reports whether a formula or an expression cannot use a word as a name.
func IsKeyword(word string) bool {
	return slices.Contains([]string{"if", "else", "or", "and", "not"}, word)
}

func newFormulaParser(n *yamltree.Node) *formulaParser {
	return &formulaParser{node: n, noun: "formula", operands: "a name, a number or a time such as 2015-01-01T00:00:00Z"}
}

func (p *parser) formula(n *yamltree.Node) *Formula {
	if n.Kind == yamltree.Sequence {
		p.errorf(n.Pos, "expected a formula, found a list; put quotes around a formula that starts with [")
		return nil
	}
	return p.read(newFormulaParser(n), "a formula", (*formulaParser).whole)
}

// read applies a rule of the grammar to the whole text of x. It returns nil after a fault.
func (p *parser) read(x *formulaParser, what string, rule func(x *formulaParser, start, end int) *Formula) *Formula {
	if !p.is(x.node, yamltree.Scalar, what) {
		return nil
	}
	f := rule(x, 0, len(x.node.Text))
	if x.fault != nil {
		p.errorf(x.fault.Pos, "%s", x.fault.Message)
		return nil
	}
	return f
}

// made returns a node that reaches from start to the last token read.
func (x *formulaParser) made(start int, form Form, name string, args ...*Formula) *Formula {
	source := oneLine(x.node.Text[start:max(start, x.offset())])
	return &Formula{Pos: x.node.PosAt(start), Source: source, Form: form, Name: name, Args: args}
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
func (x *formulaParser) otherwise() *Formula { return x.infix(x.shift, "otherwise") }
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
	start, before := x.offset(), x.memberships
	f := x.otherwise()
	switch op := x.peek(); {
	case x.accept(comparisons...):
		f = x.made(start, InfixForm, op, f, x.otherwise())
	case op == "in" && x.memberships > before:
		// Each "in" repeats its left side, so nested ones would grow without bound.
		x.fail(`the left side of "in" cannot have another "in"`)
	case x.accept("in"):
		f = x.membership(start, f)
	}
	if slices.Contains(comparisons, x.peek()) {
		x.fail(`comparisons do not chain; join them with "and"`)
	}
	return f
}

// membership reads the list of "value in [a, low..high]", and returns the comparisons that it stands for.
func (x *formulaParser) membership(start int, value *Formula) (test *Formula) {
	x.memberships++
	infix := func(left *Formula, op string, right *Formula) *Formula {
		return x.made(start, InfixForm, op, left, right)
	}
	for x.require("["); test == nil || x.accept(","); {
		low := x.deeper(x.sum)
		match := infix(value, "==", low)
		if x.accept("..") {
			match = infix(infix(value, ">=", low), "and", infix(value, "<=", x.deeper(x.sum)))
		}
		if test != nil {
			match = infix(test, "or", match)
		}
		test = match
	}
	x.close("]")
	return x.made(start, InfixForm, test.Name, test.Args...)
}

// shift takes no other operator beside it. Languages differ in which of the two comes
// first, and a line that is copied from a vendor's decoder must not change its meaning.
func (x *formulaParser) shift() *Formula {
	start, f := x.offset(), x.sum()
	at, op := x.offset(), x.peek()
	if !x.accept("<<", ">>") {
		return f
	}
	f = x.made(start, InfixForm, op, f, x.sum())
	isBare := func(side *Formula) bool { return side.Form == InfixForm && !side.enclosed }
	if slices.ContainsFunc(f.Args, isBare) || x.peek() == "<<" || x.peek() == ">>" {
		x.failAt(at, `a shift needs parentheses beside another operator, as in "(a >> 4) & 15"`)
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
			f = x.made(start, MemberForm, x.anyWord("the name of a field"), f)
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
	if IsKeyword(x.peek()) {
		x.expected(want)
	}
	return x.anyWord(want)
}

// anyWord takes a keyword too.
func (x *formulaParser) anyWord(want string) string {
	text := x.peek()
	if !wordToken.MatchString(text) {
		x.expected(want)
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
		f.enclosed = true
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
	if name := x.word(x.operands); x.accept("(") {
		return x.made(start, CallForm, name, x.arguments(")")...)
	}
	return x.made(start, NameForm, text)
}

func (x *formulaParser) arguments(closer string) []*Formula {
	args := []*Formula{x.deeper(x.selection)}
	for x.accept(",") {
		args = append(args, x.deeper(x.selection))
	}
	x.close(closer)
	return args
}

// close ends a list of things with commas between them.
func (x *formulaParser) close(closer string) {
	if x.peek() == "" {
		x.fail("expected %q, found the end of the %s; inside { }, YAML needs quotes around a formula with a comma", closer, x.noun)
	}
	x.require(closer)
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
