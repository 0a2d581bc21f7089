package syntax

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

const (
	maxExprTokens = 256
	maxExprDepth  = 32
)

// Expr is a node of an expression: a Number, a Path, or Op applied to Args.
type Expr struct {
	Pos    diag.Pos
	Number *big.Int
	// Path is a name and the names after its dots. "true" and "false" are names too.
	Path []string
	// Op is a binary operator as written, "not", "ones", "neg", or "if" with
	// the arguments condition, then, else.
	Op   string
	Args []*Expr
}

// Is reports whether e is just the given name.
func (e *Expr) Is(name string) bool { return e != nil && len(e.Path) == 1 && e.Path[0] == name }

// HasNames reports whether e names anything.
func (e *Expr) HasNames() bool { return e.Path != nil || slices.ContainsFunc(e.Args, (*Expr).HasNames) }

// IsKeyword reports whether an expression cannot use a word as a name.
func IsKeyword(word string) bool {
	return slices.Contains([]string{"if", "else", "or", "and", "not"}, word)
}

type token struct {
	text   string
	offset int
}

var (
	tokenForm = regexp.MustCompile(`\w[\w.]*|[=!<>]=|&&|\|\||<<|>>|\S`)
	pathForm  = regexp.MustCompile(`^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$`)

	// borrowed has advice on the operators of other languages.
	borrowed = map[string]string{
		"&&": `write "and"`, "||": `write "or"`, "!": `write "not"`, "=": `write "=="`,
		"?": `write "a if condition else b"`, "<<": "multiply instead", ">>": "divide instead, or name the bits",
	}
)

// exprParser keeps the first fault and from then on sees no more tokens.
type exprParser struct {
	node   *yamltree.Node
	tokens []token
	depth  int
	fault  *diag.Diagnostic
}

func (p *parser) expr(n *yamltree.Node) *Expr {
	if !p.is(n, yamltree.Scalar, "an expression") {
		return nil
	}
	x := &exprParser{node: n}
	for _, at := range tokenForm.FindAllStringIndex(n.Text, maxExprTokens+1) {
		x.tokens = append(x.tokens, token{n.Text[at[0]:at[1]], at[0]})
	}
	if len(x.tokens) > maxExprTokens {
		x.fail("the expression is longer than the limit of %d names, numbers and operators", maxExprTokens)
	}
	e := x.choice()
	if len(x.tokens) > 0 {
		x.expected("an operator")
	}
	if x.fault != nil {
		p.errorf(x.fault.Pos, "%s", x.fault.Message)
		return nil
	}
	return e
}

func (x *exprParser) peek() string {
	if len(x.tokens) == 0 {
		return ""
	}
	return x.tokens[0].text
}

func (x *exprParser) pos() diag.Pos {
	if len(x.tokens) == 0 {
		return x.node.PosAt(len(x.node.Text))
	}
	return x.node.PosAt(x.tokens[0].offset)
}

func (x *exprParser) accept(texts ...string) bool {
	if !slices.Contains(texts, x.peek()) {
		return false
	}
	x.tokens = x.tokens[1:]
	return true
}

func (x *exprParser) require(text string) {
	if !x.accept(text) {
		x.expected(printable.Quote(text))
	}
}

func (x *exprParser) fail(format string, args ...any) {
	if x.fault == nil {
		x.fault = &diag.Diagnostic{Pos: x.pos(), Message: fmt.Sprintf(format, args...)}
	}
	x.tokens = nil
}

func (x *exprParser) expected(want string) {
	switch found := x.peek(); {
	case found == "":
		x.fail("expected %s, found the end of the expression", want)
	case borrowed[found] != "":
		x.fail("there is no operator %q; %s", found, borrowed[found])
	default:
		x.fail("expected %s, found %s", want, printable.Quote(found))
	}
}

// nested reads what read reads, one level deeper.
func (x *exprParser) nested(read func() *Expr) *Expr {
	if x.depth == maxExprDepth {
		x.fail("the expression is nested deeper than the limit of %d levels", maxExprDepth)
		return &Expr{}
	}
	x.depth++
	defer func() { x.depth-- }()
	return read()
}

func (x *exprParser) choice() *Expr {
	then := x.or()
	if !x.accept("if") {
		return then
	}
	condition := x.or()
	x.require("else")
	return &Expr{Pos: then.Pos, Op: "if", Args: []*Expr{condition, then, x.nested(x.choice)}}
}

func (x *exprParser) or() *Expr      { return x.chain(x.and, "or") }
func (x *exprParser) and() *Expr     { return x.chain(x.not, "and") }
func (x *exprParser) sum() *Expr     { return x.chain(x.product, "+", "-") }
func (x *exprParser) product() *Expr { return x.chain(x.operand, "*", "/", "%", "&") }

func (x *exprParser) chain(operand func() *Expr, operators ...string) *Expr {
	e := operand()
	for op := x.peek(); x.accept(operators...); op = x.peek() {
		e = &Expr{Pos: e.Pos, Op: op, Args: []*Expr{e, operand()}}
	}
	return e
}

func (x *exprParser) not() *Expr {
	if pos := x.pos(); x.accept("not") {
		return &Expr{Pos: pos, Op: "not", Args: []*Expr{x.nested(x.not)}}
	}
	return x.comparison()
}

func (x *exprParser) comparison() *Expr {
	comparisons := []string{"==", "!=", "<", "<=", ">", ">="}
	e := x.sum()
	if op := x.peek(); x.accept(comparisons...) {
		e = &Expr{Pos: e.Pos, Op: op, Args: []*Expr{e, x.sum()}}
	}
	if slices.Contains(comparisons, x.peek()) {
		x.fail(`comparisons do not chain; join them with "and"`)
	}
	return e
}

func (x *exprParser) operand() *Expr {
	text, e := x.peek(), &Expr{Pos: x.pos()}
	number, isNumber := ParseInt(text)
	switch {
	case x.accept("-"):
		e.Op, e.Args = "neg", []*Expr{x.nested(x.operand)}
	case x.accept("("):
		e = x.nested(x.choice)
		x.require(")")
	case isNumber:
		x.accept(text)
		e.Number = number
	case pathForm.MatchString(text) && !IsKeyword(text):
		x.accept(text)
		switch {
		case x.peek() != "(":
			e.Path = strings.Split(text, ".")
		case text == "ones":
			e.Op, e.Args = text, []*Expr{x.operand()}
		default:
			x.fail(`%s is not a function; the only one is "ones"`, printable.Quote(text))
		}
	default:
		x.expected("a name or an integer")
	}
	return e
}
