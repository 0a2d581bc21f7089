package protocol

import (
	"fmt"
	"iter"
	"reflect"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// Codec reads and writes the messages of one protocol. Only messages is required.
type Codec struct {
	// Messages has one value of each message, which is used again for every packet.
	Messages []meterwire.Message
	// Uplink and downlink are made by ByTag or ByPort.
	Uplink, Downlink Dispatcher
	// Params is made by ParamsAt, if the spec has parameters.
	Params Parameters
	// Readings is given uplinks only.
	Readings ReadingsFunc
	// Webhook reads bodies in place of meterwire.ParseUplink. With an error it may name the device.
	Webhook func(body []byte) (Delivery, error)
	// Refine adds to explain what only hand-written code knows about a packet's fields.
	// Both sequences may be walked more than once.
	Refine func(packet []byte, entries iter.Seq[explain.Entry]) iter.Seq[explain.Entry]
	// Explain takes the place of the spec and of decoding in explain. Its Title is just
	// the message's name, such as "mbus.Telegram".
	Explain func(packet []byte) *explain.Explanation
	// Unwrap returns the payload in a line that some tool has printed, or the line as it
	// is. If ok is false, the line holds no packet and is passed over. It is given each
	// line that is not JSON, and each object that OwnsJSON claims.
	Unwrap func(line []byte) (payload []byte, ok bool, err error)
	// OwnsJSON reports whether a JSON object is some tool's line, and no webhook body.
	OwnsJSON func(object []byte) bool
	// Advise says why a message that has been encoded may not work. That is only a warning.
	Advise func(msg meterwire.Message) error
	// Externals makes values of the types in Protocol.ExternalPackage, by name.
	Externals map[string]func() External

	// runner is set for a spec file.
	runner *runner
}

// DefaultCodec opens a built-in protocol with none of its flags given.
func DefaultCodec(name string) (*Codec, error) {
	p, ok := protocols[name]
	if !ok {
		return nil, fmt.Errorf("the protocol %s is not built in", name)
	}
	return deferredFlags{}.open(p, false)
}

// External is a pointer to a type that a spec file can name as `external`.
type External = engine.External

// Port is a LoRaWAN port, if one is known.
type Port = meterwire.Optional[uint8]

// Origin is what is known about a packet besides its bytes. Any of it may be zero.
type Origin struct {
	Port       Port
	Device     string
	ReceivedAt time.Time
	// Simulated means that somebody made the packet up in a server's console.
	Simulated bool
	// Duplicate means that the server says it has sent the packet before.
	Duplicate bool
}

// marks names the reasons why a packet may not count.
func (o Origin) marks() (names []string) {
	if o.Simulated {
		names = append(names, keySimulated)
	}
	if o.Duplicate {
		names = append(names, keyDuplicate)
	}
	return names
}

// Delivery is one packet from the input.
type Delivery struct {
	Origin
	Packet []byte
}

// Dispatcher decodes whichever message of one direction a packet holds. The
// result is valid until the next call.
type Dispatcher func(port uint8, packet []byte) (meterwire.Message, error)

// ByTag adapts the Decode method of a generated decoder without ports.
func ByTag[M meterwire.Message](decode func([]byte) (M, error)) Dispatcher {
	return func(_ uint8, packet []byte) (meterwire.Message, error) { return decode(packet) }
}

// ByPort adapts the Decode method of a generated decoder with ports.
func ByPort[M meterwire.Message](decode func(uint8, []byte) (M, error)) Dispatcher {
	return func(port uint8, packet []byte) (meterwire.Message, error) { return decode(port, packet) }
}

// Parameters holds the values of a spec's parameters, and applies them to messages.
type Parameters interface {
	Get(p *model.Param) uint32
	Set(p *model.Param, raw uint32)
	Unmarshal(msg meterwire.Message, packet []byte) error
	AppendBinary(msg meterwire.Message, dst []byte) ([]byte, error)
}

// ParamsAt returns the parameters in a generated Params struct.
func ParamsAt[P any](params *P) Parameters { return generatedParams[P]{params} }

type generatedParams[P any] struct{ params *P }

func (g generatedParams[P]) field(p *model.Param) reflect.Value {
	return reflect.ValueOf(g.params).Elem().FieldByName(goname.Param(p))
}

func (g generatedParams[P]) Get(p *model.Param) uint32 {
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

func (g generatedParams[P]) Set(p *model.Param, raw uint32) {
	switch field := g.field(p); {
	case field.CanUint():
		field.SetUint(uint64(raw))
	case field.CanInt():
		field.SetInt(int64(raw))
	default:
		field.SetBool(raw != 0)
	}
}

func (g generatedParams[P]) Unmarshal(msg meterwire.Message, packet []byte) error {
	if m, ok := msg.(interface{ UnmarshalWith([]byte, P) error }); ok {
		return m.UnmarshalWith(packet, *g.params)
	}
	return msg.UnmarshalBinary(packet)
}

func (g generatedParams[P]) AppendBinary(msg meterwire.Message, dst []byte) ([]byte, error) {
	if m, ok := msg.(interface {
		AppendWith([]byte, P) ([]byte, error)
	}); ok {
		return m.AppendWith(dst, *g.params)
	}
	return msg.AppendBinary(dst)
}
