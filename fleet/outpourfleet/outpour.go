// Package outpourfleet lets a fleet have Outpour sensors, and read BodyTrace's webhooks.
package outpourfleet

import (
	"bytes"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/internal/text/webhookjson"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/bodytrace"
)

// ServerBodyTrace is the Server of an uplink from BodyTrace. Its Device is the IMEI, and
// it has no port and no counter.
const ServerBodyTrace meterwire.NetworkServer = "bodytrace"

// Protocol returns the protocol outpour, whose devices are listed by IMEI. It has no settings.
func Protocol() fleet.Protocol {
	return fleet.Protocol{
		Name:      "outpour",
		Open:      func(*fleet.Fleet, fleet.Settings) (fleet.Decoder, error) { return decoder{}, nil },
		ParseBody: parseBody,
	}
}

func parseBody(body []byte) (uplink meterwire.Uplink, ok bool, err error) {
	if !isBodyTrace(body) {
		return uplink, false, nil
	}
	hook, err := bodytrace.ParseWebhook(body)
	if len(hook.Packet) > 0 {
		err = nil // a fault in the packet comes up again in decoding
	}
	return meterwire.Uplink{Server: ServerBodyTrace, Device: hook.IMEI, Payload: hook.Packet, ReceivedAt: hook.ReceivedAt}, true, err
}

func isBodyTrace(body []byte) bool {
	if !bytes.Contains(body, []byte(`"imei"`)) { // saves parsing other bodies twice
		return false
	}
	root, err := webhookjson.Parse(body)
	if err != nil {
		return false
	}
	defer root.Release()
	return root.Has("imei")
}

type decoder struct{}

func (decoder) Decode(u meterwire.Uplink) (meterwire.Message, error) {
	return outpour.DecodeUplink(u.Payload)
}

func (decoder) Readings(u meterwire.Uplink) ([]meterwire.Reading, error) {
	msg, err := outpour.DecodeUplink(u.Payload)
	if err != nil {
		return nil, err
	}
	return outpour.Readings(msg, outpour.ReadingOptions{Device: u.Device, ReceivedAt: u.ReceivedAt})
}
