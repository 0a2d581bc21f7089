package outpour

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/meterwire/meterwire"
)

const (
	defaultLearningWeeks = 4
	maxLearningWeeks     = 52
	minUsualForRedFlag   = 200 // a weekday that usually gives less never raises the flag
	daysBeforeRelearning = 90
)

// ErrStaleDay means that a [RedFlagModel] has seen that day or a later one, as
// happens when a log is delivered twice.
var ErrStaleDay = errors.New("day is not after the last one observed")

// RedFlagEvent is what one day did to a [RedFlagModel].
type RedFlagEvent string

// The events.
const (
	// RedFlagUnchanged means that the flag stays up, or stays down.
	RedFlagUnchanged RedFlagEvent = "unchanged"
	// RedFlagRaised means that the day gave less than half of the usual volume.
	RedFlagRaised RedFlagEvent = "raised"
	// RedFlagCleared means that flow is back at 75% of the usual volume.
	RedFlagCleared RedFlagEvent = "cleared"
	// RedFlagRelearning means that the flag has been up for 90 days and flow is at
	// 12.5% or more. That is taken as the new normal: the flag is cleared, and the
	// model learns again.
	RedFlagRelearning RedFlagEvent = "relearning"
)

// RedFlagModel notices that one pump gives far less water than usual, by the rules
// that the unit itself follows. It first learns a weekly map, the usual volume of
// each weekday, and then compares each day with it.
//
// The zero value learns for four weeks. Save and restore a model with encoding/json.
// It is not safe for concurrent use.
type RedFlagModel struct {
	learningWeeks int // 0 for the default
	lastDay       time.Time
	raisedOn      time.Time // zero while the flag is down
	weekdays      [7]weekdayUse
}

// weekdayUse is what a model knows of one weekday.
type weekdayUse struct {
	days  int          // how many have been learned from
	sum   int          // their total
	usual DeviceLiters // their mean at first; then it follows the days that raise no flag
}

// NewRedFlagModel returns a model that learns for 1 to 52 weeks. The vendor's
// document says 4; firmware 2.1 takes 1.
func NewRedFlagModel(learningWeeks int) (*RedFlagModel, error) {
	if learningWeeks < 1 || learningWeeks > maxLearningWeeks {
		return nil, fmt.Errorf("outpour: %d learning weeks are not 1 to %d: %w", learningWeeks, maxLearningWeeks, meterwire.ErrRange)
	}
	return &RedFlagModel{learningWeeks: learningWeeks}, nil
}

// Observe takes in the total of the day that starts at start: a [DailyLog]'s header
// time and [DailyLog.DeviceTotal]. Only the date counts, in start's own location,
// so give every day in the same one.
//
// Days may be missing. One that is repeated or out of order gives [ErrStaleDay].
// After an error the model is as it was.
func (m *RedFlagModel) Observe(start time.Time, total DeviceLiters) (RedFlagEvent, error) {
	if year := start.Year(); year < 2000 || year > 9999 {
		return RedFlagUnchanged, fmt.Errorf("outpour: red flag: no unit has a day in the year %d: %w", year, meterwire.ErrRange)
	}
	day := time.Date(start.Year(), start.Month(), start.Day(), 0, 0, 0, 0, time.UTC)
	if !day.After(m.lastDay) {
		return RedFlagUnchanged, fmt.Errorf("outpour: red flag: %s: %w", day.Format(time.DateOnly), ErrStaleDay)
	}
	m.lastDay = day

	weekday := &m.weekdays[day.Weekday()]
	today, usual := int(total), int(weekday.usual)
	switch {
	case !m.learned():
		if weekday.days < m.weeksToLearn() {
			weekday.days++
			weekday.sum += today
			weekday.usual = DeviceLiters(weekday.sum / weekday.days)
		}
	case !m.Raised():
		if 2*today < usual && usual >= minUsualForRedFlag {
			m.raisedOn = day
			return RedFlagRaised, nil
		}
		weekday.usual = DeviceLiters((3*usual + today) / 4)
	case today == 0:
		// Flow has not resumed, even on a weekday when the pump is usually idle.
	case 4*today >= 3*usual:
		m.Clear()
		return RedFlagCleared, nil
	case 8*today >= usual && !day.Before(m.raisedOn.AddDate(0, 0, daysBeforeRelearning)):
		m.Reset()
		m.lastDay = day
		return RedFlagRelearning, nil
	}
	return RedFlagUnchanged, nil
}

// Raised reports whether the flag is up.
func (m *RedFlagModel) Raised() bool { return !m.raisedOn.IsZero() }

// WeeklyMap returns the usual volume of each [time.Weekday]. ok is false while the
// model is learning.
func (m *RedFlagModel) WeeklyMap() (usual [7]DeviceLiters, ok bool) {
	if !m.learned() {
		return usual, false
	}
	for i, weekday := range m.weekdays {
		usual[i] = weekday.usual
	}
	return usual, true
}

// Clear takes the flag down and keeps the map, as a [ResetRedFlag] does to a unit.
func (m *RedFlagModel) Clear() { m.raisedOn = time.Time{} }

// Reset forgets all days, as a unit does when it activates itself or gets a
// [ResetData] or a [StorageAlignment].
func (m *RedFlagModel) Reset() { *m = RedFlagModel{learningWeeks: m.learningWeeks} }

func (m *RedFlagModel) weeksToLearn() int { return cmp.Or(m.learningWeeks, defaultLearningWeeks) }

func (m *RedFlagModel) learned() bool {
	for _, weekday := range m.weekdays {
		if weekday.days < m.weeksToLearn() {
			return false
		}
	}
	return true
}
