package wire

import (
	"math"
	"math/big"
	"math/bits"
	"strings"

	"github.com/meterwire/meterwire"
)

// Scale gives value = (raw*Mul + Add) / Div. None of the three is beyond ±2^53.
type Scale struct {
	Mul, Add, Div int64
	// Places is the most decimal places that the JSON form shows.
	Places int
}

// exactFloat is the limit up to which a float64 holds every integer.
const exactFloat = 1 << 53

// Scaled returns the float64 nearest to the value of raw.
func Scaled[T Integer](raw T, s Scale) float64 {
	if n, ok := numerator(raw, s); ok && magnitude(n) <= exactFloat {
		return float64(n) / float64(s.Div)
	}
	value, _ := s.apply(toBig(raw)).Float64()
	return value
}

// AppendScaled appends the value of raw as a decimal.
func AppendScaled[T Integer](dst []byte, raw T, s Scale) []byte {
	if n, ok := numerator(raw, s); ok && s.Places < len(powersOfTen) && powersOfTen[s.Places]%uint64(s.Div) == 0 {
		if units, ok := multiply(n, int64(powersOfTen[s.Places]/uint64(s.Div))); ok {
			return AppendDecimal(dst, units, s.Places)
		}
	}
	text := s.apply(toBig(raw)).FloatString(s.Places)
	if s.Places > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if text == "-0" {
		text = "0"
	}
	return append(dst, text...)
}

// Unscale returns the raw value for which [Scaled] gives value.
func Unscale[T Integer](value float64, s Scale) (T, *Fault) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, newFault(meterwire.ErrRange, NoOffset, "%v cannot be stored", value)
	}
	raw, fault := fromBig[T](s.nearest(new(big.Rat).SetFloat64(value)))
	if fault == nil && Scaled(raw, s) != value {
		return 0, betweenSteps(raw, s)
	}
	return raw, fault
}

// UnscaleInt returns the raw value whose value is exactly value.
func UnscaleInt[T Integer](value int64, s Scale) (T, *Fault) {
	return unscaleExact[T](new(big.Rat).SetInt64(value), s)
}

// unscaleExact returns the raw value that is, or whose JSON form is, value.
func unscaleExact[T Integer](value *big.Rat, s Scale) (T, *Fault) {
	nearest := s.nearest(value)
	raw, fault := fromBig[T](nearest)
	if fault != nil {
		return 0, fault
	}
	exact := s.apply(nearest)
	shown, _ := new(big.Rat).SetString(exact.FloatString(s.Places))
	if value.Cmp(exact) != 0 && value.Cmp(shown) != 0 {
		return 0, betweenSteps(raw, s)
	}
	return raw, nil
}

func betweenSteps[T Integer](nearest T, s Scale) *Fault {
	return newFault(meterwire.ErrRange, NoOffset, "the value is between two steps; the nearest is %s", AppendScaled(nil, nearest, s))
}

func (s Scale) apply(raw *big.Int) *big.Rat {
	n := new(big.Int).Mul(raw, big.NewInt(s.Mul))
	return new(big.Rat).SetFrac(n.Add(n, big.NewInt(s.Add)), big.NewInt(s.Div))
}

func (s Scale) nearest(value *big.Rat) *big.Int {
	raw := new(big.Rat).Mul(value, big.NewRat(s.Div, 1))
	raw.Sub(raw, big.NewRat(s.Add, 1)).Quo(raw, big.NewRat(s.Mul, 1)).Add(raw, big.NewRat(1, 2))
	return new(big.Int).Div(raw.Num(), raw.Denom())
}

// numerator returns raw*Mul + Add, if an int64 holds it with room to spare.
func numerator[T Integer](raw T, s Scale) (int64, bool) {
	if raw > 0 && int64(raw) < 0 {
		return 0, false
	}
	product, ok := multiply(int64(raw), s.Mul)
	return product + s.Add, ok
}

// multiply returns a*b, if that is within ±2^62.
func multiply(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= 1<<62
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

func toBig[T Integer](v T) *big.Int {
	if v < 0 {
		return big.NewInt(int64(v))
	}
	return new(big.Int).SetUint64(uint64(v))
}

func fromBig[T Integer](n *big.Int) (T, *Fault) {
	v := T(n.Uint64())
	if n.Sign() < 0 {
		v = T(n.Int64())
	}
	if toBig(v).Cmp(n) != 0 {
		return 0, newFault(meterwire.ErrRange, NoOffset, "the field cannot hold this value (raw %s)", clip(n.String()))
	}
	return v, nil
}
