package c1218

import "time"

// standardBaud is the speed at which the standard starts every conversation.
const standardBaud = 9600

// Timing holds the link's time-outs. A field that is zero has its default, and
// the defaults suit a meter at 9600 baud.
type Timing struct {
	// Answer is how long to wait for an ACK, 2 s by default. After a long packet
	// the wait grows in proportion, to allow for the packet's time on the line.
	Answer time.Duration
	// Gap is the longest pause within a packet, a quarter of Answer by default.
	// It must be well below Answer.
	Gap time.Duration
	// Idle is how long a meter keeps a session without traffic, 6 s by default.
	Idle time.Duration
	// Retries is how often a packet is sent again, 3 by default. A negative
	// number means never.
	Retries int
	// Baud is the speed that the line has been set to, 9600 by default. It is never
	// changed. On a slower line the waits allow for a packet's longer time.
	Baud int
}

func (t Timing) withDefaults() Timing {
	t.Answer = positiveOr(t.Answer, 2*time.Second)
	t.Gap = positiveOr(t.Gap, t.Answer/4)
	t.Idle = positiveOr(t.Idle, 6*time.Second)
	t.Baud = positiveOr(t.Baud, standardBaud)
	if t.Retries == 0 {
		t.Retries = 3
	}
	return t
}

// tries is how often a packet is sent at most.
func (t Timing) tries() int { return max(t.Retries, 0) + 1 }

func positiveOr[T int | time.Duration](value, fallback T) T {
	if value > 0 {
		return value
	}
	return fallback
}

// ackTime is the wait for the ACK of a packet. Write returns when the driver has
// the bytes, not when the line has carried them.
func (t Timing) ackTime(packetSize int) time.Duration {
	const bytesPerAnswer = 1920 // what 9600 baud carries in the default time-out
	onTheLine := t.Answer / bytesPerAnswer * time.Duration(packetSize)
	if t.Baud < standardBaud {
		onTheLine = onTheLine / time.Duration(t.Baud) * standardBaud
	}
	return t.Answer + onTheLine
}

// patience is the wait for a packet: long enough for all of the peer's tries.
func (t Timing) patience() time.Duration {
	return t.Answer*time.Duration(t.tries()) + t.Gap
}

// linger is the wait for a packet that may not be coming: long enough for one resend.
func (t Timing) linger() time.Duration { return t.Answer + t.Gap }

// burstTime bounds the wait for a packet to end or for noise to stop.
func (t Timing) burstTime() time.Duration { return 2 * t.ackTime(maxPacketSize) }
