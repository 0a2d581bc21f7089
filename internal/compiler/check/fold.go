package check

import (
	"math/big"
	"math/bits"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// foldUnary returns op x, as a literal if x is one.
func foldUnary(op model.Op, x model.Expr) model.Expr {
	if truth, constant := x.(model.BoolLit); constant {
		return !truth
	}
	switch n, constant := x.(model.IntLit); {
	case !constant:
		return &model.Unary{Op: op, X: x}
	case op == model.Neg:
		return -n
	default:
		return model.IntLit(bits.OnesCount32(uint32(n)))
	}
}

// arithmetic holds the binary operators on integers. Those that round take no negative operands.
var arithmetic = map[model.Op]func(z, x, y *big.Int) *big.Int{
	model.Add: (*big.Int).Add, model.Sub: (*big.Int).Sub, model.Mul: (*big.Int).Mul,
	model.Div: (*big.Int).Quo, model.Mod: (*big.Int).Rem, model.BitAnd: (*big.Int).And,
}

// foldBinary returns x op y without the parts that are constant.
func foldBinary(op model.Op, x, y model.Expr) model.Expr {
	whole := &model.Binary{Op: op, X: x, Y: y}
	a, aIsBool := x.(model.BoolLit)
	b, bIsBool := y.(model.BoolLit)
	switch {
	case aIsBool:
		return foldTruth(op, bool(a), y)
	case bIsBool:
		return foldTruth(op, bool(b), x)
	}
	m, xIsInt := x.(model.IntLit)
	n, yIsInt := y.(model.IntLit)
	if !xIsInt || !yIsInt {
		return whole
	}
	if op.Kind() == model.Arithmetic {
		result := arithmetic[op](new(big.Int), big.NewInt(int64(m)), big.NewInt(int64(n)))
		if !safeIntegers.Contains(result) {
			return whole // for the caller to refuse
		}
		return model.IntLit(result.Int64())
	}
	return model.BoolLit(map[model.Op]bool{
		model.Eq: m == n, model.Ne: m != n, model.Lt: m < n, model.Le: m <= n, model.Gt: m > n, model.Ge: m >= n,
	}[op])
}

func foldTruth(op model.Op, known bool, other model.Expr) model.Expr {
	switch {
	case op == model.And && !known, op == model.Or && known:
		return model.BoolLit(known)
	case op == model.Eq && !known, op == model.Ne && known:
		return foldUnary(model.Not, other)
	}
	return other
}

// bounds returns an interval that holds every value of e. A truth value is 0 or 1.
func bounds(e model.Expr) model.Interval {
	if model.IsBool(e) {
		return between(0, 1)
	}
	switch e := e.(type) {
	case model.IntLit:
		return between(int64(e), int64(e))
	case *model.Unary:
		x := bounds(e.X)
		if e.Op == model.Ones {
			return between(0, int64(x.Max.BitLen()))
		}
		return spanning(new(big.Int).Neg(x.Min), new(big.Int).Neg(x.Max))
	case *model.Binary:
		return binaryBounds(e.Op, bounds(e.X), bounds(e.Y))
	case *model.Choice:
		return hull(bounds(e.Then), bounds(e.Else))
	case model.BoolLit, *model.FieldRef, *model.ItemRef, *model.ParamRef, *model.ArgRef:
	}
	return valueBounds(model.TypeOf(e))
}

func binaryBounds(op model.Op, x, y model.Interval) model.Interval {
	if op == model.Mod {
		return spanning(new(big.Int), spanning(x.Max, new(big.Int).Sub(y.Max, big.NewInt(1))).Min)
	}
	if op == model.BitAnd {
		return spanning(new(big.Int), spanning(x.Max, y.Max).Min)
	}
	// The others are monotonic in each operand.
	apply := arithmetic[op]
	return spanning(apply(new(big.Int), x.Min, y.Min), apply(new(big.Int), x.Min, y.Max),
		apply(new(big.Int), x.Max, y.Min), apply(new(big.Int), x.Max, y.Max))
}

// valueBounds returns an interval that holds every raw value that t allows.
func valueBounds(t *model.Int) model.Interval {
	reach := t.Limits()
	for _, ranges := range []model.Ranges{t.Range, t.Supported} {
		if ranges != nil {
			reach = model.Interval{Min: spanning(reach.Min, ranges[0].Min).Max, Max: spanning(reach.Max, ranges[len(ranges)-1].Max).Min}
		}
	}
	for _, absent := range t.Absent() {
		reach = hull(reach, absent)
	}
	return reach
}

func enumOf(e model.Expr) *model.Enum {
	if t := model.TypeOf(e); t != nil {
		return t.Enum
	}
	return nil
}
