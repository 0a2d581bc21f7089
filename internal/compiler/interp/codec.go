// Package interp decodes and encodes packets by walking a spec's model. It
// serves specs given as a file, explains packets and checks vectors.
//
// It is also the second opinion against generated code, so it shares nothing
// with it and prefers the plain way to the fast one.
//
// Every error is a *meterwire.Error.
package interp

import (
	"maps"
	"math/big"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Codec is a spec with values for its parameters. Params may be nil.
type Codec struct {
	Spec   *model.Spec
	Params model.Params
}

// WithPort returns c with the spec's port parameter set, if it has one.
func (c Codec) WithPort(port uint8) Codec {
	if p := c.Spec.PortParam(); p != nil {
		params := model.Params{}
		maps.Copy(params, c.Params)
		params[p] = uint32(port)
		c.Params = params
	}
	return c
}

// Decode reads data as one whole message.
func (c Codec) Decode(message *model.Struct, data []byte) (*model.Record, error) {
	d := decoder{params: c.Params, data: data, end: len(data)}
	return c.decode(&d, message)
}

// Trace is like Decode, but returns every innermost field in wire order. With an
// error it returns those that were read, a field with a wrong value included.
func (c Codec) Trace(message *model.Struct, data []byte) ([]Entry, error) {
	d := decoder{params: c.Params, data: data, end: len(data), tracing: true}
	_, err := c.decode(&d, message)
	return d.trace, err
}

func (c Codec) decode(d *decoder, message *model.Struct) (*model.Record, error) {
	if err := c.checkParams(message); err != nil {
		return nil, err.in(c.Spec, message.Name)
	}
	if err := checkMaxSize(message, len(d.data)); err != nil {
		return nil, err.in(c.Spec, message.Name)
	}
	if err := checkIdentifiers(message, d.data); err != nil {
		return nil, err.in(c.Spec, message.Name)
	}
	record, err := d.record(message, "")
	if err == nil {
		err = d.finished("")
	}
	if err != nil {
		return nil, err.in(c.Spec, message.Name)
	}
	return record, nil
}

// Encode returns the packet for a message's value.
func (c Codec) Encode(record *model.Record) ([]byte, error) {
	e := encoder{params: c.Params}
	err := c.checkParams(record.Struct)
	if err == nil {
		err = e.record(record, "")
	}
	if err == nil {
		err = checkMaxSize(record.Struct, len(e.out))
	}
	if err != nil {
		return nil, err.in(c.Spec, record.Struct.Name)
	}
	return e.out, nil
}

// AppendJSON appends the compact JSON form of a record that Decode or ReadJSON returned.
func (c Codec) AppendJSON(dst []byte, record *model.Record) []byte {
	return appendRecord(dst, record, false)
}

// ReadJSON reads the JSON form of a struct. It checks each value by itself; whether
// the values agree with each other is for Encode to say.
func (c Codec) ReadJSON(st *model.Struct, text []byte) (*model.Record, error) {
	root, err := parseJSON(text)
	if err != nil {
		return nil, err.in(c.Spec, st.Name)
	}
	record, err := new(jsonReader).record(st, root, "", false)
	if err != nil {
		return nil, err.in(c.Spec, st.Name)
	}
	return record, nil
}

func (c Codec) checkParams(message *model.Struct) *fault {
	if !message.UsesParams {
		return nil
	}
	for _, p := range c.Spec.Params {
		if err := checkInt(p.Type, big.NewInt(int64(c.Params[p])), place{p.Name, noOffset}); err != nil {
			return err
		}
	}
	return nil
}

func checkMaxSize(message *model.Struct, size int) *fault {
	if m := message.Message; m != nil && m.MaxSize > 0 && size > m.MaxSize {
		return place{"", m.MaxSize}.fail(meterwire.ErrRange, "%d bytes are more than the limit of %d", size, m.MaxSize)
	}
	return nil
}
