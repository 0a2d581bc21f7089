package specfleet

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/internal/mbusrow"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

type decoder struct {
	spec   *spec
	meters mbusrow.Row
	// codec has the row's parameters.
	codec *engine.Codec
}

func (s *spec) open(f *fleet.Fleet, settings fleet.Settings) (fleet.Decoder, error) {
	d := &decoder{spec: s, codec: s.codec}
	var err error
	if s.mbusColumns != nil {
		d.meters, err = s.mbus.Parse(f, settings)
	}
	for _, name := range s.params {
		err = errors.Join(err, settings.Parse(name, func(cell string) error { return d.set(name, cell) }))
	}
	return d, err
}

func (d *decoder) set(name, cell string) error {
	changed, err := d.codec.Set(name, strings.ToLower(cell)) // a spreadsheet writes TRUE
	if err == nil {
		d.codec = changed
	} else if fault := new(meterwire.Error); errors.As(err, &fault) {
		return errors.New(fault.Reason)
	}
	return err
}

// message has its time of reception, which computed fields can use.
type message struct {
	engine.Message
	receivedAt time.Time
}

func (m *message) AppendJSON(dst []byte) ([]byte, error) { return m.AppendJSONAt(dst, m.receivedAt) }
func (m *message) MarshalJSON() ([]byte, error)          { return m.AppendJSON(nil) }

func (d *decoder) Decode(u meterwire.Uplink) (meterwire.Message, error) {
	m := &message{receivedAt: u.ReceivedAt}
	return m, d.decode(&m.Message, u)
}

var scratch = sync.Pool{New: func() any { return new(engine.Message) }}

func (d *decoder) Readings(u meterwire.Uplink) ([]meterwire.Reading, error) {
	if !d.spec.hasReadings {
		return nil, fmt.Errorf("%s declares no readings", d.spec.path)
	}
	m := scratch.Get().(*engine.Message)
	defer scratch.Put(m)
	if err := d.decode(m, u); err != nil {
		return nil, err
	}
	return m.AppendReadings(nil, u.Device, u.ReceivedAt)
}

func (d *decoder) decode(m *engine.Message, u meterwire.Uplink) error {
	if d.spec.mbusColumns == nil {
		return d.unmarshal(m, u)
	}
	var frames []*mbus.Frame
	m.Prepare = func(field engine.External) {
		switch field := field.(type) {
		case *mbus.Frame:
			field.Decoder, frames = d.meters.Decoder(), append(frames, field)
		case *mbus.Records:
			field.Zone = d.meters.Zone(nil)
		}
	}
	err := d.unmarshal(m, u)
	m.Prepare = nil
	for _, frame := range frames {
		frame.Zone = d.meters.Zone(frame.Telegram())
	}
	return err
}

func (d *decoder) unmarshal(m *engine.Message, u meterwire.Uplink) error {
	switch {
	case d.spec.only != nil:
		m.Reset(d.codec.WithPort(u.Port), d.spec.only)
		return m.UnmarshalBinary(u.Payload)
	case d.spec.needsPort && u.Port == 0:
		return fmt.Errorf("port: %w", meterwire.ErrNoPort)
	}
	return m.Dispatch(d.codec, model.Uplink, u.Port, u.Payload)
}
