package mbus

import (
	"fmt"
	"time"
)

// The date types of the standard, by their size in bytes.
const (
	typeG = 2 // date
	typeJ = 3 // time of day
	typeF = 4 // date and time to the minute
	typeI = 6 // date and time to the second
)

// time reads a time point, and whether the meter says that it is summer time.
func (f field) time(form form) (value Value, summer bool) {
	b := f.bytes
	if f.variable {
		return Bytes(f.sent), false
	}
	if f.coding != codingInteger {
		return Invalid("the data is not of a date type"), false
	}
	var (
		t          Time
		hasCentury bool
		unset      bool
	)
	switch {
	case len(b) == typeG:
		t.setDate(b)
	case len(b) == typeJ && form == formTime:
		t.setClock(b[2], b[1], b[0])
	case len(b) == typeF:
		t.setClock(b[1], b[0], 0)
		t.setDate(b[2:])
		// Bits 5 and 6 should count centuries from 1900, but meters also write 2 for 20xx.
		unset, summer, hasCentury = b[0]&0x80 != 0, b[1]&0x80 != 0, b[1]&0x60 != 0
	case len(b) == typeI:
		t.setClock(b[2], b[1], b[0])
		t.setDate(b[3:])
		unset, summer = b[1]&0x80 != 0, b[0]&0x40 != 0
	default:
		return Invalid("the data is not of a date type"), false
	}
	if unset {
		return Invalid("the meter marks the time as invalid"), false
	}
	if t.Hour > 23 || t.Minute > 59 || t.Second > 59 {
		return Invalid("no such time of day"), false
	}
	if t.HasDate {
		if fault := t.completeDate(hasCentury); fault != "" {
			return fault, false
		}
	}
	return t, summer
}

func (t *Time) setClock(hour, minute, second byte) {
	t.HasClock, t.Hour, t.Minute, t.Second = true, int(hour&0x1f), int(minute&0x3f), int(second&0x3f)
}

// setDate leaves the year as it is on the wire.
func (t *Time) setDate(b []byte) {
	t.HasDate, t.Day, t.Month = true, int(b[0]&0x1f), time.Month(b[1]&0x0f)
	t.Year = int(b[0]>>5 | b[1]>>4<<3)
}

// completeDate adds the century, and refuses what is not one day of the calendar.
func (t *Time) completeDate(hasCentury bool) Invalid {
	const (
		everyYear  = 127
		everyMonth = 15
		// Without a century, years up to this one are taken to be 20xx.
		pivotYear = 80
	)
	switch {
	case t.Day == 0 && t.Month == 0, t.Year == everyYear && t.Month == everyMonth && t.Day == 31:
		return "the date is not set"
	case t.Year == everyYear && t.Day > 0 && t.Month >= time.January && t.Month <= time.December:
		return Invalid(fmt.Sprintf("not one date, but %d %s of every year", t.Day, t.Month))
	case t.Year > 99:
		return "no such date"
	}
	if hasCentury || t.Year <= pivotYear {
		t.Year += 100
	}
	t.Year += 1900
	if _, month, day := t.In(time.UTC).Date(); month != t.Month || day != t.Day {
		return "no such date"
	}
	return ""
}
