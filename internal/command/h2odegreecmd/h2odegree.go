// Package h2odegreecmd adds the protocol h2odegree to the command.
package h2odegreecmd

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/reading"
)

func init() {
	protocol.Register(protocol.Protocol{
		Name:    "h2odegree",
		Summary: "H2O Degree water and pulse meters, on LoRaWAN",
		Spec:    "h2odegree.yaml",
		Setup:   setUpH2ODegree,
	})
}

func setUpH2ODegree(flags protocol.OwnFlags) protocol.Opener {
	var opts h2odegree.ReadingOptions
	flags.Readings.Var(cli.PerChannel(opts.LitersPerPulse[:], reading.ParseFactor), "liters-per-pulse",
		"one pulse is `X` litres; for each channel, as in 1=10,2=0.5")
	return func() (*protocol.Codec, error) {
		return &protocol.Codec{
			Messages: []meterwire.Message{
				new(h2odegree.EarlyWaterUsage), new(h2odegree.WaterUsage), new(h2odegree.WaterHealth),
				new(h2odegree.PulseCounts), new(h2odegree.EarlyPulseHealth), new(h2odegree.PulseHealth),
			},
			Uplink: protocol.ByPort(new(h2odegree.UplinkDecoder).Decode),
			Readings: func(msg meterwire.Message, from protocol.Origin) ([]meterwire.Reading, error) {
				opts.Device, opts.ReceivedAt = from.Device, from.ReceivedAt
				return h2odegree.Readings(msg.(h2odegree.Uplink), opts)
			},
		}, nil
	}
}
