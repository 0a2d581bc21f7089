package outpour

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour/internal/redflag"
)

// ErrStaleDay means that a [RedFlagModel] has seen that day or a later one, as
// happens when a log is delivered twice.
var ErrStaleDay = errors.New("day is not after the last one observed")

// RedFlagEvent is what one day did to a [RedFlagModel].
type RedFlagEvent string

// The events.
const (
	// RedFlagUnchanged means that the flag stays up, or stays down.
	RedFlagUnchanged = RedFlagEvent(redflag.Unchanged)
	// RedFlagRaised means that the day gave less than half of the usual volume.
	RedFlagRaised = RedFlagEvent(redflag.Raised)
	// RedFlagCleared means that flow is back at 75% of the usual volume.
	RedFlagCleared = RedFlagEvent(redflag.Cleared)
	// RedFlagRelearning means that the flag is cleared and the model learns again.
	// Either the flag has been up for 90 days and flow is at 12.5% or more, which is
	// taken as the new normal, or a log shows that the unit has forgotten its own map.
	RedFlagRelearning = RedFlagEvent(redflag.Relearning)
)

// RedFlagModel notices that one pump gives far less water than usual, by the rules
// that the unit itself follows. It first learns a weekly map, the usual volume of
// each weekday, and then compares each day with it. Give every log of the pump to
// [RedFlagModel.ObserveLog].
//
// The zero value learns for four weeks. Save and restore a model with encoding/json.
// It is not safe for concurrent use.
type RedFlagModel struct {
	learningWeeks int // 0 for the default
	lastDay       time.Time
	state         redflag.State
}

// NewRedFlagModel returns a model that learns for 1 to 52 weeks. The vendor's
// document says 4; firmware 2.1 takes 1.
func NewRedFlagModel(learningWeeks int) (*RedFlagModel, error) {
	if err := redflag.CheckLearningWeeks(learningWeeks); err != nil {
		return nil, fmt.Errorf("outpour: %w: %w", err, meterwire.ErrRange)
	}
	return &RedFlagModel{learningWeeks: learningWeeks}, nil
}

// ObserveLog takes in a day's log, whose date is that of [DailyLog.Start] in UTC.
// It skips a log from before the unit was activated, one with no time and one with
// hours missing: those give [RedFlagUnchanged] and change nothing.
//
// Logs may be missing. One that is repeated or out of order gives [ErrStaleDay].
// After an error the model is as it was.
func (m *RedFlagModel) ObserveLog(log *DailyLog) (RedFlagEvent, error) {
	start, timed := log.Start()
	total, complete := log.DeviceTotal()
	if activated, _ := log.Header.Activated(); !activated || !timed || !complete {
		return RedFlagUnchanged, nil
	}
	previous := m.lastDay
	day, err := m.moveTo(start)
	if err != nil {
		return RedFlagUnchanged, err
	}
	rules := m.rules()
	major, _ := log.Header.FirmwareMajor()
	likeFirmware21 := major >= 2
	rules.MustExceed = likeFirmware21

	if !previous.IsZero() && log.showsNewMap(day-dayNumber(previous), total) {
		m.state = redflag.State{}
		m.state.Observe(rules, day, int(total))
		return RedFlagRelearning, nil
	}
	if likeFirmware21 && rules.LearningWeeks == 1 && !m.state.Learned(rules) && log.hasUsual() {
		return m.learnFromUnit(day, log), nil
	}
	return RedFlagEvent(m.state.Observe(rules, day, int(total))), nil
}

// showsNewMap reports whether the unit has started to learn afresh since the log of
// daysAgo days before: its storage or its activation is younger than that log, and its
// usual volume is just this day's.
func (m *DailyLog) showsNewMap(daysAgo int, total DeviceLiters) bool {
	if m.ComparedAverage != uint16(total) {
		return false
	}
	isYounger := func(days int) bool { return days > 0 && days < daysAgo }
	// A unit that is deactivated while in use activates itself again on the same day.
	// Without a gap in the logs to back it, a usual volume of 0 is too weak a sign.
	return isYounger(m.storageDays()) || isYounger(int(m.Header.DayCountRaw)) ||
		int(m.Header.DayCountRaw) == daysAgo && m.hasUsual()
}

