package js

import (
	"strconv"
	"strings"

	ecma "github.com/tdewolff/parse/v2/js"
)

// minify drops comments and white space, and shortens the names of local variables.
// Each top-level declaration keeps its name and a line of its own.
func minify(source string) (string, error) {
	tree, err := parseSource(source)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	for _, statement := range tree.List {
		ecma.Walk(new(renamer), statement)
		single := ecma.AST{BlockStmt: ecma.BlockStmt{List: []ecma.IStmt{statement}}}
		var last token
		for _, t := range tokenize(single.JSString()) {
			if t.isSpace() {
				continue
			}
			if last.text != ";" || t.text != "}" {
				out.WriteString(last.text)
			}
			if last.isWord() && t.isWord() || (last.text == "+" || last.text == "-") && t.text[0] == last.text[0] {
				out.WriteByte(' ')
			}
			last = t
		}
		out.WriteString(last.text + "\n")
	}
	return out.String(), nil
}

// renamer counts the variables that it has named A to Z, A1 to Z1 and so on. No global
// has such a name, and no key beside a variable, which would be printed as ES6's {A}.
type renamer int

func (r *renamer) Enter(node ecma.INode) ecma.IVisitor {
	if block, ok := node.(*ecma.BlockStmt); ok {
		for _, v := range block.Declared {
			if v.Data = []byte{'A' + byte(*r%26)}; *r >= 26 {
				v.Data = strconv.AppendInt(v.Data, int64(*r/26), 10)
			}
			*r++
		}
	}
	// The parser takes the quotes off a key of digits, which as a number could be rounded.
	const exactDigits = 15
	if key, ok := node.(*ecma.PropertyName); ok && key.Literal.TokenType == ecma.DecimalToken && len(key.Literal.Data) > exactDigits {
		key.Literal = ecma.LiteralExpr{TokenType: ecma.StringToken, Data: []byte(quote(string(key.Literal.Data)))}
	}
	return r
}

func (*renamer) Exit(ecma.INode) {}
