// Package redflag holds the rules by which an Outpour unit notices a failing pump.
// The server's model and the simulated unit both follow them from here.
//
// Volumes are in the unit's own litres. Days are numbered one after another, and a
// day's weekday is its number modulo 7.
package redflag

import "fmt"

const (
	// DocumentLearningWeeks is what the vendor's document says. Firmware 2.1 takes one.
	DocumentLearningWeeks = 4

	maxLearningWeeks     = 52
	minUsual             = 200 // a weekday that usually gives less never raises the flag
	daysBeforeRelearning = 90
)

// Rules are the points in which the vendor's document and firmware 2.1 differ.
type Rules struct {
	LearningWeeks int
	// MustExceed means that a volume exactly at a threshold has not reached it, as in
	// firmware 2.1.
	MustExceed bool
}

// CheckLearningWeeks refuses a learning time that is none, or longer than a year.
func CheckLearningWeeks(weeks int) error {
	if weeks < 1 || weeks > maxLearningWeeks {
		return fmt.Errorf("%d learning weeks are not 1 to %d", weeks, maxLearningWeeks)
	}
	return nil
}

// Activates reports whether a day with this total makes a unit activate itself.
func (r Rules) Activates(total int) bool {
	const threshold = 200
	return r.reaches(total, threshold)
}

func (r Rules) reaches(volume, threshold int) bool {
	return volume > threshold || volume == threshold && !r.MustExceed
}

// Event is what one day did to a [State].
type Event string

// The events.
const (
	Unchanged  Event = "unchanged"
	Raised     Event = "raised"
	Cleared    Event = "cleared"
	Relearning Event = "relearning"
)

// State is the weekly map and the flag. The zero value has seen no day.
type State struct {
	Weekdays [7]Weekday
	Raised   bool
	RaisedOn int // the day, while the flag is up
}

// Weekday is what is known of one day of the week.
type Weekday struct {
	Days  int // how many have been learned from
	Sum   int // their total
	Usual int // their mean at first; then it follows the days that raise no flag
}

// Weekday returns the entry of the map for a day.
func (s *State) Weekday(day int) *Weekday { return &s.Weekdays[day%len(s.Weekdays)] }

// Observe takes in the total of a day.
func (s *State) Observe(rules Rules, day, total int) Event {
	weekday := s.Weekday(day)
	usual := weekday.Usual
	switch {
	case !s.Learned(rules):
		if weekday.Days < rules.LearningWeeks {
			weekday.Days++
			weekday.Sum += total
			weekday.Usual = weekday.Sum / weekday.Days
		}
	case !s.Raised:
		if total < usual/2 && rules.reaches(usual, minUsual) {
			return s.Raise(day)
		}
		weekday.Usual = (3*usual + total) / 4
	case total == 0:
		// Flow has not resumed, even on a weekday when the pump is usually idle.
	case rules.reaches(4*total, 3*usual):
		s.Clear()
		return Cleared
	case rules.reaches(8*total, usual) && day-s.RaisedOn >= daysBeforeRelearning:
		*s = State{}
		return Relearning
	}
	return Unchanged
}

// Raise puts the flag up.
func (s *State) Raise(day int) Event {
	s.Raised, s.RaisedOn = true, day
	return Raised
}

// Clear takes the flag down and keeps the map.
func (s *State) Clear() { s.Raised, s.RaisedOn = false, 0 }

// Learned reports whether every weekday has been seen often enough.
func (s *State) Learned(rules Rules) bool {
	for _, weekday := range s.Weekdays {
		if weekday.Days < rules.LearningWeeks {
			return false
		}
	}
	return true
}
