package engine

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// slack is how many bytes follow a packet in Message.data, so that any number can be read with one load.
const slack = 8

// word is up to 8 bytes that are read as one integer.
type word struct {
	size  int
	order model.ByteOrder
	// bigIf, if set, chooses between big and little in place of order.
	bigIf expr
}

func (w *word) orderIn(m *Message) model.ByteOrder {
	switch {
	case w.bigIf == nil:
		return w.order
	case w.bigIf(m, 0) != 0:
		return model.Big
	}
	return model.Little
}

// load reads a word at the start of b, which has slack after it.
func load(b []byte, size int, order model.ByteOrder) uint64 {
	return reorder(binary.BigEndian.Uint64(b)>>(uint(64-8*size)&63), size, order)
}

// reorder turns size bytes that were read as big-endian into their value, and back.
func reorder(n uint64, size int, order model.ByteOrder) uint64 {
	switch order {
	case model.Big:
	case model.Little:
		return bits.ReverseBytes64(n) >> (uint(64-8*size) & 63)
	case model.BigSwapped:
		return n>>16 | n&0xffff<<16
	case model.LittleSwapped:
		return n>>8&0xff00ff | n&0xff00ff<<8
	}
	return n
}

// wireIndex returns where a byte of an integer stands, counted from the least significant one.
func wireIndex(i, size int, order model.ByteOrder) int {
	switch order {
	case model.Big:
	case model.Little:
		return i
	case model.BigSwapped:
		return i ^ 1
	case model.LittleSwapped:
		return i ^ 2
	}
	return size - 1 - i
}

// store sets the bits of n in the word at the start of b.
func store(b []byte, size int, order model.ByteOrder, n uint64) {
	n = reorder(n, size, order)
	for i := size - 1; i >= 0; i, n = i-1, n>>8 {
		b[i] |= byte(n)
	}
}

func lowBits(width int) uint64 { return math.MaxUint64 >> (64 - width) }

// loadPacked reads width bits from bit start of a stream that has slack after it.
func loadPacked(b []byte, packing model.Packing, start int64, width int) uint64 {
	b = b[start/8:]
	skip := uint(start % 8)
	if packing == model.LSBFirst {
		return (binary.LittleEndian.Uint64(b)>>skip | uint64(b[8])<<(64-skip)) & lowBits(width)
	}
	return (binary.BigEndian.Uint64(b)<<skip | uint64(b[8])>>(8-skip)) >> (64 - width)
}

// storePacked sets the bits of n where loadPacked reads them.
func storePacked(b []byte, packing model.Packing, start int64, width int, n uint64) {
	for ; n != 0; n &= n - 1 {
		bit := bits.TrailingZeros64(n)
		if packing == model.LSBFirst {
			at := start + int64(bit)
			b[at/8] |= 1 << (at % 8)
		} else {
			at := start + int64(width-1-bit)
			b[at/8] |= 0x80 >> (at % 8)
		}
	}
}

// probe reads a number out of turn, if data reaches that far.
func probe(p *model.Probe, data []byte) (uint64, bool) {
	if p.Offset+p.Size > len(data) {
		return 0, false
	}
	var padded [slack]byte
	copy(padded[:], data[p.Offset:])
	return load(padded[:], p.Size, p.Order) >> p.Shift & lowBits(p.Bits), true
}
