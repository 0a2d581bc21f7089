package readout

import (
	"errors"
	"slices"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// ErrNoZone says that a load profile cannot be dated without [Options.Zone].
var ErrNoZone = errors.New("the meter does not say that it keeps GMT, so its times need a time zone")

const (
	// maxClockError is how far a meter's clock may be off and still date the present values.
	maxClockError = 5 * time.Minute
	day           = 24 * time.Hour
)

// clock turns the times that a meter shows into moments.
type clock struct {
	zone      *time.Location // nil if it is not known
	qualifier tables.Qualifier
	// shown is the meter's own wall clock, read as UTC, and now is the moment of the readout.
	shown, now time.Time
}

func (r *reader) readClock() {
	r.clock = clock{zone: r.Zone, now: r.ReadAt.UTC().Truncate(time.Second)}
	if r.params.TimeFormat == tables.TimeFormatNone {
		return
	}
	table, err := r.fetch(clockTable)
	format := meter.Format{BigEndian: r.params.BigEndian, Time: meter.TimeFormat(r.params.TimeFormat)}
	if err == nil {
		r.kept[clockTable] = table
		if r.clock.qualifier, err = tables.ClockQualifier(table, format); err != nil {
			r.clock.qualifier, err = tables.Qualifier{}, &MismatchError{clockTable, configTable, err}
		}
	}
	if err != nil {
		r.warnUnlessLeftOut(err)
		return
	}
	if r.clock.qualifier.GMT {
		r.clock.zone = time.UTC
	}
	shown, err := tables.ClockTime(table, format)
	if err != nil || isUnset(shown) {
		r.warnf("the meter's clock is not set")
		return
	}
	if r.clock.shown = shown; r.clock.zone == nil {
		return
	}
	now := byDaylightSaving(r.moments(shown), r.clock.qualifier.DaylightSaving)
	if off := now.Sub(r.ReadAt).Abs(); !r.ReadAt.IsZero() && off > maxClockError {
		r.warnf("the meter's clock shows %s, which is %v off; its demands and load profile are dated by that clock, so check it and the time zone",
			shown.Format(time.DateTime), off.Round(time.Second))
		return
	}
	r.clock.now = now
}

// isUnset reports whether a time is where clocks and blank memory start.
func isUnset(shown time.Time) bool {
	return shown.Year() == 1970 || shown.Year() == 2000 && shown.YearDay() == 1
}

// shownTime returns a stored time as the meter's wall clock, if it is a real one.
func shownTime(stored *tables.ShortTime) (time.Time, bool) {
	shown, ok := stored.Time()
	return shown, ok && !isUnset(shown)
}

// moments returns when the meter's clock showed a time. That is twice in the hour in
// which daylight saving time ends, and then the earlier moment comes first.
func (r *reader) moments(shown time.Time) []time.Time {
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := r.clock.qualifier.MeterTime(t.In(r.clock.zone)).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(shown.Add(-day)), offsetAt(shown.Add(day))
	var found []time.Time
	for _, offset := range slices.Compact([]time.Duration{before, after}) {
		if t := shown.Add(-offset); offsetAt(t) == offset {
			found = append(found, t)
		}
	}
	if found == nil {
		// An interval can end at the very hour that the clock skips.
		found = []time.Time{shown.Add(-before)}
	}
	if q := r.clock.qualifier; !q.DaylightSavingApplied && q.MeterTime(found[0].In(r.clock.zone)).IsDST() {
		r.warnf("the meter does not say that it applies daylight saving time, but was taken to; if it keeps standard time, give its zone as a fixed offset")
	}
	return found
}

func byDaylightSaving(moments []time.Time, inForce bool) time.Time {
	if inForce {
		return moments[0]
	}
	return moments[len(moments)-1]
}

// demandTime returns when a demand occurred, or zero if that is not known.
func (r *reader) demandTime(demand *tables.Demand, occurrence int) time.Time {
	if occurrence >= len(demand.Times) {
		return time.Time{}
	}
	shown, ok := shownTime(&demand.Times[occurrence])
	switch {
	case !ok:
	case r.clock.zone == nil:
		r.warnf("demands have no time: %v", ErrNoZone)
	case !r.clock.shown.IsZero() && shown.After(r.clock.shown.Add(day)):
		r.warnf("a demand has no time, since %s is still to come by the meter's clock", shown.Format(time.DateTime))
	default:
		if moments := r.moments(shown); len(moments) == 1 {
			return moments[0]
		}
		r.warnf("a demand has no time, since the meter's clock showed %s twice", shown.Format(time.DateTime))
	}
	return time.Time{}
}
