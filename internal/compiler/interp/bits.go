package interp

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// reorder turns bytes in wire order into big-endian ones, or the other way.
func reorder(b []byte, order model.ByteOrder) []byte {
	switch order {
	case model.Little:
		b = slices.Clone(b)
		slices.Reverse(b)
	case model.BigSwapped:
		return []byte{b[2], b[3], b[0], b[1]}
	case model.LittleSwapped:
		return []byte{b[1], b[0], b[3], b[2]}
	}
	return b
}

func readUint(b []byte, order model.ByteOrder) *big.Int {
	return new(big.Int).SetBytes(reorder(b, order))
}

func writeUint(b []byte, order model.ByteOrder, n *big.Int) {
	copy(b, reorder(n.FillBytes(make([]byte, len(b))), order))
}

// bitsOf returns width bits of n from bit shift up.
func bitsOf(n *big.Int, shift, width int) *big.Int {
	part := new(big.Int)
	for i := range width {
		part.SetBit(part, i, n.Bit(shift+i))
	}
	return part
}

// streamBit places bit i of a value that starts at bit start of a packed stream.
func streamBit(packing model.Packing, start int64, width, i int) (index int, shift uint) {
	if packing == model.LSBFirst {
		position := start + int64(i)
		return int(position / 8), uint(position % 8)
	}
	position := start + int64(width-1-i)
	return int(position / 8), uint(7 - position%8)
}

func readStream(b []byte, packing model.Packing, start int64, width int) *big.Int {
	n := new(big.Int)
	for i := range width {
		index, shift := streamBit(packing, start, width, i)
		n.SetBit(n, i, uint(b[index]>>shift&1))
	}
	return n
}

// writeStream sets the bits of n in a stream where they are still clear.
func writeStream(b []byte, packing model.Packing, start int64, width int, n *big.Int) {
	for i := range width {
		index, shift := streamBit(packing, start, width, i)
		b[index] |= byte(n.Bit(i)) << shift
	}
}
