package mbus

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"strconv"
	"time"
)

// Value is what a record holds: a [Decimal], [Time], [Text], [Bytes] or [Invalid].
//
//sumtype:decl
type Value interface {
	fmt.Stringer
	isValue()
}

func (Decimal) isValue() {}
func (Time) isValue()    {}
func (Text) isValue()    {}
func (Bytes) isValue()   {}
func (Invalid) isValue() {}

// Decimal is an exact number with no exponent or trailing zeros, such as "-54.321".
type Decimal string

// newDecimal needs a number whose decimal digits end.
func newDecimal(number *big.Rat) Decimal {
	places, _ := number.FloatPrec()
	return Decimal(number.FloatString(places))
}

func (d Decimal) String() string { return string(d) }

// Rat returns the number, or nil if d is none.
func (d Decimal) Rat() *big.Rat {
	number, _ := new(big.Rat).SetString(string(d))
	return number
}

// Float64 returns the nearest float64.
func (d Decimal) Float64() float64 {
	f, _ := strconv.ParseFloat(string(d), 64)
	return f
}

// Time is a date, a time of day or both, on the meter's own clock. Meters do not
// say which time zone that is in.
type Time struct {
	HasDate bool
	Year    int
	Month   time.Month
	Day     int

	HasClock             bool
	Hour, Minute, Second int
}

// In returns the moment that t is if the meter's clock is set to loc. It means
// nothing without HasDate.
func (t Time) In(loc *time.Location) time.Time {
	return time.Date(t.Year, t.Month, t.Day, t.Hour, t.Minute, t.Second, 0, loc)
}

// String returns "2024-03-05T10:15:00", "2024-03-05" or "10:15:00".
func (t Time) String() string {
	date := fmt.Sprintf("%04d-%02d-%02d", t.Year, t.Month, t.Day)
	clock := fmt.Sprintf("%02d:%02d:%02d", t.Hour, t.Minute, t.Second)
	switch {
	case !t.HasClock:
		return date
	case !t.HasDate:
		return clock
	}
	return date + "T" + clock
}

// Text is a meter's text in reading order, as UTF-8. It may hold control characters.
type Text string

func (t Text) String() string { return string(t) }

// Bytes is data that this package does not interpret, in wire order.
type Bytes []byte

// String returns lower-case hex.
func (b Bytes) String() string { return hex.EncodeToString(b) }

// Invalid says why a record has no value. The wording may change.
type Invalid string

func (i Invalid) String() string { return "invalid: " + string(i) }
