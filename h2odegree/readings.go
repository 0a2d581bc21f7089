package h2odegree

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/reading/collect"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// ReadingOptions holds what a payload does not say.
type ReadingOptions struct {
	Device string
	// ReceivedAt becomes the time of the readings, because payloads carry none.
	ReceivedAt time.Time
	// LitersPerPulse is the worth of a pulse on channels 1 and 2 of a pulse meter.
	// A channel left at 0 reads as pulses.
	LitersPerPulse [2]float64
}

// Readings returns the totals, voltage, temperature and alarms that a message
// holds. A pulse meter's health message has none. An error comes with the
// readings that were good.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	out := collect.Readings{Device: opts.Device, Time: opts.ReceivedAt}
	var err error
	switch m := msg.(type) {
	case *EarlyWaterUsage:
		collectUsage(&out, m.Liters(), m.FlowEvents, m.FlowMinutes)
	case *WaterUsage:
		collectUsage(&out, m.Liters(), m.FlowEvents, m.FlowMinutes)
		collectBattery(&out, int64(m.BatteryMV))
	case *WaterHealth:
		celsius := float64((int(m.TemperatureF)-32)*5) / 9
		out.Momentary("", meterwire.QuantityTemperature, celsius, meterwire.UnitCelsius)
		collectBattery(&out, m.BatteryMV())
		for _, state := range m.alarmStates() {
			out.Alarm(string(state.alarm), state.quantity, state.raised)
		}
	case *PulseCounts:
		err = errors.Join(
			collectPulses(&out, 1, m.Channel1, opts.LitersPerPulse[0]),
			collectPulses(&out, 2, m.Channel2, opts.LitersPerPulse[1]),
		)
		collectBattery(&out, m.BatteryMV())
	}
	return out.List, err
}

func collectUsage(out *collect.Readings, liters float64, events, minutes uint16) {
	out.Total("", meterwire.QuantityVolume, liters, meterwire.UnitLiter)
	out.Total("", meterwire.QuantityFlowEvents, float64(events), "")
	out.Total("", meterwire.QuantityFlowTime, float64(minutes)*60, meterwire.UnitSecond)
}

func collectBattery(out *collect.Readings, millivolts int64) {
	out.Momentary("", meterwire.QuantityBatteryVoltage, float64(millivolts)/1000, meterwire.UnitVolt)
}

func collectPulses(out *collect.Readings, channel int, pulses uint32, litersPerPulse float64) error {
	name := strconv.Itoa(channel)
	if exact.IsFactor(litersPerPulse) {
		out.Total(name, meterwire.QuantityVolume, exact.Scale(int64(pulses), exact.Decimal(litersPerPulse)), meterwire.UnitLiter)
		return nil
	}
	out.Total(name, meterwire.QuantityPulses, float64(pulses), "")
	if litersPerPulse != 0 {
		return fmt.Errorf("h2odegree: %v litres per pulse on channel %d: %w", litersPerPulse, channel, meterwire.ErrRange)
	}
	return nil
}
