package interp

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// variant returns the way to compute a checksum that the parameters choose.
func (s *scope) variant(c *model.Checksum) model.ChecksumVariant {
	for _, v := range c.Variants {
		if c.Param != nil && v.When.Value.Int64() == int64(s.params[c.Param]) {
			return v
		}
	}
	return c.Variants[0]
}

func (s *scope) checksum(v model.ChecksumVariant, packet []byte) *big.Int {
	var covered []byte
	for _, span := range v.Spans {
		covered = append(covered, packet[s.start[span.First]:s.end[span.Last]]...)
	}
	return new(big.Int).SetUint64(digest(v.Algorithm, covered))
}

func (s *scope) verify(f *model.Field, packet []byte) *fault {
	t, have := f.Type.(*model.Int), s.values[f].(model.Number).Int
	want := s.checksum(s.variant(f.Checksum), packet)
	if have.Cmp(want) == 0 {
		return nil
	}
	err := s.place(f).fail(meterwire.ErrChecksum, "have %s, computed %s", hexadecimal(t, have), hexadecimal(t, want))
	for _, other := range f.Checksum.Variants {
		if s.checksum(other, packet).Cmp(have) == 0 {
			err.reason += "; it would match with " + f.Checksum.Param.Name + " = " + other.When.Name
			return err
		}
	}
	swapped := want.FillBytes(make([]byte, t.Bits/8))
	if slices.Reverse(swapped); have.Cmp(new(big.Int).SetBytes(swapped)) == 0 {
		err.reason += "; it would match in the other byte order"
	}
	return err
}

func digest(a model.Algorithm, data []byte) uint64 {
	var result uint64
	switch a.Kind {
	case model.CRC:
		result = crc(a, data)
	case model.XOR:
		for _, b := range data {
			result ^= uint64(b)
		}
	case model.Sum:
		for _, b := range data {
			result += uint64(b)
		}
	case model.NegatedSum:
		for _, b := range data {
			result -= uint64(b)
		}
	}
	return result % (1 << a.Width)
}

// crc feeds a shift register one bit at a time, as the catalogues define it.
func crc(a model.Algorithm, data []byte) uint64 {
	register := uint64(a.Init)
	for _, b := range data {
		in := uint64(b)
		if a.ReflectIn {
			in = mirror(in, 8)
		}
		for i := 7; i >= 0; i-- {
			feedback := (register>>(a.Width-1) ^ in>>i) & 1
			register = register << 1 % (1 << a.Width)
			if feedback == 1 {
				register ^= uint64(a.Poly)
			}
		}
	}
	if a.ReflectOut {
		register = mirror(register, a.Width)
	}
	return register ^ uint64(a.XorOut)
}

func mirror(n uint64, width int) uint64 {
	var mirrored uint64
	for i := range width {
		mirrored = mirrored<<1 | n>>i&1
	}
	return mirrored
}
