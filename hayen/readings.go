package hayen

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/reading/collect"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// ReadingOptions holds what a notification does not say.
type ReadingOptions struct {
	// Device names the device of the readings. By default it is the modem's ID in decimal.
	Device string
	// ReceivedAt becomes the time of the modem's alarms, which carry none.
	ReceivedAt time.Time
	// KFactors are from the modem's last [DeviceInfo], which it sends only when it starts.
	KFactors KFactors
	// LitersPerPulse is the worth of one of the meter's own pulses, before the K factors.
	// Without it, counters are given as pulses, just as they were counted.
	LitersPerPulse float64
}

// Readings returns the values of each sample, or the battery and signal of device
// info, and then the modem's alarms.
//
// An error comes with the readings that were good: an M-Bus sample that cannot be
// read loses no other, and counters whose volume is not known are given as pulses.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	n, ok := msg.(*Notification)
	if !ok {
		return nil, nil
	}
	out := collect.Readings{Device: opts.Device}
	if out.Device == "" {
		out.Device = strconv.FormatUint(uint64(n.ModemID), 10)
	}
	statuses := []Status{n.Status}
	var err error
	switch payload := n.Payload.(type) {
	case *DeviceInfo:
		collectDeviceInfo(&out, payload)
		statuses = append(statuses, payload.Status)
	case *PR7Data:
		err = collectPulses(&out, payload.Samples, opts)
	case *MBusData:
		err = collectMBus(&out, payload.Samples)
	}
	out.Time = opts.ReceivedAt
	collectAlarms(&out, statuses)
	return out.List, err
}

// ifSet takes a clock at zero for one that was never set.
func ifSet(t time.Time) time.Time {
	if t.Unix() == 0 {
		return time.Time{}
	}
	return t
}

func collectAlarms(out *collect.Readings, statuses []Status) {
	var cover, sim, power bool
	for _, s := range statuses {
		cover, sim, power = cover || s.CoverOpened, sim || s.SIMRemoved, power || s.LowPower
	}
	out.Alarm("cover", meterwire.QuantityTamper, cover)
	out.Alarm("sim", meterwire.QuantityTamper, sim)
	out.Alarm("", meterwire.QuantityLowBattery, power)
}

func collectDeviceInfo(out *collect.Readings, info *DeviceInfo) {
	out.Time = ifSet(info.Time())
	out.Momentary("", meterwire.QuantityBatteryVoltage, float64(info.BatteryMV)/1000, meterwire.UnitVolt)
	if dBm, ok := info.SignalDBm(); ok {
		out.Momentary("", meterwire.QuantitySignalStrength, float64(dBm), meterwire.UnitDBm)
	}
}

func collectPulses(out *collect.Readings, samples []PR7Sample, opts ReadingOptions) error {
	liters, err := opts.litersPerPulse()
	counter := func(channel string, pulses uint32, k int64) {
		if liters == nil {
			out.Total(channel, meterwire.QuantityPulses, float64(pulses), "")
			return
		}
		out.Total(channel, meterwire.QuantityVolume, exact.Scale(int64(pulses), big.NewRat(k, 1), liters), meterwire.UnitLiter)
	}
	for _, s := range samples {
		out.Time = ifSet(s.Time())
		counter("forward", s.Forward, opts.KFactors.K1)
		counter("reverse", s.Reverse, opts.KFactors.K1)
		counter("compensated", s.Compensated, opts.KFactors.K2)
		out.Alarm("pulse_unit", meterwire.QuantityTamper, s.Tamper)
	}
	return err
}

// litersPerPulse returns nil if counters must stay pulses.
func (o ReadingOptions) litersPerPulse() (*big.Rat, error) {
	switch {
	case o.LitersPerPulse == 0:
		return nil, nil
	case !exact.IsFactor(o.LitersPerPulse):
		return nil, fmt.Errorf("hayen: %v cannot be the liters per pulse, so the counters stay pulses: %w", o.LitersPerPulse, meterwire.ErrRange)
	case o.KFactors.K1 <= 0 || o.KFactors.K2 <= 0:
		return nil, errors.New("hayen: the modem's K factors are not known, so its counters stay pulses")
	}
	return exact.Decimal(o.LitersPerPulse), nil
}

func collectMBus(out *collect.Readings, samples []MBusSample) error {
	var errs []error
	for i, s := range samples {
		readings, err := s.readings(out.Device)
		out.List = append(out.List, readings...)
		if err != nil {
			errs = append(errs, fmt.Errorf("hayen.Notification.payload.samples[%d] (meter %d): %w", i, s.MeterID, err))
		}
	}
	return errors.Join(errs...)
}

func (m *MBusSample) readings(device string) ([]meterwire.Reading, error) {
	telegram, err := mbus.Decode(m.Data)
	if err != nil {
		return nil, err
	}
	// With the meter's own number in the channel, a new meter starts a new total.
	channel := strconv.Itoa(int(m.MeterID))
	if telegram.ID != "" {
		channel += "/" + telegram.ID
	}
	return mbus.Readings(telegram, mbus.ReadingOptions{Device: device, Channel: channel, ReceivedAt: ifSet(m.Time())})
}
