package check

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// rawValue returns a constant or sentinel that t can hold. A nil n gives nil.
func (c *checker) rawValue(n *syntax.Number, t *model.Int) *big.Int {
	if n == nil {
		return nil
	}
	value := c.writtenValue(n, t)
	if value != nil && !t.Limits().Contains(value) {
		c.Errorf(n.Pos, "%s does not fit the field, which holds %s", n.Text, t.Limits())
		return nil
	}
	return value
}

// absentValue is rawValue for a sentinel, which may also be minus zero or one of [model.Int.Fillers].
func (c *checker) absentValue(n *syntax.Number, t *model.Int) *big.Int {
	if n != nil && t.IsBCD() && syntax.IsBitPattern(n.Text) {
		return c.filler(n, t)
	}
	if zero := t.MinusZero(); n != nil && zero != nil && syntax.IsBitPattern(n.Text) && c.writtenValue(n, t).Cmp(zero) == 0 {
		return zero
	}
	return c.rawValue(n, t)
}

func (c *checker) filler(n *syntax.Number, t *model.Int) *big.Int {
	switch {
	case n.Value.Sign() < 0 || n.Value.BitLen() != t.Bits || t.Bits < 4 || new(big.Int).Rsh(n.Value, uint(t.Bits-4)).Int64() <= 9:
		c.Errorf(n.Pos, "write the sentinel of a BCD field in decimal, or else as %d bits in hex that start with a letter", t.Bits)
	case t.Coding != model.BCD || t.Bits%8 != 0 || t.Bits > 48:
		c.Errorf(n.Pos, `only a "bcd" field of 1 to 6 whole bytes can have a sentinel that is no BCD number`)
	default:
		return n.Value
	}
	return nil
}

// writtenValue returns the raw value of n. Hex or binary with the sign bit set stands for those bits.
func (c *checker) writtenValue(n *syntax.Number, t *model.Int) *big.Int {
	if !syntax.IsBitPattern(n.Text) {
		return n.Value
	}
	negative := n.Value.Sign() > 0 && n.Value.BitLen() == t.Bits
	value := new(big.Int).Lsh(big.NewInt(1), uint(t.Bits))
	switch t.Coding {
	case model.BCD, model.SignedBCD:
		c.Errorf(n.Pos, "write the value of a BCD field in decimal")
		return nil
	case model.TwosComplement:
		value.Sub(n.Value, value)
	case model.OnesComplement:
		value.Add(value.Sub(n.Value, value), big.NewInt(1))
	case model.SignMagnitude:
		value.Sub(value.Rsh(value, 1), n.Value)
	case model.Unsigned, model.Varint, model.Zigzag, model.Digits:
		return n.Value
	}
	switch {
	case !negative:
		return n.Value
	case value.Sign() == 0:
		return t.MinusZero()
	}
	return value
}
