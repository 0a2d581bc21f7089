package simulator

import "time"

// quarter counts quarters of an hour on the meter's clock since 1970. As a moment, it is the start of one.
type quarter int64

const (
	quarterLength  = 15 * time.Minute
	quartersPerDay = 96
	// The first tier runs from 07:00 to 23:00, and the second through the night.
	dayTierStart, dayTierEnd = 7 * 4, 23 * 4
	// peakQuarter starts at 18:00, and draws peakWh.
	peakQuarter, peakWh = 18 * 4, 900
)

func quarterAt(t time.Time) quarter {
	return quarter(max(t.Unix(), 0) / int64(quarterLength/time.Second))
}

func (q quarter) time() time.Time {
	return time.Unix(int64(q)*int64(quarterLength/time.Second), 0).UTC()
}

// flow is the watt-hours in each quarter of an hour, for the 24 hours of a day.
type flow [24]int64

var (
	drawn  = flow{60, 55, 50, 50, 55, 70, 140, 210, 120, 40, 0, 0, 0, 0, 0, 30, 110, 260, 420, 380, 290, 210, 140, 80}
	fedOut = flow{10: 90, 11: 210, 12: 260, 13: 220, 14: 100}
)

// during returns the watt-hours of one quarter.
func (f *flow) during(q quarter) int64 {
	if f == &drawn && q%quartersPerDay == peakQuarter {
		return peakWh
	}
	return f[q%quartersPerDay/4]
}

// until returns the watt-hours before a quarter, in each of the two tiers.
func (f *flow) until(q quarter) (tiers [2]int64) {
	for ofDay := range quarter(quartersPerDay) {
		days, tier := int64(q/quartersPerDay), 1
		if ofDay < q%quartersPerDay {
			days++
		}
		if ofDay >= dayTierStart && ofDay < dayTierEnd {
			tier = 0
		}
		tiers[tier] += days * f.during(ofDay)
	}
	return tiers
}

// lastPeak returns the latest quarter before now with the highest draw in a tier.
func lastPeak(now quarter, tier int) quarter {
	ofDay := quarter(peakQuarter)
	if tier == 1 {
		ofDay = dayTierStart - 1
	}
	return max(now-1-(now-1-ofDay+quartersPerDay)%quartersPerDay, 0)
}
