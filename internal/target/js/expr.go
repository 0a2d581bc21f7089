package js

import (
	"fmt"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// No part of an expression goes beyond ±2^53, so JavaScript's numbers are exact.
var notation = model.Notation{
	Forms: model.InfixForms(map[model.Op]model.Form{
		model.Neg:    {Format: "-%s"},
		model.Not:    {Format: "!%s", Bare: true},
		model.Ones:   {Format: "ones(%s)", Encloses: true, Bare: true},
		model.Div:    {Format: "quotient(%s, %s)", Encloses: true, Bare: true},
		model.BitAnd: {Format: "(%s & %s) >>> 0"},
		model.Eq:     {Format: "%s === %s"},
		model.Ne:     {Format: "%s !== %s"},
		model.And:    {Format: "%s && %s"},
		model.Or:     {Format: "%s || %s"},
		model.If:     {Format: "%s ? %s : %s"},
	}),
	Own: func(e model.Expr) model.Code {
		switch e := e.(type) {
		case *model.FieldRef:
			return fromRaw(path("v", e.Path), model.TypeOf(e))
		case *model.ItemRef:
			return fromRaw(path("item", e.Path[1:]), model.TypeOf(e))
		case *model.ParamRef:
			return fromRaw(property("params", e.Param.Name), e.Param.Type)
		case *model.ArgRef:
			return bare(property("v.$args", e.Param.Name))
		case model.IntLit, model.BoolLit, *model.Unary, *model.Binary, *model.Choice:
		}
		return model.Code{}
	},
}

func bare(text string) model.Code { return model.Code{Text: text, Bare: true} }

// apply fills the form of an operator with code that is no [model.Expr].
func apply(op model.Op, operands ...model.Code) model.Code {
	form := notation.Forms[op]
	texts := make([]any, len(operands))
	for i, code := range operands {
		if texts[i] = code.Operand(); form.Encloses {
			texts[i] = code.Text
		}
	}
	return model.Code{Text: fmt.Sprintf(form.Format, texts...), Bare: form.Bare}
}

// expression returns what the runtime's evaluate takes: a literal, or a function of the struct's raw values.
func expression(e model.Expr) string {
	_, isInt := e.(model.IntLit)
	if _, isBool := e.(model.BoolLit); isInt || isBool {
		return notation.Write(e).Text
	}
	return lambda("v", notation.Write(e).Text)
}

func path(owner string, fields []*model.Field) string {
	for _, f := range fields {
		owner = property(owner, f.Name)
	}
	return owner
}

// fromRaw returns a raw value as a number or a truth value.
func fromRaw(raw string, t *model.Int) model.Code {
	switch {
	case t.Bool:
		return bare(call("Boolean", raw))
	case t.Wide():
		return bare(call("Number", raw))
	}
	return bare(raw)
}
