package volumeter

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/reading/collect"
)

// ReadingOptions holds what a frame does not say.
type ReadingOptions struct {
	Device string
	// ReceivedAt becomes the time of the readings, because frames carry none.
	ReceivedAt time.Time
	// SensorTypes has the type of sensors 1 to 4. One left empty reads as pulses.
	SensorTypes [4]SensorType
}

// Readings returns the running total of each active sensor, on channels "1" to
// "4", and the low-battery alarm. An error comes with the readings that were good.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	frame, ok := msg.(*KeepAlive)
	if !ok {
		return nil, nil
	}
	out := collect.Readings{Device: opts.Device, Time: opts.ReceivedAt}
	err := collectTotals(&out, frame, opts.SensorTypes)
	out.Alarm("", meterwire.QuantityLowBattery, frame.Battery == BatteryLow || frame.Battery == BatteryOutOfOrder)
	return out.List, err
}

func collectTotals(out *collect.Readings, frame *KeepAlive, types [4]SensorType) error {
	counts, present := frame.Ticks.Get()
	if !present && frame.Sensors != 0 {
		// No frame decodes to this. One built by hand must not read as counts of zero.
		return fmt.Errorf("volumeter: the frame names sensors but has no counts: %w", meterwire.ErrRange)
	}
	var errs []error
	for _, sensor := range frame.ActiveSensors() {
		channel, ticks, sensorType := strconv.Itoa(sensor), counts[sensor-1], types[sensor-1]
		if liters, ok := sensorType.Liters(ticks); ok {
			out.Total(channel, meterwire.QuantityVolume, liters, meterwire.UnitLiter)
			continue
		}
		out.Total(channel, meterwire.QuantityPulses, float64(ticks), "")
		if sensorType != "" {
			errs = append(errs, fmt.Errorf("volumeter: type %q of sensor %d is neither DN20 nor DN25: %w", sensorType, sensor, meterwire.ErrRange))
		}
	}
	return errors.Join(errs...)
}
