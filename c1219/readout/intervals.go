package readout

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/tables"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// interval is one recorded interval of a block.
type interval struct {
	*tables.Interval
	end      time.Time
	overlaps bool
}

// readSet gives the readings of a set. A further set may record the same as the first, so it is marked.
func (r *reader) readSet(set *profileSet, isFurther bool) {
	var mark string
	if isFurther {
		mark = "set_" + strconv.Itoa(set.number)
	}
	channels, endReadings := r.profileSeries(set, mark) // first, in case the link fails among the blocks
	blocks, err := r.readBlocks(set)
	r.fail(err)

	var intervals []interval
	var previousEnd time.Time
	for _, b := range blocks {
		slots, end, ok := b.date(set.interval, previousEnd)
		if previousEnd = end; !ok {
			r.warnf("a block of %v is left out, since the meter's clock showed its time twice", set.table)
			continue
		}
		for i, slot := range slots {
			if b.isRecorded(slot) {
				intervals = append(intervals, interval{Interval: &b.Intervals[slot], end: end.Add(-time.Duration(len(slots)-1-i) * set.interval)})
			}
		}
		if end.After(r.Since) {
			r.emitEndReadings(endReadings, b, end, time.Duration(len(slots))*set.interval)
		}
	}

	slices.SortStableFunc(intervals, func(a, b interval) int { return a.end.Compare(b.end) })
	for i := 1; i < len(intervals); i++ {
		if intervals[i].end.Sub(intervals[i-1].end) < set.interval {
			intervals[i-1].overlaps, intervals[i].overlaps = true, true
		}
	}
	var skipped, doubtful int
	for _, in := range intervals {
		if in.end.After(r.Since) {
			s, d := r.emitInterval(set, channels, in, mark)
			skipped, doubtful = skipped+s, doubtful+d
		}
	}
	if skipped > 0 {
		r.warnf("the meter skipped %d of the values in %v, which give no reading", skipped, set.table)
	}
	if doubtful > 0 {
		r.warnf("%d of the values in %v are not of a whole and good interval; they are auxiliary, and their channel says why", doubtful, set.table)
	}
}

// date returns the slots of a block up to the one that its time is the end of, and that end.
func (b *block) date(length time.Duration, previousEnd time.Time) (slots []int, end time.Time, ok bool) {
	// A block that follows on from the one before leaves no doubt.
	for _, slots := range [][]int{b.slots, b.recordedSlots()} {
		if end := previousEnd.Add(time.Duration(len(slots)) * length); slices.ContainsFunc(b.ends, end.Equal) {
			return slots, end, true
		}
	}
	if slots = b.recordedSlots(); len(b.ends) == 1 {
		return slots, b.ends[0], true
	}
	if status := b.Intervals[slots[len(slots)-1]].Status; status.Present {
		return slots, byDaylightSaving(b.ends, status.Value.DaylightSaving), true
	}
	return nil, time.Time{}, false
}

// profileSeries returns a series for each channel's intervals, and one or nil for its end readings.
func (r *reader) profileSeries(set *profileSet, mark string) (channels, endReadings []*series) {
	values := selection{place: fmt.Sprintf("set_%d_channel", set.number), table: profileControlTable}
	ends := selection{place: fmt.Sprintf("set_%d_end_reading", set.number), table: profileControlTable}
	for _, channel := range set.control.Channels {
		values.sources, ends.sources = append(values.sources, channel.Source), append(ends.sources, channel.EndReadingSource)
	}
	as := asInterval
	if r.ProfileTotals || r.isNES() {
		as = asPresent
	}
	endReadings = make([]*series, len(values.sources))
	for i, channel := range set.control.Channels {
		m := r.meaningOf(values, i)
		if m.reason == "" && len(set.control.Scalars) > 0 {
			if scalar, divisor := set.control.Scalars[i], set.control.Divisors[i]; scalar == 0 || divisor == 0 {
				m.reason = "ST62 gives it a scalar or divisor of 0"
			} else {
				m.factor = m.factor.Mul(exact.Ratio(int64(divisor), uint64(scalar)))
			}
		}
		channels = append(channels, new(series))
		*channels[i] = r.seriesOf(m, as).marked(mark)
		if channel.HasEndReading && set.params.HasEndReadings {
			s := r.seriesOf(r.meaningOf(ends, i), asPresent).marked(mark)
			if set.endsWithinBlock {
				s = s.marked("block")
				s.Kind = meterwire.KindInterval
			}
			endReadings[i] = &s
		}
	}
	r.settle(slices.DeleteFunc(slices.Concat(channels, endReadings), func(s *series) bool { return s == nil }))
	return channels, endReadings
}

func (r *reader) emitEndReadings(endReadings []*series, b *block, end time.Time, length time.Duration) {
	for i, s := range endReadings {
		if s != nil {
			r.emitEnding(*s, &b.Channels[i].Reading.Value, end, length)
		}
	}
}

// emitEnding dates a value by the start of its interval if it covers that, and otherwise by the end.
func (r *reader) emitEnding(s series, number *tables.Number, end time.Time, length time.Duration) {
	if s.Kind == meterwire.KindInterval {
		s.Interval, end = length, end.Add(-length)
	}
	r.emit(s, number, end)
}

// emitInterval also counts the values that were skipped, and those that it had to mark.
func (r *reader) emitInterval(set *profileSet, channels []*series, in interval, mark string) (skipped, doubtful int) {
	status := in.Status.Value
	for i, s := range channels {
		own := status.First
		if in.Status.Present && i > 0 {
			own = status.Others[i-1]
		}
		if own == tables.IntervalStatusSkipped {
			skipped++
			continue
		}
		var doubt string
		if own > tables.IntervalStatusStopped {
			doubt = "status_" + strconv.Itoa(int(own))
		} else if own != tables.IntervalStatusGood {
			doubt = own.String()
		}
		if status.ClockSetForward || status.ClockSetBack {
			doubt = join(doubt, "clock_set")
		}
		if in.overlaps {
			doubt = join(doubt, "overlap")
		}
		if doubt != "" {
			doubtful++
		}
		r.emitEnding(s.marked(doubt), &in.Values[i], in.end, set.interval)
	}
	if status.PowerFailure {
		r.out.Readings = append(r.out.Readings, meterwire.Reading{
			Device: r.Device, Time: in.end.Add(-set.interval), Channel: join("power_failure", mark), Quantity: meterwire.QuantityMeterError,
			Value: 1, Kind: meterwire.KindInterval, Interval: set.interval, Auxiliary: mark != "",
		})
	}
	return skipped, doubtful
}
