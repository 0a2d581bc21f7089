package hayen

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire"
)

// MeterTypeMBus is the DeviceInfo.MeterType of a modem whose meters are M-Bus.
const MeterTypeMBus = 0xff

// KFactors says how many of a meter's own pulses each counted pulse stands for.
// The zero value means that this is not known.
type KFactors struct {
	// K1 applies to the forward and reverse counters, and K2 to the compensated one.
	K1, K2 int64
}

// KFactors returns the factors of the pulse unit. A modem with M-Bus meters has none.
func (m *DeviceInfo) KFactors() (k KFactors, ok bool) {
	if m.MeterType == MeterTypeMBus {
		return KFactors{}, false
	}
	return KFactors{K1: powerOfTen(m.MeterType >> 4), K2: powerOfTen(m.MeterType & 0x0f)}, true
}

func powerOfTen(exponent uint8) int64 {
	power := int64(1)
	for range exponent {
		power *= 10
	}
	return power
}

// SignalDBm returns the signal strength, if the modem knows it. The two ends of
// the scale mean -113 dBm or less, and -51 dBm or more.
func (m *DeviceInfo) SignalDBm() (dBm int, ok bool) {
	signal, ok := m.Signal()
	return int(signal), ok
}

// SampleCount returns how many samples the notification carries. Device info has none.
func (m *Notification) SampleCount() int {
	switch payload := m.Payload.(type) {
	case *PR7Data:
		return len(payload.Samples)
	case *MBusData:
		return len(payload.Samples)
	}
	return 0
}

const commandSeparator = "\n"

// Commands returns the commands one by one.
func (m *Response) Commands() []string {
	if m.Command == "" {
		return nil
	}
	return strings.Split(m.Command, commandSeparator)
}

// SetCommands joins the commands into m.Command. It refuses, with
// [meterwire.ErrRange], a command that is empty or holds a newline, and more text
// than fits a UDP datagram. Errors do not quote the commands, which may hold secrets.
func (m *Response) SetCommands(commands ...string) error {
	for i, command := range commands {
		if command == "" || strings.Contains(command, commandSeparator) {
			return fmt.Errorf("hayen: command %d is empty or holds a newline: %w", i+1, meterwire.ErrRange)
		}
	}
	joined := strings.Join(commands, commandSeparator)
	if limit := maxUDPPayload - emptyResponseSize; len(joined) > limit {
		return fmt.Errorf("hayen: the commands take %d bytes, and a datagram has room for %d: %w", len(joined), limit, meterwire.ErrRange)
	}
	m.Command = joined
	return nil
}
