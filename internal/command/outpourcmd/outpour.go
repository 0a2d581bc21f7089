// Package outpourcmd adds the protocol outpour, and "meterwire outpour simulate".
package outpourcmd

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/bodytrace"
)

func init() {
	const summary = "Outpour hand-pump sensors, and their BodyTrace webhooks"
	cli.AddGroup("outpour", summary, newSimulate)
	protocol.Register(protocol.Protocol{
		Name:    "outpour",
		Summary: summary,
		Spec:    "outpour.yaml",
		Setup:   func(protocol.OwnFlags) protocol.Opener { return openOutpour },
	})
}

func openOutpour() (*protocol.Codec, error) {
	return &protocol.Codec{
		Messages: []meterwire.Message{
			new(outpour.FinalAssembly), new(outpour.DailyLog), new(outpour.OTAReply), new(outpour.Retry),
			new(outpour.CheckIn), new(outpour.SOS),
			new(outpour.ClockUpdate), new(outpour.StorageAlignment), new(outpour.ResetData), new(outpour.ResetRedFlag),
			new(outpour.Activate), new(outpour.Deactivate), new(outpour.UpdateConstants), new(outpour.ResetDevice),
			new(outpour.FirmwareUpgrade),
		},
		Uplink:   protocol.ByTag(new(outpour.UplinkDecoder).Decode),
		Downlink: protocol.ByTag(new(outpour.DownlinkDecoder).Decode),
		Readings: func(msg meterwire.Message, from protocol.Origin) ([]meterwire.Reading, error) {
			return outpour.Readings(msg.(outpour.Uplink), outpour.ReadingOptions{Device: from.Device, ReceivedAt: from.ReceivedAt})
		},
		Webhook: parseBodyTrace,
		Advise:  checkUpgrade,
	}, nil
}

func checkUpgrade(msg meterwire.Message) error {
	if upgrade, ok := msg.(*outpour.FirmwareUpgrade); ok {
		return upgrade.Check()
	}
	return nil
}

func parseBodyTrace(body []byte) (protocol.Delivery, error) {
	hook, err := bodytrace.ParseWebhook(body)
	if len(hook.Packet) > 0 {
		err = nil // a fault in the packet comes up again in decoding, where explain can show it
	}
	return protocol.Delivery{Origin: protocol.Origin{Device: hook.IMEI, ReceivedAt: hook.ReceivedAt}, Packet: hook.Packet}, err
}
