// Package reflected has the packets as structs for the codecs that work by
// reflection: encoding/binary, struc and restruct. None of them checks a value,
// and none has 40-bit or 48-bit integers, so those stay bytes and cost them nothing.
package reflected

// DailyLog is Outpour's daily log.
type DailyLog struct {
	Type, ID, Product                      uint8
	Second, Minute, Hour, Day, Month, Year uint8
	Major, Minor                           uint8
	DayCount                               uint16
	Week, Weekday, Marker                  uint8
	Hourly                                 [24]uint16
	PadMax, PadMin, PadSubmerged           [6]uint16
	Average, Unknowns                      uint16
	RedFlag                                uint8
	Reserved                               [23]byte
}

// WaterUsage is H2O Degree's message on port 212.
type WaterUsage struct {
	Gallons                  [5]byte
	Events, Minutes, Battery uint16
}

// KeepAlive is the Volumeter's message.
type KeepAlive struct {
	Head  uint8
	Ticks [24]byte
}
