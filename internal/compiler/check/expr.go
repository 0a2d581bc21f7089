package check

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// scope types expressions. Its methods return nil for one that has a fault.
type scope struct {
	*checker
	// field, in st, has the expression. Without them only parameters are in scope.
	st    *model.Struct
	field *model.Field
	// afterItem brings into scope, as "item", the item of the field that was just read.
	afterItem bool
	// mayBeAbsent is the optional field that the left side of "otherwise" may name.
	mayBeAbsent *model.Field
}

// constant returns a number from 1 to most that names nothing, or 1 after a fault.
func (c *checker) constant(e *syntax.Expr, what string, most int) int {
	if !e.HasNames() {
		n, sound := scope{checker: c}.integer(e).(model.IntLit)
		if !sound {
			return 1
		}
		if n >= 1 && n <= model.IntLit(most) {
			return int(n)
		}
	}
	c.Errorf(e.Pos, "%s is a number from 1 to %d", what, most)
	return 1
}

func (s scope) integer(e *syntax.Expr) model.Expr { return s.typed(e, false) }

func (s scope) typed(e *syntax.Expr, wantBool bool) model.Expr {
	if x := s.expr(e, nil); x != nil && s.hasType(e, x, wantBool) {
		return x
	}
	return nil
}

func (s scope) hasType(e *syntax.Expr, x model.Expr, wantBool bool) bool {
	switch {
	case model.IsBool(x) == wantBool:
		return true
	case wantBool:
		s.Errorf(e.Pos, "expected a truth value, found the integer %s; compare it, as in %q", model.Describe(x), model.Describe(x)+" != 0")
	default:
		s.Errorf(e.Pos, "expected an integer, found the truth value %s", model.Describe(x))
	}
	return false
}

// condition returns a truth value that can be both true and false.
func (s scope) condition(e *syntax.Expr) model.Expr {
	x := s.typed(e, true)
	if always, constant := x.(model.BoolLit); constant {
		s.Errorf(e.Pos, "the condition is always %t", bool(always))
		return nil
	}
	return x
}

// expr types e. A bare name in it may be a value of enum.
func (s scope) expr(e *syntax.Expr, enum *model.Enum) model.Expr {
	var x model.Expr
	switch {
	case e.Number != nil:
		x = s.literal(e, e.Number)
	case e.Path != nil:
		x = s.name(e, enum)
	case e.Op == "if":
		x = s.choice(e)
	case e.Op == "otherwise":
		x = s.otherwise(e, enum)
	case e.Op == "<<", e.Op == ">>":
		x = s.shift(e)
	case len(e.Args) == 1:
		x = s.unary(e)
	default:
		x = s.binary(e)
	}
	if x == nil || model.IsBool(x) {
		return x
	}
	if reach := bounds(x); !covers(safeIntegers, reach) {
		s.Errorf(e.Pos, "%s could go beyond ±2^53 (it spans %s); give its fields a range", model.Describe(x), reach)
		return nil
	}
	return x
}

func (s scope) literal(e *syntax.Expr, n *big.Int) model.Expr {
	if !safeIntegers.Contains(n) {
		s.Errorf(e.Pos, "%s is beyond ±2^53", n)
		return nil
	}
	return model.IntLit(n.Int64())
}

func (s scope) choice(e *syntax.Expr) model.Expr {
	condition, then := s.typed(e.Args[0], true), s.expr(e.Args[1], nil)
	if then == nil {
		return nil
	}
	otherwise := s.typed(e.Args[2], model.IsBool(then))
	switch {
	case condition == nil || otherwise == nil:
		return nil
	case condition == model.BoolLit(true):
		return then
	case condition == model.BoolLit(false):
		return otherwise
	}
	return &model.Choice{If: condition, Then: then, Else: otherwise}
}

func (s scope) unary(e *syntax.Expr) model.Expr {
	op := model.Op(e.Op)
	x := s.typed(e.Args[0], op == model.Not)
	if x == nil || (op == model.Ones && !s.isBitPattern(e.Args[0], x)) {
		return nil
	}
	return foldUnary(op, x)
}

func (s scope) binary(e *syntax.Expr) model.Expr {
	op := model.Op(e.Op)
	if op == model.Eq || op == model.Ne {
		for i, name := range e.Args {
			if x, found := s.compareWithSeveral(op, e.Args[1-i], name); found {
				return x
			}
		}
	}
	x, y := s.operands(op, e.Args[0], e.Args[1])
	if x == nil || y == nil {
		return nil
	}
	if op == model.Div || op == model.Mod {
		if !s.isDividend(e, x) {
			return nil
		}
		if bounds(y).Min.Sign() <= 0 {
			s.Errorf(e.Args[1].Pos, "the divisor %s could be zero or negative; give it a range", model.Describe(y))
			return nil
		}
	}
	if op == model.BitAnd && (!s.isBitPattern(e.Args[0], x) || !s.isBitPattern(e.Args[1], y)) {
		return nil
	}
	return foldBinary(op, x, y)
}

// isDividend reports whether x, the left side of e, is never negative.
func (s scope) isDividend(e *syntax.Expr, x model.Expr) bool {
	fits := bounds(x).Min.Sign() >= 0
	if !fits {
		s.Errorf(e.Args[0].Pos, "%s could be negative, which %q does not take; give it a range", model.Describe(x), e.Op)
	}
	return fits
}

func (s scope) isBitPattern(e *syntax.Expr, x model.Expr) bool {
	fits := covers(between(0, 1<<32-1), bounds(x))
	if !fits {
		s.Errorf(e.Pos, `%s could be negative or wider than 32 bits, which "&" and "ones" do not take; give it a range`, model.Describe(x))
	}
	return fits
}

func (s scope) operands(op model.Op, left, right *syntax.Expr) (x, y model.Expr) {
	switch op.Kind() {
	case model.Logic:
		return s.typed(left, true), s.typed(right, true)
	case model.Arithmetic:
		return s.integer(left), s.integer(right)
	case model.Comparison:
	}
	// Either side may be a name from the other side's enum.
	if len(left.Path) == 1 && !s.knows(left.Path[0]) && right.Path != nil && s.sees(right.Path[0]) {
		if y = s.expr(right, nil); y != nil {
			x = s.expr(left, enumOf(y))
		}
	} else if x = s.expr(left, nil); x != nil {
		y = s.expr(right, enumOf(x))
	}
	switch {
	case x == nil || y == nil:
	case model.IsBool(x) != model.IsBool(y):
		s.Errorf(right.Pos, "cannot compare an integer with a truth value")
	case model.IsBool(x) && op != model.Eq && op != model.Ne:
		s.Errorf(left.Pos, "%q compares integers, not truth values", string(op))
	default:
		return x, y
	}
	return nil, nil
}
