// Package exact scales counts without the errors that float64 arithmetic adds.
package exact

import (
	"math"
	"math/big"
	"strconv"
)

// Decimal returns the number that f prints as: 0.1 is one tenth, not the binary
// fraction nearest to it. f must be finite.
func Decimal(f float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'g', -1, 64))
	return r
}

// Scale returns the float64 nearest to count times all the factors.
func Scale(count int64, factors ...*big.Rat) float64 {
	product := new(big.Rat).SetInt64(count)
	for _, factor := range factors {
		product.Mul(product, factor)
	}
	f, _ := product.Float64()
	return f
}

// IsFactor reports whether f can be the worth of a pulse: above zero, and small
// enough that its product with any count is finite.
func IsFactor(f float64) bool {
	return f > 0 && f <= math.MaxFloat32
}
