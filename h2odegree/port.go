package h2odegree

// PortInfo is what an uplink's port tells besides its layout.
type PortInfo struct {
	Trigger    Trigger
	Generation Generation
}

// Trigger is why a device sent a packet.
type Trigger string

// The triggers.
const (
	// TriggerScheduled is the hourly packet, a network ping or a power-up.
	TriggerScheduled Trigger = "scheduled"
	// TriggerEvent is a packet that something set off outside the schedule.
	TriggerEvent Trigger = "event"
	// TriggerHealth is a report of diagnostics.
	TriggerHealth Trigger = "health"
)

// Generation is a model and a range of its firmware versions.
type Generation string

// The generations. Those of the pulse meters overlap, because their health ports
// changed at another version than their count ports.
const (
	WaterAnyFirmware Generation = "L54120, any firmware"
	WaterBefore06    Generation = "L54120, firmware before 0.6"
	WaterFrom06      Generation = "L54120, firmware 0.6 or later"
	PulseBefore8     Generation = "L542xx, firmware before 8"
	PulseFrom8       Generation = "L542xx, firmware 8 or later"
	PulseBefore10    Generation = "L542xx, firmware before 10"
	Pulse10To11      Generation = "L542xx, firmware 10 or 11"
	PulseFrom12      Generation = "L542xx, firmware 12 or later"
)

// DescribePort returns what a port tells, and whether H2O Degree uses it.
func DescribePort(port uint8) (PortInfo, bool) {
	info, ok := ports[port]
	return info, ok
}

var ports = map[uint8]PortInfo{
	210: {TriggerScheduled, WaterBefore06},
	211: {TriggerEvent, WaterBefore06},
	212: {TriggerScheduled, WaterFrom06},
	213: {TriggerEvent, WaterFrom06},
	52:  {TriggerHealth, WaterAnyFirmware},

	140: {TriggerScheduled, PulseBefore10},
	141: {TriggerEvent, PulseBefore10},
	142: {TriggerEvent, PulseBefore10},
	145: {TriggerEvent, PulseBefore10},
	150: {TriggerScheduled, Pulse10To11},
	151: {TriggerEvent, Pulse10To11},
	152: {TriggerEvent, Pulse10To11},
	155: {TriggerEvent, Pulse10To11},
	170: {TriggerScheduled, PulseFrom12},
	171: {TriggerEvent, PulseFrom12},
	172: {TriggerEvent, PulseFrom12},
	175: {TriggerEvent, PulseFrom12},
	51:  {TriggerHealth, PulseBefore8},
	53:  {TriggerHealth, PulseFrom8},
}
