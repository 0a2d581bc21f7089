package exact

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Number is a fraction of any size. The zero value is 0. While its numerator fits
// 128 bits and its denominator 64, no operation allocates.
type Number struct {
	top wide
	// less is the denominator less one, so that the zero value is a number.
	less     uint64
	negative bool
	// large replaces the rest if it is set, and is never changed.
	large *big.Rat
}

// Int returns n.
func Int(n int64) Number { return Ratio(n, 1) }

// Uint returns n.
func Uint(n uint64) Number { return Number{top: wide{low: n}} }

// Ratio returns n/d, for d above 0.
func Ratio(n int64, d uint64) Number {
	if n < 0 {
		return Number{top: wide{low: -uint64(n)}, less: d - 1, negative: true}
	}
	return Number{top: wide{low: uint64(n)}, less: d - 1}
}

// Rat returns r, which the caller must not change afterwards.
func Rat(r *big.Rat) Number {
	if r.Num().BitLen() > 128 || !r.Denom().IsUint64() {
		return Number{large: r}
	}
	return Number{top: wideOf(r.Num()), less: r.Denom().Uint64() - 1, negative: r.Sign() < 0}
}

var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// Pow10 returns ten to the power of n. An n beyond ±400 counts as that.
func Pow10(n int64) Number {
	const farthest, most = 400, int64(len(powersOfTen) - 1)
	switch n = min(max(n, -farthest), farthest); {
	case n > most:
		return Pow10(most).Mul(Pow10(n - most))
	case n < -most:
		return Pow10(-most).Mul(Pow10(n + most))
	case n < 0:
		return Ratio(1, powersOfTen[-n])
	}
	return Uint(powersOfTen[n])
}

// Float returns the number that a float of 32 or 64 bits prints as: 0.1 is one tenth,
// not the binary fraction nearest to it. NaN and the infinities give 0.
func Float(f float64, size int) Number {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Number{}
	}
	// No two decimals of up to 15 digits have the same float64.
	if millionths := math.Round(f * 1e6); size == 64 && math.Abs(millionths) < 1e15 && millionths/1e6 == f {
		return Ratio(int64(millionths), 1e6)
	}
	var buf [32]byte
	text := strconv.AppendFloat(buf[:0], math.Abs(f), 'e', -1, size)
	var digits, places, exponent int64
	for ; text[0] != 'e'; text = text[1:] {
		if text[0] != '.' {
			digits, places = digits*10+int64(text[0]-'0'), places+1
		}
	}
	for _, digit := range text[2:] {
		exponent = exponent*10 + int64(digit-'0')
	}
	if text[1] == '-' {
		exponent = -exponent
	}
	if f < 0 {
		digits = -digits
	}
	return Int(digits).Mul(Pow10(exponent - places + 1))
}

func (x Number) rat() *big.Rat {
	if x.large != nil {
		return x.large
	}
	top := x.top.big()
	if x.negative {
		top.Neg(top)
	}
	return new(big.Rat).SetFrac(top, new(big.Int).SetUint64(x.less+1))
}

// Add returns x+y.
func (x Number) Add(y Number) Number {
	if x.large == nil && y.large == nil {
		if a, b, bottom, fits := common(x, y); fits {
			sum := Number{less: bottom - 1, negative: x.negative}
			switch {
			case x.negative == y.negative:
				sum.top, fits = a.plus(b)
			case a.compare(b) >= 0:
				sum.top = a.minus(b)
			default:
				sum.top, sum.negative = b.minus(a), y.negative
			}
			if fits {
				return sum
			}
		}
	}
	return Rat(new(big.Rat).Add(x.rat(), y.rat()))
}

// common returns the numerators of x and y over their least common denominator.
func common(x, y Number) (a, b wide, bottom uint64, fits bool) {
	dx, dy := x.less+1, y.less+1
	if dx == dy {
		return x.top, y.top, dx, true
	}
	shared := gcd(dx, dy)
	over, bottom := bits.Mul64(dx, dy/shared)
	a, aFits := x.top.times(dy / shared)
	b, bFits := y.top.times(dx / shared)
	return a, b, bottom, over == 0 && aFits && bFits
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Sub returns x-y.
func (x Number) Sub(y Number) Number {
	if y.large != nil {
		return Rat(new(big.Rat).Sub(x.rat(), y.large))
	}
	y.negative = !y.negative
	return x.Add(y)
}

// Mul returns x*y.
func (x Number) Mul(y Number) Number {
	if x.large == nil && y.large == nil {
		if p, fits := product(x, y); fits {
			return p
		}
		if p, fits := product(x.reduced(), y.reduced()); fits {
			return p
		}
	}
	return Rat(new(big.Rat).Mul(x.rat(), y.rat()))
}

func product(x, y Number) (Number, bool) {
	if y.top.high != 0 {
		x, y = y, x
	}
	top, fits := x.top.times(y.top.low)
	over, bottom := bits.Mul64(x.less+1, y.less+1)
	return Number{top: top, less: bottom - 1, negative: x.negative != y.negative}, fits && over == 0 && y.top.high == 0
}

func (x Number) reduced() Number {
	_, rest := x.top.over(x.less + 1)
	shared := gcd(x.less+1, rest)
	x.top, _ = x.top.over(shared)
	x.less = (x.less+1)/shared - 1
	return x
}

// Div returns x/y, or 0 if y is 0.
func (x Number) Div(y Number) Number {
	switch {
	case y.sign() == 0:
		return Number{}
	case y.large == nil && y.top.high == 0:
		return x.Mul(Number{top: wide{low: y.less + 1}, less: y.top.low - 1, negative: y.negative})
	}
	return Rat(new(big.Rat).Quo(x.rat(), y.rat()))
}

// Floor returns the greatest whole number that is not above x.
func (x Number) Floor() Number {
	if x.large != nil {
		return Rat(new(big.Rat).SetInt(new(big.Int).Div(x.large.Num(), x.large.Denom())))
	}
	whole, rest := x.top.over(x.less + 1)
	if x.negative && rest != 0 {
		whole, _ = whole.plus(wide{low: 1})
	}
	return Number{top: whole, negative: x.negative}
}

// Cmp returns -1, 0 or 1, as x is below, at or above y.
func (x Number) Cmp(y Number) int64 { return x.Sub(y).sign() }

func (x Number) sign() int64 {
	switch {
	case x.large != nil:
		return int64(x.large.Sign())
	case x.top == wide{}:
		return 0
	case x.negative:
		return -1
	}
	return 1
}

// Int returns x, which must be whole and fit.
func (x Number) Int() int64 {
	whole, _ := x.top.over(x.less + 1)
	if x.negative {
		return -int64(whole.low)
	}
	return int64(whole.low)
}

var tiny = new(big.Rat).SetFloat64(0x1p-1000)

// Float returns the float64 nearest to x, and 0 if x is within ±2^-1000.
func (x Number) Float() float64 {
	if x.large != nil {
		if new(big.Rat).Abs(x.large).Cmp(tiny) <= 0 {
			return 0
		}
		f, _ := x.large.Float64()
		return f
	}
	f := x.top.nearest(x.less + 1)
	if x.negative && f != 0 {
		return -f
	}
	return f
}

// LargeWords returns how many 64-bit words x takes if it needs math/big, and otherwise 0.
func (x Number) LargeWords() int {
	if x.large == nil {
		return 0
	}
	return (x.large.Num().BitLen() + x.large.Denom().BitLen() + 63) / 64
}
