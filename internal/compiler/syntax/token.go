package syntax

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

const (
	maxExprTokens = 256
	maxExprDepth  = 32
)

type token struct {
	text   string
	offset int
}

var (
	tokenForm = regexp.MustCompile(`\d{4}-\d\d-\d\dT[\d:]+Z?|0[xXbB]\w*|\d+(\.\d+)?([eE][-+]?\d+)?\w*|\w+|'[^']*'|[=!<>]=|&&|\|\||<<|>>|\.\.|\?\?|\*\*|//|\S`)

	// borrowed has advice on the operators of other languages.
	borrowed = map[string]string{
		"&&": `write "and"`, "||": `write "or"`, "!": `write "not"`, "=": `write "=="`,
		"?": `write "a if condition else b"`, "??": `write "a otherwise b"`, "//": `write "floor(a / b)"`,
		"**": powerAdvice, "^": powerAdvice, "|": `to join bits, add them, as in "(high << 8) + low"`,
		`"`: "text stands between single quotes",
	}
)

const powerAdvice = `for a power of ten, write "pow10(n)", and for one of two, "1 << n"`

// formulaParser reads formulas, and the layout's expressions, which have the same grammar.
// It keeps the first fault and from then on sees no more tokens.
type formulaParser struct {
	node *yamltree.Node
	// noun is "formula" or "expression", and operands says what one can start with.
	noun, operands string

	tokens []token
	// end is the offset of the end of the text being read.
	end   int
	depth int
	// memberships counts the uses of "in" that have been read.
	memberships int
	fault       *diag.Diagnostic
}

// whole reads a part of the node's text as one formula, and then goes on where it was.
func (x *formulaParser) whole(start, end int) *Formula {
	tokens, outerEnd := x.tokens, x.end
	x.tokens, x.end = nil, end
	for _, at := range tokenForm.FindAllStringIndex(x.node.Text[start:end], maxExprTokens+1) {
		x.tokens = append(x.tokens, token{x.node.Text[start+at[0] : start+at[1]], start + at[0]})
	}
	if len(x.tokens) > maxExprTokens {
		x.fail("the %s is longer than the limit of %d names, numbers and operators", x.noun, maxExprTokens)
	}
	f := x.choice()
	if len(x.tokens) > 0 {
		x.expected("an operator")
	}
	if x.end = outerEnd; x.fault == nil {
		x.tokens = tokens
	}
	return f
}

func (x *formulaParser) peek() string {
	if len(x.tokens) == 0 {
		return ""
	}
	return x.tokens[0].text
}

func (x *formulaParser) pos() diag.Pos {
	if len(x.tokens) == 0 {
		return x.node.PosAt(len(x.node.Text))
	}
	return x.node.PosAt(x.tokens[0].offset)
}

func (x *formulaParser) accept(texts ...string) bool {
	if !slices.Contains(texts, x.peek()) {
		return false
	}
	x.tokens = x.tokens[1:]
	return true
}

func (x *formulaParser) require(text string) {
	if !x.accept(text) {
		x.expected(printable.Quote(text))
	}
}

func (x *formulaParser) fail(format string, args ...any) {
	if x.fault == nil {
		x.fault = &diag.Diagnostic{Pos: x.pos(), Message: fmt.Sprintf(format, args...)}
	}
	x.tokens = nil
}

func (x *formulaParser) failAt(offset int, message string) {
	x.tokens = []token{{offset: offset}}
	x.fail("%s", message)
}

func (x *formulaParser) expected(want string) {
	switch found := x.peek(); {
	case found == "":
		x.fail("expected %s, found the end of the %s", want, x.noun)
	case borrowed[found] != "":
		x.fail("there is no operator %q; %s", found, borrowed[found])
	default:
		x.fail("expected %s, found %s", want, printable.Quote(found))
	}
}

func (x *formulaParser) offset() int {
	if len(x.tokens) == 0 {
		return x.end
	}
	return x.tokens[0].offset
}

// deeper reads what read reads, one level deeper.
func (x *formulaParser) deeper(read func() *Formula) *Formula {
	if x.depth == maxExprDepth {
		x.fail("the %s is nested deeper than the limit of %d levels", x.noun, maxExprDepth)
		return &Formula{}
	}
	x.depth++
	defer func() { x.depth-- }()
	return read()
}
