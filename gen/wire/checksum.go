package wire

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
	"sync"
)

// CRC is a cyclic redundancy check of 8, 16 or 32 bits, with its parameters as
// the usual catalogues give them. It builds its tables on first use.
type CRC struct {
	Width                 int
	Poly, Init, XorOut    uint32
	ReflectIn, ReflectOut bool

	once   sync.Once
	start  uint32
	slices *crcSlices
	// standard is set in place of slices where hash/crc32 has hardware support.
	standard *crc32.Table
}

// crcSlices holds, for each n, the effect of a byte that n more bytes follow.
type crcSlices [16][256]uint32

// Sum returns the CRC of the parts, joined.
func (c *CRC) Sum(parts ...[]byte) uint32 {
	c.once.Do(c.prepare)
	state := c.start
	for _, part := range parts {
		if c.standard != nil {
			state = ^crc32.Update(^state, c.standard, part)
		} else {
			state = c.slices.update(state, part)
		}
	}
	sum := c.reorder(state) >> (32 - c.Width)
	if c.ReflectOut {
		sum = bits.Reverse32(sum) >> (32 - c.Width)
	}
	return sum ^ c.XorOut
}

// reorder turns a left-aligned register into the state that update works on, and
// back. In that state the low byte meets the next input byte whichever way the
// bits run, so one loop serves every algorithm.
func (c *CRC) reorder(register uint32) uint32 {
	if c.ReflectIn {
		return bits.Reverse32(register)
	}
	return bits.ReverseBytes32(register)
}

func (c *CRC) prepare() {
	c.start = c.reorder(c.Init << (32 - c.Width))
	poly := c.Poly << (32 - c.Width)
	if reflected := bits.Reverse32(poly); c.ReflectIn && (reflected == crc32.IEEE || reflected == crc32.Castagnoli) {
		c.standard = crc32.MakeTable(reflected)
		return
	}
	t := new(crcSlices)
	for i := range t[0] {
		register := c.reorder(uint32(i))
		for range 8 {
			register = register<<1 ^ poly*(register>>31)
		}
		t[0][i] = c.reorder(register)
	}
	for n := 1; n < len(t); n++ {
		for i, state := range t[n-1] {
			t[n][i] = t[0][byte(state)] ^ state>>8
		}
	}
	c.slices = t
}

func (t *crcSlices) update(state uint32, p []byte) uint32 {
	for ; len(p) >= 16; p = p[16:] {
		// The last twelve bytes do not wait for the state of the round before.
		tail := t[11][p[4]] ^ t[10][p[5]] ^ t[9][p[6]] ^ t[8][p[7]] ^
			t[7][p[8]] ^ t[6][p[9]] ^ t[5][p[10]] ^ t[4][p[11]] ^
			t[3][p[12]] ^ t[2][p[13]] ^ t[1][p[14]] ^ t[0][p[15]]
		state ^= binary.LittleEndian.Uint32(p)
		state = (tail ^ t[15][byte(state)] ^ t[14][byte(state>>8)]) ^ (t[13][byte(state>>16)] ^ t[12][state>>24])
	}
	for ; len(p) >= 4; p = p[4:] {
		state ^= binary.LittleEndian.Uint32(p)
		state = t[3][byte(state)] ^ t[2][byte(state>>8)] ^ t[1][byte(state>>16)] ^ t[0][state>>24]
	}
	for _, b := range p {
		state = t[0][byte(state)^b] ^ state>>8
	}
	return state
}

// XOR returns the XOR of all bytes.
func XOR(parts ...[]byte) uint32 {
	var sum byte
	for _, part := range parts {
		for _, b := range part {
			sum ^= b
		}
	}
	return uint32(sum)
}

// Sum returns the sum of all bytes.
func Sum(parts ...[]byte) uint32 {
	var sum uint32
	for _, part := range parts {
		for _, b := range part {
			sum += uint32(b)
		}
	}
	return sum
}
