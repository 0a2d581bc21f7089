package exact

import (
	"math"
	"math/big"
	"testing"
)

func TestScaleRoundsOnce(t *testing.T) {
	for _, tt := range []struct {
		count   int64
		factors []*big.Rat
		want    float64
	}{
		{3, []*big.Rat{Decimal(0.1)}, 0.3},
		{-3, []*big.Rat{Decimal(0.1)}, -0.3},
		{7, []*big.Rat{Decimal(1e-7), big.NewRat(1000, 1)}, 0.0007},
		{10, []*big.Rat{Decimal(3.785411784)}, 37.85411784},
		{5, nil, 5},
	} {
		if got := Scale(tt.count, tt.factors...); got != tt.want {
			t.Errorf("Scale(%d, %v) = %v, want %v", tt.count, tt.factors, got, tt.want)
		}
	}
}

func TestIsFactor(t *testing.T) {
	for _, f := range []float64{0, -1, math.NaN(), math.Inf(1), 1e300} {
		if IsFactor(f) {
			t.Errorf("IsFactor(%v) = true", f)
		}
	}
	if !IsFactor(0.001) {
		t.Error("IsFactor(0.001) = false")
	}
}
