package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// wide is an unsigned integer of 128 bits.
type wide struct{ high, low uint64 }

func wideOf(n *big.Int) wide {
	magnitude := new(big.Int).Abs(n)
	high := new(big.Int).Rsh(magnitude, 64)
	return wide{high.Uint64(), magnitude.Sub(magnitude, new(big.Int).Lsh(high, 64)).Uint64()}
}

func (a wide) big() *big.Int {
	n := new(big.Int).SetUint64(a.high)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(a.low))
}

func (a wide) compare(b wide) int {
	return cmp.Or(cmp.Compare(a.high, b.high), cmp.Compare(a.low, b.low))
}

func (a wide) plus(b wide) (sum wide, fits bool) {
	low, carry := bits.Add64(a.low, b.low, 0)
	high, carry := bits.Add64(a.high, b.high, carry)
	return wide{high, low}, carry == 0
}

func (a wide) minus(b wide) wide {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return wide{a.high - b.high - borrow, low}
}

func (a wide) times(n uint64) (product wide, fits bool) {
	middle, low := bits.Mul64(a.low, n)
	over, high := bits.Mul64(a.high, n)
	high, carry := bits.Add64(high, middle, 0)
	return wide{high, low}, over|carry == 0
}

func (a wide) over(n uint64) (quotient wide, rest uint64) {
	low, rest := bits.Div64(a.high%n, a.low, n)
	return wide{a.high / n, low}, rest
}

// nearest returns the float64 nearest to a/n.
func (a wide) nearest(n uint64) float64 {
	if a.high == 0 && a.low|n < 1<<53 {
		return float64(int64(a.low)) / float64(int64(n))
	}
	length := bits.Len64(a.low)
	if a.high != 0 {
		length = 64 + bits.Len64(a.high)
	}
	// The quotient gets 62 or 63 bits. Its lowest also stands for all that was cut off, which
	// is enough for the conversion to round as the whole would.
	shift, cut := 62+bits.Len64(n)-length, false
	switch {
	case shift >= 64:
		a = wide{a.low << (shift - 64), 0}
	case shift >= 0:
		a = wide{a.high<<shift | a.low>>(64-shift), a.low << shift}
	case shift > -64:
		a, cut = wide{a.high >> -shift, a.high<<(64+shift) | a.low>>-shift}, a.low<<(64+shift) != 0
	default:
		a, cut = wide{0, a.high >> (-shift - 64)}, a.low != 0 || a.high<<(128+shift) != 0
	}
	quotient, rest := bits.Div64(a.high, a.low, n)
	if cut || rest != 0 {
		quotient |= 1
	}
	return float64(int64(quotient)) * math.Float64frombits(uint64(1023-shift)<<52)
}
