package meaning

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// kind is the type of a formula, spelled for a diagnostic.
type kind string

const (
	numberKind   kind = "a number"
	truthKind    kind = "a truth value"
	textKind     kind = "text"
	timeKind     kind = "a time"
	structKind   kind = "a struct"
	unionKind    kind = "a union"
	listKind     kind = "a list"
	externalKind kind = "an external type"
)

// value is a lowered formula and what is known about it.
type value struct {
	kind kind
	// term is set for a number, a truth value, text and a time.
	term model.Term

	// A number is its term, an IntSort or an ExactSort, times scale. That keeps most
	// arithmetic on scaled fields in integers.
	scale *big.Rat
	// low and high bound a number, or the Unix second of a time.
	low, high *big.Rat
	// integral means that the term is a whole number, as an IntSort always is.
	integral, nonzero bool
	unit              string
	// duration marks seconds that stay seconds when multiplied, and difference a
	// temperature that is the difference of two.
	duration, difference bool
	enum                 *model.Enum

	// fine means that a time may be between two seconds.
	fine bool
	// options lists all that text can be, if that is known.
	options []string

	// record is the struct itself, or the one that holds a union or an external type.
	record *record
	// place is that of a union or an external type.
	place model.Place
	list  *list
}

const (
	always = model.BoolConst(true)
	never  = model.BoolConst(false)
)

func truth(t model.Term) value { return value{kind: truthKind, term: t} }

func words(text string) value {
	return value{kind: textKind, term: model.TextConst(text), options: []string{text}}
}

func call(f model.Func, args ...model.Term) model.Term { return &model.Call{Func: f, Args: args} }

func operation(x model.Term, op model.Op, y model.Term) model.Term {
	return &model.Operation{Op: op, X: x, Y: y}
}

// zero returns what a variable holds before it has a value.
func zero(sort model.Sort) model.Term {
	return map[model.Sort]model.Term{
		model.IntSort: model.IntConst(0), model.BoolSort: never, model.TextSort: model.TextConst(""),
		model.TimeSort: model.NoTime, model.ExactSort: model.ExactConst{Rat: new(big.Rat)},
	}[sort]
}

func and(x, y model.Term) model.Term {
	switch {
	case x == never, y == always:
		return x
	case x == always, y == never:
		return y
	}
	return operation(x, model.And, y)
}

func or(x, y model.Term) model.Term {
	switch {
	case x == always, y == never:
		return x
	case x == never, y == always:
		return y
	}
	return operation(x, model.Or, y)
}

var (
	opposite = map[model.Op]model.Op{
		model.Eq: model.Ne, model.Ne: model.Eq, model.Lt: model.Ge, model.Ge: model.Lt, model.Gt: model.Le, model.Le: model.Gt,
	}
	// mirrored gives the comparison with its operands exchanged.
	mirrored = map[model.Op]model.Op{
		model.Eq: model.Eq, model.Ne: model.Ne, model.Lt: model.Gt, model.Gt: model.Lt, model.Le: model.Ge, model.Ge: model.Le,
	}
)

func not(x model.Term) model.Term {
	if known, ok := x.(model.BoolConst); ok {
		return !known
	}
	if o, ok := x.(*model.Operation); ok && opposite[o.Op] != "" {
		return operation(o.X, opposite[o.Op], o.Y)
	}
	if o, ok := x.(*model.Operation); ok && (o.Op == model.And || o.Op == model.Or) {
		return operation(not(o.X), map[model.Op]model.Op{model.And: model.Or, model.Or: model.And}[o.Op], not(o.Y))
	}
	if c, ok := x.(*model.Call); ok && c.Func == model.FuncNot {
		return c.Args[0]
	}
	return call(model.FuncNot, x)
}

func isConstant(t model.Term) bool {
	switch t.(type) {
	case model.IntConst, model.BoolConst, model.TextConst, model.TimeConst, model.ExactConst:
		return true
	case *model.Var, *model.Read, *model.Input, *model.Operation, *model.Call:
	}
	return false
}
