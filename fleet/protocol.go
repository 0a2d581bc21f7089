package fleet

import (
	"fmt"

	"github.com/meterwire/meterwire"
)

// Protocol is something that the protocol column can name. Name and Open are required.
type Protocol struct {
	Name string
	// Columns are the names of its settings, in snake_case.
	Columns []string
	// Open returns the decoder for the devices that have these settings. It must not use
	// the fleet, which is still being loaded, but the decoder may. Each line of an error
	// is one fault.
	Open func(f *Fleet, settings Settings) (Decoder, error)

	// ParseBody is for a protocol with a webhook of its own. It reports whether the body
	// is one, and then returns its packet or an error.
	ParseBody func(body []byte) (uplink meterwire.Uplink, ok bool, err error)
	// Identify is for a protocol whose packets name their device. It returns the names
	// under which that may be listed, the most exact first, or nil for any other packet.
	Identify func(packet []byte) []string
}

// Decoder reads the packets of devices that have one protocol and the same settings.
// It must be safe for concurrent use, and what it returns belongs to the caller.
type Decoder interface {
	Decode(uplink meterwire.Uplink) (meterwire.Message, error)
	// Readings may return good readings along with an error.
	Readings(uplink meterwire.Uplink) ([]meterwire.Reading, error)
}

// Settings has a row's cells in the columns of its protocol, but for the empty ones.
// Decimal commas have been turned into points.
type Settings map[string]string

// Parse calls parse with a column's cell, unless that is empty. An error names the column.
func (s Settings) Parse(column string, parse func(cell string) error) error {
	if cell := s[column]; cell != "" {
		if err := parse(cell); err != nil {
			return fmt.Errorf("%s: %w", column, err)
		}
	}
	return nil
}
