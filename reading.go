package meterwire

import (
	"slices"
	"time"
)

// Reading is one measured value, in the same form for every protocol.
//
// Its JSON form has the keys device, time, channel, quantity, value, unit, kind,
// interval_seconds and auxiliary. Those that are empty, false or not known are left out.
type Reading struct {
	// Device identifies the meter or its modem. It is empty if not known.
	Device string
	// Time is when the value was measured, or when its interval starts. It is
	// zero if not known.
	Time time.Time
	// Channel tells apart values of one quantity from one device, such as its inputs.
	Channel  string
	Quantity Quantity
	// Value is the float64 nearest to the exact value, so a decimal of up to 15
	// digits prints as it is. An alarm is 1 while raised and 0 while clear.
	Value float64
	// Unit is empty for alarms and counts.
	Unit Unit
	Kind Kind
	// Interval is the length of time that a [KindInterval] value covers, if known.
	Interval time.Duration
	// Auxiliary marks a value that must not be added to others or billed: it
	// counts again what another reading counts, as a tariff register does beside
	// its total, or it may not mean what its quantity says. Of one device, quantity
	// and kind, the readings without the mark never overlap.
	Auxiliary bool
}

// Kind says how a [Reading] relates to time.
type Kind string

// The kinds of reading.
const (
	// KindTotal is a running total. Consumption is the difference between two.
	KindTotal Kind = "total"
	// KindInterval covers Reading.Interval from Reading.Time.
	KindInterval Kind = "interval"
	// KindMomentary is a state at one moment, such as a voltage or an alarm.
	KindMomentary Kind = "momentary"
)

// Quantity says what a [Reading] measures, in snake_case. The list is open: a
// protocol may report quantities that have no constant here.
type Quantity string

// Measured quantities.
const (
	QuantityVolume         Quantity = "volume" // always in litres
	QuantityPulses         Quantity = "pulses" // a count whose worth in litres is not known
	QuantityFlow           Quantity = "flow"
	QuantityFlowEvents     Quantity = "flow_events" // how often water started to flow
	QuantityFlowTime       Quantity = "flow_time"   // how long water flowed
	QuantityEnergy         Quantity = "energy"
	QuantityPower          Quantity = "power"
	QuantityTemperature    Quantity = "temperature"
	QuantityBatteryVoltage Quantity = "battery_voltage"
	QuantityBatteryLevel   Quantity = "battery_level" // the charge that is left, in percent
	QuantitySignalStrength Quantity = "signal_strength"
)

// Alarms.
const (
	QuantityLeak        Quantity = "leak"
	QuantityTamper      Quantity = "tamper"
	QuantityRedFlag     Quantity = "red_flag" // a pump gives far less water than usual
	QuantityLowBattery  Quantity = "low_battery"
	QuantityNoFlow      Quantity = "no_flow"
	QuantitySensorFault Quantity = "sensor_fault"
	QuantityBackflow    Quantity = "backflow"
	QuantityBurst       Quantity = "burst" // the flow of a broken pipe
	QuantityEmptyPipe   Quantity = "empty_pipe"
	QuantityFrost       Quantity = "frost"       // the water is close to freezing
	QuantityMeterError  Quantity = "meter_error" // the meter reports an error or alarm that it does not name
)

// IsAlarm reports whether q is one of the alarms, whose value is 1 or 0.
func (q Quantity) IsAlarm() bool { return slices.Contains(alarms[:], q) }

var alarms = [...]Quantity{
	QuantityLeak, QuantityTamper, QuantityRedFlag, QuantityLowBattery, QuantityNoFlow, QuantitySensorFault,
	QuantityBackflow, QuantityBurst, QuantityEmptyPipe, QuantityFrost, QuantityMeterError,
}

// Unit is the symbol of a [Reading]'s unit. The list is open, like [Quantity].
type Unit string

// Units.
const (
	UnitLiter        Unit = "L"
	UnitLiterPerHour Unit = "L/h"
	UnitWattHour     Unit = "Wh"
	UnitWatt         Unit = "W"
	UnitCelsius      Unit = "°C"
	UnitVolt         Unit = "V"
	UnitSecond       Unit = "s"
	UnitDBm          Unit = "dBm"
	UnitPercent      Unit = "%"
)
