package protocol

import (
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// runner runs a spec on the engine. It is the codec of a spec file, and lays out
// the packets of a built-in protocol for explain.
type runner struct {
	compiled *engine.Codec
	// message holds each packet in turn.
	message  received
	readings []meterwire.Reading
}

// received is a message with its time of reception, which computed fields can use.
type received struct {
	engine.Message
	at time.Time
}

func (m *received) AppendJSON(dst []byte) ([]byte, error) { return m.AppendJSONAt(dst, m.at) }

func (r *runner) codec() *Codec {
	c := &Codec{Params: r, Uplink: r.dispatcher(model.Uplink), Downlink: r.dispatcher(model.Downlink), runner: r}
	for _, layout := range r.compiled.Spec.Messages() {
		c.Messages = append(c.Messages, runnerMessage{&r.message, r, layout})
		if layout.Message.Readings != nil {
			c.Readings = r.lastReadings
		}
	}
	return c
}

// lastReadings needs no message, since there is only the runner's own.
func (r *runner) lastReadings(_ meterwire.Message, from Origin) (_ []meterwire.Reading, err error) {
	r.readings, err = r.message.AppendReadings(r.readings[:0], from.Device, from.ReceivedAt)
	return r.readings, err
}

func (r *runner) dispatcher(direction model.Direction) Dispatcher {
	if r.compiled.Spec.Dispatch(direction) == nil {
		return nil
	}
	return func(port uint8, packet []byte) (meterwire.Message, error) {
		return &r.message, r.message.Dispatch(r.compiled, direction, port, packet)
	}
}

func (r *runner) Get(p *model.Param) uint32 { return r.compiled.Params[p] }

func (r *runner) Set(p *model.Param, raw uint32) {
	if r.Get(p) != raw {
		r.compiled = r.compiled.WithParam(p, raw)
	}
}

func (r *runner) Unmarshal(msg meterwire.Message, packet []byte) error {
	return msg.UnmarshalBinary(packet)
}

func (r *runner) AppendBinary(msg meterwire.Message, dst []byte) ([]byte, error) {
	return msg.AppendBinary(dst)
}

// runnerMessage is one of the spec's messages. They all share the runner's memory.
type runnerMessage struct {
	*received
	runner *runner
	layout *model.Struct
}

func (m runnerMessage) MessageName() string { return m.layout.Name }

func (m runnerMessage) UnmarshalBinary(packet []byte) error {
	m.Reset(m.runner.compiled, m.layout)
	return m.Message.UnmarshalBinary(packet)
}

func (m runnerMessage) UnmarshalJSON(text []byte) error {
	m.Reset(m.runner.compiled, m.layout)
	return m.Message.UnmarshalJSON(text)
}
