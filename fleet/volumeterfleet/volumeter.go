// Package volumeterfleet lets a fleet have Volumeters.
package volumeterfleet

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/internal/reading"
	"github.com/meterwire/meterwire/volumeter"
)

const columnSensorType = "sensor_type"

// Protocol returns the protocol volumeter. Its column sensor_type has dn20 or dn25 for
// all sensors, or a list such as "2=dn20 4=dn25".
func Protocol() fleet.Protocol {
	return fleet.Protocol{Name: "volumeter", Columns: []string{columnSensorType}, Open: open}
}

type decoder struct{ sensorTypes [4]volumeter.SensorType }

func open(_ *fleet.Fleet, settings fleet.Settings) (fleet.Decoder, error) {
	d := new(decoder)
	return d, settings.Parse(columnSensorType, reading.PerChannel(d.sensorTypes[:], reading.ParseSensorType))
}

func (*decoder) Decode(u meterwire.Uplink) (meterwire.Message, error) {
	return volumeter.DecodeUplink(u.Payload)
}

func (d *decoder) Readings(u meterwire.Uplink) ([]meterwire.Reading, error) {
	msg, err := volumeter.DecodeUplink(u.Payload)
	if err != nil {
		return nil, err
	}
	return volumeter.Readings(msg, volumeter.ReadingOptions{Device: u.Device, ReceivedAt: u.ReceivedAt, SensorTypes: d.sensorTypes})
}
