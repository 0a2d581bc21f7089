package cli

import (
	"reflect"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// codec reads and writes the messages of one protocol. Only messages is required.
type codec struct {
	// messages has one value of each message, which is used again for every packet.
	messages []meterwire.Message
	// uplink and downlink are made by byTag or byPort.
	uplink, downlink dispatcher
	// params is made by paramsAt, if the spec has parameters.
	params parameters
	// readings is given uplinks only.
	readings readingsFunc
	// webhook reads bodies in place of meterwire.ParseUplink. With an error it may name the device.
	webhook func(body []byte) (delivery, error)
}

// port is a LoRaWAN port, if one is known.
type port = meterwire.Optional[uint8]

// origin is what is known about a packet besides its bytes. Any of it may be zero.
type origin struct {
	port       port
	device     string
	receivedAt time.Time
}

// delivery is one packet from the input.
type delivery struct {
	origin
	packet []byte
}

// dispatcher decodes whichever message of one direction a packet holds. The
// result is valid until the next call.
type dispatcher func(port uint8, packet []byte) (meterwire.Message, error)

// byTag adapts the Decode method of a generated decoder without ports.
func byTag[M meterwire.Message](decode func([]byte) (M, error)) dispatcher {
	return func(_ uint8, packet []byte) (meterwire.Message, error) { return decode(packet) }
}

// byPort adapts the Decode method of a generated decoder with ports.
func byPort[M meterwire.Message](decode func(uint8, []byte) (M, error)) dispatcher {
	return func(port uint8, packet []byte) (meterwire.Message, error) { return decode(port, packet) }
}

// parameters holds the values of a spec's parameters, and applies them to messages.
type parameters interface {
	get(p *model.Param) uint32
	set(p *model.Param, raw uint32)
	unmarshal(msg meterwire.Message, packet []byte) error
	appendBinary(msg meterwire.Message, dst []byte) ([]byte, error)
}

// paramsAt returns the parameters in a generated Params struct.
func paramsAt[P any](params *P) parameters { return generatedParams[P]{params} }

type generatedParams[P any] struct{ params *P }

func (g generatedParams[P]) field(p *model.Param) reflect.Value {
	return reflect.ValueOf(g.params).Elem().FieldByName(goname.Param(p))
}

func (g generatedParams[P]) get(p *model.Param) uint32 {
	switch field := g.field(p); {
	case field.CanUint():
		return uint32(field.Uint())
	case field.CanInt():
		return uint32(field.Int())
	case field.Bool():
		return 1
	}
	return 0
}

func (g generatedParams[P]) set(p *model.Param, raw uint32) {
	switch field := g.field(p); {
	case field.CanUint():
		field.SetUint(uint64(raw))
	case field.CanInt():
		field.SetInt(int64(raw))
	default:
		field.SetBool(raw != 0)
	}
}

func (g generatedParams[P]) unmarshal(msg meterwire.Message, packet []byte) error {
	if m, ok := msg.(interface{ UnmarshalWith([]byte, P) error }); ok {
		return m.UnmarshalWith(packet, *g.params)
	}
	return msg.UnmarshalBinary(packet)
}

func (g generatedParams[P]) appendBinary(msg meterwire.Message, dst []byte) ([]byte, error) {
	if m, ok := msg.(interface {
		AppendWith([]byte, P) ([]byte, error)
	}); ok {
		return m.AppendWith(dst, *g.params)
	}
	return msg.AppendBinary(dst)
}
