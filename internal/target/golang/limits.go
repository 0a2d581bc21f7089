package golang

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// outside returns the condition that value, known to be within known, is in none
// of the intervals. It is empty if that cannot be.
func outside(value string, allowed model.Ranges, known model.Interval) string {
	var conditions []string
	for _, interval := range allowed {
		var sides []string
		if interval.Min.Cmp(known.Min) > 0 {
			sides = append(sides, value+" < "+interval.Min.String())
		}
		if interval.Max.Cmp(known.Max) < 0 {
			sides = append(sides, value+" > "+interval.Max.String())
		}
		switch {
		case len(sides) == 0:
			return ""
		case interval.Min.Cmp(interval.Max) == 0:
			conditions = append(conditions, value+" != "+interval.Min.String())
		case len(sides) == 2 && len(allowed) > 1:
			conditions = append(conditions, "("+strings.Join(sides, " || ")+")")
		default:
			conditions = append(conditions, strings.Join(sides, " || "))
		}
	}
	return strings.Join(conditions, " && ")
}

// inside returns the condition that value, known to be within known, is in one of the intervals.
// It is empty if there are none.
func inside(value string, ranges model.Ranges, known model.Interval) string {
	var conditions []string
	for _, interval := range ranges {
		var sides []string
		if interval.Min.Cmp(known.Min) > 0 {
			sides = append(sides, value+" >= "+interval.Min.String())
		}
		if interval.Max.Cmp(known.Max) < 0 {
			sides = append(sides, value+" <= "+interval.Max.String())
		}
		switch {
		case interval.Min.Cmp(interval.Max) == 0:
			conditions = append(conditions, value+" == "+interval.Min.String())
		case len(sides) == 0:
			return value + " >= " + interval.Min.String()
		default:
			conditions = append(conditions, strings.Join(sides, " && "))
		}
	}
	return strings.Join(conditions, " || ")
}

// isAbsent returns the condition that a raw value is the sentinel or special. It is empty if none is.
func isAbsent(raw string, t *model.Int) string { return inside(raw, t.Absent(), rawType(t).limits()) }

// withAbsent returns the ranges with the values that are no number among them.
func withAbsent(ranges model.Ranges, t *model.Int) model.Ranges {
	all := slices.Clip(ranges)
	for _, absent := range t.Absent() {
		if !slices.ContainsFunc(ranges, func(i model.Interval) bool { return i.Contains(absent.Min) && i.Contains(absent.Max) }) {
			all = append(all, absent)
		}
	}
	return all
}

// allowedRange returns the raw values that are no range error, or nil for all that the wire can hold.
func allowedRange(t *model.Int) model.Ranges {
	if t.Bool && t.Range == nil {
		return model.Ranges{{Min: big.NewInt(0), Max: big.NewInt(1)}}
	}
	return t.Range
}

// isChecked reports whether some bytes are not a value of t.
func isChecked(t *model.Int) bool {
	return refusesBits(t) || t.Supported != nil || (allowedRange(t) != nil && t.Bits > 1) || t.Range != nil
}

// checkValue refuses a raw value that the field does not allow. It is known to be within known.
func (fn *function) checkValue(f *model.Field, value string, known model.Interval, at string, path fieldPath) {
	t := f.Type.(*model.Int)
	checkRange := func(ranges model.Ranges) {
		text := rangeText(ranges)
		if t.Scale != nil || t.Clock != nil {
			text = "the raw range " + text
		}
		fn.failIf(fn.notAmong(value, withAbsent(ranges, t), known), path, "wire.OutOfRange(%s, %s, %q)", at, value, text)
	}
	allowed := allowedRange(t)
	if allowed == nil || t.Supported != nil {
		checkRange(model.Ranges{t.Limits()})
	}
	if t.Supported != nil {
		fn.failUnsupported(fn.unsupported(t, value, known), f, value, at, path)
	}
	if allowed != nil {
		checkRange(allowed)
	}
}

// unsupported returns the condition that value, known to be within known, is of another product or version.
func (p *goPackage) unsupported(t *model.Int, value string, known model.Interval) string {
	return p.notAmong(value, withAbsent(t.Supported, t), known)
}

func (fn *function) failUnsupported(condition string, f *model.Field, value, at string, path fieldPath) {
	fn.failIf(condition, path, "wire.Unsupported(%s, %q, %s, %q)", at, f.Name, value, rangeText(f.Type.(*model.Int).Supported))
}

// checkStored refuses a value from the caller that the field cannot hold.
func (fn *function) checkStored(f *model.Field, value, at string, path fieldPath) {
	t := f.Type.(*model.Int)
	switch {
	case f.BitMask != 0:
		if f.BitMask != lowBits(rawType(t).bits) {
			fn.failIf(value+"&^"+hexOf(f.BitMask)+" != 0", path, "wire.NotReserved(%s, %s, %s)", at, value, hexOf(f.BitMask))
		}
	case !isGoBool(t):
		fn.checkValue(f, value, rawType(t).limits(), at, path)
	}
}

func hexOf(n uint64) string { return "0x" + new(big.Int).SetUint64(n).Text(16) }

func bytesLiteral(b []byte) string { return strconv.QuoteToASCII(string(b)) }
