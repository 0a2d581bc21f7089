package protocol

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/interp"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// interpretedCodec serves a spec that has no generated code.
func interpretedCodec(spec *model.Spec) *Codec {
	in := &interpreter{interp.Codec{Spec: spec, Params: model.Params{}}}
	c := &Codec{Params: in}
	for _, layout := range spec.Messages() {
		c.Messages = append(c.Messages, &interpretedMessage{codec: in.Codec, layout: layout})
	}
	c.Uplink, c.Downlink = in.dispatcher(model.Uplink), in.dispatcher(model.Downlink)
	return c
}

// interpreter shares its map of parameters with all its messages.
type interpreter struct{ interp.Codec }

func (in *interpreter) Get(p *model.Param) uint32      { return in.Params[p] }
func (in *interpreter) Set(p *model.Param, raw uint32) { in.Params[p] = raw }

func (in *interpreter) Unmarshal(msg meterwire.Message, packet []byte) error {
	return msg.UnmarshalBinary(packet)
}

func (in *interpreter) AppendBinary(msg meterwire.Message, dst []byte) ([]byte, error) {
	return msg.AppendBinary(dst)
}

func (in *interpreter) dispatcher(direction model.Direction) Dispatcher {
	if in.Spec.Dispatch(direction) == nil {
		return nil
	}
	return func(port uint8, packet []byte) (meterwire.Message, error) {
		layout, c, err := in.Select(direction, port, packet)
		if err != nil {
			return nil, err
		}
		msg := &interpretedMessage{codec: c, layout: layout}
		return msg, msg.UnmarshalBinary(packet)
	}
}

// interpretedMessage is a meterwire.Message once it has been unmarshalled.
type interpretedMessage struct {
	codec  interp.Codec
	layout *model.Struct
	value  *model.Record
}

func (m *interpretedMessage) MessageName() string            { return m.layout.Name }
func (m *interpretedMessage) MarshalBinary() ([]byte, error) { return m.codec.Encode(m.value) }
func (m *interpretedMessage) MarshalJSON() ([]byte, error)   { return m.AppendJSON(nil) }

func (m *interpretedMessage) UnmarshalBinary(packet []byte) (err error) {
	m.value, err = m.codec.Decode(m.layout, packet)
	return err
}

func (m *interpretedMessage) UnmarshalJSON(text []byte) (err error) {
	m.value, err = m.codec.ReadJSON(m.layout, text)
	return err
}

func (m *interpretedMessage) AppendBinary(dst []byte) ([]byte, error) {
	packet, err := m.MarshalBinary()
	return append(dst, packet...), err
}

func (m *interpretedMessage) AppendJSON(dst []byte) ([]byte, error) {
	return m.codec.AppendJSON(dst, m.value), nil
}
