package model

import (
	"math/big"
	"time"
)

// Int is a number stored as a binary or BCD integer. At most one of Bool, Enum,
// Scale and Clock is set. "Raw" is the integer itself, before any of those.
//
// A raw value is checked for its BCD digits, then against Supported, then
// against Range, in both directions. The Sentinel passes the last two.
type Int struct {
	// Bits is the width on the wire, 1 to 64. Outside groups and packed lists it
	// is a multiple of 8.
	Bits   int
	Signed bool
	BCD    bool
	Order  Order

	// Bool allows only 0 and 1 (and the Sentinel); others are a range error.
	Bool bool
	// Inverted is set only on a one-bit Bool. Raw is then the opposite of the wire bit.
	Inverted bool
	Enum     *Enum
	Scale    *Scale
	Clock    *Clock

	Sentinel  *big.Int // raw; nil if there is none
	Range     Ranges   // raw; nil allows all
	Supported Ranges   // raw; nil allows all; others are an unknown-message error
}

// Limits returns the least and greatest raw value that the wire can hold.
func (t *Int) Limits() Interval {
	one := big.NewInt(1)
	allNines := func(digits int) *big.Int {
		n := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil)
		return n.Sub(n, one)
	}
	switch {
	case t.BCD && t.Signed:
		lowest := allNines(t.Bits/4 - 1)
		return Interval{lowest.Neg(lowest), allNines(t.Bits / 4)}
	case t.BCD:
		return Interval{new(big.Int), allNines(t.Bits / 4)}
	case t.Signed:
		half := new(big.Int).Lsh(one, uint(t.Bits-1))
		return Interval{new(big.Int).Neg(half), new(big.Int).Sub(half, one)}
	}
	end := new(big.Int).Lsh(one, uint(t.Bits))
	return Interval{new(big.Int), end.Sub(end, one)}
}

// Wide reports whether the JSON form is a string, because a float64 cannot hold every raw value.
func (t *Int) Wide() bool { return t.Bits > 53 && (!t.BCD || t.Bits > 56) }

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
	firstSecond = -62135596800
	lastSecond  = 253402300799
)

// Real returns the raw values that are times within the years 1 to 9999.
func (c *Clock) Real() Interval {
	ticks := func(seconds int64) *big.Int {
		n := new(big.Int).Mul(big.NewInt(seconds-c.Epoch), big.NewInt(int64(time.Second)))
		return n
	}
	tick := big.NewInt(int64(c.Tick))
	first, end := ticks(firstSecond), ticks(lastSecond+1)
	end.Sub(end, big.NewInt(1))
	// Both round towards zero, which is into the interval.
	return Interval{first.Quo(first, tick), end.Quo(end, tick)}
}
