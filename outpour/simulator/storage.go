package simulator

import (
	"bytes"

	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/internal/redflag"
)

const (
	hoursPerDay         = 24
	daysPerWeek         = 7
	weeksPerCheckIn     = 4
	millilitersPerCount = 32
	// weeklyDelay is how long after the end of a week the unit sends what is due.
	weeklyDelay = 16 * minute
)

// storage counts hours, days and weeks from the boot or the last alignment, with no
// regard to the unit's clock, and keeps a log of each day.
//
// An hour is closed in its last second, which is why the next day's header is a
// second early.
type storage struct {
	ranAt           second // the last second in which the storage ran
	hour, day       int
	hourEndsAt      second // never while an alignment is awaited
	hourMilliliters uint32
	today           outpour.DailyLog
	// The logs that have not been sent. Older ones are lost.
	thisWeek, lastWeek []*outpour.DailyLog
	// weekEnded says that the week's sending is due. It takes place at weeklyAt,
	// which an alignment puts off until the storage runs again.
	weekEnded bool
	weeklyAt  second

	dayCount uint16 // 0 while the unit is not activated
	redFlag  redflag.State

	alignTo       second // the time of day
	alignAt       second
	alignDeadline second
}

// erasedLog is a log of which nothing has been written.
var erasedLog = func() (log outpour.DailyLog) {
	if err := log.UnmarshalBinary(append([]byte{1, 1}, bytes.Repeat([]byte{0xff}, 126)...)); err != nil {
		panic(err)
	}
	return log
}()

func (s *storage) week() int         { return s.day / daysPerWeek }
func (s *storage) activated() bool   { return s.dayCount > 0 }
func (s *storage) nextEvent() second { return min(s.hourEndsAt, s.weeklyAt, s.alignAt) }

// erase forgets the logs, with the header of today's, and the weekly map.
func (s *storage) erase() {
	s.today, s.thisWeek, s.lastWeek, s.redFlag = erasedLog, nil, nil, redflag.State{}
}

// restart makes now the first second of the first week.
func (s *storage) restart(now second) {
	s.erase()
	s.hour, s.day, s.hourEndsAt = 0, 0, now+hour-1
	s.weeklyAt, s.alignAt = never, never
	if s.weekEnded {
		s.weeklyAt = now + weeklyDelay - 1
	}
}

func (u *Unit) bootStorage() {
	u.storage.restart(u.now)
	u.startLog()
}

func (u *Unit) runStorage() {
	s := &u.storage
	s.ranAt = u.now
	switch u.now {
	case s.alignAt:
		s.restart(u.now)
	case s.hourEndsAt:
		u.endHour()
	case s.weeklyAt:
		s.weekEnded, s.weeklyAt = false, never
		if s.activated() {
			u.sendLogs(&s.lastWeek)
		} else if s.week()%weeksPerCheckIn == 0 {
			u.send(&outpour.CheckIn{Header: u.header()})
			u.openSession(0)
		}
	}
}

func (u *Unit) startLog() {
	s := &u.storage
	s.today = erasedLog
	s.today.Header = u.header()
	s.today.Header.DayOrResetFlags, s.today.Header.Marker = uint8(s.day%daysPerWeek), [1]byte{0xa5}
}

func (u *Unit) endHour() {
	s := &u.storage
	s.today.HourlyLitersRaw[s.hour] = uint16(s.hourMilliliters / millilitersPerCount)
	s.hourMilliliters = 0
	s.hourEndsAt += hour
	if s.hour++; s.hour < hoursPerDay {
		return
	}
	u.endDay()
	s.hour = 0
	if s.day++; s.day%daysPerWeek == 0 {
		s.thisWeek, s.lastWeek = nil, s.thisWeek
		s.weekEnded, s.weeklyAt = true, u.now+weeklyDelay
	}
	u.startLog()
	if s.activated() {
		s.dayCount++
	}
}

func (u *Unit) endDay() {
	s := &u.storage
	rules := redflag.Rules{LearningWeeks: u.options.LearningWeeks, MustExceed: !u.options.FollowDocument}
	log := s.today
	total, _ := log.DeviceTotal()
	event := s.redFlag.Observe(rules, s.day, int(total))

	log.PadMax, log.PadMin, log.PadSubmerged, log.Unknowns = [6]uint16{}, [6]uint16{}, [6]uint16{}, 0
	log.ComparedAverage, log.RedFlagRaw = uint16(s.redFlag.Weekday(s.day).Usual), 0
	if s.redFlag.Raised {
		log.RedFlagRaw = 1
	}
	s.thisWeek = append(s.thisWeek, &log)

	urgent := s.activated() && event == redflag.Raised
	if !s.activated() && rules.Activates(int(total)) {
		s.dayCount, s.redFlag = 1, redflag.State{}
	}
	if urgent || s.activated() && !u.options.SendWeekly {
		u.sendLogs(&s.thisWeek)
	}
}

func (u *Unit) sendLogs(unsent *[]*outpour.DailyLog) {
	if len(*unsent) == 0 {
		return
	}
	for _, log := range *unsent {
		u.send(log)
	}
	u.openSession(second(len(*unsent)-1) * exchangeTime)
	*unsent = nil
}

// awaitAlignment stops the storage until the clock shows the command's time of day.
// The unit gives up waiting an hour after the difference between the two hours, which
// is too early if the time has just passed or the clock is set in between.
func (u *Unit) awaitAlignment(c *outpour.StorageAlignment) {
	s := &u.storage
	s.hourEndsAt, s.weeklyAt = never, never
	s.alignTo = second(c.Hour)*hour + second(c.Minute)*minute + second(c.Second)
	hours := (second(c.Hour) - u.clock()%day/hour + hoursPerDay) % hoursPerDay
	s.alignDeadline = s.ranAt + (hours+1)*hour
	u.scheduleAlignment()
}

func (u *Unit) scheduleAlignment() {
	s := &u.storage
	next := s.ranAt + 1
	s.alignAt = min(next+(s.alignTo-(next+u.clockOffset)%day+day)%day, s.alignDeadline)
}