func (m *DailyLog) hasUsual() bool {
	return m.ComparedAverage != 0 && m.ComparedAverage != math.MaxUint16
}

// learnFromUnit takes the weekday's usual volume from the unit, which also learns
// from days that the model must skip, such as the untimed one after an alignment.
// Otherwise the model would be a day late, and keep another map.
func (m *RedFlagModel) learnFromUnit(day int, log *DailyLog) RedFlagEvent {
	usual := int(log.ComparedAverage)
	*m.state.Weekday(day) = redflag.Weekday{Days: 1, Sum: usual, Usual: usual}
	if raised, _ := log.RedFlag(); raised && m.state.Learned(m.rules()) {
		return RedFlagEvent(m.state.Raise(day))
	}
	return RedFlagUnchanged
}

// Observe takes in the total of the day that starts at start, for totals that do
// not come in a [DailyLog]. It skips nothing; see [RedFlagModel.ObserveLog].
//
// Only the date counts, in start's own location, so give every day in the same one.
// A start at 23:59:59 is the next date, because units stamp their days a second early.
//
// Days may be missing. One that is repeated or out of order gives [ErrStaleDay].
// After an error the model is as it was.
func (m *RedFlagModel) Observe(start time.Time, total DeviceLiters) (RedFlagEvent, error) {
	day, err := m.moveTo(start.Add(stampLead))
	if err != nil {
		return RedFlagUnchanged, err
	}
	return RedFlagEvent(m.state.Observe(m.rules(), day, int(total))), nil
}

// moveTo makes the date of start the last day observed, and returns its number.
func (m *RedFlagModel) moveTo(start time.Time) (int, error) {
	if year := start.Year(); year < 2000 || year > 9999 {
		return 0, fmt.Errorf("outpour: red flag: no unit has a day in the year %d: %w", year, meterwire.ErrRange)
	}
	day := time.Date(start.Year(), start.Month(), start.Day(), 0, 0, 0, 0, time.UTC)
	if !day.After(m.lastDay) {
		return 0, fmt.Errorf("outpour: red flag: %s: %w", day.Format(time.DateOnly), ErrStaleDay)
	}
	m.lastDay = day
	return dayNumber(day), nil
}

// Days are numbered from the Sunday before 1970-01-01, so that the weekdays of the
// rules are those of package time.
const unixDay = int(time.Thursday)

func dayNumber(midnight time.Time) int { return int(midnight.Unix()/secondsPerDay) + unixDay }

func midnightOf(day int) time.Time { return time.Unix(int64(day-unixDay)*secondsPerDay, 0).UTC() }

// Raised reports whether the flag is up.
func (m *RedFlagModel) Raised() bool { return m.state.Raised }

// WeeklyMap returns the usual volume of each [time.Weekday]. ok is false while the
// model is learning.
func (m *RedFlagModel) WeeklyMap() (usual [7]DeviceLiters, ok bool) {
	if !m.state.Learned(m.rules()) {
		return usual, false
	}
	for i, weekday := range m.state.Weekdays {
		usual[i] = DeviceLiters(weekday.Usual)
	}
	return usual, true
}

// Clear takes the flag down and keeps the map, as a [ResetRedFlag] does to a unit.
func (m *RedFlagModel) Clear() { m.state.Clear() }

// Reset forgets all days, as a unit does when it activates itself or gets a
// [ResetData] or a [StorageAlignment].
func (m *RedFlagModel) Reset() { *m = RedFlagModel{learningWeeks: m.learningWeeks} }

func (m *RedFlagModel) rules() redflag.Rules {
	return redflag.Rules{LearningWeeks: cmp.Or(m.learningWeeks, redflag.DocumentLearningWeeks)}
}
