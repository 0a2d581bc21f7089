package protocol

import (
	"maps"
	"slices"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Choices are the values of [Flags], for a caller that opens many sessions with one spec.
type Choices struct {
	Port     Port
	Downlink bool
	Message  string
	// Params has items of the form name=value.
	Params []string
	// Own has the values of the protocol's own flags, by name.
	Own map[string][]string
}

// Choices returns what the command line has chosen.
func (f *Flags) Choices() Choices {
	c := Choices{Port: f.port.Port, Downlink: f.downlink, Message: f.message, Params: f.params, Own: map[string][]string{}}
	for _, own := range f.own {
		if own.values != nil {
			c.Own[own.name] = own.values
		}
	}
	return c
}

// BuiltIn returns the registered protocol of this name.
func BuiltIn(name string) (p Protocol, ok bool) {
	p, ok = protocols[name]
	return p, ok
}

// FromSpec returns the protocol of a spec that has been loaded from path.
func FromSpec(path string, spec *model.Spec) Protocol { return specProtocol(path, spec) }

// OwnFlags lists the flags that the protocol declares, those for readings last.
func (p Protocol) OwnFlags() (list []*pflag.Flag) {
	flags, _ := p.declare()
	add := func(f *pflag.Flag) { list = append(list, f) }
	flags.Codec.VisitAll(add)
	flags.Readings.VisitAll(add)
	return list
}

// OpenWith opens a session that can give readings too.
func (p Protocol) OpenWith(spec *model.Spec, c Choices) (*Session, error) {
	f := Flags{port: portFlag{c.Port}, downlink: c.Downlink, message: c.Message, params: c.Params}
	for _, name := range slices.Sorted(maps.Keys(c.Own)) {
		own := &deferredFlag{name: name, values: c.Own[name]}
		for _, other := range Names() {
			if slices.ContainsFunc(protocols[other].OwnFlags(), func(f *pflag.Flag) bool { return f.Name == name }) {
				own.protocols = append(own.protocols, other)
			}
		}
		f.own = append(f.own, own)
	}
	return f.open(p, spec, true)
}

// Route says how the spec reads a packet: as this layout, or if that is nil, by dispatch in this direction.
func (s *Session) Route() (*model.Struct, model.Direction) { return s.fixedLayout(), s.direction }
