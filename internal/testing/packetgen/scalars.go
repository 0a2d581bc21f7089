package packetgen

import (
	"math"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// float returns the bits of a float: often ones at which formatting changes.
func (m *Maker) float(bits int) uint64 {
	value := pick(m, 0, math.Copysign(0, -1), 21.9, -1e21, 999999999999999900000, 1e-6, 9.9e-7, 1e-10, 16777217,
		math.Inf(1), math.Inf(-1), math.MaxFloat32, math.SmallestNonzeroFloat32, math.SmallestNonzeroFloat64, m.rand.NormFloat64()*1000)
	switch n := m.rand.IntN(10); {
	case n < 3:
		return m.rand.Uint64() >> (64 - bits)
	case bits == 16:
		return pick(m, 0, 0x8000, 1, 0x3ff, 0x400, 0x3c00, 0x4d7a, 0x7bff, 0x7c00, 0xfc00, 0x7e00, 0xfe00, 0x7c01, m.rand.Uint64N(1<<16))
	case n == 3 && bits == 32:
		return pick[uint64](m, 0x7fc00000, 0xffc00000, 0x7f800001)
	case n == 3:
		return pick[uint64](m, 0x7ff8000000000000, 0xfff8000000000000, 0x7ff0000000000001)
	case bits == 32:
		return uint64(math.Float32bits(float32(value)))
	}
	return math.Float64bits(value)
}

// letters holds those on both sides of each range that the JSON form escapes.
var letters = []rune("abcXYZ019 \"\\/<>&'\x00\t\n\x1f~\x7f\u009f\u00a0é\u061b\u061c\u200d\u200e\u200f\u2010\u2027\u2028\u202e\u202f" +
	"\u2065\u2066\u2069\u206a\ufeff\ufffd水\U0001f4a7")

// data returns a value for bytes or text that take size bytes on the wire.
func (m *Maker) data(f *model.Field, size int) model.Data {
	text, isText := f.Type.(*model.Text)
	switch {
	case f.Role == model.Reserved && m.chance(50):
		return make(model.Data, size)
	case !isText:
		return m.bytes(size)
	case text.Padded && m.chance(60):
		size = m.rand.IntN(size + 1)
	}
	data := model.Data{}
	if m.chance(15) {
		data = m.bytes(size)
	}
	for len(data) < size {
		if letter := string(pick(m, letters...)); len(data)+len(letter) <= size {
			data = append(data, letter...)
		}
	}
	for text.Padded && len(data) > 0 && data[len(data)-1] == text.Pad {
		data = data[:len(data)-1]
	}
	return data
}

func (m *Maker) bytes(size int) []byte {
	b := make([]byte, size)
	for i := range b {
		b[i] = byte(m.rand.Uint32())
	}
	return b
}
