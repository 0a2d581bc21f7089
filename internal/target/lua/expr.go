package lua

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// expression returns a constant, or a function of a struct's values v and the parameters p.
func expression(e model.Expr) string {
	switch e := e.(type) {
	case model.IntLit, model.BoolLit:
		return fmt.Sprint(e)
	}
	return function(source(e))
}

func function(result string) string { return "function(v, p) return " + result + " end" }

// asInteger gives a truth value as 0 or 1.
func asInteger(e model.Expr) model.Expr {
	if model.IsBool(e) {
		return &model.Choice{If: e, Then: model.IntLit(1), Else: model.IntLit(0)}
	}
	return e
}

func source(e model.Expr) string {
	switch e := e.(type) {
	case *model.FieldRef:
		var path strings.Builder
		for _, f := range e.Path {
			path.WriteString(index(f.Name))
		}
		return variable("v"+path.String(), e)
	case *model.ParamRef:
		return variable("p"+index(e.Param.Name), e)
	case *model.Unary:
		switch e.Op {
		case model.Ones:
			return "bits.ones(" + source(e.X) + ")"
		case model.Not:
			return "not " + operand(e.X)
		}
		return "-" + operand(e.X)
	case *model.Binary:
		return binary(e)
	case *model.Choice:
		if model.IsBool(e) {
			// Without the tables, a false Then would give way to Else.
			return fmt.Sprintf("(%s and {%s} or {%s})[1]", operand(e.If), source(e.Then), source(e.Else))
		}
		return fmt.Sprintf("%s and %s or %s", operand(e.If), operand(e.Then), operand(e.Else))
	}
	return fmt.Sprint(e)
}

// variable reads a raw value, which for a truth value is 0 or 1.
func variable(name string, e model.Expr) string {
	if model.IsBool(e) {
		return name + " == 1"
	}
	return name
}

func binary(e *model.Binary) string {
	op := string(e.Op)
	switch e.Op {
	case model.Div:
		return fmt.Sprintf("(exact.divide(%s, %s))", source(e.X), source(e.Y))
	case model.Mod:
		// The % of Lua 5.2 divides in floating point.
		return fmt.Sprintf("math.fmod(%s, %s)", source(e.X), source(e.Y))
	case model.BitAnd:
		return fmt.Sprintf("bits.band(%s, %s)", source(e.X), source(e.Y))
	case model.Ne:
		op = "~="
	}
	return operand(e.X) + " " + op + " " + operand(e.Y)
}

// operand adds parentheses to all but names and numbers without a sign.
func operand(e model.Expr) string {
	text := source(e)
	if strings.ContainsAny(text, " -") {
		return "(" + text + ")"
	}
	return text
}

var orderNames = map[model.ByteOrder]string{
	model.Big:           `"big"`,
	model.Little:        `"little"`,
	model.BigSwapped:    `"big_swapped"`,
	model.LittleSwapped: `"little_swapped"`,
}

// order adds a byte order, unless it is big-endian.
func (t *table) order(o model.Order) {
	switch {
	case o.BigIf != nil:
		t.set("order", function(operand(o.BigIf)+` and "big" or "little"`))
	case o.Fixed != model.Big:
		t.set("order", orderNames[o.Fixed])
	}
}
