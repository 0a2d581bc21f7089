// Package hayenfleet lets a fleet have Hayen modems.
package hayenfleet

import (
	"errors"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/internal/mbusrow"
	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/internal/reading"
	"github.com/meterwire/meterwire/internal/reading/kfactors"
)

const (
	columnLitersPerPulse = "liters_per_pulse"
	columnKFactors       = "k_factors"
	columnCRC            = "crc"
)

// Protocol returns the protocol hayen, whose devices are listed by modem ID in decimal.
// Its columns are liters_per_pulse, k_factors and crc, and key and time_zone for its M-Bus meters.
//
// It remembers the K factors in each modem's device info. The column, such as "10:100",
// serves until that has been seen.
func Protocol() fleet.Protocol {
	remembered, shared := new(kfactors.Memory), new(mbusrow.Shared)
	return fleet.Protocol{
		Name:    "hayen",
		Columns: []string{columnLitersPerPulse, columnKFactors, columnCRC, mbusrow.ColumnKey, mbusrow.ColumnTimeZone},
		Open: func(f *fleet.Fleet, settings fleet.Settings) (fleet.Decoder, error) {
			meters, err := shared.Parse(f, settings)
			d := &decoder{remembered: remembered, meters: meters}
			return d, errors.Join(d.set(settings), err)
		},
		Identify: identify,
	}
}

// identify tries each CRC, because which one the modem uses is in the row that is looked for.
func identify(packet []byte) []string {
	var n hayen.Notification
	for _, crc := range []hayen.CRCVariant{hayen.CRCVariantCCITTFalse, hayen.CRCVariantXmodem, hayen.CRCVariantKermit, hayen.CRCVariantAugCCITT} {
		if err := n.UnmarshalWith(packet, hayen.Params{CRC: crc}); err == nil {
			return []string{strconv.FormatUint(uint64(n.ModemID), 10)}
		} else if !errors.Is(err, meterwire.ErrChecksum) {
			break
		}
	}
	return nil
}

type decoder struct {
	params         hayen.Params
	litersPerPulse float64
	fallback       hayen.KFactors
	remembered     *kfactors.Memory
	meters         mbusrow.Row
}

func (d *decoder) set(settings fleet.Settings) error {
	return errors.Join(
		settings.Parse(columnLitersPerPulse, func(cell string) (err error) {
			d.litersPerPulse, err = reading.ParseFactor(cell)
			return err
		}),
		settings.Parse(columnKFactors, func(cell string) (err error) {
			if settings[columnLitersPerPulse] == "" {
				return errors.New("it needs " + columnLitersPerPulse)
			}
			d.fallback, err = kfactors.Parse(cell)
			return err
		}),
		settings.Parse(columnCRC, func(cell string) error { return d.params.CRC.UnmarshalText([]byte(strings.ToLower(cell))) }),
	)
}

func (d *decoder) Decode(u meterwire.Uplink) (meterwire.Message, error) {
	n := new(hayen.Notification)
	return n, n.UnmarshalWith(u.Payload, d.params)
}

func (d *decoder) Readings(u meterwire.Uplink) ([]meterwire.Reading, error) {
	n := new(hayen.Notification)
	if err := n.UnmarshalWith(u.Payload, d.params); err != nil {
		return nil, err
	}
	return hayen.Readings(n, hayen.ReadingOptions{
		Device: u.Device, ReceivedAt: u.ReceivedAt, LitersPerPulse: d.litersPerPulse, KFactors: d.remembered.For(n, d.fallback),
		MBus: d.meters.Decoder(), Zone: d.meters.Zone(nil),
	})
}
