// Package mbusfleet lets a fleet have M-Bus meters, and bridges that forward their telegrams.
package mbusfleet

import (
	"errors"
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/internal/mbusrow"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/reading/mbusmeter"
)

// Protocol returns the protocol mbus. Its columns are key, time_zone and framing.
//
// A bridge is listed by its EUI, and a meter by its ID, as "12345678" or "KAM 12345678".
// The key and the time zone in a meter's row come before those of the bridge that has
// forwarded it. The protocol remembers the formats of full frames, to read compact ones.
//
// Where the system has no zone files, a program must import time/tzdata.
func Protocol() fleet.Protocol {
	shared := new(mbusrow.Shared)
	return fleet.Protocol{
		Name:    "mbus",
		Columns: []string{mbusrow.ColumnKey, mbusrow.ColumnTimeZone, mbusrow.ColumnFraming},
		Open: func(f *fleet.Fleet, settings fleet.Settings) (fleet.Decoder, error) {
			row, err := shared.Parse(f, settings)
			return &decoder{row}, err
		},
		Identify: identify,
	}
}

func identify(packet []byte) []string {
	t, err := mbus.Decode(packet)
	if errors.Is(err, mbus.ErrAmbiguous) {
		t, err = (&mbus.Decoder{Framing: mbus.FramingWireless}).Decode(packet)
	}
	if err != nil || t.ID == "" {
		return nil
	}
	return mbusrow.Names(t.Manufacturer, t.ID)
}

type decoder struct{ mbusrow.Row }

func (d *decoder) Decode(u meterwire.Uplink) (meterwire.Message, error) {
	msg := &mbusmeter.Telegram{Frame: mbus.Frame{Decoder: d.Decoder()}}
	return msg, withAdvice(msg.UnmarshalBinary(u.Payload))
}

func (d *decoder) Readings(u meterwire.Uplink) ([]meterwire.Reading, error) {
	t, err := d.Decoder().Decode(u.Payload)
	if err != nil {
		return nil, withAdvice(err)
	}
	readings, err := mbus.Readings(t, mbus.ReadingOptions{Device: u.Device, ReceivedAt: u.ReceivedAt, Zone: d.Zone(t)})
	if err != nil && t.KeyNeeded != "" {
		err = fmt.Errorf("%w in the fleet file", err)
	}
	return readings, err
}

func withAdvice(err error) error {
	if errors.Is(err, mbus.ErrAmbiguous) {
		return fmt.Errorf("%w: put wireless or application in the column framing", err)
	}
	return err
}
