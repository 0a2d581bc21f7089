package fleet

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/sheet"
)

// ErrUnlisted means that a packet is from a device that the fleet file does not list.
var ErrUnlisted = errors.New("not in the fleet file")

// Fleet is a loaded fleet file. It is safe for concurrent use. To follow changes to the
// file, load it again and use the new Fleet.
type Fleet struct {
	devices   map[string]*setup
	protocols []Protocol
	warnings  []string
}

// setup is shared by the devices that have one protocol and the same settings.
type setup struct {
	protocol *Protocol
	decoder  Decoder
}

// Len returns the number of devices.
func (f *Fleet) Len() int { return len(f.devices) }

// Warnings returns what is doubtful in the file, such as columns that were ignored.
func (f *Fleet) Warnings() []string { return slices.Clone(f.warnings) }

// Readings returns the readings of all the uplinks in a body. It leaves out those that
// are simulated or duplicates, which must not be billed. An error comes with the readings
// that were good: an uplink that is bad, or from an unlisted device, loses no other.
func (f *Fleet) Readings(body []byte) ([]meterwire.Reading, error) {
	var all []meterwire.Reading
	var faults []error
	for uplink, err := range f.Uplinks(body) {
		if err == nil && !uplink.Simulated && !uplink.Duplicate {
			var readings []meterwire.Reading
			if readings, err = f.UplinkReadings(uplink); all == nil {
				all = readings
			} else {
				all = append(all, readings...)
			}
		}
		if err != nil {
			faults = append(faults, err)
		}
	}
	return all, errors.Join(faults...)
}

// Uplinks yields the packets in a body, whether or not their devices are listed and they
// decode. It reads what [meterwire.ParseUplinks] does, and the webhooks of the loader's
// protocols. A body without a port is no error here: its uplink has port 0.
func (f *Fleet) Uplinks(body []byte) iter.Seq2[meterwire.Uplink, error] {
	return func(yield func(meterwire.Uplink, error) bool) {
		for i := range f.protocols {
			if parse := f.protocols[i].ParseBody; parse != nil {
				if uplink, ok, err := parse(body); ok {
					yield(uplink, nameDevice(uplink.Device, err))
					return
				}
			}
		}
		for uplink, err := range meterwire.ParseUplinks(body) {
			if errors.Is(err, meterwire.ErrNoPort) {
				err = nil
			}
			if !yield(uplink, err) {
				return
			}
		}
	}
}

// UplinkReadings returns the readings in one packet. It goes by the uplink's Device, Port,
// Payload and ReceivedAt alone. Without a Device, the packet must name its own, as those
// of Hayen and M-Bus do.
//
// The error is [ErrUnlisted] if the device is not known, and [meterwire.ErrNoPort] if its
// protocol needs a port and the uplink has none. Any other means that the packet, or a part
// of it, could not be read, and comes with the readings that were good.
func (f *Fleet) UplinkReadings(uplink meterwire.Uplink) ([]meterwire.Reading, error) {
	decoder, device, err := f.route(uplink)
	if err != nil {
		return nil, nameDevice(device, err)
	}
	readings, err := decoder.Readings(uplink)
	return readings, nameDevice(device, err)
}

// Decode is like [Fleet.UplinkReadings], and returns the packet's message.
func (f *Fleet) Decode(uplink meterwire.Uplink) (meterwire.Message, error) {
	decoder, device, err := f.route(uplink)
	if err != nil {
		return nil, nameDevice(device, err)
	}
	msg, err := decoder.Decode(uplink)
	if err != nil {
		return nil, nameDevice(device, err)
	}
	return msg, nil
}

// Decoder returns the decoder of a device, or nil if that is not listed. The device may be
// spelled in any way that the file allows.
func (f *Fleet) Decoder(device string) Decoder {
	if s := f.find(device); s != nil {
		return s.decoder
	}
	return nil
}

func (f *Fleet) route(uplink meterwire.Uplink) (_ Decoder, device string, _ error) {
	if uplink.Device != "" {
		if s := f.find(uplink.Device); s != nil {
			return s.decoder, uplink.Device, nil
		}
		return nil, uplink.Device, ErrUnlisted
	}
	for i := range f.protocols {
		p := &f.protocols[i]
		if p.Identify == nil {
			continue
		}
		names := p.Identify(uplink.Payload)
		for _, name := range names {
			if s := f.find(name); s != nil && s.protocol == p {
				return s.decoder, name, nil
			}
		}
		if len(names) > 0 {
			return nil, names[len(names)-1], fmt.Errorf("%w as %s", ErrUnlisted, p.Name)
		}
	}
	return nil, "", fmt.Errorf("the packet comes with no device, and none can be read from it: %w", ErrUnlisted)
}

func (f *Fleet) find(device string) *setup {
	if s := f.devices[device]; s != nil {
		return s
	}
	id, err := deviceID(device)
	if err != nil {
		return nil
	}
	if s := f.devices[id]; s != nil || strings.Trim(id, "0123456789") != "" {
		return s
	}
	// A spreadsheet drops the leading zeros of an IMEI or a serial number.
	return f.devices[strings.TrimLeft(id, "0")]
}

// deviceID gives all spellings of a device one form.
func deviceID(device string) (string, error) {
	id, err := sheet.Identifier(device)
	return strings.ToLower(id), err
}

func nameDevice(device string, err error) error {
	if err != nil && device != "" {
		return fmt.Errorf("device %s: %w", printable.Quote(device), err)
	}
	return err
}
