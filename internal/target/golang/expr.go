package golang

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

var goOperators = map[model.Op]string{model.And: "&&", model.Or: "||"}

// expr returns the code for an expression: a bool, an int64 or an untyped constant.
func (fn *function) expr(e model.Expr) string {
	switch e := e.(type) {
	case model.IntLit:
		return strconv.FormatInt(int64(e), 10)
	case model.BoolLit:
		return strconv.FormatBool(bool(e))
	case *model.Unary:
		switch e.Op {
		case model.Ones:
			return "wire.Ones(" + fn.expr(e.X) + ")"
		case model.Not:
			return fn.negated(e.X)
		}
		return "-" + fn.term(e.X)
	case *model.Binary:
		return fn.binary(e.Op, e.X, e.Y)
	case *model.Choice:
		typ := "[int64]"
		if model.IsBool(e) {
			typ = ""
		}
		return fmt.Sprintf("wire.If%s(%s, %s, %s)", typ, fn.expr(e.If), fn.expr(e.Then), fn.expr(e.Else))
	}
	value, _ := fn.reference(e)
	if model.IsBool(e) {
		return value.code
	}
	return value.as(int64Type).code
}

// reference returns the value that e names, in its own type, if e is a field or a parameter.
func (fn *function) reference(e model.Expr) (operand, bool) {
	switch e := e.(type) {
	case *model.ParamRef:
		return operand{"p." + goname.Param(e.Param), rawType(e.Param.Type)}, true
	case *model.FieldRef:
		if local, ok := fn.locals[e.Field()]; ok && len(e.Path) == 1 {
			return local, true
		}
		code := "m"
		for _, f := range e.Path {
			code += "." + goname.Field(f)
		}
		return operand{code, rawType(e.Field().Type.(*model.Int))}, true
	}
	return operand{}, false
}

func (fn *function) binary(op model.Op, x, y model.Expr) string {
	if op == model.And || op == model.Or {
		// Go's vet refuses a chain that repeats or contradicts a comparison, which a spec may do.
		if terms := fn.chain(op, x, y); !passesVet(op, terms) {
			return fmt.Sprintf("wire.Bit(%s)%swire.Bit(%s) != 0", fn.expr(x), map[model.Op]string{model.And: "&", model.Or: "|"}[op], fn.expr(y))
		}
		return fn.term(x) + " " + goOperators[op] + " " + fn.term(y)
	}
	return fn.term(x) + " " + string(op) + " " + fn.term(y)
}

// chain returns the code of all the operands that op joins.
func (fn *function) chain(op model.Op, operands ...model.Expr) []string {
	var terms []string
	for _, e := range operands {
		if b, ok := e.(*model.Binary); ok && b.Op == op {
			terms = append(terms, fn.chain(op, b.X, b.Y)...)
		} else {
			terms = append(terms, fn.expr(e))
		}
	}
	return terms
}

func passesVet(op model.Op, terms []string) bool {
	suspect := " != "
	if op == model.And {
		suspect = " == "
	}
	seen := map[string]bool{}
	for _, term := range terms {
		for _, side := range strings.Split(term, suspect) {
			if seen[side] {
				return false
			}
			seen[side] = true
		}
	}
	return true
}

var opposites = map[model.Op]model.Op{
	model.Eq: model.Ne, model.Ne: model.Eq, model.Lt: model.Ge, model.Ge: model.Lt, model.Gt: model.Le, model.Le: model.Gt,
	model.And: model.Or, model.Or: model.And,
}

// negated returns the code for the opposite of a truth value.
func (fn *function) negated(e model.Expr) string {
	switch e := e.(type) {
	case *model.Unary:
		return fn.expr(e.X)
	case *model.Binary:
		if e.Op == model.And || e.Op == model.Or {
			return fn.binary(opposites[e.Op], &model.Unary{Op: model.Not, X: e.X}, &model.Unary{Op: model.Not, X: e.Y})
		}
		return fn.binary(opposites[e.Op], e.X, e.Y)
	}
	return "!" + fn.expr(e)
}

// term returns the code for e as an operand of an operator.
func (fn *function) term(e model.Expr) string { return operand{code: fn.expr(e)}.term() }

// tag returns the code for a union's tag as an int64.
func (fn *function) tag(e model.Expr) string {
	if model.IsBool(e) {
		return "int64(wire.Bit(" + fn.expr(e) + "))"
	}
	if _, constant := e.(model.IntLit); constant {
		return "int64(" + fn.expr(e) + ")"
	}
	return fn.expr(e)
}

// smallExtent returns the code for e as an int, if it is one on every platform and is not negative.
func (fn *function) smallExtent(e model.Expr) (string, bool) {
	if n, constant := e.(model.IntLit); constant {
		return fn.expr(e), n >= 0 && n < 1<<30
	}
	value, ok := fn.reference(e)
	return "int(" + value.code + ")", ok && !value.typ.signed && value.typ.bits <= 16
}
