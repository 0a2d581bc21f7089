package js

import (
	"strings"

	"github.com/tdewolff/parse/v2"
	ecma "github.com/tdewolff/parse/v2/js"
)

func parseSource(source string) (*ecma.AST, error) {
	return ecma.Parse(parse.NewInputString(source), ecma.Options{})
}

// freeNames returns the variables and functions that source uses and does not declare.
func freeNames(source string) ([]string, error) {
	tree, err := parseSource(source)
	if err != nil {
		return nil, err
	}
	return each(tree.Undeclared, func(v *ecma.Var) string { return string(v.Name()) }), nil
}

// token is a piece of source, which may be white space or a comment.
type token struct {
	kind ecma.TokenType
	text string
}

func (t token) isSpace() bool {
	return t.kind == ecma.WhitespaceToken || t.kind == ecma.LineTerminatorToken
}

func (t token) isWord() bool { return ecma.IsIdentifierName(t.kind) || ecma.IsNumeric(t.kind) }

// nesting returns 1 for an opening bracket, -1 for a closing one, and otherwise 0.
func (t token) nesting() int {
	switch t.text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// tokenize keeps all of source, so that what is made of the tokens keeps its layout and comments.
func tokenize(source string) []token {
	var tokens []token
	lexer, afterValue := ecma.NewLexer(parse.NewInputString(source)), false
	for {
		kind, text := lexer.Next()
		// A slash divides only after a value.
		if !afterValue && (kind == ecma.DivToken || kind == ecma.DivEqToken) {
			kind, text = lexer.RegExp()
		}
		if kind == ecma.ErrorToken {
			return tokens
		}
		t := token{kind, string(text)}
		if tokens = append(tokens, t); !t.isSpace() {
			afterValue = t.isWord() && kind != ecma.ReturnToken || t.nesting() < 0
		}
	}
}

func join(tokens []token) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(t.text)
	}
	return text.String()
}
