package wire_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/meterwire/meterwire/gen/wire"
)

func TestDigitsAreWhatPrintfWrites(t *testing.T) {
	for format, d := range map[string]wire.Digits{
		"%4d": {Signed: true}, "%04d": {Signed: true, ZeroPad: true}, "%+4d": {Signed: true, Plus: true},
		"%4x": {Hex: true}, "%04X": {Hex: true, Upper: true, ZeroPad: true},
		"%4.1f": {Signed: true, Places: 1}, "%+04.1f": {Signed: true, Plus: true, ZeroPad: true, Places: 1}, "%04.2f": {Signed: true, ZeroPad: true, Places: 2},
	} {
		written := map[string]int64{}
		for n := wire.If[int64](d.Signed, -1000, 0); n <= 0xffff; n++ {
			want := fmt.Sprintf(format, wire.If[any](d.Places > 0, float64(n)/math.Pow10(d.Places), n))
			if len(want) == 4 {
				got := make([]byte, 4)
				if d.Put(got, n); string(got) != want {
					t.Fatalf("%s of %d: got %q, want %q", format, n, got, want)
				}
				written[want] = n
			}
		}
		const alphabet = " +-.019aF"
		for i := range 9 * 9 * 9 * 9 {
			text := []byte{alphabet[i%9], alphabet[i/9%9], alphabet[i/81%9], alphabet[i/729]}
			want, good := written[string(text)]
			if got, ok := d.Parse(text); ok != good || ok && got != want {
				t.Fatalf("%s: %q reads as %d, %t", format, text, got, ok)
			}
		}
	}
}

func TestVarintsAgreeWithEncodingBinary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		n := int64(random.Uint64()) >> random.IntN(64)
		for _, bigEndian := range []bool{false, true} {
			want, got := binary.AppendVarint(nil, n), wire.AppendVarint(nil, wire.PackZigzag(n), bigEndian)
			back, end, fault := wire.Varint(got, 0, 64, bigEndian)
			if fault != nil || end != len(want) || wire.Zigzag(back) != n || !bigEndian && string(got) != string(want) {
				t.Fatalf("%d is written as %x and read as %d, %v", n, got, wire.Zigzag(back), fault)
			}
		}
	}
}

func TestEveryHalfHasItsValueAndIsTheNearestToIt(t *testing.T) {
	plain := wire.Scale{Mul: 1, Div: 1}
	value := func(half uint16) float64 {
		exponent, mantissa := int(half>>10), float64(half&0x3ff)
		return wire.If(exponent == 0, math.Ldexp(mantissa, -24), math.Ldexp(1024+mantissa, exponent-25))
	}
	for half := range uint16(0x7bff) {
		if got := wire.Float16(half | 0x8000); float64(got) != -value(half) {
			t.Fatalf("%#x is %v, want %v", half|0x8000, got, -value(half))
		}
		if half%7 != 0 && half&0x3ff != 0x3ff {
			continue
		}
		tie := (value(half) + value(half+1)) / 2
		for v, want := range map[float64]uint16{value(half): half, math.Nextafter(tie, 0): half, tie: half + half&1, math.Nextafter(tie, 1e9): half + 1} {
			if got, fault := wire.UnscaleFloat[uint16](v, plain); got != want || fault != nil {
				t.Fatalf("%v gives %#x, %v; want %#x", v, got, fault, want)
			}
		}
	}
}

func TestScaledFloatsAreExactAndReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, s := range []wire.Scale{{Mul: 1, Div: 1000, Places: 3}, {Mul: -20, Add: 5463, Div: 20, Places: 2}, {Mul: 1 << 40, Div: 1}} {
		for i := range 1000 {
			raw := wire.If(i%2 == 0, math.Float32frombits(random.Uint32()&^(1<<23)), float32(random.IntN(1e6)+1)/100)
			want, _ := new(big.Rat).SetString(fmt.Sprint(raw))
			want.Mul(want, big.NewRat(s.Mul, s.Div)).Add(want, big.NewRat(s.Add, s.Div))
			text := wire.AppendScaledFloat(nil, raw, s)
			got, _ := new(big.Rat).SetString(string(text))
			var back float32
			fault := wire.ReadJSON(text, func(j *wire.JSON) { back = wire.ReadScaledFloat[float32](j, s) })
			if nearest, _ := want.Float64(); got.Cmp(want) != 0 || back != raw || fault != nil || wire.ScaledFloat(raw, s) != nearest {
				t.Fatalf("%v with %+v shows as %s, and reads back as %v, %v", raw, s, text, back, fault)
			}
		}
	}
}
