package golang

import (
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

var goForms = model.InfixForms(map[model.Op]model.Form{
	model.Neg:  {Format: "-%s"},
	model.Ones: {Format: "wire.Ones(%s)", Encloses: true, Bare: true},
	model.And:  {Format: "%s && %s"},
	model.Or:   {Format: "%s || %s"},
	model.If:   {Format: "wire.If[int64](%s, %s, %s)", Encloses: true, Bare: true},
})

var boolChoice = model.Form{Format: "wire.If(%s, %s, %s)", Encloses: true, Bare: true}

// Go's vet refuses a chain that repeats or contradicts a comparison, which a spec may do.
var formsPastVet = map[model.Op]model.Form{
	model.And: {Format: "wire.Bit(%s)&wire.Bit(%s) != 0", Encloses: true},
	model.Or:  {Format: "wire.Bit(%s)|wire.Bit(%s) != 0", Encloses: true},
}

func (fn *function) notation() model.Notation { return model.Notation{Forms: goForms, Own: fn.own} }

// expr returns the code for an expression: a bool, an int64 or an untyped constant.
func (fn *function) expr(e model.Expr) string { return fn.notation().Write(e).Text }

// term returns the code for e as an operand of an operator.
func (fn *function) term(e model.Expr) string { return fn.notation().Write(e).Operand() }

// own writes what goForms does not.
func (fn *function) own(e model.Expr) model.Code {
	switch e := e.(type) {
	case model.IntLit, model.BoolLit:
	case *model.FieldRef, *model.ParamRef, *model.ArgRef, *model.ItemRef:
		value, _ := fn.reference(e)
		if flag, isFilled := fn.filledFlag(e); isFilled {
			return model.Code{Text: flag + " != 0"}
		}
		if !model.IsBool(e) {
			value = value.as(int64Type)
		}
		return model.Code{Text: value.code, Bare: true}
	case *model.Unary:
		if e.Op == model.Not {
			return fn.negated(e.X)
		}
	case *model.Binary:
		if form, isChain := formsPastVet[e.Op]; isChain && !passesVet(e.Op, fn.chain(e.Op, e.X, e.Y)) {
			return fn.notation().Apply(form, e.X, e.Y)
		}
	case *model.Choice:
		if model.IsBool(e) {
			return fn.notation().Apply(boolChoice, e.If, e.Then, e.Else)
		}
	}
	return model.Code{}
}

// filledFlag returns the local that holds 0 or 1 for e, if that is a truth value that the struct does not keep.
func (fn *function) filledFlag(e model.Expr) (string, bool) {
	ref, isField := e.(*model.FieldRef)
	if !isField || ref.Field().Kept() || !model.IsBool(e) {
		return "", false
	}
	return fn.locals[ref.Field()].code, true
}

// reference returns the value that e names, in its own type, if e is just a name.
func (fn *function) reference(e model.Expr) (operand, bool) {
	inside := func(code string, path []*model.Field) (operand, bool) {
		for _, f := range path {
			code = valueOf(code, f)
		}
		return operand{code, rawType(model.TypeOf(e))}, true
	}
	switch e := e.(type) {
	case *model.ParamRef:
		return inside("p."+goname.Param(e.Param), nil)
	case *model.ArgRef:
		return operand{fn.args[e.Param], int64Type}, true
	case *model.ItemRef:
		return inside(fn.lastItem, e.Path[1:])
	case *model.FieldRef:
		local, isLocal := fn.locals[e.Field()]
		if !isLocal || len(e.Path) > 1 {
			return inside("m", e.Path)
		}
		return local, true
	case model.IntLit, model.BoolLit, *model.Unary, *model.Binary, *model.Choice:
	}
	return operand{}, false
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
func (fn *function) negated(e model.Expr) model.Code {
	if not, ok := e.(*model.Unary); ok {
		return fn.notation().Write(not.X)
	}
	if flag, isFilled := fn.filledFlag(e); isFilled {
		return model.Code{Text: flag + " == 0"}
	}
	b, ok := e.(*model.Binary)
	if !ok {
		return model.Code{Text: "!" + fn.expr(e), Bare: true}
	}
	opposite := &model.Binary{Op: opposites[b.Op], X: b.X, Y: b.Y}
	if b.Op == model.And || b.Op == model.Or {
		opposite.X, opposite.Y = &model.Unary{Op: model.Not, X: b.X}, &model.Unary{Op: model.Not, X: b.Y}
	}
	return fn.notation().Write(opposite)
}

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
