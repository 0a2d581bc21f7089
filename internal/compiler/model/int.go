package model

import (
	"math/big"
	"slices"
	"time"
)

// Int is a whole number on the wire, and what it means. "Raw" is the integer that
// its Coding gives. At most one of Bool, Flag, Enum, Scale and Clock is set.
//
// A raw value is checked by its Coding, then against Supported, then against Range,
// in both directions. The Absent values pass the last two.
type Int struct {
	// Bits is the width on the wire, 1 to 64. Outside groups and packed lists it is a
	// multiple of 8. Digits take up to 120, and for a varint it is the width of the value.
	Bits   int
	Coding Coding
	Format DigitFormat // of Digits
	Order  Order
	// BitRanges places a member of a container, other than the one with a BitMask. The
	// number is their bits, joined with those of the first range as the most significant.
	BitRanges []BitRange

	// Bool allows only 0 and 1 (and the Sentinel); others are a range error.
	Bool bool
	// Inverted is set only on a one-bit Bool. Raw is then the opposite of the wire bit.
	Inverted bool
	// Flag is shown as true if raw is not 0. It is Unsigned, and has nothing below.
	// Expressions see the raw value: the checker has added the comparison.
	Flag  bool
	Enum  *Enum
	Scale *Scale
	Clock *Clock

	// Sentinel is the raw value that is shown as null, or nil.
	Sentinel *big.Int
	// Specials are raw values that are shown by name and are no number or time. They
	// are as an enum's values, and never set with Sentinel, Bool or Enum.
	Specials  []EnumValue
	Range     Ranges // raw; nil allows all
	Supported Ranges // raw; nil allows all; others are an unknown-message error
}

// BitRange is Width bits of a container, from bit Low up.
type BitRange struct{ Low, Width int }

// Absent returns the raw values that are no number: the Sentinel or the Specials.
// Unlike other Ranges they may touch, and hold MinusZero or Fillers.
func (t *Int) Absent() Ranges {
	if t.Sentinel != nil {
		return Ranges{{t.Sentinel, t.Sentinel}}
	}
	var absent Ranges
	for _, span := range Spans(t.Specials) {
		absent = append(absent, span.Interval)
	}
	return absent
}

// IsAbsent reports whether a raw value is among the Absent ones.
func (t *Int) IsAbsent(raw *big.Int) bool {
	return t.Sentinel != nil && t.Sentinel.Cmp(raw) == 0 || NameOf(t.Specials, raw) != ""
}

// RawSuffix makes the second JSON key of a field whose type [Int.ShowsRaw].
const RawSuffix = "_raw"

// ShowsRaw reports whether several raw values can look the same: in a Flag, or under one
// name. The JSON form of a kept field, which is then never a list, has the raw value as well,
// under the next key, as a number (a string if Wide). Input and vectors may leave that key
// out, which means the least raw value that looks so and is within the limits. If given, it
// must look as the first key says, or the error is a range error at the field.
func (t *Int) ShowsRaw() bool {
	return t.Flag || t.Enum != nil && t.Enum.HasSeveral || slices.ContainsFunc(t.Specials, func(v EnumValue) bool { return v.Several != nil })
}

// Interval is the integers from Min to Max, both included.
type Interval struct{ Min, Max *big.Int }

// Contains reports whether n is in the interval.
func (i Interval) Contains(n *big.Int) bool { return i.Min.Cmp(n) <= 0 && n.Cmp(i.Max) <= 0 }

// Ranges is intervals in ascending order, with gaps between them, all within
// the limits of their Int.
type Ranges []Interval

// Allows reports whether n is in one of the intervals, or there are none.
func (r Ranges) Allows(n *big.Int) bool {
	for _, i := range r {
		if i.Contains(n) {
			return true
		}
	}
	return r == nil
}

// Scale gives value = (raw*Mul + Add) / Div. The three have no common factor,
// Mul is not 0, Div is positive, and none is beyond ±2^53.
type Scale struct{ Mul, Add, Div int64 }

// Apply returns the exact value of raw.
func (s *Scale) Apply(raw *big.Int) *big.Rat {
	n := new(big.Int).Mul(raw, big.NewInt(s.Mul))
	return new(big.Rat).SetFrac(n.Add(n, big.NewInt(s.Add)), big.NewInt(s.Div))
}

// Places returns the most decimal places that the JSON form shows, and whether
// they are enough to show every value exactly.
func (s *Scale) Places() (places int, exact bool) {
	if places, exact = big.NewRat(1, s.Div).FloatPrec(); exact {
		return places, true
	}
	steps := big.NewInt(s.Div / s.Mul)
	return len(steps.Abs(steps).String()) + 3, false
}

// Clock makes a number count ticks since an epoch.
type Clock struct {
	// Epoch is in Unix seconds, within the years 1 to 9999.
	Epoch int64
	// Tick is a multiple or a divisor of one second.
	Tick time.Duration
}

// The first and last Unix second of the years 1 to 9999.
const (
	FirstSecond = -62135596800
	LastSecond  = 253402300799
)

// Real returns the raw values that are times within the years 1 to 9999.
func (c *Clock) Real() Interval {
	ticks := func(seconds int64) *big.Int {
		n := new(big.Int).Mul(big.NewInt(seconds-c.Epoch), big.NewInt(int64(time.Second)))
		return n
	}
	tick := big.NewInt(int64(c.Tick))
	first, end := ticks(FirstSecond), ticks(LastSecond+1)
	end.Sub(end, big.NewInt(1))
	// Both round towards zero, which is into the interval.
	return Interval{first.Quo(first, tick), end.Quo(end, tick)}
}
