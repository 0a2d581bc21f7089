package simulator

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/meterwire/meterwire/outpour"
)

const (
	maxFleetPumps = 100_000
	maxFleetDays  = 3660
	breakEvery    = 5 // one pump in so many breaks
	oneDay        = 24 * time.Hour
)

// FleetOptions say which fleet to make up.
type FleetOptions struct {
	Pumps int // 1 to 100,000
	Days  int // 1 to 3660
	// Seed chooses the fleet. The same options always give the same one.
	Seed uint64
	// Unit has the settings of every unit. Their batteries go in within an hour of its
	// Start, and their IMEIs count from 000000000000001 whatever it says.
	Unit Options
}

// Fleet is a set of made-up pumps. Each unit has its clock set when it boots, is
// installed within ten days, and activates itself. Every second one is then aligned
// to its time zone. The first pump, and every fifth after it, breaks once.
type Fleet struct {
	options FleetOptions
	pumps   []Pump
}

// Pump is the truth about one pump of a [Fleet], to compare a server's results with.
type Pump struct {
	IMEI        string
	InstalledAt time.Time
	// From BreaksAt to RepairedAt the pump gives at most 30% of its usual water. Both
	// are zero if it never breaks. It breaks after its unit has learned its weekly map,
	// so in a short run that can be after the end.
	BreaksAt, RepairedAt time.Time

	bootsAt       time.Time
	zone          *time.Location
	aligned       bool
	usual         uint64 // mL in an hour of daylight
	brokenPercent uint64
	seed          uint64
}

// NewFleet makes up a fleet.
func NewFleet(options FleetOptions) (*Fleet, error) {
	var err error
	switch {
	case options.Pumps < 1 || options.Pumps > maxFleetPumps:
		err = fmt.Errorf("%d pumps are not 1 to %d", options.Pumps, maxFleetPumps)
	case options.Days < 1 || options.Days > maxFleetDays:
		err = fmt.Errorf("%d days are not 1 to %d", options.Days, maxFleetDays)
	default:
		options.Unit, err = options.Unit.withDefaults()
	}
	if err != nil {
		return nil, invalid(err)
	}
	fleet := &Fleet{options: options}
	for i := range options.Pumps {
		fleet.pumps = append(fleet.pumps, makeUpPump(options, i))
	}
	return fleet, nil
}

func makeUpPump(options FleetOptions, i int) Pump {
	random := rand.New(rand.NewPCG(options.Seed, uint64(i)))
	within := func(d time.Duration) time.Duration {
		return time.Duration(random.Int64N(int64(d))).Truncate(time.Second)
	}
	offsets := []second{0, hour, 2 * hour, 3 * hour, 5*hour + 45*minute, -5 * hour}
	start := options.Unit.Start
	pump := Pump{
		IMEI: madeUpIMEI(i + 1), InstalledAt: start.Add(oneDay + within(9*oneDay)),
		bootsAt: start.Add(within(time.Hour)), zone: time.FixedZone("", int(offsets[random.IntN(len(offsets))])), aligned: i%2 == 1,
		usual: 50_000 + random.Uint64N(350_000), brokenPercent: 10 * random.Uint64N(4), seed: random.Uint64(),
	}
	if i%breakEvery == 0 {
		// Activation and alignment take some days, or two weeks if logs are sent weekly.
		setUp := 5 * oneDay
		if options.Unit.SendWeekly {
			setUp += 2 * daysPerWeek * oneDay
		}
		learned := pump.InstalledAt.Add(setUp + time.Duration(options.Unit.LearningWeeks)*daysPerWeek*oneDay)
		lastChance := start.Add(time.Duration(options.Days-2) * oneDay)
		pump.BreaksAt = learned.Add(within(max(lastChance.Sub(learned), time.Second)))
		pump.RepairedAt = pump.BreaksAt.Add(3*oneDay + within(120*oneDay))
	}
	return pump
}

// Pumps returns the pumps in the order of their IMEIs.
func (f *Fleet) Pumps() []Pump { return slices.Clone(f.pumps) }

// Milliliters returns the water that the pump gives in the storage hour that starts
// at this time. A log rounds it down to a multiple of 32.
func (p Pump) Milliliters(hourStart time.Time) uint32 {
	const dawn, dusk = 5, 19
	if local := hourStart.In(p.zone).Hour(); local < dawn || local >= dusk || hourStart.Before(p.InstalledAt) {
		return 0
	}
	var noise rand.PCG
	noise.Seed(p.seed, uint64(hourStart.Unix()))
	volume := p.usual/2 + noise.Uint64()%p.usual
	if !hourStart.Before(p.BreaksAt) && hourStart.Before(p.RepairedAt) {
		volume = volume * p.brokenPercent / 100
	}
	return uint32(volume)
}

// Run gives the uplinks of all pumps in the order in which the network receives them.
// Each call starts again from the first day.
func (f *Fleet) Run() iter.Seq[Uplink] {
	return func(yield func(Uplink) bool) {
		sites := make([]site, len(f.pumps))
		for i, pump := range f.pumps {
			options := f.options.Unit
			options.IMEI, options.Start = pump.IMEI, pump.bootsAt
			sites[i] = site{pump: pump, unit: newUnit(options), toAlign: pump.aligned}
		}
		// A unit runs to the end of its own hour, so some uplinks wait for the next day.
		var pending []Uplink
		for days := range f.options.Days {
			end := f.options.Unit.Start.Add(time.Duration(days+1) * oneDay)
			for i := range sites {
				pending = sites[i].appendUplinks(pending, end)
			}
			slices.SortStableFunc(pending, func(a, b Uplink) int { return a.ReceivedAt.Compare(b.ReceivedAt) })
			for ; len(pending) > 0 && pending[0].ReceivedAt.Before(end); pending = pending[1:] {
				if !yield(pending[0]) {
					return
				}
			}
		}
	}
}

// site is a pump, its unit, and the part of a server that sets the unit up.
type site struct {
	pump    Pump
	unit    *Unit
	toAlign bool
}

func (s *site) appendUplinks(dst []Uplink, until time.Time) []Uplink {
	for now := s.unit.Now(); now.Before(until); now = s.unit.Now() {
		var sent []Uplink
		if s.unit.now == 0 {
			// Stop between the two boot messages, so that the second fetches the answer to the first.
			sent = s.unit.Advance(time.Duration(s.unit.bootMessageDelay()+minute/2) * time.Second)
		} else {
			sent = s.unit.Pump(s.pump.Milliliters(now))
		}
		for _, uplink := range sent {
			if err := s.answer(uplink); err != nil {
				panic(err) // NewFleet has checked that a command can reach the start time
			}
		}
		dst = append(dst, sent...)
	}
	return dst
}

func (s *site) answer(uplink Uplink) error {
	if assembly, ok := uplink.Message.(*outpour.FinalAssembly); ok && !s.unit.radio.bootIsOver() {
		update, err := outpour.NewClockUpdate(1, assembly, uplink.ReceivedAt)
		if err != nil {
			return err
		}
		return s.unit.Queue(update)
	}
	if _, ok := uplink.Message.(*outpour.DailyLog); ok && s.toAlign {
		s.toAlign = false
		return s.unit.Queue(outpour.NewStorageAlignment(2, s.pump.zone, uplink.ReceivedAt))
	}
	return nil
}
