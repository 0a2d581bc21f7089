package store

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/meterwire/meterwire"
)

const (
	// maxName keeps the names of a reading, together, within what PostgreSQL can index.
	maxName   = 256
	maxReason = 1000
)

// Decoder gives the readings of an uplink. An error may come with the readings that were good.
type Decoder func(meterwire.Uplink) ([]meterwire.Reading, error)

// Packet is an uplink with what was decoded from it.
type Packet struct {
	meterwire.Uplink
	// TimeFromServer is false if ReceivedAt is from the collector's clock.
	TimeFromServer bool
	Readings       []meterwire.Reading
	// Reason says why some readings, or all, are missing.
	Reason string
}

// NewPacket decodes an uplink that has arrived now. It leaves nothing in the packet that
// a database could refuse, since that would fail all the packets committed with it.
func NewPacket(uplink meterwire.Uplink, now time.Time, decode Decoder) (Packet, error) {
	if !IsName(uplink.Device) {
		return Packet{}, fmt.Errorf("a device's name must be UTF-8 of at most %d bytes, without NUL", maxName)
	}
	p := Packet{Uplink: uplink, TimeFromServer: isTime(uplink.ReceivedAt)}
	if !p.TimeFromServer {
		p.ReceivedAt = now
	}
	// A replay must see the very time that the first decoding saw.
	p.ReceivedAt = p.ReceivedAt.UTC().Truncate(time.Microsecond)
	p.decode(decode)
	return p, nil
}

// IsName reports whether both databases can hold text as a device's name.
func IsName(text string) bool {
	return len(text) <= maxName && utf8.ValidString(text) && !strings.Contains(text, "\x00")
}

// isTime leaves a year of room at each end for the windows around a time.
func isTime(t time.Time) bool { return t.Year() > 1 && t.Year() < 9999 }

func (p *Packet) decode(decode Decoder) {
	readings, err := decode(p.Uplink)
	p.Readings, p.Reason = make([]meterwire.Reading, 0, len(readings)), ""
	seen := map[meterwire.Reading]meterwire.Reading{}
	for _, r := range readings {
		r.Time = r.Time.UTC().Truncate(time.Microsecond)
		sample := r
		sample.Value, sample.Unit = 0, ""
		fault := p.check(r)
		if first, repeated := seen[sample]; fault == nil && !repeated {
			seen[sample], p.Readings = r, append(p.Readings, r)
		} else if fault == nil && first != r {
			fault = errors.New("the packet has two values for one time and channel, and the first was kept")
		}
		if fault != nil && err == nil {
			err = fmt.Errorf("reading of %.40q: %w", r.Quantity, fault)
		}
	}
	if err != nil {
		text := err.Error()
		p.Reason = strings.ToValidUTF8(strings.ReplaceAll(text[:min(len(text), maxReason)], "\x00", `\x00`), "\ufffd")
	}
}

func (p *Packet) check(r meterwire.Reading) error {
	switch {
	case r.Device != p.Device:
		return fmt.Errorf("it is from another device, %.40q", r.Device)
	case math.IsNaN(r.Value) || math.IsInf(r.Value, 0):
		return fmt.Errorf("%v is not a value", r.Value)
	case !r.Time.IsZero() && !isTime(r.Time):
		return fmt.Errorf("the year %d cannot be stored", r.Time.Year())
	case !IsName(r.Channel) || !IsName(string(r.Quantity)) || !IsName(string(r.Unit)):
		return errors.New("its channel, quantity or unit is too long, or is not text")
	}
	return nil
}
