package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func addInputFlag(flags *pflag.FlagSet) *choice {
	input := newChoice(inputAuto, inputHex, inputBase64, inputRaw)
	flags.Var(input, "input", "how payloads are written; raw is one packet of bytes on standard input")
	return input
}

// packetReader turns records into packets, for decode and explain.
type packetReader struct {
	*target
	input  string
	handle func(*delivery) error

	payload   delivery // used again for every line
	lacksPort bool     // a bare payload cannot be decoded
	sawBody   bool
	sawPacket bool
}

// eachPacket calls handle for each packet in the batch's input.
func (t *target) eachPacket(b *batch, input string, handle func(*delivery) error) error {
	r := &packetReader{target: t, input: input, handle: handle}
	r.payload.port = t.port
	r.lacksPort = errors.Is(t.usePort(t.chosen, t.port), errNoPort)
	if input == inputRaw {
		if err := r.requirePort(); err != nil {
			return err
		}
		return b.runRaw(func(packet []byte) error {
			r.payload.packet = packet
			return handle(&r.payload)
		})
	}
	err := b.run(func(rec record) error {
		if rec.isJSON {
			return r.readBody(rec.text)
		}
		return r.readPayload(rec.text)
	})
	if err == nil && r.sawBody && !r.sawPacket {
		warn(b.cmd, errors.New("the input has only joins or other events that hold no packet"))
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
	return usagef("%w: the ports of %s are%s", errNoPort, r.name, r.portChoices())
}

func (r *packetReader) readPayload(text []byte) error {
	packet, readAs, err := appendPayload(r.payload.packet[:0], text, r.input)
	if err == nil {
		if err := r.requirePort(); err != nil {
			return err
		}
		r.payload.packet, r.sawPacket = packet, true
		if err = r.handle(&r.payload); err == nil || !errors.As(err, new(*meterwire.Error)) {
			return err
		}
		if name, ok := r.asDownlink(packet); ok {
			return fmt.Errorf("%w (it is a valid downlink, %s: use --downlink)", err, name)
		}
	}
	if r.input == inputAuto {
		return hintAtInput(err, text, readAs)
	}
	return err
}

// asDownlink returns the name of the downlink that a packet refused as an uplink would be.
func (r *packetReader) asDownlink(packet []byte) (name string, ok bool) {
	if r.downlink == nil || r.direction == model.Downlink || r.chosen.Message != nil {
		return "", false
	}
	msg, err := r.downlink(r.port.Value, packet)
	if err != nil {
		return "", false
	}
	return msg.MessageName(), true
}

func (r *packetReader) readBody(body []byte) error {
	r.sawBody = true
	parse := r.webhook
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
		if in, notLine := parseLine(body); notLine == nil && in.message.Present {
			return errors.New("this is a decoded message, not a packet: pass it through encode first")
		}
	}
	if err != nil && d.device != "" {
		return fmt.Errorf("device %.64q: %w", d.device, err)
	}
	return err
}

// deliver hands on the packet from a body.
func (r *packetReader) deliver(d *delivery) error {
	if r.wantsDownlinks() {
		return errors.New("a webhook body holds an uplink, not a downlink")
	}
	if !d.port.Present {
		d.port = r.port
	}
	r.sawPacket = true
	err := r.handle(d)
	if errors.Is(err, errNoPort) {
		return fmt.Errorf("the body has no port: %w", err)
	}
	return err
}

func parseNetworkServer(body []byte) (delivery, error) {
	uplink, err := meterwire.ParseUplink(body)
	from := origin{port{Value: uplink.Port, Present: uplink.Port != 0}, uplink.Device, uplink.ReceivedAt}
	return delivery{origin: from, packet: uplink.Payload}, err
}
