package wire

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"
)

// anyMagnitude returns numbers of every bit length equally often.
func anyMagnitude(r *rand.Rand) uint64 { return r.Uint64() >> r.IntN(64) }

func TestAppendIntEqualsStrconv(t *testing.T) {
	values := []int64{math.MinInt64, math.MaxInt64}
	for n := int64(-1100); n < 101000; n++ {
		values = append(values, n)
	}
	for _, p := range powersOfTen {
		values = append(values, int64(p)-1, int64(p), int64(p)+1)
	}
	for _, n := range values {
		if got, want := string(AppendInt(nil, n)), strconv.FormatInt(n, 10); got != want {
			t.Fatalf("AppendInt = %s, want %s", got, want)
		}
	}
	if got := string(AppendInt(nil, uint64(math.MaxUint64))); got != "18446744073709551615" {
		t.Errorf("AppendInt(2^64-1) = %s", got)
	}
}

func TestScalesAreExact(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, s := range []Scale{
		{4, 0, 125, 3}, {1, 0, 256, 8}, {1, -40, 2, 1}, {-1, 7, 10, 1}, {8, 1800, 1, 0}, {1, 0, 1 << 30, 30}, {1 << 53, -1 << 53, 1, 0},
	} {
		for range 500 {
			raw := int64(anyMagnitude(r)) * int64(1-2*r.IntN(2))
			exact := new(big.Rat).Mul(big.NewRat(raw, 1), big.NewRat(s.Mul, s.Div))
			exact.Add(exact, big.NewRat(s.Add, s.Div))

			text := string(AppendScaled(nil, raw, s))
			shown, _ := new(big.Rat).SetString(text)
			if shown.Cmp(exact) != 0 || (strings.Contains(text, ".") && strings.HasSuffix(text, "0")) {
				t.Fatalf("%+v of %d shows as %s, want %s", s, raw, text, exact.FloatString(s.Places))
			}
			if want, _ := exact.Float64(); Scaled(raw, s) != want {
				t.Fatalf("%+v of %d = %v, want %v", s, raw, Scaled(raw, s), want)
			}
			if back, fault := unscaleExact[int64](shown, s); fault != nil || back != raw {
				t.Fatalf("%+v reads %s as %d, %v; want %d", s, text, back, fault, raw)
			}
		}
	}
}

func TestFloatsPrintAsInEncodingJSON(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		single, double := math.Float32frombits(r.Uint32()), math.Float64frombits(r.Uint64())
		if want, err := json.Marshal(single); err == nil && string(AppendFloat32(nil, single)) != string(want) {
			t.Fatalf("AppendFloat32 = %s, want %s", AppendFloat32(nil, single), want)
		}
		if want, err := json.Marshal(double); err == nil && string(AppendFloat64(nil, double)) != string(want) {
			t.Fatalf("AppendFloat64 = %s, want %s", AppendFloat64(nil, double), want)
		}
	}
}

func TestPackedBitsEqualBigIntegerShifts(t *testing.T) {
	data := randomBytes(10)
	reversed := make([]byte, len(data))
	for i, b := range data {
		reversed[len(data)-1-i] = b
	}
	for width := 1; width <= 64; width++ {
		for offset := range 16 {
			mask := new(big.Int).SetUint64(math.MaxUint64 >> (64 - width))
			field := func(b []byte, shift int) uint64 {
				n := new(big.Int).SetBytes(b)
				return n.Rsh(n, uint(shift)).And(n, mask).Uint64()
			}
			wantMSB, wantLSB := field(data, 80-offset-width), field(reversed, offset)
			if msb, lsb := MSBFirst(data, int64(offset), width), LSBFirst(data, int64(offset), width); msb != wantMSB || lsb != wantLSB {
				t.Fatalf("%d bits at %d = %#x and %#x, want %#x and %#x", width, offset, msb, lsb, wantMSB, wantLSB)
			}
			// Bits of the value above its width, as a negative one has, must not spill.
			b := make([]byte, len(data))
			PutMSBFirst(b, int64(offset), width, wantMSB|^mask.Uint64())
			if want := new(big.Int).Lsh(new(big.Int).SetUint64(wantMSB), uint(80-offset-width)); new(big.Int).SetBytes(b).Cmp(want) != 0 {
				t.Fatalf("PutMSBFirst of %d bits at %d = %x, want %x", width, offset, b, want)
			}
		}
	}
}

func TestTicksRoundDownBeforeTheEpoch(t *testing.T) {
	minutes := Clock{Epoch: 3600, Tick: time.Minute}
	if got, fault := Ticks[int16](time.Unix(3599, 0), minutes); fault != nil || got != -1 {
		t.Errorf("a second before the epoch = %d, %v; want -1", got, fault)
	}
	if _, fault := Ticks[uint16](time.Unix(3599, 0), minutes); fault == nil {
		t.Error("an unsigned field takes a time before its epoch")
	}
	if got, want := Time(int16(-1500), Clock{Tick: time.Millisecond}), time.Unix(-2, 5e8); !got.Equal(want) {
		t.Errorf("-1500 ms = %v, want %v", got, want)
	}
}
