package executor

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/c1219"
)

// condition is one thing that a check asks of the data, before any negation.
type condition struct {
	holds     bool
	got, want string
}

// check compares what a read gave with its validation, which is well-formed.
func check(op *c1219.Operation, data []byte, profile c1219.Profile) error {
	code := codeAuditFailed
	if op.GetActionType() == c1219.ActionType_C1219_ACTION_TYPE_COMPATIBILITY_TEST {
		code = codeIncompatible
	}
	// Missing bytes prove nothing, so they fail a negated check as well.
	if len(data) == 0 || !op.Full() && uint64(len(data)) < uint64(op.GetMaxLength()) {
		return failf(code, "the table ends after %d of the bytes to check", len(data))
	}
	conditions, err := evaluate(op.Validation, data, profile)
	if err != nil {
		return err
	}
	for _, c := range conditions {
		switch negated := op.Validation.GetIsNot(); {
		case negated && c.holds:
			return failf(code, "found %s, want anything but %s", c.got, c.want)
		case !negated && !c.holds:
			return failf(code, "found %s, want %s", c.got, c.want)
		}
	}
	return nil
}

func evaluate(v *c1219.Validation, data []byte, profile c1219.Profile) ([]condition, error) {
	var all []condition
	if v.HexStringCompare != nil {
		all = append(all, compareBytes(data, v.HexStringCompare))
	}
	if v.HexBitFieldMask != nil {
		bits := uint32(data[0]) & v.GetHexBitFieldMask()
		all = append(all, condition{
			holds: bits == v.GetBitFieldValue(),
			got:   fmt.Sprintf("%#02x under mask %#02x", bits, v.GetHexBitFieldMask()),
			want:  fmt.Sprintf("%#02x", v.GetBitFieldValue()),
		})
	}
	hasRange := v.RangeLower != nil || v.RangeUpper != nil
	if v.Number == nil && !hasRange {
		return all, nil
	}
	if len(data) > 8 {
		return nil, failf(codeInvalidValidation, "a number has at most 8 bytes, but the table has %d", len(data))
	}
	n := number(data, profile)
	if v.Number != nil {
		all = append(all, condition{n.Cmp(big.NewInt(v.GetNumber())) == 0, n.String(), fmt.Sprint(v.GetNumber())})
	}
	if hasRange {
		all = append(all, compareRange(n, v.RangeLower, v.RangeUpper))
	}
	return all, nil
}

// compareBytes shows long data from where it first differs.
func compareBytes(got, want []byte) condition {
	const shown = 16
	from := 0
	if max(len(got), len(want)) > shown && !bytes.Equal(got, want) {
		for from < min(len(got), len(want)) && got[from] == want[from] {
			from++
		}
	}
	show := func(data []byte) string {
		if len(data) <= shown && from == 0 {
			return fmt.Sprintf("%x", data)
		}
		return fmt.Sprintf("[%x] at byte %d of %d", data[from:min(from+shown, len(data))], from, len(data))
	}
	return condition{bytes.Equal(got, want), show(got), show(want)}
}

func compareRange(n *big.Int, least, greatest *int64) condition {
	c := condition{
		holds: (least == nil || n.Cmp(big.NewInt(*least)) >= 0) && (greatest == nil || n.Cmp(big.NewInt(*greatest)) <= 0),
		got:   n.String(),
	}
	switch {
	case least == nil:
		c.want = fmt.Sprintf("%d or less", *greatest)
	case greatest == nil:
		c.want = fmt.Sprintf("%d or more", *least)
	default:
		c.want = fmt.Sprintf("%d to %d", *least, *greatest)
	}
	return c
}

// number is a big.Int because eight unsigned bytes can exceed the int64 that they are compared with.
func number(data []byte, profile c1219.Profile) *big.Int {
	digits := slices.Clone(data)
	if !profile.BigEndianNumbers {
		slices.Reverse(digits)
	}
	n := new(big.Int).SetBytes(digits)
	if bits := 8 * len(digits); profile.SignedNumbers && n.BitLen() == bits {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
	}
	return n
}
