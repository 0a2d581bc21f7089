package cli

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/bodytrace"
)

func init() {
	registerProtocol(protocol{
		name:    "outpour",
		summary: "Outpour hand-pump sensors, and their BodyTrace webhooks",
		spec:    "outpour.yaml",
		setup:   func(protocolFlags) opener { return openOutpour },
	})
}

func openOutpour() (*codec, error) {
	return &codec{
		messages: []meterwire.Message{
			new(outpour.FinalAssembly), new(outpour.DailyLog), new(outpour.OTAReply), new(outpour.Retry),
			new(outpour.CheckIn), new(outpour.SOS),
			new(outpour.ClockUpdate), new(outpour.StorageAlignment), new(outpour.ResetData), new(outpour.ResetRedFlag),
			new(outpour.Activate), new(outpour.Deactivate), new(outpour.UpdateConstants), new(outpour.ResetDevice),
			new(outpour.FirmwareUpgrade),
		},
		uplink:   byTag(new(outpour.UplinkDecoder).Decode),
		downlink: byTag(new(outpour.DownlinkDecoder).Decode),
		readings: func(msg meterwire.Message, from origin) ([]meterwire.Reading, error) {
			return outpour.Readings(msg.(outpour.Uplink), outpour.ReadingOptions{Device: from.device, ReceivedAt: from.receivedAt})
		},
		webhook: parseBodyTrace,
	}, nil
}

func parseBodyTrace(body []byte) (delivery, error) {
	hook, err := bodytrace.ParseWebhook(body)
	if len(hook.Packet) > 0 {
		err = nil // a fault in the packet comes up again in decoding, where explain can show it
	}
	return delivery{origin{device: hook.IMEI, receivedAt: hook.ReceivedAt}, hook.Packet}, err
}
