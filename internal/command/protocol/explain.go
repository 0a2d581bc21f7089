package protocol

import (
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Explain fails only if there is nothing to show. The result is valid until the session's next use.
func (s *Session) Explain(d *Delivery) (*explain.Explanation, error) {
	e := s.layOut(d)
	if errors.Is(e.Fault, errNoPort) {
		return nil, e.Fault
	}
	title := []string{e.Title, explain.ByteCount(len(e.Packet))}
	if d.Port.Present {
		title = append(title, fmt.Sprint("port ", d.Port.Value))
	}
	if d.Device != "" {
		title = append(title, "device "+d.Device)
	}
	title = append(title, d.marks()...)
	e.Title = strings.Join(title, ", ")
	return e, nil
}

func (s *Session) layOut(d *Delivery) *explain.Explanation {
	if s.Codec.Explain != nil {
		return s.Codec.Explain(d.Packet)
	}
	// The codec, which also knows what the spec leaves out, names the message and the fault.
	msg, fault := s.Decode(d)
	e := &explain.Explanation{Title: s.qualifiedName(msg, fault), Packet: d.Packet, Entries: s.trace(d), Fault: fault}
	if s.Refine != nil {
		e.Entries = s.Refine(d.Packet, e.Entries)
	}
	return e
}

// trace returns the fields of a packet that has just been decoded, up to its first fault.
func (s *Session) trace(d *Delivery) iter.Seq[explain.Entry] {
	r := s.runner
	if r == nil {
		r = s.followSpec(d)
	}
	return func(yield func(explain.Entry) bool) {
		for span := range r.message.SpansAt(d.ReceivedAt) {
			entry := explain.Entry{
				Path: span.Path, Offset: span.Offset, Size: span.Size, Bits: span.Bits, Order: span.Order,
				Value: span.Value, Unit: span.Unit, Field: span.Field, Computed: span.Computed,
			}
			if !yield(entry) {
				return
			}
		}
	}
}

// followSpec decodes a built-in protocol's packet by its spec, since generated code gives no offsets.
func (s *Session) followSpec(d *Delivery) *runner {
	if s.follower == nil {
		s.follower = &runner{compiled: engine.New(s.Model)}
	}
	r := s.follower
	for _, p := range s.Model.Params {
		r.Set(p, s.Params.Get(p))
	}
	// The codec's verdict is the one that counts.
	if layout := s.fixedLayout(); layout != nil {
		r.message.Reset(r.compiled, layout)
		_ = r.message.UnmarshalBinary(d.Packet)
	} else {
		_ = r.message.Dispatch(r.compiled, s.direction, d.Port.Value, d.Packet)
	}
	return r
}

// qualifiedName names the outcome of decoding as an error does, such as "hayen.Notification".
func (s *Session) qualifiedName(msg meterwire.Message, fault error) string {
	if at := new(meterwire.Error); errors.As(fault, &at) && at.Message != "" {
		return at.Message
	}
	pkg, name := s.Model.Package, s.direction.Title()
	if s.builtIn() {
		pkg = s.Name // its spec may be generated into an internal package
	}
	if fault == nil {
		name = msg.MessageName()
	} else if s.chosen.Message != nil {
		name = s.chosen.MessageName()
	}
	return pkg + "." + name
}

// fixedLayout returns the layout of every packet, or nil if the spec's dispatch picks
// it. A codec may have messages of its own inside the one frame that its spec describes.
func (s *Session) fixedLayout() *model.Struct {
	if s.chosen.layout != nil || s.Model.Dispatch(s.direction) != nil {
		return s.chosen.layout
	}
	for _, st := range s.Model.Messages() {
		if st.Name == s.defaultMessage || s.defaultMessage == "" && st.Message.Direction == model.FreeStanding {
			return st
		}
	}
	return nil
}
