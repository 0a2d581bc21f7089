package wire

import (
	"math"
	"math/big"
	"time"

	"github.com/meterwire/meterwire"
)

// Clock counts ticks, each a multiple or a divisor of a second, since Epoch in Unix seconds.
type Clock struct {
	Epoch int64
	Tick  time.Duration
}

// Time returns the time after raw ticks, in UTC.
func Time[T Integer](raw T, c Clock) time.Time {
	if c.Tick >= time.Second {
		return time.Unix(c.Epoch+int64(raw)*int64(c.Tick/time.Second), 0).UTC()
	}
	perSecond := int64(time.Second / c.Tick)
	seconds, ticks := int64(raw)/perSecond, int64(raw)%perSecond
	if raw > 0 {
		seconds, ticks = int64(uint64(raw)/uint64(perSecond)), int64(uint64(raw)%uint64(perSecond))
	}
	return time.Unix(c.Epoch+seconds, ticks*int64(c.Tick)).UTC()
}

// Ticks returns the last tick that is not after t.
func Ticks[T Integer](t time.Time, c Clock) (T, *Fault) {
	n := big.NewInt(t.Unix())
	n.Sub(n, big.NewInt(c.Epoch)).Mul(n, big.NewInt(int64(time.Second))).Add(n, big.NewInt(int64(t.Nanosecond())))
	raw, fault := fromBig[T](n.Div(n, big.NewInt(int64(c.Tick))))
	if fault != nil || !isReal(t) {
		return 0, newFault(meterwire.ErrRange, NoOffset, "the field cannot hold %s", t.UTC().Format(time.RFC3339))
	}
	return raw, nil
}

// Date returns the time with these parts in UTC, if there is one in the years 1 to 9999.
func Date(baseYear int, year, month, day, hour, minute, second uint64) (time.Time, bool) {
	const farthestYear = 1 << 20 // keeps the sum below within an int
	if year > farthestYear || month < 1 || month > 12 || day < 1 || day > 31 || hour > 23 || minute > 59 || second > 59 {
		return time.Time{}, false
	}
	fullYear := baseYear + int(year)
	t := time.Date(fullYear, time.Month(month), int(day), int(hour), int(minute), int(second), 0, time.UTC)
	if fullYear < 1 || fullYear > 9999 || (day > 28 && t.Day() != int(day)) {
		return time.Time{}, false
	}
	return t, true
}

// noPart is beyond every part that [Date] accepts.
const noPart = math.MaxUint64

// ScaledPart returns raw*mul + add as an argument for [Date].
func ScaledPart(raw uint64, mul, add int64) uint64 {
	if n, ok := numerator(raw, Scale{Mul: mul, Add: add}); ok && n >= 0 {
		return uint64(n)
	}
	return noPart
}

// YearsAfter returns the years from pivot to the next year that ends in two digits, as an argument for [Date].
func YearsAfter(pivot int, digits uint64) uint64 {
	if digits > 99 {
		return noPart
	}
	return (digits + 100 - uint64(pivot%100)) % 100
}

// NoSuchStep is the fault of a part of a time that its scaled field cannot hold.
func NoSuchStep() *Fault {
	return newFault(meterwire.ErrRange, NoOffset, "is not one of the steps that the field can hold")
}

// NotValid is the fault of a time that is given beside flags that call it invalid.
func NotValid(condition string) *Fault {
	return newFault(meterwire.ErrRange, NoOffset, "a time can be given only if %s; give its parts instead", condition)
}

// CheckYear refuses a time that [Date] would not give back.
func CheckYear(t time.Time) *Fault {
	if !isReal(t) {
		return newFault(meterwire.ErrRange, NoOffset, "the year %d is outside 1..9999", t.UTC().Year())
	}
	return nil
}

// TooFine is the fault of a time between two that a field can hold.
func TooFine() *Fault {
	return newFault(meterwire.ErrRange, NoOffset, "the time is finer than the field can hold")
}

func isReal(t time.Time) bool {
	year := t.UTC().Year()
	return year >= 1 && year <= 9999
}
