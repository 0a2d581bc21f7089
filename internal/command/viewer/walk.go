package viewer

import (
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/text/records"
)

// item is a packet of the input, or a line or body in which none could be found.
type item struct {
	index  int
	record records.Record
	protocol.Delivery
	hasPacket bool
	message   string
	readings  []meterwire.Reading
	// fault is why there is no message, and warning why readings may be missing.
	fault, warning error
}

var errEnough = errors.New("no more items are wanted")

// walk reads the request's body as decode reads standard input, until yield returns false. Every
// packet's readings are worked out in turn, because those of one can depend on earlier ones.
func (q *request) walk(yield func(*item) bool) error {
	var pending []item // of the record at hand; a body can have several packets
	count := 0
	done := func(r records.Record) error {
		// For a bare payload, the record's error has hints that the packet's own lacks.
		if len(pending) == 1 && pending[0].fault != nil && pending[0].Device == "" && r.Err != nil {
			pending[0].fault = r.Err
		} else if r.Err != nil && !slices.ContainsFunc(pending, func(it item) bool { return it.fault != nil }) {
			pending = append(pending, item{fault: r.Err})
		}
		for i := range pending {
			pending[i].index, pending[i].record = count, r
			if count++; !yield(&pending[i]) {
				return errEnough
			}
		}
		pending = pending[:0]
		return nil
	}
	streams := new(cobra.Command)
	streams.SetIn(q.body)
	streams.SetErr(io.Discard)
	batch := &input.Batch{Cmd: streams, Out: cli.NewOutput(io.Discard), Done: done}
	err := q.session.EachPacket(batch, q.encoding(), func(d *protocol.Delivery) error {
		pending = append(pending, q.decode(*d))
		return pending[len(pending)-1].fault
	})
	if q.encoding() == input.Raw && pending != nil {
		err = done(records.Record{}) // raw input has no records
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (q *request) decode(d protocol.Delivery) item {
	if d.Packet = slices.Clone(d.Packet); d.ReceivedAt.IsZero() {
		d.ReceivedAt = q.receivedAt
	}
	it, s := item{Delivery: d, hasPacket: true}, q.session
	msg, err := s.Decode(&it.Delivery)
	if it.fault = err; err != nil {
		return it
	}
	it.message = msg.MessageName()
	if s.Readings != nil && !s.WantsDownlinks() {
		it.readings, it.warning = s.Readings(msg, d.Origin)
		it.readings = slices.Clone(it.readings)
	}
	return it
}

// device returns the sender, which some packets name themselves.
func (it *item) device() string {
	if it.Device == "" && len(it.readings) > 0 {
		return it.readings[0].Device
	}
	return it.Device
}

// marks names the reasons why a packet may not count.
func (it *item) marks() (names []string) {
	if it.Simulated {
		names = append(names, "simulated")
	}
	if it.Duplicate {
		names = append(names, "duplicate")
	}
	return names
}
