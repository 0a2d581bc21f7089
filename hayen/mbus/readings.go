package mbus

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
)

// ReadingOptions holds what a telegram does not say.
type ReadingOptions struct {
	// Device names the device of the readings. By default it is the meter's ID.
	Device string
	// Channel goes before the channel of each reading. For a radio frame that came
	// through another Device, it is by default the meter's ID.
	Channel string
	// ReceivedAt becomes the time of the current readings. The meter's own clock is
	// not used for that.
	ReceivedAt time.Time
	// Zone is the time zone of the meter's clock. With it, stored values that have a
	// date become readings too. A date with no time of day stands for its 00:00.
	Zone *time.Location
}

// Readings returns the stored values of a telegram, oldest first, if opts has a
// zone; then its current measurements, and its alarms. Extremes, limits, invalid
// values and stored values whose date is not certain give no reading.
//
// An error comes with the readings that were good. It is [meterwire.ErrEncrypted]
// if some data is encrypted, and [meterwire.ErrUnknownMessage] if some is in a format
// that is not known.
func Readings(t *Telegram, opts ReadingOptions) ([]meterwire.Reading, error) {
	if t.Link.Present && opts.Device != "" && opts.Device != t.ID && opts.Channel == "" {
		opts.Channel = t.ID // A bridge forwards all the meters that it hears.
	}
	return appendReadings(nil, t, meterwire.Reading{Device: opts.Device, Channel: opts.Channel, Time: opts.ReceivedAt}, opts.Zone)
}

// unreadError has the words of Telegram.Unread, and a kind.
type unreadError struct {
	why  string
	kind error
}

func (e unreadError) Error() string { return "mbus: " + cmp.Or(e.why, e.kind.Error()) }
func (e unreadError) Unwrap() error { return e.kind }

func appendReadings(dst []meterwire.Reading, t *Telegram, base meterwire.Reading, zone *time.Location) ([]meterwire.Reading, error) {
	if t.ApplicationError != "" {
		return dst, fmt.Errorf("mbus: the meter sent no data, but the error %s", t.ApplicationError)
	}
	const alarms = 3
	c := collector{list: slices.Grow(dst, len(t.Records)+alarms), base: base, principal: findPrincipals(t)}
	c.base.Device = cmp.Or(base.Device, t.ID)
	if zone != nil {
		c.addStored(t.Records, zone)
	}
	for i := range t.Records {
		if r := &t.Records[i]; r.Storage == 0 {
			if reading, ok := c.reading(r, 0); ok {
				c.list = append(c.list, reading)
			}
		}
	}
	c.addAlarms(t)
	switch {
	case len(t.Encrypted) > 0:
		return c.list, unreadError{t.Unread, meterwire.ErrEncrypted}
	case t.Unread != "":
		return c.list, unreadError{t.Unread, meterwire.ErrUnknownMessage}
	}
	return c.list, nil
}

// collector gathers the readings of one telegram.
type collector struct {
	list      []meterwire.Reading
	base      meterwire.Reading
	principal principals
	seen      map[series]int
}

// series is the records that would get the same channel.
type series struct {
	channel  string
	quantity meterwire.Quantity
	storage  uint64
	sample   int // 0 for a record that is no sample of a profile
}

// reading makes a reading of a record, with the time of reception.
func (c *collector) reading(r *Record, sample int) (reading meterwire.Reading, ok bool) {
	as, ok := r.measurement()
	if !ok {
		return reading, false
	}
	reading = c.base
	reading.Quantity, reading.Kind = as.quantity, as.kind
	reading.Channel = joinChannel(c.base.Channel, as.channel, r.channel())
	reading.Auxiliary = reading.Auxiliary || c.principal.isAuxiliary(r, as)
	if c.seen == nil {
		c.seen = map[series]int{}
	}
	// An invalid record counts too, or the next would take its channel.
	key := series{reading.Channel, as.quantity, r.Storage, sample}
	if c.seen[key]++; c.seen[key] > 1 {
		reading.Channel, reading.Auxiliary = joinChannel(reading.Channel, fmt.Sprintf("repeat_%d", c.seen[key])), true
	}
	number, ok := r.Value.(Decimal)
	if ok {
		reading.Value, reading.Unit = inCommonUnit(number, r.Quantity, r.Unit)
	}
	return reading, ok
}

// addStored adds the values that have a date.
func (c *collector) addStored(records []Record, zone *time.Location) {
	dates := findDates(records)
	dates.addBlocks(records)
	// Meters also send the next due date, with a value that is yet to be stored.
	latest := c.base.Time
	if clock := dates[place{}]; clock.time.HasDate && (latest.IsZero() || clock.in(zone).Before(latest)) {
		latest = clock.in(zone)
	}
	type moment struct {
		channel  string
		quantity meterwire.Quantity
		time     int64
	}
	start, values := len(c.list), map[moment]float64{}
	add := func(r *Record, sample int, at time.Time) {
		reading, ok := c.reading(r, sample)
		if !ok || at.IsZero() || !latest.IsZero() && at.Sub(latest) > clockSlack {
			return
		}
		reading.Time = at
		// A due date is often in the monthly history too.
		key := moment{reading.Channel, reading.Quantity, at.Unix()}
		switch first, twice := values[key]; {
		case !twice:
			values[key] = reading.Value
		case first == reading.Value:
			return
		default:
			reading.Channel, reading.Auxiliary = joinChannel(reading.Channel, fmt.Sprintf("storage_%d", r.Storage)), true
		}
		c.list = append(c.list, reading)
	}
	for i := range records {
		r := &records[i]
		stored := dates.at(r.place())
		if !stored.time.HasDate {
			continue
		}
		if r.Storage != 0 {
			add(r, 0, stored.in(zone))
		}
		for n, sample := range r.Profile {
			add(r.ofSample(sample), n+1, sample.in(zone, stored, r))
		}
	}
	slices.SortStableFunc(c.list[start:], func(a, b meterwire.Reading) int { return a.Time.Compare(b.Time) })
}

// clockSlack is how far a stored date may be after the present and still be past.
const clockSlack = 24 * time.Hour

// ofSample returns a sample of the profile r as a record of its own.
func (r *Record) ofSample(s Sample) *Record {
	one := *r
	one.Quantity, one.Value, one.Unit = r.Of, s.Value, s.Unit
	one.Qualifiers = slices.DeleteFunc(slices.Clone(r.Qualifiers), func(q string) bool {
		return q == profileQualifiers[profileInverse] || q == profileQualifiers[profileWithRegisters]
	})
	return &one
}

// in returns the moment of a sample of profile, or zero.
func (s Sample) in(zone *time.Location, base date, profile *Record) time.Time {
	switch {
	case !s.Time.HasDate:
		return time.Time{}
	case len(profile.Data) >= profileHeader && readSpacing(profile.Data).withinDay():
		return base.in(zone).Add(s.Time.In(time.UTC).Sub(base.time.In(time.UTC)))
	}
	return s.Time.In(zone)
}

func (c *collector) addAlarms(t *Telegram) {
	alarm := func(quantity meterwire.Quantity, raised bool) {
		reading := c.base
		reading.Quantity, reading.Kind, reading.Value = quantity, meterwire.KindMomentary, 0
		if raised {
			reading.Value = 1
		}
		c.list = append(c.list, reading)
	}
	status, known := t.Status.Get()
	fault := status&(StatusPermanentError|StatusTemporaryError) != 0
	if known {
		alarm(meterwire.QuantityLowBattery, status&StatusPowerLow != 0)
		alarm(meterwire.QuantitySensorFault, fault)
	}
	raised, doubtful := fault || status&StatusErrorOrAlarm != 0 && !t.isFixedData(), t.Unread != ""
	for i := range t.Records {
		if r := &t.Records[i]; r.Quantity == "error_flags" && r.Storage == 0 {
			set, readable := r.anyFlag()
			raised, known, doubtful = raised || set, known || readable, doubtful || !readable
		}
	}
	// Flags that cannot be read may be raised, so the alarm is not known to be clear.
	if raised || known && !doubtful {
		alarm(meterwire.QuantityMeterError, raised)
	}
}

// anyFlag reports whether a record of flags has one that is set.
func (r *Record) anyFlag() (set, readable bool) {
	switch v := r.Value.(type) {
	case Decimal:
		return v != "0", true
	case Bytes:
		return slices.ContainsFunc(v, func(b byte) bool { return b != 0 }), true
	case Invalid:
		return strings.Trim(r.Digits, "0") != "", r.Digits != "" // flags sent as BCD
	case Text, Time:
	}
	return false, false
}

// channel tells a record from others of its quantity.
func (r *Record) channel() string {
	var parts []string
	if r.Subunit != 0 {
		parts = append(parts, fmt.Sprintf("subunit_%d", r.Subunit))
	}
	if r.Tariff != 0 {
		parts = append(parts, fmt.Sprintf("tariff_%d", r.Tariff))
	}
	for _, qualifier := range r.Qualifiers {
		if qualifier == qualifierManufacturer {
			qualifier = fmt.Sprintf("vif_%x", r.VIF)
		}
		parts = append(parts, qualifier)
	}
	return joinChannel(parts...)
}

func joinChannel(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "/")
}
