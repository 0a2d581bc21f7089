package interp

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// rawOf returns the raw value of a bit pattern, or false if it is not BCD as it should be.
func rawOf(t *model.Int, pattern *big.Int) (*big.Int, bool) {
	switch {
	case t.IsBCD():
		digits := fmt.Sprintf("%0*x", t.Bits/4, pattern)
		negative := t.Signed() && digits[0] == 'f'
		if negative {
			digits = "-" + digits[1:]
		}
		raw, ok := new(big.Int).SetString(digits, 10)
		return raw, ok && (!negative || raw.Sign() < 0)
	case t.Inverted:
		return new(big.Int).Xor(pattern, big.NewInt(1)), true
	case t.Signed() && pattern.Bit(t.Bits-1) == 1:
		return new(big.Int).Sub(pattern, new(big.Int).Lsh(big.NewInt(1), uint(t.Bits))), true
	}
	return pattern, true
}

// patternOf returns the bits of a raw value within the type's limits.
func patternOf(t *model.Int, raw *big.Int) *big.Int {
	switch {
	case t.IsBCD():
		digits := raw.String()
		if magnitude, negative := strings.CutPrefix(digits, "-"); negative {
			digits = "f" + strings.Repeat("0", t.Bits/4-1-len(magnitude)) + magnitude
		}
		pattern, _ := new(big.Int).SetString(digits, 16)
		return pattern
	case t.Inverted:
		return new(big.Int).Xor(raw, big.NewInt(1))
	}
	return bitsOf(raw, 0, t.Bits)
}

func isSentinel(t *model.Int, raw *big.Int) bool {
	return t.Sentinel != nil && t.Sentinel.Cmp(raw) == 0
}

// checkInt refuses a raw value that the wire cannot hold or the spec does not allow.
func checkInt(t *model.Int, raw *big.Int, at place) *fault {
	limits := t.Limits()
	switch {
	case !limits.Contains(raw):
		return at.fail(meterwire.ErrRange, "%s is outside %s", decimal(t, raw), showRanges(t, model.Ranges{limits}))
	case isSentinel(t, raw):
		return nil
	case t.Bool && raw.BitLen() > 1:
		return at.fail(meterwire.ErrRange, "%s is neither 0 nor 1", raw)
	case !t.Supported.Allows(raw):
		return at.fail(meterwire.ErrUnknownMessage, "%s is not supported, only %s", decimal(t, raw), showRanges(t, t.Supported))
	case !t.Range.Allows(raw):
		return at.fail(meterwire.ErrRange, "%s is outside %s", decimal(t, raw), showRanges(t, t.Range))
	}
	return nil
}

// checkNumber is checkInt for a field, which may be the one that keeps a container's uncovered bits.
func checkNumber(f *model.Field, raw *big.Int, at place) *fault {
	if err := checkInt(f.Type.(*model.Int), raw, at); err != nil {
		return err
	}
	if f.BitMask != 0 && raw.Uint64()&^f.BitMask != 0 {
		return at.fail(meterwire.ErrRange, "%#x has bits outside the reserved %#x", raw, f.BitMask)
	}
	return nil
}

// decimal returns a raw value after scaling, with the digits of the JSON form.
func decimal(t *model.Int, raw *big.Int) string {
	if t.Scale == nil {
		return raw.String()
	}
	places, _ := t.Scale.Places()
	text := t.Scale.Apply(raw).FloatString(places)
	if places > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if text == "-0" {
		return "0"
	}
	return text
}

// showRanges gives raw ranges in the units that the user sees.
func showRanges(t *model.Int, ranges model.Ranges) string {
	parts := make([]string, len(ranges))
	for i, r := range ranges {
		low, high := decimal(t, r.Min), decimal(t, r.Max)
		if t.Scale != nil && t.Scale.Mul < 0 {
			low, high = high, low
		}
		if parts[i] = low; high != low {
			parts[i] += ".." + high
		}
	}
	return strings.Join(parts, ", ")
}

// hexadecimal shows a bit pattern with all the digits of its type.
func hexadecimal(t *model.Int, pattern *big.Int) string {
	return fmt.Sprintf("0x%0*x", (t.Bits+3)/4, pattern)
}
