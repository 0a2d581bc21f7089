// Package mbusmeter has what the command and a fleet both need to read an M-Bus meter.
package mbusmeter

import (
	"strings"

	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/text/sheet"
)

// Framings has the names by which users choose a framing.
var Framings = map[string]mbus.Framing{
	"auto": mbus.FramingAuto, "wired": mbus.FramingWired, "wireless": mbus.FramingWireless,
	"wireless-crc": mbus.FramingWirelessCRC, "application": mbus.FramingApplication,
}

// ParseKey reads a cell of a key column. The key is nil if the meter has none.
// An error never quotes the cell.
func ParseKey(cell string) ([]byte, error) {
	if cell == "" || strings.EqualFold(cell, "nokey") { // as wmbusmeters writes it
		return nil, nil
	}
	if _, err := sheet.Identifier(cell); err != nil {
		return nil, err
	}
	return mbus.ParseKey(cell)
}

// Telegram makes a message of a frame.
type Telegram struct{ mbus.Frame }

// MessageName returns "Telegram".
func (*Telegram) MessageName() string { return "Telegram" }

// MarshalBinary returns the bytes that were decoded.
func (m *Telegram) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }
