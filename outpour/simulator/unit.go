package simulator

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/internal/redflag"
)

// Options are the settings of a unit. The zero value is firmware 2.1.
type Options struct {
	// IMEI has 15 digits. The default is 000000000000001.
	IMEI string
	// Start is the true time at which the battery goes in. The default is
	// 2025-01-01 in UTC. The unit's own clock starts at 2015-01-01 whatever this is.
	Start time.Time
	// LearningWeeks is how long the unit learns its weekly map, from 1 to 52. The
	// default is 1, or 4 with FollowDocument.
	LearningWeeks int
	// SendWeekly keeps the logs until the week ends or a red flag goes up.
	SendWeekly bool
	// FollowDocument follows the vendor's document where firmware 2.1 differs. The
	// unit learns for four weeks, sends weekly, sends two final assemblies after
	// boot, counts a volume exactly at a threshold as reaching it, answers an
	// UpdateConstants, forgets its map on a ResetRedFlag, applies later clock
	// updates too, and gives its version as 1.3.
	FollowDocument bool
}

const imeiDigits = 15

func (o Options) withDefaults() (Options, error) {
	o.IMEI = cmp.Or(o.IMEI, madeUpIMEI(1))
	if o.Start.IsZero() {
		o.Start = time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	if o.FollowDocument {
		o.LearningWeeks, o.SendWeekly = cmp.Or(o.LearningWeeks, redflag.DocumentLearningWeeks), true
	}
	o.LearningWeeks = cmp.Or(o.LearningWeeks, 1)

	if len(o.IMEI) != imeiDigits || strings.Trim(o.IMEI, "0123456789") != "" {
		return o, fmt.Errorf("the IMEI %.40q is not %d digits", o.IMEI, imeiDigits)
	}
	// A clock update moves a clock only forward, and by less than 180 years.
	if year := o.Start.UTC().Year(); year < bootTime.Year() || year > 2190 {
		return o, fmt.Errorf("a unit cannot start in the year %d, only in 2015 to 2190", year)
	}
	return o, redflag.CheckLearningWeeks(o.LearningWeeks)
}

func madeUpIMEI(n int) string { return fmt.Sprintf("%0*d", imeiDigits, n) }

// second counts seconds, from the moment at which the battery went in if it is a time.
type second = int64

const (
	minute second = 60
	hour          = 60 * minute
	day           = 24 * hour
	never  second = math.MaxInt64
)

// bootTime is what a unit's clock shows at each boot.
var bootTime = time.Date(2015, time.January, 1, 0, 0, 0, 0, time.UTC)

// Unit is one simulated sensor. It runs only inside [Unit.Advance] and [Unit.Pump],
// and the same calls always give the same uplinks. It is not safe for concurrent use.
type Unit struct {
	options  Options
	now      second        // the next second to run
	fraction time.Duration // what Advance was given beyond whole seconds
	queue    [][]byte      // the commands that wait in the network
	sent     []Uplink      // since the caller last got them
	memory
}

// memory is what a unit loses when it reboots.
type memory struct {
	clockOffset second // from now to the Unix time on the unit's clock
	clockSet    bool
	rebootAt    second
	storage     storage
	radio       radio
}

// New returns a unit whose battery has just gone in.
func New(options Options) (*Unit, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, invalid(err)
	}
	return newUnit(options), nil
}

func invalid(err error) error {
	return fmt.Errorf("outpour simulator: %w: %w", err, meterwire.ErrRange)
}

func newUnit(options Options) *Unit {
	u := &Unit{options: options}
	u.boot()
	return u
}

func (u *Unit) boot() {
	u.memory = memory{clockOffset: bootTime.Unix() - u.now, rebootAt: never}
	u.bootStorage()
	u.bootRadio()
}

// Now returns the true time: [Options.Start] and all that has passed since.
func (u *Unit) Now() time.Time {
	return time.Unix(u.options.Start.Unix()+u.now, int64(u.options.Start.Nanosecond())).UTC()
}

// Advance lets time pass with no water, and returns what the unit sent.
func (u *Unit) Advance(d time.Duration) []Uplink {
	d = max(d, 0)
	u.fraction += d % time.Second
	end := u.now + second(d/time.Second+u.fraction/time.Second)
	u.fraction %= time.Second
	for u.nextEvent() < end {
		u.runNextEvent()
	}
	u.now = end
	return u.takeSent()
}

// Pump runs the unit for one storage hour for each volume, and returns what it sent.
// The first is the hour under way. While the unit waits for an alignment, that is
// the first hour after the alignment. If the unit sends at the end of an hour, its
// replies to the queued commands are returned too, and take no time.
//
// A log holds up to 2,097,119 mL an hour, more than any hand pump gives. Beyond
// that the count wraps around, as it does in the firmware.
func (u *Unit) Pump(hourlyMilliliters ...uint32) []Uplink {
	for _, milliliters := range hourlyMilliliters {
		for u.nextEvent() != u.storage.hourEndsAt || u.rebootAt == u.storage.hourEndsAt {
			u.runNextEvent()
		}
		u.storage.hourMilliliters = milliliters
		u.runNextEvent()
		u.finishSession()
	}
	return u.takeSent()
}

func (u *Unit) nextEvent() second {
	return min(u.rebootAt, u.storage.nextEvent(), u.radio.nextEvent())
}

// runNextEvent skips to the next second in which something happens, and runs it.
func (u *Unit) runNextEvent() {
	u.now = u.nextEvent()
	if u.now == u.rebootAt {
		u.boot()
	}
	u.runStorage()
	u.runRadio()
	u.now++
}

// clock returns the Unix time on the unit's own clock.
func (u *Unit) clock() second { return u.now + u.clockOffset }

// header returns the header of a message other than a daily log.
func (u *Unit) header() outpour.Header {
	const resetFlags = 0x06 // as in the vendor's examples
	t := time.Unix(u.clock(), 0).UTC()
	header := outpour.Header{
		Time: outpour.HeaderTime{
			Year: uint8(t.Year() - 2000), Month: uint8(t.Month()), Day: uint8(t.Day()),
			Hour: uint8(t.Hour()), Minute: uint8(t.Minute()), Second: uint8(t.Second()),
		},
		FirmwareMajorRaw: 2, FirmwareMinorRaw: 1,
		DayCountRaw: u.storage.dayCount, StorageWeek: uint8(u.storage.week()),
		DayOrResetFlags: resetFlags, Marker: [1]byte{0xcc},
	}
	if u.options.FollowDocument {
		header.FirmwareMajorRaw, header.FirmwareMinorRaw = 1, 3
	}
	return header
}

func (u *Unit) send(msg outpour.Uplink) {
	u.sent = append(u.sent, Uplink{IMEI: u.options.IMEI, ReceivedAt: u.Now(), Message: msg})
}

func (u *Unit) takeSent() []Uplink {
	sent := u.sent
	u.sent = nil
	return sent
}
