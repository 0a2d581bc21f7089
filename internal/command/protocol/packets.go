package protocol

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// packetReader turns records into packets, for decode and explain.
type packetReader struct {
	*Session
	encoding string
	handle   func(*Delivery) error

	payload   Delivery // used again for every line
	lacksPort bool     // a bare payload cannot be decoded
	sawBody   bool
	sawPacket bool
}

// ErrOnlyEvents is worth a warning, so that no output is not taken for no consumption.
var ErrOnlyEvents = errors.New("the input has only joins or other events that hold no packet")

// EachPacket calls handle for each packet in the batch's input.
func (s *Session) EachPacket(b *input.Batch, encoding string, handle func(*Delivery) error) error {
	r := &packetReader{Session: s, encoding: encoding, handle: handle}
	r.payload.Port = s.port
	r.lacksPort = errors.Is(s.usePort(s.chosen, s.port), errNoPort)
	if encoding == input.Raw {
		if err := r.requirePort(); err != nil {
			return err
		}
		return b.RunRaw(func(packet []byte) error {
			r.payload.Packet = packet
			return handle(&r.payload)
		})
	}
	err := b.RunPackets(encoding, func(rec input.Record) error {
		switch {
		case rec.Row != nil:
			return r.deliver(FromUplink(*rec.Row), errRowHasNoPort)
		case rec.IsJSON && r.OwnsJSON != nil && r.OwnsJSON(rec.Text):
			return r.readPayload(rec.Text)
		case rec.IsJSON || rec.IsProtobuf:
			return r.readBody(rec.Text)
		}
		return r.readPayload(rec.Text)
	})
	if err == nil && r.sawBody && !r.sawPacket {
		cli.Warn(b.Cmd, ErrOnlyEvents)
	}
	return err
}

// requirePort fails if a bare payload needs a port and has none. Among webhook
// bodies, which bring their own, that is a fault of the one line.
func (r *packetReader) requirePort() error {
	if !r.lacksPort {
		return nil
	}
	if r.sawBody {
		return fmt.Errorf("%w for a bare payload", errNoPort)
	}
	return cli.Usagef("%w: the ports of %s are%s", errNoPort, r.Name, r.portChoices())
}

func (r *packetReader) readPayload(text []byte) error {
	if r.Unwrap != nil {
		payload, ok, err := r.Unwrap(text)
		if !ok || err != nil {
			return err
		}
		text = payload
	}
	packet, readAs, err := input.AppendPayload(r.payload.Packet[:0], text, r.encoding)
	if err == nil {
		if err := r.requirePort(); err != nil {
			return err
		}
		r.payload.Packet, r.sawPacket = packet, true
		// A packet that decodes, and fails at its readings or its JSON form, needs no hint.
		if err = r.handle(&r.payload); err == nil || !errors.As(err, new(*meterwire.Error)) || r.accepts(packet) {
			return err
		}
		if name, ok := r.asDownlink(packet); ok {
			return fmt.Errorf("%w (it is a valid downlink, %s: use --downlink)", err, name)
		}
	}
	if bytes.HasPrefix(text, []byte("application/")) && bytes.Contains(text, []byte("/event/")) {
		return errors.New("no JSON follows the MQTT topic: if ChirpStack sends protobuf, set the integration to JSON")
	}
	if r.encoding == input.Auto {
		return input.Hint(err, text, readAs, r.accepts)
	}
	return err
}

// accepts reports whether a bare payload would decode.
func (r *packetReader) accepts(packet []byte) bool {
	_, err := r.Decode(&Delivery{Origin: r.payload.Origin, Packet: packet})
	return err == nil
}

// asDownlink returns the name of the downlink that a packet refused as an uplink would be.
func (r *packetReader) asDownlink(packet []byte) (name string, ok bool) {
	if r.Downlink == nil || r.direction == model.Downlink || r.chosen.Message != nil {
		return "", false
	}
	msg, err := r.Downlink(r.port.Value, packet)
	if err != nil {
		return "", false
	}
	return msg.MessageName(), true
}

func (r *packetReader) readBody(body []byte) error {
	r.sawBody = true
	err := r.eachInBody(body)
	if err != nil && r.isLine(body) {
		return errors.New("this is a decoded message, not a packet: pass it through encode first")
	}
	return err
}

func (r *packetReader) eachInBody(body []byte) error {
	if r.Webhook != nil {
		d, err := r.Webhook(body)
		return r.fromBody(d, err)
	}
	var faults []error
	for uplink, err := range meterwire.ParseUplinks(body) {
		err = r.fromBody(FromUplink(uplink), err)
		if errors.As(err, new(cli.UsageError)) {
			return err
		}
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

// fromBody hands on what has been read from a body, with the error of reading it.
func (r *packetReader) fromBody(d Delivery, err error) error {
	switch {
	case errors.Is(err, meterwire.ErrNotUplink):
		return nil
	case err != nil && !errors.Is(err, meterwire.ErrNoPort):
		return d.name(err)
	case r.WantsDownlinks():
		return d.name(errors.New("a webhook body holds an uplink, not a downlink"))
	case err == nil:
		err = errBodyHasNoPort
	}
	return r.deliver(d, err)
}

var (
	errBodyHasNoPort = errors.New("the body has no port")
	errRowHasNoPort  = errors.New("the row has no port")
)

// deliver hands on a packet. If it lacks a port and needs one, noPort is the reason.
func (r *packetReader) deliver(d Delivery, noPort error) error {
	if !d.Port.Present {
		d.Port = r.port
	}
	r.sawPacket = true
	err := r.handle(&d)
	if errors.Is(err, errNoPort) {
		err = fmt.Errorf("%w: %w", noPort, err)
	}
	return d.name(err)
}

// name puts the device before an error.
func (o Origin) name(err error) error {
	if err != nil && o.Device != "" {
		return fmt.Errorf("device %s: %w", printable.Quote(o.Device), err)
	}
	return err
}

// FromUplink returns an uplink as the command handles it.
func FromUplink(u meterwire.Uplink) Delivery {
	return Delivery{Packet: u.Payload, Origin: Origin{
		Port: Port{Value: u.Port, Present: u.Port != 0}, Device: u.Device, ReceivedAt: u.ReceivedAt,
		Simulated: u.Simulated, Duplicate: u.Duplicate,
	}}
}
