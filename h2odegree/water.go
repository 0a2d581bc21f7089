package h2odegree

// LitersPerGallon is the size of the US gallon, in which the water meters count.
const LitersPerGallon = 3.785411784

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
	readings, _ := m.AppendReadings(nil, ReadingParams{}) // only a setting can be wrong
	for _, r := range readings {
		if r.Quantity.IsAlarm() && r.Value == 1 {
			raised = append(raised, Alarm(r.Channel))
		}
	}
	return raised
}
