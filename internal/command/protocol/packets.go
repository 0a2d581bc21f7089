package protocol

import (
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
	err := b.Run(func(rec input.Record) error {
		if rec.IsJSON {
			return r.readBody(rec.Text)
		}
		return r.readPayload(rec.Text)
	})
	if err == nil && r.sawBody && !r.sawPacket {
		cli.Warn(b.Cmd, errors.New("the input has only joins or other events that hold no packet"))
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
		if err = r.handle(&r.payload); err == nil || !errors.As(err, new(*meterwire.Error)) {
			return err
		}
		if name, ok := r.asDownlink(packet); ok {
			return fmt.Errorf("%w (it is a valid downlink, %s: use --downlink)", err, name)
		}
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
	parse := r.Webhook
	if parse == nil {
		parse = parseNetworkServer
	}
	d, err := parse(body)
	switch {
	case errors.Is(err, meterwire.ErrNotUplink):
		return nil
	case err == nil:
		err = r.deliver(&d)
	default:
		if r.isLine(body) {
			return errors.New("this is a decoded message, not a packet: pass it through encode first")
		}
	}
	if err != nil && d.Device != "" {
		return fmt.Errorf("device %s: %w", printable.Quote(d.Device), err)
	}
	return err
}

// deliver hands on the packet from a body.
func (r *packetReader) deliver(d *Delivery) error {
	if r.WantsDownlinks() {
		return errors.New("a webhook body holds an uplink, not a downlink")
	}
	if !d.Port.Present {
		d.Port = r.port
	}
	r.sawPacket = true
	err := r.handle(d)
	if errors.Is(err, errNoPort) {
		return fmt.Errorf("the body has no port: %w", err)
	}
	return err
}

func parseNetworkServer(body []byte) (Delivery, error) {
	uplink, err := meterwire.ParseUplink(body)
	from := Origin{Port: Port{Value: uplink.Port, Present: uplink.Port != 0}, Device: uplink.Device, ReceivedAt: uplink.ReceivedAt}
	return Delivery{Origin: from, Packet: uplink.Payload}, err
}
