// Package h2odegreefleet lets a fleet have H2O Degree meters.
package h2odegreefleet

import (
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/internal/reading"
)

const columnLitersPerPulse = "liters_per_pulse"

// Protocol returns the protocol h2odegree. Its column liters_per_pulse has one number
// for both channels, or a list such as "1=10 2=0.5".
func Protocol() fleet.Protocol {
	return fleet.Protocol{Name: "h2odegree", Columns: []string{columnLitersPerPulse}, Open: open}
}

type decoder struct{ litersPerPulse [2]float64 }

func open(_ *fleet.Fleet, settings fleet.Settings) (fleet.Decoder, error) {
	d := new(decoder)
	return d, settings.Parse(columnLitersPerPulse, reading.PerChannel(d.litersPerPulse[:], reading.ParseFactor))
}

func (*decoder) Decode(u meterwire.Uplink) (meterwire.Message, error) { return decode(u) }

func (d *decoder) Readings(u meterwire.Uplink) ([]meterwire.Reading, error) {
	msg, err := decode(u)
	if err != nil {
		return nil, err
	}
	return h2odegree.Readings(msg, h2odegree.ReadingOptions{Device: u.Device, ReceivedAt: u.ReceivedAt, LitersPerPulse: d.litersPerPulse})
}

func decode(u meterwire.Uplink) (h2odegree.Uplink, error) {
	if u.Port == 0 {
		return nil, fmt.Errorf("port: %w", meterwire.ErrNoPort)
	}
	return h2odegree.DecodeUplink(u.Port, u.Payload)
}
