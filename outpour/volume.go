package outpour

import (
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour/internal/redflag"
)

const (
	millilitersPerCount  = 32
	countsPerDeviceLiter = 32
	secondsPerDay        = 24 * 60 * 60
)

// DeviceLiters is a volume in the unit's own "litres" of 1024 mL, in which it
// decides on activation and red flags.
type DeviceLiters uint16

// Liters returns the volume in true litres.
func (v DeviceLiters) Liters() float64 {
	return float64(int(v)*countsPerDeviceLiter*millilitersPerCount) / 1000
}

// Activates reports whether a day with this total makes a unit activate itself. It
// takes 200, by the vendor's document; firmware 2.1 needs 201.
func (v DeviceLiters) Activates() bool { return redflag.Rules{}.Activates(int(v)) }

// Activated reports whether the unit is activated, and so sends daily logs. ok is
// false if the header is erased. A daily log's header is from the start of its day,
// so the log of the day that activates a unit still says false.
func (h *Header) Activated() (activated, ok bool) {
	days, ok := h.DayCount()
	return ok && days > 0, ok
}

// TotalLiters returns the sum of the hours that were written, and whether all were.
func (m *DailyLog) TotalLiters() (liters float64, complete bool) {
	counts, complete := m.sumHours(1)
	return float64(counts*millilitersPerCount) / 1000, complete
}

// DeviceTotal is like [DailyLog.TotalLiters], but adds as the unit does: it cuts
// each hour to whole [DeviceLiters] first.
func (m *DailyLog) DeviceTotal() (total DeviceLiters, complete bool) {
	sum, complete := m.sumHours(countsPerDeviceLiter)
	return DeviceLiters(sum), complete
}

func (m *DailyLog) sumHours(countsPerStep int) (steps int, complete bool) {
	complete = true
	for hour, count := range m.HourlyLitersRaw {
		if _, written := m.HourlyLiters(hour); written {
			steps += int(count) / countsPerStep
		} else {
			complete = false
		}
	}
	return steps, complete
}

// DefaultFlowRates returns the flow rates of firmware 2.1 in mL/s, in the order
// of [UpdateConstants]: pads 0 to 5, then no pad.
func DefaultFlowRates() [7]uint16 { return [7]uint16{376, 335, 218, 173, 79, 0, 0} }

// EstimateLiters works out the day's volume from how long each pad was under
// water, for a log whose hours are missing or in doubt. flowRates are the unit's:
// [DefaultFlowRates], or those last sent in an [UpdateConstants].
//
// It returns a [meterwire.ErrRange] if a counter has saturated, or if a pad was under
// water for longer than one below it. A pad whose rate is that of the next level down
// has no effect on the result, so its counter may hold anything. By default that is
// pad 5, which the firmware ignores.
func (m *DailyLog) EstimateLiters(flowRates [7]uint16) (float64, error) {
	const saturated = 0xffff
	var milliliters, higherSeconds int64
	for pad, seconds := range m.PadSubmerged {
		if flowRates[pad] == flowRates[pad+1] {
			continue
		}
		if seconds == saturated {
			return 0, padError(pad, "the counter has saturated")
		}
		if int64(seconds) < higherSeconds {
			return 0, padError(pad, fmt.Sprintf("%d s is less than the %d s of a pad above", seconds, higherSeconds))
		}
		milliliters += (int64(seconds) - higherSeconds) * int64(flowRates[pad])
		higherSeconds = int64(seconds)
	}
	milliliters += (secondsPerDay - higherSeconds) * int64(flowRates[len(m.PadSubmerged)])
	return float64(milliliters) / 1000, nil
}

func padError(pad int, reason string) error {
	return &meterwire.Error{
		Message: "outpour.DailyLog", Field: fmt.Sprintf("pad_submerged[%d]", pad), Offset: -1,
		Reason: reason, Err: meterwire.ErrRange,
	}
}
