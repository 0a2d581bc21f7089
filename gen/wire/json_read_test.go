package wire

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// The native-integer paths must give what exact fractions give, for values on a
// step, beside one and at the ends of each type.
func TestNativeNumbersAgreeWithFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	scales := []Scale{
		{1, 0, 1, 0}, {1, 0, 256, 8}, {4, 0, 125, 3}, {-5, 400, 10, 1}, {1, 0, 3, 4}, {-2, 7, 3, 4}, {1000, -1, 7, 4},
		{1, 0, 1 << 20, 20}, {1 << 53, -1 << 53, 1, 0}, {1, 1 << 53, 1e15, 15}, {100, 0, 254, 4},
	}
	for range 3000 {
		s := scales[random.IntN(len(scales))]
		raw := new(big.Int).Lsh(big.NewInt(1), random.UintN(66))
		raw.Add(raw, big.NewInt(random.Int64N(5)-2)).Mul(raw, big.NewInt(1-2*random.Int64N(2)))
		value := s.apply(raw)
		value.Add(value, big.NewRat(random.Int64N(5)/4, int64(powersOfTen[min(s.Places, 18)])))
		text := value.FloatString(max(s.Places+random.IntN(4)-1, 0))
		agree[uint8](t, text, s)
		agree[int16](t, text, s)
		agree[uint32](t, text, s)
		agree[int64](t, text, s)
		agree[uint64](t, text, s)
	}
}

func agree[T Integer](t *testing.T, text string, s Scale) {
	t.Helper()
	value, _ := new(big.Rat).SetString(text)
	var got T
	want, wantFault := unscaleExact[T](value, s)
	fault := ReadJSON([]byte(text), func(j *JSON) { got = ReadScaled[T](j, s, false) })
	if got != want || (fault == nil) != (wantFault == nil) {
		t.Fatalf("%s by %v as %T: got %d, %v; want %d, %v", text, s, got, got, fault, want, wantFault)
	}
	want, wantFault = fromBig[T](value.Num())
	fault = ReadJSON([]byte(text), func(j *JSON) { got = ReadInt[T](j, false) })
	if ok := wantFault == nil && value.IsInt(); ok != (fault == nil) || ok && got != want {
		t.Fatalf("%s as %T: got %d, %v", text, got, got, fault)
	}
}
