package tables

import (
	"fmt"
	"math/bits"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
)

// The sets of a load profile are the tables from firstProfileTable on.
const firstProfileTable, maxProfileSets = 64, 4

// Params returns what is needed to decode and encode the tables whose size is fixed.
func (f Format) Params() Params {
	return Params{
		BigEndian: f.BigEndian, TimeFormat: f.TimeFormat, BCDSerial: f.BCDSerial, SignFormat: SignFormat(f.IntFormat),
		NumberFormat1: NumberFormat(f.NIFormat1()), NumberFormat2: NumberFormat(f.NIFormat2()),
	}
}

// Params returns [Format.Params], and what tables 3, 60, 61 and 63 need beyond that.
func (m *GeneralConfig) Params() Params {
	p := m.Format.Params()
	p.ManufacturerStatusSize = m.ManufacturerStatusSize
	for set := range uint16(maxProfileSets) {
		if m.Has(meter.StandardTable(firstProfileTable + set)) {
			p.ProfileSets |= 1 << set
		}
	}
	return p
}

// WithSources adds what tables 12 and 16 need.
func (p Params) WithSources(counts *SourceCounts) Params {
	p.UnitCount, p.SourceCount = counts.Units, counts.Sources
	return p
}

// WithRegisters adds what tables 22, 23, 27 and 28 need.
func (p Params) WithRegisters(counts *RegisterCounts) Params {
	p.HasResetCount, p.HasDemandTimes, p.HasTimeRemaining = counts.ResetCount, counts.DemandTimes, counts.TimeRemaining
	p.HasCumulativeDemand, p.HasContinuousDemand = counts.CumulativeDemand, counts.ContinuousDemand
	p.SummationCount, p.DemandCount, p.CoincidentCount = counts.Summations, counts.Demands, counts.Coincidents
	p.OccurrenceCount, p.TierCount = counts.Occurrences, counts.Tiers
	p.PresentDemandCount, p.PresentValueCount = counts.PresentDemands, counts.PresentValues
	return p
}

// WithProfile adds what table 62 needs.
func (p Params) WithProfile(counts *ProfileCounts) Params {
	p.ScaledSets, p.HasEndReadings, p.HasEndPulses = counts.ScaledSets, counts.EndReadings, counts.EndPulses
	p.HasSimpleStatus, p.HasExtendedStatus = counts.SimpleStatus, counts.ExtendedStatus
	for set, channels := range []*uint8{&p.Set1Channels, &p.Set2Channels, &p.Set3Channels, &p.Set4Channels} {
		earlier := bits.OnesCount8(p.ProfileSets & (1<<set - 1))
		if p.ProfileSets>>set&1 != 0 && earlier < len(counts.Sets) {
			*channels = counts.Sets[earlier].Channels
		}
	}
	return p
}

// WithProfileSet adds to [Params.WithProfile] what the blocks of one set need. It
// fails if the set's format is not defined.
func (p Params) WithProfileSet(counts ProfileSetCounts, format IntervalFormat) (Params, error) {
	var ok bool
	p.BlockCount, p.IntervalCount, p.ChannelCount = counts.Blocks, counts.Intervals, counts.Channels
	p.IntervalFormat, ok = map[IntervalFormat]NumberFormat{
		IntervalFormatUint8: NumberFormatUint8, IntervalFormatUint16: NumberFormatUint16, IntervalFormatUint32: NumberFormatUint32,
		IntervalFormatInt8: NumberFormatInt8, IntervalFormatInt16: NumberFormatInt16, IntervalFormatInt32: NumberFormatInt32,
		IntervalFormatNumberFormat1: p.NumberFormat1, IntervalFormatNumberFormat2: p.NumberFormat2,
	}[format]
	if !ok {
		return p, &meterwire.Error{
			Message: "tables.ProfileControl", Field: "format", Offset: -1,
			Reason: fmt.Sprintf("interval format %d is not defined", uint8(format)), Err: meterwire.ErrUnknownMessage,
		}
	}
	return p, nil
}

// BlockSize returns the bytes that a [ProfileBlock] takes, so that one can be read
// by its offset. It fails if the block holds a number whose format is not known.
func (p Params) BlockSize() (int64, error) {
	channels, intervals := int64(p.ChannelCount), int64(p.IntervalCount)
	value, err := p.IntervalFormat.size()
	if err != nil {
		return 0, err
	}
	size := shortTimeSizes[p.TimeFormat] + intervals*channels*value
	if p.HasEndReadings {
		reading, err := p.NumberFormat1.size()
		if err != nil {
			return 0, err
		}
		size += channels * reading
	}
	if p.HasEndPulses {
		size += channels * 4
	}
	if p.HasSimpleStatus {
		size += (intervals + 7) / 8
	}
	if p.HasExtendedStatus {
		size += intervals * (channels/2 + 1)
	}
	return size, nil
}

var (
	shortTimeSizes = map[TimeFormat]int64{TimeFormatBCD: 5, TimeFormatBinary: 5, TimeFormatMinutes: 4, TimeFormatSeconds: 4}
	numberSizes    = map[NumberFormat]int64{
		NumberFormatFloat64: 8, NumberFormatFloat32: 4, NumberFormatFixed32: 4,
		NumberFormatText6: 6, NumberFormatText12: 12, NumberFormatText21: 21,
		NumberFormatUint8: 1, NumberFormatUint16: 2, NumberFormatUint32: 4,
		NumberFormatInt8: 1, NumberFormatInt16: 2, NumberFormatInt24: 3, NumberFormatInt32: 4,
		NumberFormatInt40: 5, NumberFormatInt48: 6, NumberFormatInt64: 8,
	}
)

// Known reports whether a [Number] can be read in this format.
func (v NumberFormat) Known() bool { return numberSizes[v] > 0 }

func (v NumberFormat) size() (int64, error) {
	if !v.Known() {
		reason := fmt.Sprintf("the layout of number format %d (%v) is not known", uint8(v), v)
		return 0, &meterwire.Error{Message: "tables.Number", Offset: -1, Reason: reason, Err: meterwire.ErrUnknownMessage}
	}
	return numberSizes[v], nil
}
