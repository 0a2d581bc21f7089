// Package collect gathers the readings of one message.
package collect

import (
	"time"

	"github.com/meterwire/meterwire"
)

// Readings gathers readings that share a device and a time.
type Readings struct {
	Device string
	Time   time.Time
	List   []meterwire.Reading
}

// Total adds a running total.
func (c *Readings) Total(channel string, quantity meterwire.Quantity, value float64, unit meterwire.Unit) {
	c.add(meterwire.KindTotal, channel, quantity, value, unit)
}

// Momentary adds a momentary value.
func (c *Readings) Momentary(channel string, quantity meterwire.Quantity, value float64, unit meterwire.Unit) {
	c.add(meterwire.KindMomentary, channel, quantity, value, unit)
}

// Alarm adds the state of an alarm.
func (c *Readings) Alarm(channel string, quantity meterwire.Quantity, raised bool) {
	value := 0.0
	if raised {
		value = 1
	}
	c.Momentary(channel, quantity, value, "")
}

func (c *Readings) add(kind meterwire.Kind, channel string, quantity meterwire.Quantity, value float64, unit meterwire.Unit) {
	c.List = append(c.List, meterwire.Reading{
		Device: c.Device, Time: c.Time, Channel: channel, Quantity: quantity, Value: value, Unit: unit, Kind: kind,
	})
}
