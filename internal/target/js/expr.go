package js

import (
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// expression returns what the runtime's evaluate takes: a literal, or a function of the struct's raw values.
func expression(e model.Expr) string {
	switch e.(type) {
	case model.IntLit, model.BoolLit:
		return value(e)
	}
	return "function (v) { return " + value(e) + "; }"
}

var operators = map[model.Op]string{model.Eq: "===", model.Ne: "!==", model.And: "&&", model.Or: "||"}

// value returns a JavaScript number or boolean. No part goes beyond ±2^53, so numbers are exact.
func value(e model.Expr) string {
	switch e := e.(type) {
	case model.IntLit:
		return number(int64(e))
	case model.BoolLit:
		return strconv.FormatBool(bool(e))
	case *model.FieldRef:
		text := "v"
		for _, f := range e.Path {
			text = property(text, f.Name)
		}
		return fromRaw(text, e.Field().Type.(*model.Int))
	case *model.ParamRef:
		return fromRaw(property("params", e.Param.Name), e.Param.Type)
	case *model.Unary:
		switch e.Op {
		case model.Ones:
			return call("ones", value(e.X))
		case model.Not:
			return "!" + operand(e.X)
		}
		return "-" + operand(e.X)
	case *model.Binary:
		return binary(e)
	case *model.Choice:
		return operand(e.If) + " ? " + operand(e.Then) + " : " + operand(e.Else)
	}
	return ""
}

func fromRaw(raw string, t *model.Int) string {
	switch {
	case t.Bool:
		return call("Boolean", raw)
	case t.Wide():
		return call("Number", raw)
	}
	return raw
}

func binary(e *model.Binary) string {
	switch e.Op {
	case model.Div:
		return call("quotient", value(e.X), value(e.Y))
	case model.BitAnd:
		return "(" + operand(e.X) + " & " + operand(e.Y) + ") >>> 0"
	}
	operator, ok := operators[e.Op]
	if !ok {
		operator = string(e.Op)
	}
	return operand(e.X) + " " + operator + " " + operand(e.Y)
}

// operand is value, in brackets if an operator beside it could change its meaning.
func operand(e model.Expr) string {
	bare := true
	switch e := e.(type) {
	case model.IntLit:
		bare = e >= 0
	case *model.Unary:
		bare = e.Op != model.Neg
	case *model.Binary:
		bare = e.Op == model.Div
	case *model.Choice:
		bare = false
	}
	if bare {
		return value(e)
	}
	return "(" + value(e) + ")"
}
