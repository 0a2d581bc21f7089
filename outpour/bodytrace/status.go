package bodytrace

import "fmt"

// ModemStatus is the code by which a BodyTrace modem tells its host what it is doing.
type ModemStatus uint8

// The statuses that are a single code. [ModemStatus.String] names the ranges too.
const (
	ModemInitializing  ModemStatus = 0x00
	ModemIdle          ModemStatus = 0x01
	ModemTransmitted   ModemStatus = 0x04
	ModemInternalError ModemStatus = 0x80
	ModemLowVoltage    ModemStatus = 0x81
	ModemSIMError      ModemStatus = 0x82
	ModemNetworkError  ModemStatus = 0x83
)

// The first range that holds a code is its meaning.
var modemStatuses = []struct {
	first, last ModemStatus
	meaning     string
	failed      bool
}{
	{ModemInitializing, ModemInitializing, "initializing", false},
	{ModemIdle, ModemIdle, "idle", false},
	{ModemTransmitted, ModemTransmitted, "transmitted", false},
	{0x02, 0x79, "transmitting", false},
	{ModemInternalError, ModemInternalError, "internal error", true},
	{ModemLowVoltage, ModemLowVoltage, "supply voltage too low", true},
	{ModemSIMError, ModemSIMError, "SIM error", true},
	{ModemNetworkError, ModemNetworkError, "network error", true},
	{0x84, 0x85, "transmission error", true},
	{0xa0, 0xbf, "provisioning error", true},
}

func (s ModemStatus) describe() (meaning string, failed bool) {
	for _, status := range modemStatuses {
		if status.first <= s && s <= status.last {
			return status.meaning, status.failed
		}
	}
	return "unknown", false
}

// String returns the meaning and the code, such as "SIM error (0x82)".
func (s ModemStatus) String() string {
	meaning, _ := s.describe()
	return fmt.Sprintf("%s (0x%02x)", meaning, uint8(s))
}

// Failed reports whether a transmission has ended in an error.
func (s ModemStatus) Failed() bool {
	_, failed := s.describe()
	return failed
}

// Done reports whether a transmission has ended, well or badly.
func (s ModemStatus) Done() bool { return s == ModemTransmitted || s.Failed() }
