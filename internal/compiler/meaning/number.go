package meaning

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// The arithmetic in this file makes terms and no statements. It stays in IntSort for as
// long as the bounds allow, and goes over to ExactSort where they do not.

var (
	one = rat(1)
	// intLimit is the first number that an IntSort cannot be.
	intLimit = rat(1 << 53)
)

func rat(n int64) *big.Rat         { return big.NewRat(n, 1) }
func whole(n *big.Int) *big.Rat    { return new(big.Rat).SetInt(n) }
func plus(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }
func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func over(a, b *big.Rat) *big.Rat  { return new(big.Rat).Quo(a, b) }
func minus(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }
func magnitude(a *big.Rat) *big.Rat {
	return new(big.Rat).Abs(a)
}
func floorOf(a *big.Rat) *big.Rat   { return whole(new(big.Int).Div(a.Num(), a.Denom())) }
func ceilOf(a *big.Rat) *big.Rat    { return minus(floorOf(minus(a))) }
func least(r ...*big.Rat) *big.Rat  { return slices.MinFunc(r, (*big.Rat).Cmp) }
func utmost(r ...*big.Rat) *big.Rat { return slices.MaxFunc(r, (*big.Rat).Cmp) }
func fitsInt(a *big.Rat) bool       { return a.IsInt() && magnitude(a).Cmp(intLimit) < 0 }

func power(base, exponent int64) *big.Rat {
	if exponent < 0 {
		return over(one, power(base, -exponent))
	}
	return whole(new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil))
}

// commonScale returns the greatest step of which all the numbers are whole multiples.
func commonScale(values ...value) *big.Rat {
	top, bottom := new(big.Int), big.NewInt(1)
	for _, v := range values {
		if !v.is(0) {
			top.GCD(nil, nil, top, v.scale.Num())
			shared := new(big.Int).GCD(nil, nil, bottom, v.scale.Denom())
			bottom.Mul(bottom, v.scale.Denom()).Quo(bottom, shared)
		}
	}
	if top.Sign() == 0 {
		return one
	}
	return new(big.Rat).SetFrac(top, bottom)
}

func constant(r *big.Rat) value {
	v := value{kind: numberKind, term: model.IntConst(1), scale: r, low: r, high: r, integral: true, nonzero: true}
	if r.Sign() == 0 {
		v.term, v.scale, v.nonzero = model.IntConst(0), one, false
	}
	return v
}

func integer(n int64) value { return constant(rat(n)) }

// number returns t times scale, which is known to be from low to high.
func number(t model.Term, scale, low, high *big.Rat) value {
	if low.Cmp(high) == 0 {
		return constant(low)
	}
	if known, ok := exactly(t).(model.ExactConst); ok {
		return constant(times(known.Rat, scale))
	}
	return value{kind: numberKind, term: t, scale: scale, low: low, high: high, integral: t.Sort() == model.IntSort}
}

func (v value) isConstant() bool { return v.low.Cmp(v.high) == 0 }
func (v value) is(n int64) bool  { return v.isConstant() && v.low.Cmp(rat(n)) == 0 }
func (v value) isWhole() bool    { return v.integral && v.scale.IsInt() }
func (v value) canBeZero() bool  { return !v.nonzero && v.low.Sign() <= 0 && v.high.Sign() >= 0 }
func (v value) reach() *big.Rat  { return utmost(magnitude(v.low), magnitude(v.high)) }

// like gives a number the unit of another.
func (v value) like(other value) value {
	v.unit, v.duration, v.difference = other.unit, other.duration, other.difference
	return v
}

func (v value) withIntegral(integral bool) value {
	v.integral = v.integral || integral
	return v
}

// narrowed returns v, now known to be from low to high too.
func (v value) narrowed(low, high *big.Rat) value {
	low, high = utmost(v.low, low), least(v.high, high)
	if step := magnitude(v.scale); v.integral {
		low, high = times(ceilOf(over(low, step)), step), times(floorOf(over(high, step)), step)
	}
	switch low.Cmp(high) {
	case -1:
		v.low, v.high = low, high
	case 0:
		enum := v.enum
		v = constant(low).like(v)
		v.enum = enum
	}
	// Otherwise no value is left, and the code that uses v is never reached.
	return v
}

