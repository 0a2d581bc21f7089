package cli

import (
	"errors"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/volumeter"
)

func init() {
	registerProtocol(protocol{
		name:    "volumeter",
		summary: "The Volumeter's tick counts of up to four flow sensors",
		spec:    "volumeter.yaml",
		setup:   setUpVolumeter,
	})
}

func setUpVolumeter(flags protocolFlags) opener {
	var opts volumeter.ReadingOptions
	flags.readings.Var(channelFlag[volumeter.SensorType]{opts.SensorTypes[:], parseSensorType}, "sensor-type",
		"the sensors' `TYPE`, dn20 or dn25; for each sensor, as in 2=dn20,4=dn25")
	return func() (*codec, error) {
		return &codec{
			messages: []meterwire.Message{new(volumeter.KeepAlive)},
			uplink:   byTag(new(volumeter.UplinkDecoder).Decode),
			readings: func(msg meterwire.Message, from origin) ([]meterwire.Reading, error) {
				opts.Device, opts.ReceivedAt = from.device, from.receivedAt
				return volumeter.Readings(msg.(volumeter.Uplink), opts)
			},
		}, nil
	}
}

func parseSensorType(text string) (volumeter.SensorType, error) {
	var t volumeter.SensorType
	if err := t.UnmarshalText([]byte(text)); err != nil || t == "" {
		return "", errors.New("want dn20 or dn25, or a list such as 2=dn20,4=dn25")
	}
	return t, nil
}
