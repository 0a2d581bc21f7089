package exact_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/meterwire/meterwire/internal/reading/exact"
)

// TestAgreesWithBigRat chains operations, so that results grow past 128 bits and shrink again.
func TestAgreesWithBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	operand := func() (exact.Number, *big.Rat) {
		switch random.IntN(8) {
		case 0:
			f := float64(float32(random.NormFloat64() * math.Pow10(random.IntN(60)-30)))
			want, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'g', -1, 32))
			return exact.Float(f, 32), want
		case 1:
			f := float64(random.Int64()>>random.IntN(64)) / math.Pow10(random.IntN(12))
			want, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'g', -1, 64))
			return exact.Float(f, 64), want
		case 2:
			n := random.Int64N(90) - 45
			want, _ := new(big.Rat).SetString("1e" + strconv.FormatInt(n, 10))
			return exact.Pow10(n), want
		}
		n, d := int64(random.Uint64())>>random.IntN(64), max(random.Uint64()>>random.IntN(100), 1)
		return exact.Ratio(n, d), new(big.Rat).SetFrac(big.NewInt(n), new(big.Int).SetUint64(d))
	}
	for range 10_000 {
		got, want := operand()
		for range 4 {
			y, r := operand()
			if order := got.Cmp(y); order != int64(want.Cmp(r)) {
				t.Fatalf("%s compared with %s is %d", want, r, order)
			}
			switch op := random.IntN(5); {
			case op == 0:
				got, want = got.Add(y), new(big.Rat).Add(want, r)
			case op == 1:
				got, want = got.Sub(y), new(big.Rat).Sub(want, r)
			case op == 2 && r.Sign() != 0:
				got, want = got.Div(y), new(big.Rat).Quo(want, r)
			case op == 3:
				got, want = got.Floor(), new(big.Rat).SetInt(new(big.Int).Div(want.Num(), want.Denom()))
			default:
				got, want = got.Mul(y), new(big.Rat).Mul(want, r)
			}
			nearest, _ := want.Float64()
			if math.Float64bits(got.Float()) != math.Float64bits(nearest) || got.Cmp(exact.Rat(want)) != 0 {
				t.Fatalf("%s is %v, want %v", want, got.Float(), nearest)
			}
			if want.IsInt() && want.Num().IsInt64() && got.Int() != want.Num().Int64() {
				t.Fatalf("%s is %d", want, got.Int())
			}
		}
	}
}

func TestFloatRoundsOnce(t *testing.T) {
	half := exact.Int(1<<53 + 1) // between two floats
	for name, test := range map[string]struct {
		x    exact.Number
		want float64
	}{
		"a tie goes to the even one": {half, 1 << 53},
		"just above a tie":           {half.Add(exact.Ratio(1, 1<<63)), 1<<53 + 2},
		"a bit that is shifted out":  {half.Mul(exact.Uint(1 << 63)).Mul(exact.Int(1 << 11)).Add(exact.Int(1)), (1<<53 + 2) << 74},
		"too small":                  {exact.Pow10(-302), 0},
		"division by zero":           {half.Div(exact.Number{}), 0},
	} {
		if got := test.x.Float(); got != test.want {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestUsualNumbersAllocateNothing(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() {
		liters := exact.Ratio(1<<40-1, 256).Mul(exact.Float(3.785411784, 64)).Add(exact.Float(21.9, 32))
		_ = liters.Div(exact.Int(3)).Floor().Float()
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