// steps returns the term for v/step, an IntSort if it can be.
func (v value) steps(step *big.Rat) model.Term {
	factor := over(v.scale, step)
	if v.isConstant() {
		if n := over(v.low, step); fitsInt(n) {
			return model.IntConst(n.Num().Int64())
		}
		return model.ExactConst{Rat: over(v.low, step)}
	}
	t, fits := v.term, v.integral && fitsInt(factor) && over(v.reach(), magnitude(step)).Cmp(intLimit) < 0
	if !fits {
		if factor.Cmp(one) == 0 {
			return exactly(t)
		}
		return call(model.FuncMul, exactly(t), model.ExactConst{Rat: factor})
	}
	if t.Sort() == model.ExactSort {
		t = call(model.FuncInt, t)
	}
	if factor.Cmp(one) == 0 {
		return t
	}
	return operation(t, model.Mul, model.IntConst(factor.Num().Int64()))
}

func exactly(t model.Term) model.Term {
	if n, ok := t.(model.IntConst); ok {
		return model.ExactConst{Rat: rat(int64(n))}
	}
	if c, ok := t.(*model.Call); ok && c.Func == model.FuncInt {
		return c.Args[0]
	}
	if t.Sort() == model.IntSort {
		return call(model.FuncExact, t)
	}
	return t
}

var exactFuncs = map[model.Op]model.Func{model.Add: model.FuncAdd, model.Sub: model.FuncSub, model.Mul: model.FuncMul}

// combine returns the number (x op y) times scale, which is from low to high.
func combine(x model.Term, op model.Op, y model.Term, scale, low, high *big.Rat) value {
	reach := over(utmost(magnitude(low), magnitude(high)), magnitude(scale))
	if x.Sort() == model.IntSort && y.Sort() == model.IntSort && reach.Cmp(intLimit) < 0 {
		return number(folded(x, op, y), scale, low, high)
	}
	return number(call(exactFuncs[op], exactly(x), exactly(y)), scale, low, high)
}

// folded returns x op y, with a constant that is added joined to one that x adds.
func folded(x model.Term, op model.Op, y model.Term) model.Term {
	sign := map[model.Op]model.IntConst{model.Add: 1, model.Sub: -1}
	inner, _ := x.(*model.Operation)
	second, isConstant := y.(model.IntConst)
	if inner == nil || !isConstant || sign[op]*sign[inner.Op] == 0 {
		return operation(x, op, y)
	}
	first, isConstant := inner.Y.(model.IntConst)
	switch sum := sign[inner.Op]*first + sign[op]*second; {
	case !isConstant || !fitsInt(rat(int64(sum))):
		return operation(x, op, y)
	case sum == 0:
		return inner.X
	case sum < 0:
		return operation(inner.X, model.Sub, -sum)
	default:
		return operation(inner.X, model.Add, sum)
	}
}

func add(x, y value) value {
	switch {
	case y.is(0):
		return x.plain()
	case x.is(0):
		return y.plain()
	case x.scale.Sign() < 0 && y.scale.Sign() > 0:
		return add(y, x)
	}
	scale := commonScale(x, y)
	op, right := model.Add, y
	if y.scale.Sign() < 0 {
		op, right = model.Sub, negate(y)
	}
	sum := combine(x.steps(scale), op, right.steps(scale), scale, plus(x.low, y.low), plus(x.high, y.high))
	return sum.withIntegral(x.integral && y.integral)
}

// plain returns just the number, without unit or enum.
func (v value) plain() value {
	v.enum = nil
	return v.like(value{})
}

func negate(x value) value      { return scaled(x, rat(-1)) }
func subtract(x, y value) value { return add(x, negate(y)) }

func scaled(x value, factor *big.Rat) value {
	if factor.Sign() == 0 {
		return integer(0)
	}
	a, b := times(x.low, factor), times(x.high, factor)
	x.scale, x.low, x.high = times(x.scale, factor), least(a, b), utmost(a, b)
	return x.plain()
}

func corners(x, y value) (low, high *big.Rat) {
	all := []*big.Rat{times(x.low, y.low), times(x.low, y.high), times(x.high, y.low), times(x.high, y.high)}
	return least(all...), utmost(all...)
}

