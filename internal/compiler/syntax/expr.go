package syntax

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// Expr is a node of an expression of the layout: a Number, a Path, or Op applied to Args.
// It is read as a [Formula], of which it can be only the forms that need no more than integers.
type Expr struct {
	Pos    diag.Pos
	Number *big.Int
	// Path is a name and the names after its dots. "true" and "false" are names too.
	Path []string
	// Op is a binary operator as written, "not", "ones", "neg", or "if" with
	// the arguments condition, then, else.
	Op   string
	Args []*Expr
}

// Is reports whether e is just the given name.
func (e *Expr) Is(name string) bool { return e != nil && len(e.Path) == 1 && e.Path[0] == name }

// HasNames reports whether e names anything.
func (e *Expr) HasNames() bool { return e.Path != nil || slices.ContainsFunc(e.Args, (*Expr).HasNames) }

func (p *parser) expr(n *yamltree.Node) *Expr {
	x := &formulaParser{node: n, noun: "expression", operands: "a name or an integer"}
	f := p.read(x, "an expression", (*formulaParser).whole)
	if f == nil {
		return nil
	}
	return p.exprOf(f)
}

// exprOf returns the expression that a formula is, or reports that it is none and returns nil.
func (p *parser) exprOf(f *Formula) *Expr {
	switch f.Form {
	case NumberForm:
		if n, isInteger := ParseInt(f.Source); isInteger {
			return &Expr{Pos: f.Pos, Number: n}
		}
	case NameForm:
		return &Expr{Pos: f.Pos, Path: []string{f.Name}}
	case MemberForm:
		of := p.exprOf(f.Args[0])
		if of == nil {
			return nil
		}
		if of.Path != nil {
			return &Expr{Pos: f.Pos, Path: append(of.Path, f.Name)}
		}
	case PrefixForm:
		return p.applied(f, map[string]string{"-": "neg", "not": "not"}[f.Name])
	case InfixForm:
		return p.applied(f, f.Name)
	case ChoiceForm:
		if len(f.Args) == 3 {
			return p.applied(f, "if")
		}
		p.errorf(f.Pos, `a choice in the layout needs "else"`)
		return nil
	case CallForm:
		return p.callOf(f)
	case TimeForm, WordsForm, TemplateForm, InsertForm, ListForm, IndexForm, SelectionForm:
	}
	p.errorf(f.Pos, "expected a name or an integer, found %s", printable.Quote(f.Source))
	return nil
}

// applied returns op applied to the arguments of f.
func (p *parser) applied(f *Formula, op string) *Expr {
	e := &Expr{Pos: f.Pos, Op: op, Args: make([]*Expr, len(f.Args))}
	for i, arg := range f.Args {
		if e.Args[i] = p.exprOf(arg); e.Args[i] == nil {
			return nil
		}
	}
	return e
}

func (p *parser) callOf(f *Formula) *Expr {
	switch {
	case f.Name == "ones" && len(f.Args) == 1:
		return p.applied(f, f.Name)
	case f.Name == "bit" && len(f.Args) == 2:
		e := p.applied(f, ">>")
		if e == nil {
			return nil
		}
		e = &Expr{Pos: f.Pos, Op: "%", Args: []*Expr{e, {Pos: f.Pos, Number: big.NewInt(2)}}}
		return &Expr{Pos: f.Pos, Op: "!=", Args: []*Expr{e, {Pos: f.Pos, Number: new(big.Int)}}}
	}
	p.errorf(f.Pos, `the layout cannot use %s; its only functions are "ones(n)" and "bit(n, i)"`, printable.Quote(f.Source))
	return nil
}
