package simulator

import (
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/internal/fetch"
)

// The firmware takes one step with its modem each second. These are the times that
// it needs with a modem that answers at once.
const (
	exchangeTime second = 2 // to send a message, or to fetch a command
	deleteTime   second = 1 // to delete a command that it has fetched
	replyTime    second = 1
	releaseTime  second = 1 // to switch the modem off
)

const (
	bootMessages          = 2
	maxCommandsPerSession = 50
)

// radio is when a unit talks. Each sending opens a session, in which the unit works
// through the commands that wait for it.
type radio struct {
	bootMessagesSent int
	bootMessageAt    second

	stepAt      second // never outside a session
	fetched     []byte // the command to carry out in the next step
	commands    int    // how many were fetched in this session
	clockUpdate *outpour.ClockUpdate
}

func (r *radio) nextEvent() second { return min(r.bootMessageAt, r.stepAt) }
func (r *radio) bootIsOver() bool  { return r.bootMessagesSent == bootMessages }

func (u *Unit) bootRadio() {
	u.radio = radio{stepAt: never, bootMessageAt: u.now + u.bootMessageDelay() - 1}
}

func (u *Unit) bootMessageDelay() second {
	if u.options.FollowDocument {
		return 3 * minute
	}
	return minute
}

func (u *Unit) runRadio() {
	r := &u.radio
	if u.now == r.bootMessageAt {
		if r.bootMessagesSent == 0 || u.options.FollowDocument {
			u.send(&outpour.FinalAssembly{Header: u.header()})
		} else {
			u.send(&outpour.CheckIn{Header: u.header()})
		}
		r.bootMessagesSent++
		r.bootMessageAt = never
		u.openSession(exchangeTime)
	}
	if u.now == r.stepAt {
		u.stepSession()
	}
}

// openSession makes the unit look for commands after a delay.
func (u *Unit) openSession(delay second) { u.radio.stepAt, u.radio.commands = u.now+delay, 0 }

// finishSession runs the rest of a session, if one is open, while no time passes.
func (u *Unit) finishSession() {
	for u.radio.stepAt != never {
		u.stepSession()
	}
}

func (u *Unit) stepSession() {
	r := &u.radio
	switch {
	case r.fetched != nil:
		r.stepAt = u.now + deleteTime
		if u.carryOut(r.fetched) {
			r.stepAt += replyTime
		}
		r.fetched = nil
	case len(u.queue) > 0 && r.commands < maxCommandsPerSession:
		if packet := u.queue[0]; fetch.Length(packet) > 0 {
			r.fetched = packet
			r.commands++
		}
		u.queue = u.queue[1:]
		r.stepAt = u.now + exchangeTime
	default:
		r.stepAt = never
		u.applyClockUpdate()
		if !r.bootIsOver() {
			r.bootMessageAt = u.now + releaseTime + u.bootMessageDelay()
		}
	}
}
