package outpour

import (
	"fmt"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/reading/collect"
)

// QuantityDailyVolume is a day's total in litres. It is not
// [meterwire.QuantityVolume], so that adding up volumes counts no water twice.
const QuantityDailyVolume meterwire.Quantity = "daily_volume"

// ReadingOptions holds what a packet does not say.
type ReadingOptions struct {
	Device string
	// ReceivedAt is the time of an [SOS] alarm. It is never used for a daily log,
	// which can arrive a week or more after its day.
	ReceivedAt time.Time
}

// Readings returns, for a [DailyLog], the volume of each hour that was written,
// the day's total if all were, and the red flag as of the day's end. Times count
// from [DailyLog.Start]. If that is not known, the readings have no time and their
// channels, "hour_00" to "hour_23", tell the hours apart.
//
// An [SOS] gives a sensor fault, and other messages give no readings. The error
// is for symmetry with the other protocols: no Outpour message causes one.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	switch m := msg.(type) {
	case *DailyLog:
		return logReadings(m, opts.Device), nil
	case *SOS:
		out := collect.Readings{Device: opts.Device, Time: opts.ReceivedAt}
		out.Alarm("bootloader", meterwire.QuantitySensorFault, true)
		return out.List, nil
	case *FinalAssembly, *OTAReply, *Retry, *CheckIn:
	}
	return nil, nil
}

func logReadings(log *DailyLog, device string) []meterwire.Reading {
	const hoursPerDay = len(log.HourlyLitersRaw)
	start, timed := log.Start()
	startOf := func(hour int) time.Time {
		if !timed {
			return time.Time{}
		}
		return start.Add(time.Duration(hour) * time.Hour)
	}
	volume := func(quantity meterwire.Quantity, liters float64, firstHour, hours int) meterwire.Reading {
		return meterwire.Reading{
			Device: device, Time: startOf(firstHour), Quantity: quantity, Value: liters, Unit: meterwire.UnitLiter,
			Kind: meterwire.KindInterval, Interval: time.Duration(hours) * time.Hour,
		}
	}

	out := collect.Readings{Device: device, Time: startOf(hoursPerDay)}
	for hour := range hoursPerDay {
		liters, written := log.HourlyLiters(hour)
		if !written {
			continue
		}
		reading := volume(meterwire.QuantityVolume, liters, hour, 1)
		if !timed {
			reading.Channel = fmt.Sprintf("hour_%02d", hour)
		}
		out.List = append(out.List, reading)
	}
	if liters, complete := log.TotalLiters(); complete {
		out.List = append(out.List, volume(QuantityDailyVolume, liters, 0, hoursPerDay))
	}
	if raised, written := log.RedFlag(); written {
		out.Alarm("", meterwire.QuantityRedFlag, raised)
	}
	return out.List
}