func multiply(x, y value) value {
	switch {
	case y.isConstant():
		return scaled(x, y.low)
	case x.isConstant():
		return scaled(y, x.low)
	}
	low, high := corners(x, y)
	product := combine(x.term, model.Mul, y.term, times(x.scale, y.scale), low, high).withIntegral(x.integral && y.integral)
	product.nonzero = !x.canBeZero() && !y.canBeZero()
	return product
}

// divide returns x/y, for a y that is at least gap away from zero.
func divide(x, y value, gap *big.Rat) value {
	if y.isConstant() {
		return scaled(x, over(one, y.low))
	}
	inverse := value{low: minus(over(one, gap)), high: over(one, gap)}
	if y.low.Sign() >= 0 {
		inverse.low = over(one, y.high)
	} else if y.high.Sign() <= 0 {
		inverse.high = over(one, y.low)
	}
	low, high := corners(x, inverse)
	quotient := number(call(model.FuncDiv, exactly(x.term), exactly(y.term)), over(x.scale, y.scale), low, high)
	quotient.nonzero = !x.canBeZero()
	return quotient
}

func floor(x value) value {
	if x.isWhole() {
		return x.plain()
	}
	low, high := floorOf(x.low), floorOf(x.high)
	if x.integral {
		// The division of a program takes nothing negative, so lift the number first.
		lift := constant(utmost(minus(low), rat(0)))
		divisor := whole(x.scale.Denom())
		if dividend := add(x, lift).steps(over(one, divisor)); dividend.Sort() == model.IntSort && fitsInt(divisor) {
			quotient := operation(dividend, model.Div, model.IntConst(divisor.Num().Int64()))
			return subtract(number(quotient, one, plus(low, lift.low), plus(high, lift.low)), lift)
		}
	}
	return number(call(model.FuncFloor, exactly(x.steps(one))), one, low, high).withIntegral(true)
}

// remainder returns what is left of x after the greatest multiple of y, for whole numbers and y > 0.
func remainder(x, y value) value {
	most := plus(y.high, rat(-1))
	if x.low.Sign() >= 0 && x.high.Cmp(y.low) < 0 {
		return x.plain()
	}
	if a, b := x.steps(one), y.steps(one); a.Sort() == model.IntSort && b.Sort() == model.IntSort && x.low.Sign() >= 0 && (!x.isConstant() || !y.isConstant()) {
		return number(operation(a, model.Mod, b), one, rat(0), most)
	}
	return subtract(x, multiply(y, floor(divide(x, y, y.low)))).narrowed(rat(0), most)
}

// compare returns the truth value of x op y.
func compare(x value, op model.Op, y value) model.Term {
	holds := func(sign int) bool {
		return map[model.Op]bool{
			model.Eq: sign == 0, model.Ne: sign != 0, model.Lt: sign < 0, model.Le: sign <= 0, model.Gt: sign > 0, model.Ge: sign >= 0,
		}[op]
	}
	first, last := x.low.Cmp(y.high), x.high.Cmp(y.low)
	if holds(first) == holds(last) && (first == last || holds(0) == holds(first)) {
		return model.BoolConst(holds(first))
	}
	scale := commonScale(x, y)
	a, b := x.steps(scale), y.steps(scale)
	if a.Sort() == model.IntSort && b.Sort() == model.IntSort {
		return operation(a, op, b)
	}
	return operation(call(model.FuncCompare, exactly(a), exactly(b)), op, model.IntConst(0))
}

// between returns the truth value of low <= x <= high.
func between(x value, low, high *big.Rat) model.Term {
	if low.Cmp(high) == 0 {
		return compare(x, model.Eq, constant(low))
	}
	return and(compare(x, model.Ge, constant(low)), compare(x, model.Le, constant(high)))
}

// nearest returns the FloatSort of x.
func nearest(x value) model.Term {
	divisor := whole(x.scale.Denom())
	if dividend := x.steps(over(one, divisor)); dividend.Sort() == model.IntSort && fitsInt(divisor) {
		return call(model.FuncRatio, dividend, model.IntConst(divisor.Num().Int64()))
	}
	return call(model.FuncNearest, exactly(x.steps(one)))
}

// short writes a bound for a diagnostic.
func short(r *big.Rat) string {
	if fitsInt(r) {
		return r.RatString()
	}
	return new(big.Float).SetRat(r).Text('g', 6)
}

func (v value) span() string { return short(v.low) + ".." + short(v.high) }
