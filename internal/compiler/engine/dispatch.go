package engine

import (
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// dispatcher is a compiled [model.Dispatch].
type dispatcher struct {
	*model.Dispatch
	// routes is indexed by port. Without ports, all entries are the same.
	routes [256]*selector
}

// selector is a compiled [model.Selector].
type selector struct {
	*model.Selector
	message  *layout
	branches []branch
}

type branch struct {
	values intervals
	next   *selector
}

func (c *compiler) dispatcher(d *model.Dispatch) *dispatcher {
	if d == nil {
		return nil
	}
	compiled := &dispatcher{Dispatch: d}
	for _, route := range d.Routes {
		s := c.selector(route.Selector)
		for _, port := range route.Ports {
			compiled.routes[port] = s
		}
		for port := 0; !d.ByPort && port < len(compiled.routes); port++ {
			compiled.routes[port] = s
		}
	}
	return compiled
}

func (c *compiler) selector(s *model.Selector) *selector {
	compiled := &selector{Selector: s, message: c.layouts[s.Message]}
	for _, b := range s.Branches {
		compiled.branches = append(compiled.branches, branch{intervalsOf(b.Values), c.selector(b.Next)})
	}
	return compiled
}

// Select finds the message that a packet is, and returns it with the codec to
// decode it with. If the direction is dispatched by port, that codec has the
// port parameter set; otherwise port is ignored.
func (c *Codec) Select(direction model.Direction, port uint8, packet []byte) (*model.Struct, *Codec, error) {
	l, byPort, err := c.selectLayout(direction, port, packet)
	switch {
	case err != nil:
		return nil, c, err
	case byPort:
		return l.Struct, c.WithPort(port), nil
	}
	return l.Struct, c, nil
}

func (c *Codec) selectLayout(direction model.Direction, port uint8, packet []byte) (l *layout, byPort bool, err error) {
	var d *dispatcher
	switch direction {
	case model.Uplink:
		d = c.uplink
	case model.Downlink:
		d = c.downlink
	case model.FreeStanding:
	}
	var refusal *fault
	if d == nil {
		refusal = fail(meterwire.ErrUnknownMessage, 0, "the spec has no %s messages", direction)
	} else if l, refusal = d.find(port, packet); refusal == nil {
		return l, d.ByPort, nil
	}
	return nil, false, refusal.of(c.Spec.Package + "." + direction.Title())
}

func (d *dispatcher) find(port uint8, packet []byte) (*layout, *fault) {
	s := d.routes[port]
	if s == nil {
		return nil, fail(meterwire.ErrUnknownMessage, 0, "unknown message: none is sent on port %d", port).in("port")
	}
descend:
	for s.message == nil {
		value := uint64(len(packet))
		if s.Size > 0 {
			word, ok := probe(&model.Probe{Offset: s.Offset, Size: s.Size, Order: s.Order, Bits: 32}, packet)
			if !ok {
				// No error points beyond the end of its packet.
				at := min(s.Offset, len(packet))
				return nil, short(at, int64(s.Size), len(packet)-at).in(s.Field)
			}
			value = word & uint64(s.Mask)
		}
		for i := range s.branches {
			if s.branches[i].values.hold(value) {
				s = s.branches[i].next
				continue descend
			}
		}
		return nil, d.refuse(s, value, packet)
	}
	return s.message, nil
}

// refuse returns the fault of a value that no branch takes.
func (d *dispatcher) refuse(s *selector, value uint64, packet []byte) *fault {
	switch least := s.branches[0].values[0].least; {
	case s.Size > 0:
		return fail(meterwire.ErrUnknownMessage, s.Offset, "unknown message: none has 0x%02x here%s", value, d.hints(packet)).in(s.Field)
	case value < least:
		return short(0, int64(least), len(packet))
	}
	return fail(meterwire.ErrUnknownMessage, 0, "unknown message: none has %s%s", counted(int64(value), "byte"), d.hints(packet))
}

// hints shows the product and version numbers in a packet of an unknown kind.
func (d *dispatcher) hints(packet []byte) (text string) {
	for _, p := range d.Hints {
		if value, ok := probe(&p, packet); ok {
			text += fmt.Sprintf(" (%s is %d)", p.Name, value)
		}
	}
	return text
}

// identifier is a compiled [model.Identifier].
type identifier struct {
	probe model.Probe
	field *op
}

// checkIdentifiers refuses a packet that is too short as unknown, if it is of another product or version.
func (l *layout) checkIdentifiers(packet []byte) *fault {
	if len(packet) >= max(l.MinSize, l.Message.MinSize) {
		return nil
	}
	for _, id := range l.identifiers {
		n := id.field.number
		if value, ok := probe(&id.probe, packet); ok && !n.supported.allow(value) {
			if err := n.check(value, id.probe.Offset); err != nil {
				return err.in(id.probe.Name)
			}
		}
	}
	return nil
}

func (l *layout) checkMaxSize(size int) *fault {
	if l.Message != nil && l.Message.MaxSize > 0 && size > l.Message.MaxSize {
		return outOfRange(l.Message.MaxSize, "the packet has %d bytes, and the limit is %d", size, l.Message.MaxSize)
	}
	if size > maxData {
		return outOfRange(maxData, "the packet has %d bytes, and the limit is %d", size, maxData)
	}
	return nil
}
