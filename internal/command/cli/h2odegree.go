package cli

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/h2odegree"
)

func init() {
	registerProtocol(protocol{
		name:    "h2odegree",
		summary: "H2O Degree water and pulse meters, on LoRaWAN",
		spec:    "h2odegree.yaml",
		setup:   setUpH2ODegree,
	})
}

func setUpH2ODegree(flags protocolFlags) opener {
	var opts h2odegree.ReadingOptions
	flags.readings.Var(channelFlag[float64]{opts.LitersPerPulse[:], parseFactor}, "liters-per-pulse",
		"one pulse is `X` litres; for each channel, as in 1=10,2=0.5")
	return func() (*codec, error) {
		return &codec{
			messages: []meterwire.Message{
				new(h2odegree.EarlyWaterUsage), new(h2odegree.WaterUsage), new(h2odegree.WaterHealth),
				new(h2odegree.PulseCounts), new(h2odegree.EarlyPulseHealth), new(h2odegree.PulseHealth),
			},
			uplink: byPort(new(h2odegree.UplinkDecoder).Decode),
			readings: func(msg meterwire.Message, from origin) ([]meterwire.Reading, error) {
				opts.Device, opts.ReceivedAt = from.device, from.receivedAt
				return h2odegree.Readings(msg.(h2odegree.Uplink), opts)
			},
		}, nil
	}
}
