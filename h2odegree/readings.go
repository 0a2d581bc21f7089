package h2odegree

import (
	"errors"
	"fmt"
	"time"

	"github.com/meterwire/meterwire"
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
//
// [AppendUplinkReadings] does the same without allocating.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	var (
		factors [2]meterwire.Optional[float64]
		errs    []error
	)
	_, counts := msg.(*PulseCounts)
	for i, liters := range opts.LitersPerPulse {
		if exact.IsFactor(liters) {
			factors[i] = meterwire.Some(liters)
		} else if liters != 0 && counts {
			errs = append(errs, fmt.Errorf("h2odegree: %v litres per pulse on channel %d: %w", liters, i+1, meterwire.ErrRange))
		}
	}
	readings, err := AppendUplinkReadings(nil, msg, ReadingParams{
		Device: opts.Device, ReceivedAt: opts.ReceivedAt, LitersPerPulse1: factors[0], LitersPerPulse2: factors[1],
	})
	return readings, errors.Join(append(errs, err)...)
}
