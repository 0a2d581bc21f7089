package c1218

import (
	"fmt"
	"io"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
)

// ClientOptions configure a [Client]. The zero value works with most meters that
// need no password.
type ClientOptions struct {
	// UserID and User, of at most 10 bytes, name the client in the meter's log.
	UserID uint16
	User   string
	// Password is sent after logon, if it is set.
	Password Password
	// Identity is the identity byte of each packet, which picks one of several
	// devices behind a port. The default, 0, addresses any.
	Identity uint8

	// PacketSize (32 to 8191, 512 by default) and Packets (1 to 255, 255 by
	// default) are the limits of a message to ask for. The meter may grant less.
	PacketSize, Packets int

	Timing Timing
	// TurnAround is the pause between the meter's last byte and the client's next,
	// because some meters hear nothing just after they send. It is 20 ms by default,
	// or a quarter of Timing.Answer if that is less. A negative one means none.
	TurnAround time.Duration
	// BusyTimeout is how long to keep asking a meter that is busy or has no data
	// ready: 30 s by default.
	BusyTimeout time.Duration
	// ProcedureTimeout is how long a procedure may take, whether the meter holds
	// back its response, falls silent or reports that it has not finished. It is
	// BusyTimeout by default.
	ProcedureTimeout time.Duration
	// KeepAlive is how long a session is held open between calls, 5 minutes by
	// default. After a longer pause the next call opens a new one. If it is
	// negative the client sends nothing between calls.
	KeepAlive time.Duration
	// LaxToggle is for a meter whose toggle bit cannot be relied on. A packet that
	// repeats the one before is then taken as a new response if no other follows.
	// The client does this by itself once it sees a toggle fail to flip.
	LaxToggle bool

	// Trace gets a line for each request, response, packet, ACK and NAK. The lines
	// hold no data, and so no password.
	Trace io.Writer
}

// ServerOptions configure [Serve].
type ServerOptions struct {
	// Password, if set, must be given before any read or write. Otherwise any
	// password is accepted and none is needed.
	Password Password
	// PacketSize (32 to 8191) and Packets (1 to 255) are the most that a client
	// is granted. By default it gets what it asks for.
	PacketSize, Packets int

	Timing Timing
	// Trace is as in [ClientOptions].
	Trace io.Writer
}

func (o ClientOptions) withDefaults() (ClientOptions, error) {
	limits, err := checkSizes(o.PacketSize, o.Packets, 512)
	if err != nil {
		return o, err
	}
	o.PacketSize, o.Packets = limits.packetSize, limits.packets
	if _, err := o.logon().MarshalBinary(); err != nil {
		return o, fmt.Errorf("user name: %w", err)
	}
	o.Timing = o.Timing.withDefaults()
	o.BusyTimeout = positiveOr(o.BusyTimeout, 30*time.Second)
	o.ProcedureTimeout = positiveOr(o.ProcedureTimeout, o.BusyTimeout)
	if o.TurnAround == 0 {
		o.TurnAround = min(20*time.Millisecond, o.Timing.Answer/4)
	}
	if o.TurnAround >= o.Timing.Answer {
		return o, fmt.Errorf("a turn-around delay of %v is not below the time-out of %v for an ACK", o.TurnAround, o.Timing.Answer)
	}
	if o.KeepAlive == 0 {
		o.KeepAlive = 5 * time.Minute
	}
	return o, nil
}

func (o ClientOptions) logon() *psem.Logon { return &psem.Logon{UserID: o.UserID, User: o.User} }

func checkSizes(packetSize, packets, defaultPacketSize int) (sizes, error) {
	switch {
	case packetSize != 0 && (packetSize < minPacketSize || packetSize > maxPacketSize):
		return sizes{}, fmt.Errorf("packet size %d is not from %d to %d", packetSize, minPacketSize, maxPacketSize)
	case packets < 0 || packets > maxPackets:
		return sizes{}, fmt.Errorf("number of packets %d is not from 1 to %d", packets, maxPackets)
	}
	return sizes{positiveOr(packetSize, defaultPacketSize), positiveOr(packets, maxPackets)}, nil
}
