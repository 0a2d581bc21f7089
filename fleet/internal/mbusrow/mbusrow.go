// Package mbusrow has the M-Bus settings of a row, for the protocol mbus and for others
// that carry M-Bus data.
package mbusrow

import (
	"errors"
	"strings"
	"sync"
	"time"

	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/reading/mbusmeter"
)

// The columns.
const (
	ColumnKey      = "key"
	ColumnTimeZone = "time_zone"
	ColumnFraming  = "framing"
)

// Shared is what the rows of a protocol have in common. The zero value is ready for use.
type Shared struct {
	formats mbus.Decoder
	// zones saves reading a zone's file for each row.
	zones sync.Map
}

// Row is the settings of one row. If a [fleet.Decoder] embeds it, other rows take it for
// that of a meter.
type Row struct {
	fleet   *fleet.Fleet
	shared  *Shared
	key     []byte
	zone    *time.Location
	framing mbus.Framing
}

// Parse reads the settings of a row.
func (s *Shared) Parse(f *fleet.Fleet, settings fleet.Settings) (Row, error) {
	r := Row{fleet: f, shared: s}
	err := errors.Join(
		settings.Parse(ColumnKey, func(cell string) (err error) {
			r.key, err = mbusmeter.ParseKey(cell)
			return err
		}),
		settings.Parse(ColumnTimeZone, func(cell string) (err error) {
			r.zone, err = s.parseZone(cell)
			return err
		}),
		settings.Parse(ColumnFraming, func(cell string) error {
			var known bool
			if r.framing, known = mbusmeter.Framings[strings.ToLower(cell)]; !known {
				return errors.New("want one of auto, wired, wireless, wireless-crc, application")
			}
			return nil
		}),
	)
	return r, err
}

func (s *Shared) parseZone(name string) (*time.Location, error) {
	if zone, ok := s.zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	zone, err := mbus.ParseZone(name)
	if err == nil {
		s.zones.Store(strings.Clone(name), zone)
	}
	return zone, err
}

// Names returns the names under which a meter may be listed, the most exact first.
func Names(manufacturer, id string) []string {
	return []string{manufacturer + " " + id, manufacturer + id, id}
}

func (r *Row) mbusRow() *Row { return r }

// ofMeter returns the meter's own row, or nil.
func (r *Row) ofMeter(manufacturer, id string) *Row {
	if id == "" {
		return nil
	}
	for _, name := range Names(manufacturer, id) {
		if own, ok := r.fleet.Decoder(name).(interface{ mbusRow() *Row }); ok {
			return own.mbusRow()
		}
	}
	return nil
}

// Decoder returns a decoder for one telegram from the row's device. A bridge forwards many
// meters, so the key in a meter's own row comes before the device's.
func (r *Row) Decoder() *mbus.Decoder {
	d := r.shared.formats.WithKeys(func(meter mbus.Identity) []byte {
		if own := r.ofMeter(meter.Manufacturer, meter.ID); own != nil && own.key != nil {
			return own.key
		}
		return r.key
	})
	d.Framing = r.framing
	return d
}

// Zone returns the time zone in the row of a telegram's meter, or else the device's.
// The telegram may be nil.
func (r *Row) Zone(t *mbus.Telegram) *time.Location {
	if t != nil {
		if own := r.ofMeter(t.Manufacturer, t.ID); own != nil && own.zone != nil {
			return own.zone
		}
	}
	return r.zone
}
