package tables

import (
	"bytes"
	"fmt"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
)

// ClockTime returns the time that table 52 shows, read as UTC.
func ClockTime(table52 []byte, format meter.Format) (time.Time, error) {
	params := paramsOf(format)
	if err := checkTimeFormat(params.TimeFormat); err != nil {
		return time.Time{}, err
	}
	var clock Clock
	if err := clock.UnmarshalWith(table52, params); err != nil {
		return time.Time{}, err
	}
	now, ok := clock.Now.Time()
	if !ok {
		return time.Time{}, &meterwire.Error{
			Message: "tables.Clock", Field: "now", Reason: "not a real date and time", Err: meterwire.ErrRange,
		}
	}
	return now, nil
}

// ClockQualifier returns what table 52 says about the time that the meter keeps,
// even if the time itself is no real one, as in a clock that was never set.
func ClockQualifier(table52 []byte, format meter.Format) (Qualifier, error) {
	params := paramsOf(format)
	stamp, err := NewTimestamp(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC), params.TimeFormat)
	if err != nil {
		return Qualifier{}, err
	}
	valid, err := stamp.AppendWith(nil, params)
	if err != nil {
		return Qualifier{}, err
	}
	table52 = bytes.Clone(table52)
	copy(table52, valid)
	var clock Clock
	err = clock.UnmarshalWith(table52, params)
	return clock.Qualifier, err
}

// MeterTime returns t in the zone that a meter with this qualifier keeps. That is
// UTC if it keeps GMT, the standard time of t's zone if it knows of daylight saving
// time and does not apply it, and otherwise t's zone.
func (q Qualifier) MeterTime(t time.Time) time.Time {
	switch {
	case q.GMT:
		return t.UTC()
	case q.DaylightSaving && !q.DaylightSavingApplied:
		return inStandardTime(t)
	}
	return t
}

func inStandardTime(t time.Time) time.Time {
	before := t
	for before.IsDST() {
		start, _ := before.ZoneBounds()
		if start.IsZero() {
			return t
		}
		before = start.Add(-time.Second)
	}
	name, standard := before.Zone()
	// Some zone files give Ireland a winter that is daylight saving time, an hour back.
	if _, offset := t.Zone(); standard >= offset {
		return t
	}
	return t.In(time.FixedZone(name, standard))
}

// SetClockParameters returns the parameters with which standard procedure 10
// sets a meter's date and time to the wall clock of t, in whole seconds. That is
// wrong for a meter that keeps GMT, so prefer [Qualifier.SetClockParameters].
func SetClockParameters(t time.Time, format meter.Format) ([]byte, error) {
	return Qualifier{}.SetClockParameters(t, format)
}

// SetClockParameters returns the parameters with which standard procedure 10 sets
// a meter with this qualifier to [Qualifier.MeterTime] of t, in whole seconds.
func (q Qualifier) SetClockParameters(t time.Time, format meter.Format) ([]byte, error) {
	params := paramsOf(format)
	t = q.MeterTime(t)
	q.Weekday = uint8(t.Weekday())
	to, err := NewTimestamp(t, params.TimeFormat)
	if err != nil {
		return nil, err
	}
	set := SetClock{ApplyTime: true, ApplyDate: true, To: to, Qualifier: q}
	return set.AppendWith(nil, params)
}

// NewTimestamp returns the wall clock of t, in whole seconds, in a meter's format.
func NewTimestamp(t time.Time, format TimeFormat) (Timestamp, error) {
	wall := time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
	var value TimestampValue
	var err error
	switch format {
	case TimeFormatBCD:
		v := new(BCDTime)
		value, err = v, v.Calendar.SetTime(wall)
	case TimeFormatBinary:
		v := new(BinaryTime)
		value, err = v, v.Calendar.SetTime(wall)
	case TimeFormatMinutes:
		v := &MinutesTime{Second: uint8(wall.Second())}
		value, err = v, v.SetMinute(wall.Truncate(time.Minute))
	case TimeFormatSeconds:
		v := new(SecondsTime)
		value, err = v, v.SetTime(wall)
	case TimeFormatNone:
	}
	if value == nil {
		return Timestamp{}, checkTimeFormat(format)
	}
	if err != nil {
		return Timestamp{}, fmt.Errorf("time format %v cannot hold %s: %w", format, wall.Format(time.DateTime), err)
	}
	return Timestamp{Value: value}, nil
}

// Time returns the timestamp read as UTC, and whether it is a real date and time.
func (t Timestamp) Time() (time.Time, bool) {
	switch v := t.Value.(type) {
	case *BCDTime:
		return v.Calendar.Time()
	case *BinaryTime:
		return v.Calendar.Time()
	case *MinutesTime:
		minute, ok := v.Minute()
		return minute.Add(time.Duration(v.Second) * time.Second), ok && v.Second < 60
	case *SecondsTime:
		return v.Time(), true
	}
	return time.Time{}, false
}

func checkTimeFormat(format TimeFormat) error {
	reason := fmt.Sprintf("time format %d is not defined", uint8(format))
	switch format {
	case TimeFormatBCD, TimeFormatBinary, TimeFormatMinutes, TimeFormatSeconds:
		return nil
	case TimeFormatNone:
		reason = "table 0 says that the meter has no clock"
	}
	return &meterwire.Error{Message: "tables.Timestamp", Offset: -1, Reason: reason, Err: meterwire.ErrUnknownMessage}
}
