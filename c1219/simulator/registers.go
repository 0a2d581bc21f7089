package simulator

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// The sources of the default registers, which are also their entries in table 12.
const (
	forwardEnergy uint8 = iota
	reverseEnergy
	forwardDemand
	forwardPower
	reversePower
	voltage
	current
)

const (
	thousandths   = 6 // the code of table 12 for that power of ten
	volts         = 240
	profileBlocks = 40
)

var (
	units = []tables.Unit{
		forwardEnergy: {Quadrant1: true, Quadrant4: true},
		reverseEnergy: {Quadrant2: true, Quadrant3: true},
		forwardDemand: {TimeBase: tables.TimeBaseBlockDemand, Quadrant1: true, Quadrant4: true},
		forwardPower:  {TimeBase: tables.TimeBaseInstantaneous, Quadrant1: true, Quadrant4: true},
		reversePower:  {TimeBase: tables.TimeBaseInstantaneous, Quadrant2: true, Quadrant3: true},
		voltage:       {Measure: tables.MeasureVoltage, TimeBase: tables.TimeBaseInstantaneous, MultiplierCode: thousandths},
		current:       {Measure: tables.MeasureCurrent, TimeBase: tables.TimeBaseInstantaneous, MultiplierCode: thousandths},
	}
	sourceCounts   = tables.SourceCounts{BlockDemand: true, Units: uint8(len(units)), ConstantsKind: 2, Sources: uint8(len(units))}
	registerCounts = tables.RegisterCounts{DemandTimes: true, Summations: 2, Demands: 1, Occurrences: 1, Tiers: 2, PresentValues: 4}
	profileSet     = tables.ProfileSetCounts{Blocks: profileBlocks, Intervals: quartersPerDay, Channels: 2, IntervalMinutes: 15}
	profileCounts  = tables.ProfileCounts{
		Memory: 24 << 10, EndReadings: true, ExtendedStatus: true, Formats: uint8(tables.IntervalFormatUint16), Sets: []tables.ProfileSetCounts{profileSet},
	}
)

// tableBuilder encodes a table as it is at the start of a quarter of an hour.
type tableBuilder func(now quarter, p tables.Params) ([]byte, error)

// loadTables are those of the default registers and load profile.
var loadTables = map[meter.Table]tableBuilder{
	meter.StandardTable(11): func(quarter, tables.Params) ([]byte, error) { return sourceCounts.MarshalBinary() },
	meter.StandardTable(12): unchanging(&tables.Units{Units: units}),
	meter.StandardTable(16): unchanging(&tables.SourceLinks{
		Sources: slices.Repeat([]tables.SourceLink{{HasUnit: true, EngineeringUnits: true}}, len(units)),
	}),
	meter.StandardTable(21): func(quarter, tables.Params) ([]byte, error) { return registerCounts.MarshalBinary() },
	meter.StandardTable(22): unchanging(&tables.RegisterSelection{
		Summations: []uint8{forwardEnergy, reverseEnergy}, Demands: []uint8{forwardDemand}, IsMaximum: []bool{0: true, 7: false},
	}),
	meter.StandardTable(23): registers,
	meter.StandardTable(27): unchanging(&tables.PresentSelection{Values: []uint8{forwardPower, reversePower, voltage, current}}),
	meter.StandardTable(28): presentValues,
	meter.StandardTable(61): unchanging(&profileCounts),
	meter.StandardTable(62): unchanging(&tables.ProfileControl{Set1: meterwire.Some(tables.ProfileSetControl{
		Format: tables.IntervalFormatUint16,
		Channels: []tables.ProfileChannel{
			{HasEndReading: true, Source: forwardEnergy, EndReadingSource: forwardEnergy},
			{HasEndReading: true, Source: reverseEnergy, EndReadingSource: reverseEnergy},
		},
	})}),
	meter.StandardTable(63): profileStatus,
	meter.StandardTable(64): profileData,
}

func unchanging(table interface {
	AppendWith([]byte, tables.Params) ([]byte, error)
}) tableBuilder {
	return func(_ quarter, p tables.Params) ([]byte, error) { return table.AppendWith(nil, p) }
}

func (m *Meter) loadTable(build tableBuilder) ([]byte, error) {
	p := m.format.Params()
	p.ProfileSets = 1
	p, err := p.WithSources(&sourceCounts).WithRegisters(&registerCounts).WithProfile(&profileCounts).WithProfileSet(profileSet, tables.IntervalFormatUint16)
	if err != nil {
		return nil, err
	}
	data, err := build(quarterAt(m.clock.wallTime()), p)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", meter.ErrRejected, err)
	}
	return data, nil
}

