package mbus

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"
)

// place is what a date shares with the values that were stored then.
type place struct {
	storage uint64
	tariff  uint32
	subunit uint16
}

func (r *Record) place() place { return place{r.Storage, r.Tariff, r.Subunit} }

// date is when values were stored. Its time has no date if that is not certain.
type date struct {
	time   Time
	summer bool
}

// dates holds the date records of a telegram.
type dates map[place]date

func findDates(records []Record) dates {
	found := dates{}
	for i := range records {
		r := &records[i]
		summer := slices.Equal(r.Qualifiers, []string{qualifierSummerTime})
		if r.Quantity != "date" && r.Quantity != "date_time" || r.Function != FunctionInstantaneous || len(r.Qualifiers) > 0 && !summer {
			continue
		}
		t, _ := r.Value.(Time)
		if t.Year == 2000 && t.Month == time.January && t.Day == 1 { // where meters start their clocks and storages
			t = Time{}
		}
		if other, twice := found[r.place()]; twice {
			t, summer = merge(other.time, t), summer || other.summer
		}
		found[r.place()] = date{t, summer}
	}
	return found
}

// merge joins a date and a time of day. It returns nothing if the two disagree.
func merge(a, b Time) Time {
	if (a == Time{}) || (b == Time{}) {
		return Time{}
	}
	fill := func(t *Time, from Time) {
		if !t.HasDate {
			t.HasDate, t.Year, t.Month, t.Day = from.HasDate, from.Year, from.Month, from.Day
		}
		if !t.HasClock {
			t.HasClock, t.Hour, t.Minute, t.Second = from.HasClock, from.Hour, from.Minute, from.Second
		}
	}
	fill(&a, b)
	if fill(&b, a); a != b {
		return Time{}
	}
	return a
}

// at returns the date of a place. Tariffs and subunits share that of their storage
// number, unless they have their own.
func (d dates) at(p place) date {
	for _, p := range [...]place{p, {p.storage, 0, p.subunit}, {p.storage, 0, 0}} {
		if found, ok := d[p]; ok {
			return found
		}
	}
	return date{}
}

// maxBlock is more storage numbers than a frame has room for.
const maxBlock = 128

// addBlocks dates the storage numbers of a history that has one date and a storage interval.
func (d dates) addBlocks(records []Record) {
	used, sizes := map[uint64]bool{}, map[uint64]Value{}
	for i := range records {
		r := &records[i]
		if used[r.Storage] = true; r.Quantity == "storage_block_size" {
			sizes[r.Storage] = r.Value
		}
	}
	for i := range records {
		r := &records[i]
		step, ok := storageInterval(r)
		if !ok {
			continue
		}
		size, stated := smallNumber(sizes[r.Storage], maxBlock)
		for !stated && size < maxBlock && used[r.Storage+uint64(size)] {
			size++
		}
		at := func(n int) place { return place{storage: r.Storage + uint64(n)} }
		var dated []int
		for n := range size {
			if _, ok := d[at(n)]; ok {
				dated = append(dated, n)
			}
		}
		if len(dated) != 1 {
			continue
		}
		anchor, base, clock := dated[0], d[at(dated[0])].time, d[place{}].time
		direction := 1
		switch {
		case stated && anchor == size-1: // The standard dates the last number, which is the latest.
		case anchor == 0 && clock.HasDate && step.from(base, 1).In(time.UTC).After(clock.In(time.UTC)):
			direction = -1 // The next date is yet to come, so the others are earlier.
		default:
			continue
		}
		for n := range size {
			if n != anchor {
				d[at(n)] = date{time: step.from(base, direction*(n-anchor))}
			}
		}
	}
}

func storageInterval(r *Record) (step spacing, ok bool) {
	const longest = 366 * 24 * 3600
	if r.Quantity != "storage_interval" || r.Storage == 0 {
		return step, false
	}
	if months, inMonths := map[string]int{"month": 1, "year": 12}[r.Unit]; inMonths {
		n, ok := smallNumber(r.Value, 120)
		return spacing{halfMonths: 2 * months * n}, ok
	}
	n, ok := smallNumber(r.Value, longest)
	return spacing{fixed: time.Duration(n) * time.Second}, ok
}

// smallNumber returns a whole number from 1 to most.
func smallNumber(value Value, most int) (n int, ok bool) {
	number, _ := value.(Decimal)
	if n, err := strconv.Atoi(string(number)); err == nil && n >= 1 && n <= most {
		return n, true
	}
	return 0, false
}

// in returns the moment on a clock that is set to zone. Where summer time ends and
// an hour comes twice, the meter's flag says which it is.
func (d date) in(zone *time.Location) time.Time {
	t := d.time.In(zone)
	for _, other := range [...]time.Time{t.Add(-time.Hour), t.Add(time.Hour)} {
		if d.time.HasClock && other.Hour() == t.Hour() && other.IsDST() == d.summer {
			return other
		}
	}
	return t
}

// ParseZone reads a zone for [ReadingOptions]: a name such as Europe/Berlin, or an
// offset such as +01:00 for a meter that keeps standard time all year.
func ParseZone(text string) (*time.Location, error) {
	if t, err := time.Parse("-07:00", strings.TrimPrefix(text, "UTC")); err == nil {
		_, offset := t.Zone()
		return time.FixedZone(text, offset), nil
	}
	zone, err := time.LoadLocation(text)
	if err != nil || text == "" {
		return nil, errors.New("want a time zone such as Europe/Berlin, UTC or +01:00")
	}
	return zone, nil
}
