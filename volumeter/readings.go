package volumeter

import (
	"errors"
	"fmt"
	"time"

	"github.com/meterwire/meterwire"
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
//
// [AppendUplinkReadings] does the same without allocating.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	frame, ok := msg.(*KeepAlive)
	if !ok {
		return nil, nil
	}
	readings, err := frame.AppendReadings(nil, ReadingParams{
		Device: opts.Device, ReceivedAt: opts.ReceivedAt,
		Sensor1: opts.SensorTypes[0].sensor(), Sensor2: opts.SensorTypes[1].sensor(),
		Sensor3: opts.SensorTypes[2].sensor(), Sensor4: opts.SensorTypes[3].sensor(),
	})
	if !frame.Ticks.Present && frame.Sensors != 0 {
		// No frame decodes to this, but one can be built by hand.
		return readings, fmt.Errorf("volumeter: the frame names sensors but has no counts: %w", meterwire.ErrRange)
	}
	for _, sensor := range frame.ActiveSensors() {
		if t := opts.SensorTypes[sensor-1]; t != "" && !t.sensor().Present {
			err = errors.Join(err, fmt.Errorf("volumeter: type %q of sensor %d is neither DN20 nor DN25: %w", t, sensor, meterwire.ErrRange))
		}
	}
	return readings, err
}
