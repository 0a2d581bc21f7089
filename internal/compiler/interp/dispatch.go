package interp

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Select finds the message that a packet is, and returns it with the codec to
// decode it with. If the direction is dispatched by port, that codec has the
// port parameter set; otherwise port is ignored.
func (c Codec) Select(direction model.Direction, port uint8, data []byte) (*model.Struct, Codec, error) {
	d := c.Spec.Dispatch(direction)
	if d == nil {
		err := place{}.fail(meterwire.ErrUnknownMessage, "the spec has no %s messages", direction)
		return nil, c, err.in(c.Spec, direction.Title())
	}
	message, err := selectMessage(d, port, data)
	if err != nil {
		return nil, c, err.in(c.Spec, direction.Title())
	}
	if d.ByPort {
		c = c.WithPort(port)
	}
	return message, c, nil
}

func selectMessage(d *model.Dispatch, port uint8, data []byte) (*model.Struct, *fault) {
	route := slices.IndexFunc(d.Routes, func(r model.Route) bool { return !d.ByPort || slices.Contains(r.Ports, port) })
	if route < 0 {
		return nil, place{"port", 0}.fail(meterwire.ErrUnknownMessage, "unknown message: none is sent on port %d", port)
	}
	s := d.Routes[route].Selector
	for s.Message == nil {
		// No error points beyond the end of its packet.
		at := place{s.Field, min(s.Offset, len(data))}
		if s.Offset >= len(data) {
			return nil, at.short(1, 0)
		}
		value := data[s.Offset] & byte(s.Mask)
		branch := slices.IndexFunc(s.Branches, func(b model.Branch) bool { return b.Values[0].Min.Int64() == int64(value) })
		if branch < 0 {
			return nil, at.fail(meterwire.ErrUnknownMessage, "unknown message: none has 0x%02x here%s", data[s.Offset], hints(d, data))
		}
		s = s.Branches[branch].Next
	}
	return s.Message, nil
}

// hints shows the product and version numbers in a packet of an unknown kind.
func hints(d *model.Dispatch, data []byte) string {
	var shown []string
	for _, p := range d.Hints {
		if value, ok := probe(p, data); ok {
			shown = append(shown, fmt.Sprintf("%s is %d", p.Name, value))
		}
	}
	if len(shown) == 0 {
		return ""
	}
	return " (" + strings.Join(shown, ", ") + ")"
}

// checkIdentifiers refuses a packet that is too short as unknown, if it is of another product or version.
func checkIdentifiers(message *model.Struct, data []byte) *fault {
	if len(data) >= message.MinSize {
		return nil
	}
	for _, gate := range message.Message.Identifiers {
		t := gate.Field.Type.(*model.Int)
		if value, ok := probe(gate.Probe, data); ok && !t.Supported.Allows(big.NewInt(value)) {
			if err := checkInt(t, big.NewInt(value), place{gate.Probe.Name, gate.Probe.Offset}); err != nil {
				return err
			}
		}
	}
	return nil
}

func probe(p model.Probe, data []byte) (int64, bool) {
	if p.Offset+p.Size > len(data) {
		return 0, false
	}
	return bitsOf(readUint(data[p.Offset:p.Offset+p.Size], p.Order), p.Shift, p.Bits).Int64(), true
}
