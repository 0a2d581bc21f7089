// Package volumetercmd adds the protocol volumeter to the command.
package volumetercmd

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/reading"
	"github.com/meterwire/meterwire/volumeter"
)

func init() {
	protocol.Register(protocol.Protocol{
		Name:    "volumeter",
		Summary: "The Volumeter's tick counts of up to four flow sensors",
		Spec:    "volumeter.yaml",
		Setup:   setUpVolumeter,
	})
}

func setUpVolumeter(flags protocol.OwnFlags) protocol.Opener {
	var opts volumeter.ReadingOptions
	flags.Readings.Var(cli.PerChannel(opts.SensorTypes[:], reading.ParseSensorType), "sensor-type",
		"the sensors' `TYPE`, dn20 or dn25; for each sensor, as in 2=dn20,4=dn25")
	return func() (*protocol.Codec, error) {
		return &protocol.Codec{
			Messages: []meterwire.Message{new(volumeter.KeepAlive)},
			Uplink:   protocol.ByTag(new(volumeter.UplinkDecoder).Decode),
			Readings: func(msg meterwire.Message, from protocol.Origin) ([]meterwire.Reading, error) {
				opts.Device, opts.ReceivedAt = from.Device, from.ReceivedAt
				return volumeter.Readings(msg.(volumeter.Uplink), opts)
			},
		}, nil
	}
}
