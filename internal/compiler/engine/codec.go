// Package engine runs a spec without generating code. It serves package dynamic,
// specs given as a file, explain and the checking of vectors.
//
// [New] compiles each struct of the model into a flat list of operations. They
// decode into the cells of a [Message], whose memory is used again.
//
// The engine is also the second opinion on generated code, so it shares no field
// logic with it. Every error is a *meterwire.Error, with the same kind, field and
// offset as there.
package engine

import (
	"maps"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Codec is a compiled spec with values for its parameters. It never changes, and
// so is safe for concurrent use.
type Codec struct {
	Spec   *model.Spec
	Params model.Params

	*program
	// values holds Params in the order of Spec.Params.
	values []int64
	// settings is in the order of Spec.Settings.
	settings []setting
}

// New compiles a spec. Its parameters are 0, its settings unset, and its external fields plain bytes.
func New(spec *model.Spec) *Codec { return NewWithExternals(spec, nil) }

// NewWithExternals is like [New], and gives the external fields that types knows their Go types.
func NewWithExternals(spec *model.Spec, types Externals) *Codec {
	return (&Codec{Spec: spec, program: compile(spec, types), settings: make([]setting, len(spec.Settings))}).With(nil)
}

// With returns the codec with other parameters. It compiles nothing.
func (c *Codec) With(params model.Params) *Codec {
	changed := &Codec{Spec: c.Spec, Params: model.Params{}, program: c.program, values: make([]int64, len(c.Spec.Params)), settings: c.settings}
	maps.Copy(changed.Params, params)
	for i, p := range c.Spec.Params {
		changed.values[i] = int64(params[p])
	}
	return changed
}

// WithParam returns the codec with one parameter changed.
func (c *Codec) WithParam(p *model.Param, raw uint32) *Codec {
	params := maps.Clone(c.Params)
	params[p] = raw
	return c.With(params)
}

// WithPort returns the codec with the spec's port parameter set, if it has one.
func (c *Codec) WithPort(port uint8) *Codec {
	if p := c.Spec.PortParam(); p != nil {
		return c.WithParam(p, uint32(port))
	}
	return c
}

// Message returns the message with this name, or nil.
func (c *Codec) Message(name string) *model.Struct { return c.messages[name] }
