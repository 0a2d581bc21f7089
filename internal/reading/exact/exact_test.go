package exact

import (
	"math"
	"testing"
)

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