func meteringStatus(p tables.Params) []byte {
	p.ManufacturerStatusSize = 1                                                                      // some clients refuse a table without it
	data, _ := (&tables.ModeStatus{Metering: true, ManufacturerStatus: []byte{0}}).AppendWith(nil, p) // no value is out of range
	return data
}

// number is in format 0, which the default table 0 states for all values.
func number(value int64) tables.Number {
	return tables.Number{Stored: &tables.Float64{Number: float64(value)}}
}

// shortTime gives a time that the format cannot hold as one that was never set.
func shortTime(q quarter, format tables.TimeFormat) tables.ShortTime {
	var (
		bcd     tables.ShortBCDTime
		binary  tables.ShortBinaryTime
		minutes tables.ShortMinutesTime
		seconds tables.SecondsTime
	)
	t := q.time()
	_, _, _, _ = bcd.Calendar.SetTime(t), binary.Calendar.SetTime(t), minutes.SetTime(t), seconds.SetTime(t)
	return tables.ShortTime{Stored: map[tables.TimeFormat]tables.ShortTimeStored{
		tables.TimeFormatBCD: &bcd, tables.TimeFormatBinary: &binary, tables.TimeFormatMinutes: &minutes, tables.TimeFormatSeconds: &seconds,
	}[format]}
}

func registers(now quarter, p tables.Params) ([]byte, error) {
	forward, reverse := drawn.until(now), fedOut.until(now)
	block := func(forward, reverse int64, peak quarter) tables.RegisterBlock {
		return tables.RegisterBlock{
			Summations: []tables.Number{number(forward), number(reverse)},
			Demands: []tables.Demand{{
				Times: []tables.ShortTime{shortTime(peak+1, p.TimeFormat)}, Values: []tables.Number{number(4 * drawn.during(peak))},
			}},
		}
	}
	table := tables.Registers{Total: block(forward[0]+forward[1], reverse[0]+reverse[1], lastPeak(now, 0))}
	for tier := range forward {
		table.Tiers = append(table.Tiers, block(forward[tier], reverse[tier], lastPeak(now, tier)))
	}
	return table.AppendWith(nil, p)
}

func presentValues(now quarter, p tables.Params) ([]byte, error) {
	forward, reverse := 4*drawn.during(now), 4*fedOut.during(now)
	table := tables.PresentValues{Values: []tables.Number{number(forward), number(reverse), number(volts * 1000), number((forward + reverse) * 1000 / volts)}}
	return table.AppendWith(nil, p)
}

// A block of the load profile is a day. The newest is that of the last whole quarter.
func newestDay(now quarter) quarter { return max(now-1, 0) / quartersPerDay }

func profileStatus(now quarter, p tables.Params) ([]byte, error) {
	day := newestDay(now)
	valid := uint16(min(day+1, profileBlocks))
	table := tables.ProfileStatus{Sets: []tables.ProfileSetStatus{{
		Circular: true, Recording: true, ValidBlocks: valid, UnreadBlocks: valid, NewestBlock: uint16(day % profileBlocks),
		NewestSequence: uint32(day), ValidIntervals: uint16(now - day*quartersPerDay),
	}}}
	return table.AppendWith(nil, p)
}

func profileData(now quarter, p tables.Params) ([]byte, error) {
	table := tables.ProfileData{Blocks: make([]tables.ProfileBlock, profileBlocks)}
	first := max(newestDay(now)+1-profileBlocks, 0)
	for day := first; day < first+profileBlocks; day++ {
		start := day * quartersPerDay
		end := min(start+quartersPerDay, now)
		block := &table.Blocks[day%profileBlocks]
		block.End = meterwire.Some(shortTime(end, p.TimeFormat))
		for _, f := range []*flow{&drawn, &fedOut} {
			tiers := f.until(end)
			block.Channels = append(block.Channels, tables.BlockEnd{Reading: meterwire.Some(number(tiers[0] + tiers[1]))})
		}
		for q := start; q < start+quartersPerDay; q++ {
			var forward, reverse tables.Uint16
			if q < end {
				forward.Number, reverse.Number = uint16(drawn.during(q)), uint16(fedOut.during(q))
			}
			block.Intervals = append(block.Intervals, tables.Interval{
				Status: meterwire.Some(tables.ExtendedStatus{Others: make([]tables.IntervalStatus, 2)}),
				Values: []tables.Number{{Stored: &forward}, {Stored: &reverse}},
			})
		}
	}
	return table.AppendWith(nil, p)
}
