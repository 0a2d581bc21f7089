package engine

import (
	"math/big"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// number is a compiled [model.Int]. A raw value is a uint64, which for a signed
// number holds the two's complement.
type number struct {
	// checked is set unless extend is all that a decoder has to do.
	checked bool
	// bare is set if the JSON form is the raw value as a number.
	bare         bool
	signed, wide bool
	// spare is how many bits of a cell lie above a number in two's complement, and otherwise 0.
	spare uint8

	*model.Int
	field    *model.Field
	constant uint64

	limits                     interval
	allowed, supported, absent intervals
	// times holds the raw values of a Clock that are within the years 1 to 9999.
	times intervals
	// names are those of the enum or the specials.
	names *names
	scale *scale
}

// interval is the raw values from least on, to least + reach. In this form it needs no sign.
type interval struct{ least, reach uint64 }

func (i interval) holds(raw uint64) bool { return raw-i.least <= i.reach }

type intervals []interval

func (list intervals) hold(raw uint64) bool {
	for _, i := range list {
		if i.holds(raw) {
			return true
		}
	}
	return false
}

// allow is like hold, but no intervals allow all.
func (list intervals) allow(raw uint64) bool { return list == nil || list.hold(raw) }

func cellOf(n *big.Int) uint64 {
	if n.Sign() < 0 {
		return uint64(n.Int64())
	}
	return n.Uint64()
}

func intervalOf(i model.Interval) interval {
	return interval{cellOf(i.Min), cellOf(i.Max) - cellOf(i.Min)}
}

func intervalsOf(ranges model.Ranges) (list intervals) {
	for _, i := range ranges {
		list = append(list, intervalOf(i))
	}
	return list
}

// overlap returns the integers that are in both intervals, if there are any.
func overlap(a, b model.Interval) (model.Interval, bool) {
	if b.Min.Cmp(a.Min) > 0 {
		a.Min = b.Min
	}
	if b.Max.Cmp(a.Max) < 0 {
		a.Max = b.Max
	}
	return a, a.Min.Cmp(a.Max) <= 0
}

func (c *compiler) number(f *model.Field, t *model.Int) *number {
	limits := t.Limits()
	n := &number{
		Int: t, field: f, signed: limits.Min.Sign() < 0, wide: t.Wide(), limits: intervalOf(limits),
		allowed: intervalsOf(t.Range), supported: intervalsOf(t.Supported), absent: intervalsOf(t.Absent()),
		names: c.names(t), scale: newScale(t.Scale),
	}
	if t.Bool && t.Range == nil && t.Bits > 1 {
		n.allowed = intervals{{0, 1}}
	}
	if t.Coding == model.TwosComplement {
		n.spare = uint8(64 - t.Bits)
	}
	if f.ConstInt != nil {
		n.constant = cellOf(f.ConstInt)
	}
	if t.Clock != nil {
		if times, ok := overlap(t.Clock.Real(), limits); ok {
			n.times = intervals{intervalOf(times)}
		}
	}
	isBinary := t.Coding == model.Unsigned || t.Coding == model.TwosComplement
	n.checked = !isBinary || t.Inverted || n.allowed != nil || n.supported != nil || f.Role == model.Const || f.Role == model.Equals
	n.bare = !t.Bool && !t.Flag && !n.wide && n.absent == nil && n.names == nil && n.scale == nil && t.Clock == nil
	return n
}

// extend gives the raw value of the bits of a binary number.
func (n *number) extend(pattern uint64) uint64 {
	return uint64(int64(pattern<<(n.spare&63)) >> (n.spare & 63))
}

// gather takes a member's bits out of its container.
func (n *number) gather(container uint64) (pattern uint64) {
	for _, r := range n.BitRanges {
		pattern = pattern<<uint(r.Width) | container>>uint(r.Low)&lowBits(r.Width)
	}
	if mask := n.field.BitMask; mask != 0 {
		return container & mask
	}
	return pattern
}

// scatter puts a member's bits where gather takes them from.
func (n *number) scatter(pattern uint64) (container uint64) {
	if n.field.BitMask != 0 {
		return pattern
	}
	for i := len(n.BitRanges) - 1; i >= 0; i-- {
		r := n.BitRanges[i]
		container, pattern = container|pattern&lowBits(r.Width)<<r.Low, pattern>>r.Width
	}
	return container
}

// split returns the sign and magnitude of a raw value.
func (n *number) split(raw uint64) (negative bool, magnitude uint64) {
	if n.signed && int64(raw) < 0 {
		return true, -raw
	}
	return false, raw
}

func (n *number) big(raw uint64) *big.Int {
	if n.signed {
		return big.NewInt(int64(raw))
	}
	return new(big.Int).SetUint64(raw)
}

// fromInt and fromBig return the raw value that equals v, if 64 bits of the number's sign have one.
func (n *number) fromInt(v int64) (uint64, bool) { return uint64(v), n.signed || v >= 0 }

func (n *number) fromBig(v *big.Int) (uint64, bool) {
	return cellOf(v), n.signed && v.IsInt64() || !n.signed && v.IsUint64()
}

// check refuses a raw value that the wire cannot hold or the spec does not allow.
func (n *number) check(raw uint64, at int) *fault {
	switch mask := n.field.BitMask; {
	case mask != 0 && raw&^mask != 0:
		return outOfRange(at, "%#02x has bits outside the reserved ones, %#02x", raw, mask)
	case n.absent.hold(raw):
	case !n.limits.holds(raw):
		return n.beyond(n.big(raw), at)
	case !n.supported.allow(raw):
		return fail(meterwire.ErrUnknownMessage, at, "unknown message: %s %d is not supported (only %s)", n.field.Name, n.big(raw), n.Supported)
	case !n.allowed.allow(raw):
		return n.outside(n.big(raw), n.allowedRanges(), at)
	}
	return nil
}

// checkInt is check for the value of an expression, and returns it raw.
func (n *number) checkInt(v int64, at int) (uint64, *fault) {
	raw, fits := n.fromInt(v)
	if !fits {
		return 0, n.beyond(big.NewInt(v), at)
	}
	return raw, n.check(raw, at)
}

// allowedRanges returns the raw values that are no range error.
func (n *number) allowedRanges() model.Ranges {
	switch {
	case n.Range != nil:
		return n.Range
	case n.Bool:
		return model.Ranges{{Min: big.NewInt(0), Max: big.NewInt(1)}}
	}
	return model.Ranges{n.Limits()}
}

// beyond is the fault of a value that the wire cannot hold.
func (n *number) beyond(v *big.Int, at int) *fault {
	if n.Supported != nil {
		return n.outside(v, model.Ranges{n.Limits()}, at)
	}
	return n.outside(v, n.allowedRanges(), at)
}

func (n *number) outside(v *big.Int, ranges model.Ranges, at int) *fault {
	prefix := ""
	if n.Scale != nil || n.Clock != nil {
		prefix = "the raw range "
	}
	return outOfRange(at, "%s is outside %s%s", clip(v.String()), prefix, ranges)
}
