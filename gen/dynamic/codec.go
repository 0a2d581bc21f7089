// Package dynamic decodes and encodes packets by a spec that is loaded at run
// time, for programs that cannot be rebuilt for each new kind of meter.
//
// [Load] checks and compiles a spec once. The [Codec] then decodes packets into a
// [Message], whose memory is used again, so that a stream of packets allocates
// nothing. The JSON form and the errors are those of generated code.
//
// A spec need not be trusted: it is held to the limits of the manual, and
// nothing in it is run as code.
package dynamic

import (
	"encoding"
	"fmt"
	"io/fs"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Codec is a loaded spec, with values for its parameters. It never changes, and is
// safe for concurrent use.
type Codec struct {
	engine   *engine.Codec
	warnings []gen.Diagnostic
}

// Option is a choice for [Load].
type Option struct{ apply func(engine.Externals) }

// External is a pointer to a Go type that decodes the bytes of an external field. As
// for generated code, it keeps no reference to its input, and has its JSON form from
// encoding/json.
//
// If it has this method, [Message.Spans] shows its parts in place of its bytes. The
// method calls yield for each innermost part of data, until that returns false.
//
//	Spans(data []byte, yield func(path string, offset, size int, value, unit string) bool)
//
// To give readings, it has this one, in which base holds their device, time, channel and mark.
//
//	AppendReadings(dst []meterwire.Reading, base meterwire.Reading) ([]meterwire.Reading, error)
type External interface {
	encoding.BinaryUnmarshaler
	encoding.BinaryAppender
}

// WithExternal gives a Go type to the fields that say "external: name". The function
// returns a new value, and may be called from several goroutines at once. An external
// field that has no type is plain bytes, with a warning. A name that the spec does not use is ignored.
func WithExternal(name string, newValue func() External) Option {
	return Option{func(types engine.Externals) {
		types[name] = func() engine.External { return newValue() }
	}}
}

// Load checks the YAML in src, runs its vectors and compiles it. The filename is used
// only in diagnostics. An error is a [gen.Diagnostics].
func Load(filename string, src []byte, options ...Option) (*Codec, error) {
	spec, diags := load.Spec(filename, src)
	return newCodec(spec, diags, options)
}

// LoadFS is like [Load] for a spec that imports others. It reads the spec, and the files that
// it imports, from fsys and from nowhere else. To keep symbolic links from leading out of a
// folder on disk, pass the FS of an [os.Root].
func LoadFS(fsys fs.FS, name string, options ...Option) (*Codec, error) {
	spec, diags, err := load.FS(fsys, name)
	if err != nil {
		return nil, err
	}
	return newCodec(spec, diags, options)
}

func newCodec(spec *model.Spec, diags diag.List, options []Option) (*Codec, error) {
	if spec == nil {
		return nil, export(diags)
	}
	types := engine.Externals{}
	for _, option := range options {
		if option.apply != nil {
			option.apply(types)
		}
	}
	for _, st := range spec.Structs {
		for _, f := range st.Fields {
			if t, isExternal := f.Type.(*model.External); isExternal && types[engine.ExternalName(t)] == nil {
				diags.Warnf(f.Pos, "%s is plain bytes and gives no readings, because no WithExternal names %s", f.Name, engine.ExternalName(t))
			}
		}
	}
	return &Codec{engine.NewWithExternals(spec, types), export(diags)}, nil
}

func export(diags diag.List) (list gen.Diagnostics) {
	for _, d := range diags.Sorted() {
		list = append(list, gen.Diagnostic{Filename: d.Pos.File, Line: d.Pos.Line, Column: d.Pos.Column, Warning: d.Warning, Message: d.Message})
	}
	return list
}

// Warnings returns what is doubtful in the spec, such as a message with no vector.
func (c *Codec) Warnings() []gen.Diagnostic { return slices.Clone(c.warnings) }

// Messages returns the names of the spec's messages, in its order.
func (c *Codec) Messages() []string {
	var names []string
	for _, st := range c.engine.Spec.Messages() {
		names = append(names, st.Name)
	}
	return names
}

// HasReadings reports whether any of the spec's messages declares readings.
func (c *Codec) HasReadings() bool {
	return slices.ContainsFunc(c.engine.Spec.Messages(), func(st *model.Struct) bool { return st.Message.Readings != nil })
}

// HasPorts reports whether the spec's uplinks are told apart by their port, so that [Codec.DecodeUplink] needs it.
func (c *Codec) HasPorts() bool {
	d := c.engine.Spec.Dispatch(model.Uplink)
	return d != nil && d.ByPort
}

// Params returns the names of the spec's parameters, the settings for its readings included.
func (c *Codec) Params() []string {
	var names []string
	for _, p := range c.engine.Spec.Params {
		names = append(names, p.Name)
	}
	for _, s := range c.engine.Spec.Settings {
		names = append(names, s.Name)
	}
	return names
}

// WithParam returns the codec with one parameter set. The value is written as in a spec:
// a number, true or false, or a name from the parameter's enum. The two codecs share the
// compiled spec, so one for each device costs little.
func (c *Codec) WithParam(name, value string) (*Codec, error) {
	changed, err := c.engine.Set(name, value)
	if err != nil {
		return nil, err
	}
	return &Codec{changed, c.warnings}, nil
}

// DecodeUplink overwrites m with the uplink that the port and the packet's constants
// select. The port is ignored if the spec's uplinks have none. It keeps no reference to packet.
func (c *Codec) DecodeUplink(m *Message, port uint8, packet []byte) error {
	return m.engine.Dispatch(c.engine, model.Uplink, port, packet)
}

// DecodeDownlink is like [Codec.DecodeUplink] for the other direction.
func (c *Codec) DecodeDownlink(m *Message, port uint8, packet []byte) error {
	return m.engine.Dispatch(c.engine, model.Downlink, port, packet)
}

// Decode overwrites m with a packet, read as the message with this name.
func (c *Codec) Decode(m *Message, name string, packet []byte) error {
	if err := c.reset(m, name); err != nil {
		return err
	}
	return m.UnmarshalBinary(packet)
}

// DecodeJSON overwrites m with the message of this name that has the JSON form in text.
// [Message.AppendBinary] then gives its packet.
func (c *Codec) DecodeJSON(m *Message, name string, text []byte) error {
	if err := c.reset(m, name); err != nil {
		return err
	}
	return m.UnmarshalJSON(text)
}

// NewMessage returns an empty message with this name, to unmarshal into.
func (c *Codec) NewMessage(name string) (*Message, error) {
	m := new(Message)
	if err := c.reset(m, name); err != nil {
		return nil, err
	}
	return m, nil
}

func (c *Codec) reset(m *Message, name string) error {
	st := c.engine.Message(name)
	if st == nil {
		m.engine.Clear()
		reason := fmt.Sprintf("unknown message: the spec has none named %s", printable.Quote(name))
		return &meterwire.Error{Message: c.engine.Spec.Package, Offset: -1, Reason: reason, Err: meterwire.ErrUnknownMessage}
	}
	m.engine.Reset(c.engine, st)
	return nil
}
