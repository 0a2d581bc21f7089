package outpour

import (
	"time"

	"github.com/meterwire/meterwire"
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
//
// [AppendUplinkReadings] does the same without allocating.
func Readings(msg Uplink, opts ReadingOptions) ([]meterwire.Reading, error) {
	return AppendUplinkReadings(nil, msg, ReadingParams(opts))
}
