package hayen

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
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
	// MBus reads the samples of M-Bus meters. Give one with keys for meters that encrypt.
	MBus *mbus.Decoder
	// Zone is the time zone of the M-Bus meters' clocks. With it, their stored values
	// become readings too, as [mbus.ReadingOptions] describes.
	Zone *time.Location
}

// Readings returns the values of each sample, or the battery and signal of device
// info, and then the modem's alarms.
//
// An error comes with the readings that were good: an M-Bus sample that cannot be
// read loses no other, and counters whose volume is not known are given as pulses.
//
// [AppendUplinkReadings] does not allocate, but leaves out the samples of M-Bus meters.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	n, ok := msg.(*Notification)
	if !ok {
		return nil, nil
	}
	p := ReadingParams{Device: opts.Device, ReceivedAt: opts.ReceivedAt}
	if p.Device == "" {
		p.Device = strconv.FormatUint(uint64(n.ModemID), 10)
	}
	var (
		readings []meterwire.Reading
		err      error
	)
	switch payload := n.Payload.(type) {
	case *PR7Data:
		err = opts.setFactors(&p)
	case *MBusData:
		readings, err = opts.mbusReadings(payload.Samples, p.Device)
	case *DeviceInfo:
	}
	readings, specErr := n.AppendReadings(readings, p)
	return readings, errors.Join(err, specErr)
}

// ifSet takes a clock at zero for one that was never set.
func ifSet(t time.Time) time.Time {
	if t.Unix() == 0 {
		return time.Time{}
	}
	return t
}

// setFactors leaves p as it is if the counters must stay pulses.
func (o ReadingOptions) setFactors(p *ReadingParams) error {
	switch {
	case o.LitersPerPulse == 0:
	case !exact.IsFactor(o.LitersPerPulse):
		return fmt.Errorf("hayen: %v cannot be the liters per pulse, so the counters stay pulses: %w", o.LitersPerPulse, meterwire.ErrRange)
	case o.KFactors.K1 <= 0 || o.KFactors.K2 <= 0:
		return errors.New("hayen: the modem's K factors are not known, so its counters stay pulses")
	default:
		p.LitersPerPulse = meterwire.Some(o.LitersPerPulse)
		p.K1, p.K2 = meterwire.Some(float64(o.KFactors.K1)), meterwire.Some(float64(o.KFactors.K2))
	}
	return nil
}

func (o ReadingOptions) mbusReadings(samples []MBusSample, device string) ([]meterwire.Reading, error) {
	var (
		all  []meterwire.Reading
		errs []error
	)
	for i, s := range samples {
		readings, err := o.sampleReadings(&s, device)
		all = append(all, readings...)
		if err != nil {
			errs = append(errs, fmt.Errorf("hayen.Notification.payload.samples[%d] (meter %d): %w", i, s.MeterID, err))
		}
	}
	return all, errors.Join(errs...)
}

func (o ReadingOptions) sampleReadings(m *MBusSample, device string) ([]meterwire.Reading, error) {
	telegram, err := o.MBus.Decode(m.Data)
	if err != nil {
		return nil, err
	}
	// With the meter's own number in the channel, a new meter starts a new total.
	channel := strconv.Itoa(int(m.MeterID))
	if telegram.ID != "" {
		channel += "/" + telegram.ID
	}
	return mbus.Readings(telegram, mbus.ReadingOptions{Device: device, Channel: channel, ReceivedAt: ifSet(m.Time()), Zone: o.Zone})
}
