package lua

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// expression returns a constant, or a function of a struct's values v and the parameters p.
func expression(e model.Expr) string {
	code := notation.Write(e).Text
	_, isInt := e.(model.IntLit)
	if _, isBool := e.(model.BoolLit); isInt || isBool {
		return code
	}
	return function(code)
}

func function(result string) string { return "function(v, p) return " + result + " end" }

// asInteger gives a truth value as 0 or 1.
func asInteger(e model.Expr) model.Expr {
	if model.IsBool(e) {
		return &model.Choice{If: e, Then: model.IntLit(1), Else: model.IntLit(0)}
	}
	return e
}

// forms serves the layout's expressions and the programs of computed fields.
var forms = model.InfixForms(map[model.Op]model.Form{
	model.Neg:  {Format: "-%s"},
	model.Not:  {Format: "not %s"},
	model.Ones: call("bits.ones(%s)"),
	model.Ne:   {Format: "%s ~= %s"},
	model.Div:  call("(exact.divide(%s, %s))"),
	// The % of Lua 5.2 divides in floating point.
	model.Mod:    call("math.fmod(%s, %s)"),
	model.BitAnd: call("bits.band(%s, %s)"),
	// The tables keep a first result that is false from giving way to the second.
	model.If: {Format: "(%s and {%s} or {%s})[1]", Bare: true},
})

func call(format string) model.Form { return model.Form{Format: format, Encloses: true, Bare: true} }

var notation = model.Notation{Forms: forms, Own: func(e model.Expr) model.Code {
	switch e := e.(type) {
	case *model.FieldRef:
		return variable("v"+fieldPath("", e.Path), model.IsBool(e))
	case *model.ItemRef:
		return variable("v"+fieldPath("", e.Path), model.IsBool(e))
	case *model.ParamRef:
		return variable("p"+index(e.Param.Name), model.IsBool(e))
	case *model.ArgRef:
		// No field's name starts with a capital.
		return variable("v.Args"+index(e.Param.Name), model.IsBool(e))
	case model.IntLit, model.BoolLit, *model.Unary, *model.Binary, *model.Choice:
	}
	return model.Code{}
}}

// fieldPath looks up each field of a path, after step.
func fieldPath(step string, path []*model.Field) string {
	var b strings.Builder
	for _, f := range path {
		fmt.Fprint(&b, step, index(f.Name))
	}
	return b.String()
}

// variable reads a raw value, which for a truth value is 0 or 1.
func variable(name string, isBool bool) model.Code {
	if isBool {
		return model.Code{Text: name + " == 1"}
	}
	return model.Code{Text: name, Bare: true}
}
