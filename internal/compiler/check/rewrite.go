package check

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// The operators in this file are written in terms of the others, so that no target knows of them.

// maxRepeatedNodes bounds a condition that "otherwise" repeats. That may itself repeat earlier ones.
const maxRepeatedNodes = 256

// otherwise rewrites "a otherwise b" as a choice on the condition of the optional field a.
func (s scope) otherwise(e *syntax.Expr, enum *model.Enum) model.Expr {
	left, right := e.Args[0], e.Args[1]
	if left.Op == "otherwise" {
		rest := &syntax.Expr{Pos: left.Args[1].Pos, Op: e.Op, Args: []*syntax.Expr{left.Args[1], right}}
		return s.otherwise(&syntax.Expr{Pos: e.Pos, Op: e.Op, Args: []*syntax.Expr{left.Args[0], rest}}, enum)
	}
	named := s
	if left.Path != nil {
		named.mayBeAbsent = s.earlier(left.Path[0])
	}
	var x model.Expr
	f := named.mayBeAbsent
	if isOuter := left.Path != nil && f == nil && s.surrounds(left.Path[0]); !isOuter {
		if x = named.expr(left, nil); x == nil {
			return nil
		}
	}
	switch {
	case f == nil || s.written[f].If == nil || f.If != nil && f.If.Remain || f.Role != model.Stored:
		s.Errorf(left.Pos, `in the layout, the left side of "otherwise" is a field of this struct that has a condition in "if", and is no constant`)
		return nil
	case f.If == nil:
		return nil // its condition has a fault
	}
	nodes := 0
	if model.Walk(f.If.Expr, func(model.Expr) { nodes++ }); nodes > maxRepeatedNodes {
		s.Errorf(left.Pos, `the condition of %s is too long for "otherwise" to repeat`, f.Name)
		return nil
	}
	if enum == nil {
		enum = enumOf(x)
	}
	y := s.expr(right, enum)
	if y == nil || !s.hasType(right, y, model.IsBool(x)) {
		return nil
	}
	return &model.Choice{If: f.If.Expr, Then: x, Else: y}
}

// shift rewrites a shift as a product or a quotient.
func (s scope) shift(e *syntax.Expr) model.Expr {
	const farthest = 52
	x, n := s.integer(e.Args[0]), s.integer(e.Args[1])
	if x == nil || n == nil || e.Op == ">>" && !s.isDividend(e, x) {
		return nil
	}
	_, isConstant := n.(model.IntLit)
	reach := bounds(n)
	if !isConstant && model.TypeOf(n) == nil || !covers(between(0, farthest), reach) {
		s.Errorf(e.Args[1].Pos, "the number of a bit is a constant or a name from 0 to %d, and %s spans %s", farthest, model.Describe(n), reach)
		return nil
	}
	var power model.Expr = model.IntLit(1) << reach.Max.Int64()
	for i := model.IntLit(reach.Max.Int64() - 1); i >= model.IntLit(reach.Min.Int64()); i-- {
		power = &model.Choice{If: foldBinary(model.Eq, n, i), Then: model.IntLit(1) << i, Else: power}
	}
	if e.Op == "<<" {
		return foldBinary(model.Mul, x, power)
	}
	return foldBinary(model.Div, x, power)
}

// compareWithSeveral rewrites a comparison with an enum's name that has several numbers, if it is one.
func (s scope) compareWithSeveral(op model.Op, value, name *syntax.Expr) (test model.Expr, found bool) {
	if len(name.Path) != 1 || s.knows(name.Path[0]) || value.Path == nil || !s.sees(value.Path[0]) {
		return nil, false
	}
	x := s.expr(value, nil)
	if x == nil {
		return nil, true
	}
	v := s.enumValue(enumOf(x), name.Path[0])
	if v == nil || v.Several == nil {
		return nil, false
	}
	test = model.BoolLit(false)
	for _, i := range clipped(v.Several, bounds(x)) {
		low, high := model.IntLit(i.Min.Int64()), model.IntLit(i.Max.Int64())
		within := foldBinary(model.Eq, x, low)
		if low != high {
			within = foldBinary(model.And, foldBinary(model.Ge, x, low), foldBinary(model.Le, x, high))
		}
		test = foldBinary(model.Or, test, within)
	}
	if op == model.Ne {
		test = foldUnary(model.Not, test)
	}
	return test, true
}
