package simulator

import (
	"bytes"
	"errors"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/internal/fetch"
	"github.com/meterwire/meterwire/outpour/internal/redflag"
)

const rebootDelay second = 45

// Queue leaves a command with the network. The unit fetches it after it next sends
// a message. The error is that of a command that does not encode.
func (u *Unit) Queue(command outpour.Downlink) error {
	if command == nil {
		return errors.New("outpour simulator: no command to queue")
	}
	packet, err := command.MarshalBinary()
	if err != nil {
		return err
	}
	u.QueuePacket(packet)
	return nil
}

// QueuePacket is like [Unit.Queue], for bytes that need not be a valid command. The
// unit ignores bytes after the end of a command, acknowledges and ignores an alignment
// to no real time, and drops anything else that it cannot read with no reply.
func (u *Unit) QueuePacket(packet []byte) { u.queue = append(u.queue, bytes.Clone(packet)) }

// carryOut obeys a command, and reports whether the unit replied.
func (u *Unit) carryOut(packet []byte) bool {
	command, valid := readCommand(packet)
	if _, isConstants := command.(*outpour.UpdateConstants); command == nil || isConstants && !u.options.FollowDocument {
		return false
	}
	if valid {
		u.apply(command)
	}
	u.send(&outpour.OTAReply{
		Header: u.header(), Opcode: outpour.OpcodeOf(command), MessageNumber: outpour.MessageNumberOf(command),
		Data: meterwire.Some([29]byte{}),
	})
	return true
}

// readCommand reads as leniently as the firmware does. The command is nil if the unit
// drops it, and not valid if the unit only acknowledges it.
func readCommand(packet []byte) (command outpour.Downlink, valid bool) {
	packet = packet[:fetch.Length(packet)]
	// Decoding with zeros after the first bytes leaves out what a unit does not check.
	decodeStart := func(keep, zeros int) outpour.Downlink {
		if len(packet) < keep {
			return nil
		}
		command, err := outpour.DecodeDownlink(append(packet[:keep:keep], make([]byte, zeros)...))
		if err != nil {
			return nil
		}
		return command
	}
	// Only the bootloader reads the sections of an upgrade.
	if upgrade, ok := decodeStart(fetch.UpgradeStart, 1).(*outpour.FirmwareUpgrade); ok {
		return upgrade, true
	}
	// Bytes after the end of a command are never looked at.
	for length := range len(packet) {
		if command := decodeStart(length+1, 0); command != nil {
			return command, true
		}
	}
	const opcodeAndNumber, timeOfDay = 3, 3
	if alignment, ok := decodeStart(opcodeAndNumber, timeOfDay).(*outpour.StorageAlignment); ok && len(packet) >= opcodeAndNumber+timeOfDay {
		return alignment, false
	}
	return nil, false
}

func (u *Unit) apply(command outpour.Downlink) {
	s, r := &u.storage, &u.radio
	switch c := command.(type) {
	case *outpour.ClockUpdate:
		if !u.clockSet && (r.clockUpdate == nil || c.MessageNumber >= r.clockUpdate.MessageNumber) {
			r.clockUpdate = c
		}
	case *outpour.StorageAlignment:
		u.awaitAlignment(c)
	case *outpour.ResetData:
		s.dayCount = 0
		s.erase()
	case *outpour.ResetRedFlag:
		s.redFlag.Clear()
		if u.options.FollowDocument {
			s.redFlag = redflag.State{}
		}
	case *outpour.Activate:
		s.dayCount = 1
	case *outpour.Deactivate:
		s.dayCount = 0
	case *outpour.UpdateConstants: // they act on the pads, which are not simulated
	case *outpour.ResetDevice:
		u.rebootAt = s.ranAt + rebootDelay
	case *outpour.FirmwareUpgrade:
		u.rebootAt = s.ranAt + rebootDelay
		r.commands = maxCommandsPerSession // the others wait until after the reboot
	}
}

// applyClockUpdate moves the clock at the end of a session, so the replies have
// shown the old time.
func (u *Unit) applyClockUpdate() {
	c := u.radio.clockUpdate
	if c == nil {
		return
	}
	u.clockOffset += second(c.Days)*day + second(c.Hours)*hour + second(c.Minutes)*minute + second(c.Seconds)
	u.radio.clockUpdate, u.clockSet = nil, !u.options.FollowDocument
	if u.storage.alignAt != never {
		u.scheduleAlignment()
	}
}
