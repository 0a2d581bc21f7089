package outpour

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/meterwire/meterwire"
)

// ErrClockAhead means that a unit's clock is ahead of the network's. No command
// can set it back.
var ErrClockAhead = errors.New("the unit's clock is ahead")

// NewClockUpdate is [NewClockUpdateFrom] for a [FinalAssembly].
func NewClockUpdate(messageNumber uint16, msg *FinalAssembly, networkTime time.Time) (*ClockUpdate, error) {
	return NewClockUpdateFrom(messageNumber, msg, networkTime)
}

// NewClockUpdateFrom returns the command that moves the clock shown in msg forward to
// networkTime, the moment at which the network received msg. Fractions of a second
// are dropped, so that the unit is not set ahead.
//
// Any message with a header will do but a [DailyLog]. Its time is a day or more old,
// and would set the clock ahead by as much.
func NewClockUpdateFrom(messageNumber uint16, msg Uplink, networkTime time.Time) (*ClockUpdate, error) {
	if _, isLog := msg.(*DailyLog); isLog {
		return nil, fmt.Errorf("outpour: clock update: a daily log has the time at which its day began, not the unit's clock: %w", meterwire.ErrRange)
	}
	header, ok := HeaderOf(msg)
	if !ok {
		return nil, fmt.Errorf("outpour: clock update: the message has no header, and so no time: %w", meterwire.ErrRange)
	}
	unitTime, ok := header.Time.Time()
	if !ok {
		return nil, fmt.Errorf("outpour: clock update: the header holds no real time: %w", meterwire.ErrRange)
	}
	if networkTime.IsZero() {
		return nil, errors.New("outpour: clock update: the network's time is not known")
	}
	behind := networkTime.Unix() - unitTime.Unix()
	if behind < 0 {
		return nil, fmt.Errorf("outpour: clock update: %w by %v", ErrClockAhead, time.Duration(-behind)*time.Second)
	}
	days := behind / secondsPerDay
	if days > math.MaxUint16 {
		return nil, fmt.Errorf("outpour: clock update: %d days are more than a command holds: %w", days, meterwire.ErrRange)
	}
	update := &ClockUpdate{MessageNumber: messageNumber, Days: uint16(days)}
	update.Hours, update.Minutes, update.Seconds = timeOfDay(behind)
	return update, nil
}

// NewStorageAlignment returns the command that makes a unit's days start at
// midnight in zone. Units know nothing of daylight saving, so the zone's offset is
// taken at one moment, at.
func NewStorageAlignment(messageNumber uint16, zone *time.Location, at time.Time) *StorageAlignment {
	_, offset := at.In(zone).Zone()
	alignment := &StorageAlignment{MessageNumber: messageNumber}
	alignment.Hour, alignment.Minute, alignment.Second = timeOfDay(-int64(offset))
	return alignment
}

// timeOfDay splits what is left of seconds, which may be negative, after whole days.
func timeOfDay(seconds int64) (hour, minute, second uint8) {
	h, m, s := time.Unix(seconds, 0).UTC().Clock()
	return uint8(h), uint8(m), uint8(s)
}

// Answers reports whether the reply echoes the command's opcode and number. That
// shows that the unit received the command, not that it applied it.
func (m *OTAReply) Answers(command Downlink) bool {
	return command != nil && m.Opcode == OpcodeOf(command) && m.MessageNumber == MessageNumberOf(command)
}
