package h2odegree

import (
	"math/big"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// LitersPerGallon is the size of the US gallon, in which the water meters count.
const LitersPerGallon = 3.785411784

// Liters returns the running total in litres.
func (m *WaterUsage) Liters() float64 { return gallonsToLiters(m.Gallons()) }

// Liters returns the running total in litres.
func (m *EarlyWaterUsage) Liters() float64 { return gallonsToLiters(m.Gallons()) }

// gallonsToLiters rounds only once, because a float64 holds the wire's 256ths exactly.
func gallonsToLiters(gallons float64) float64 {
	return exact.Scale(1, new(big.Rat).SetFloat64(gallons), exact.Decimal(LitersPerGallon))
}

// BatteryMV returns the battery's voltage in millivolts. Meters are taken to send
// it in either of two forms: as millivolts, which are 1000 or more, or as the
// vendor documents it, in hundredths of a volt above 2 V.
func (m *WaterHealth) BatteryMV() int64 {
	raw := int64(m.BatteryRaw)
	if raw >= 1000 {
		return raw
	}
	return (raw + 200) * 10
}

// Alarm names a condition that a water meter reports. It is also the channel of
// the alarm's reading.
type Alarm string

// The alarms.
const (
	AlarmContinuousFlow   Alarm = "continuous_flow"    // a leak: flow for 5 hours without a break
	AlarmIntermittentFlow Alarm = "intermittent_flow"  // a leak: flow on and off for 24 hours
	AlarmLowFlow          Alarm = "low_flow"           // a leak: a trickle for an hour
	AlarmNoFlow           Alarm = "no_flow"            // no flow for 30 days
	AlarmMainBoardMissing Alarm = "main_board_missing" // the meter does not detect its main board
)

// Alarms returns the alarms that are raised.
func (m *WaterHealth) Alarms() []Alarm {
	var raised []Alarm
	for _, state := range m.alarmStates() {
		if state.raised {
			raised = append(raised, state.alarm)
		}
	}
	return raised
}

type alarmState struct {
	alarm    Alarm
	quantity meterwire.Quantity
	raised   bool
}

func (m *WaterHealth) alarmStates() []alarmState {
	return []alarmState{
		{AlarmContinuousFlow, meterwire.QuantityLeak, m.Water.ContinuousFlow},
		{AlarmIntermittentFlow, meterwire.QuantityLeak, m.Water.IntermittentFlow},
		{AlarmLowFlow, meterwire.QuantityLeak, m.Water.LowFlow},
		{AlarmNoFlow, meterwire.QuantityNoFlow, m.Water.NoFlow},
		{AlarmMainBoardMissing, meterwire.QuantitySensorFault, m.Hardware.MainBoardMissing},
	}
}
