package c1219

import (
	"errors"
	"fmt"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/internal/envelope"
	"github.com/meterwire/meterwire/c1219/internal/protobody"
	"github.com/meterwire/meterwire/gen/wire"
)

// The limits of an endpoint.
const (
	// MaxMessageSize is the most bytes in a message, with its header.
	MaxMessageSize = 50 * 1024
	// MaxReadData is the most bytes that the reads of one attempt may add up to.
	MaxReadData = 20 * 1024
	// HeaderSize is the number of bytes before the protobuf body.
	HeaderSize = 6
)

// ErrMalformedBody means that the header and CRC are good, but what follows is not
// the protobuf message that the id promises. Such an error also matches
// [meterwire.ErrShort] or [meterwire.ErrRange].
var ErrMalformedBody = protobody.ErrMalformed

// message is a Request, Response or Abort.
type message interface {
	meterwire.Message
	proto.Message
	id(MessageIDs) uint16
}

// renumber calls the message's own method directly, so that r stays on the stack.
// An abort has no enums.
func (r *renumbering) renumber(m message) {
	switch m := m.(type) {
	case *Request:
		m.renumber(r)
	case *Response:
		m.renumber(r)
	}
}

func decode(m message, data []byte, profile *Profile) error {
	var r renumbering
	if err := r.dialect.init(profile); err != nil {
		return err
	}
	id := m.id(r.dialect.ids)
	e := envelope.Envelope{Body: envelope.Body{Message: m}}
	if err := e.UnmarshalWith(data, r.dialect.header); err != nil || uint16(e.ID) != id {
		// A fault in the header explains one in the body, so it comes first.
		got, headerErr := r.dialect.readID(data)
		switch {
		case headerErr != nil:
			err = headerErr
		case got != id:
			err = r.dialect.wrongID(got, meterwire.ErrConstant)
		}
		return errorIn(m.MessageName(), err)
	}
	return r.fromWire(m)
}

func decodeBody(m message, body []byte, profile *Profile) error {
	var r renumbering
	if err := r.dialect.init(profile); err != nil {
		return err
	}
	if limit := MaxMessageSize - HeaderSize; len(body) > limit {
		return errorIn(m.MessageName(), wire.TooLong(limit, len(body), limit).Of(""))
	}
	if err := protobody.Unmarshal(body, m); err != nil {
		return errorIn(m.MessageName(), err)
	}
	return r.fromWire(m)
}

// fromWire gives a message that has just been decoded the package's numbers.
func (r *renumbering) fromWire(m message) error {
	r.renumber(m)
	if r.err != nil {
		r.err.Err = fmt.Errorf("%w: %w", ErrMalformedBody, r.err.Err)
		return errorIn(m.MessageName(), r.err)
	}
	return nil
}

func encode(m message, dst []byte, profile *Profile) ([]byte, error) {
	r := renumbering{toWire: true, dryRun: true}
	if err := r.dialect.init(profile); err != nil {
		return dst, err
	}
	if r.renumber(m); r.err != nil {
		return dst, errorIn(m.MessageName(), r.err)
	}
	if r.changed {
		m, r.dryRun = proto.CloneOf(m), false
		r.renumber(m)
	}
	e := envelope.Envelope{ID: envelope.MessageID(m.id(r.dialect.ids)), Body: envelope.Body{Message: m}}
	out, err := e.AppendWith(dst, r.dialect.header)
	if err != nil {
		return dst, errorIn(m.MessageName(), err)
	}
	return out, nil
}

// readID checks a packet's size and CRC, and leaves its body alone.
func (d *dialect) readID(data []byte) (uint16, error) {
	var e envelope.Envelope
	err := e.UnmarshalWith(data, d.header)
	return uint16(e.ID), err
}

func (d *dialect) wrongID(id uint16, kind error) error {
	reason := "is not in the profile"
	switch id {
	case d.ids.Request:
		reason = "is that of a request, which is a downlink"
	case d.ids.Abort:
		reason = "is that of an abort, which is a downlink"
	case d.ids.Response:
		reason = "is that of a response, which is an uplink"
	}
	return &meterwire.Error{Field: "id", Reason: fmt.Sprintf("id %d %s", id, reason), Err: kind}
}

// errorIn makes err name one of this package's messages, whose paths start inside
// the envelope's body.
func errorIn(message string, err error) error {
	var e *meterwire.Error
	if errors.As(err, &e) {
		e.Message = "c1219." + message
		e.Field = strings.TrimPrefix(strings.TrimPrefix(e.Field, "body"), ".")
	}
	return err
}
