package protocol

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Flags are the flags that decode, encode and explain share.
type Flags struct {
	// Files loads the specs that are given as paths.
	Files specfile.Loader

	port     portFlag
	downlink bool
	message  string
	params   []string
	own      deferredFlags
}

// AddFlags also makes PROTOCOL the command's first argument, and what the second.
func AddFlags(cmd *cobra.Command, what string) *Flags {
	f := new(Flags)
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.port, "port", "the LoRaWAN port, where the input does not give it")
	flags.BoolVar(&f.downlink, "downlink", false, "the packets go to the device")
	flags.StringVar(&f.message, "message", "", "every packet is the message of this `NAME`")
	flags.StringArrayVar(&f.params, "param", nil, "set a parameter or setting of a spec file, as `name=value`; may be repeated")
	f.Files.AddFlag(flags)

	cmd.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("PROTOCOL is missing: give %s", protocolChoices())
		case len(args) > 2:
			return fmt.Errorf("too many arguments: put %s in quotes, or give several on standard input", what)
		}
		return nil
	}
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return Names(), cobra.ShellCompDirectiveDefault
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return f
}

// AddOwn declares the protocols' own flags. It comes last, so that help lists them last.
func (f *Flags) AddOwn(cmd *cobra.Command, withReadings bool) {
	f.own = deferFlags(cmd.Flags(), withReadings)
}

// Session is a protocol that is ready for use, with what the flags have chosen.
type Session struct {
	Protocol
	*Codec
	Model     *model.Spec
	direction model.Direction
	port      Port         // from --port
	portParam *model.Param // nil if the spec has none
	byName    map[string]namedMessage
	// chosen is what every packet is. If it is zero, dispatch finds that out.
	chosen   namedMessage
	follower *runner // see followSpec
	lines    lineParser
}

// namedMessage is a message of a codec, and its layout if the spec has one of that name.
type namedMessage struct {
	meterwire.Message
	layout *model.Struct
}

func (m namedMessage) direction() model.Direction {
	if m.layout == nil {
		return model.FreeStanding
	}
	return m.layout.Message.Direction
}

// Open finds the protocol of this name or path, and applies the flags to it.
func (f *Flags) Open(cmd *cobra.Command, name string, readings bool) (*Session, error) {
	p, spec, err := findProtocol(cmd, &f.Files, name)
	if err != nil {
		return nil, err
	}
	return f.open(p, spec, readings)
}

func (f *Flags) open(p Protocol, spec *model.Spec, readings bool) (*Session, error) {
	c, err := f.own.open(p, readings)
	if err != nil {
		return nil, err
	}
	s := &Session{
		Protocol: p, Codec: c, Model: spec, direction: model.Uplink,
		port: f.port.Port, portParam: spec.PortParam(), byName: map[string]namedMessage{},
	}
	if c.Params == nil {
		c.Params, s.portParam = ParamsAt(new(struct{})), nil
	}
	layouts := map[string]*model.Struct{}
	for _, st := range spec.Messages() {
		layouts[st.Name] = st
	}
	for _, msg := range c.Messages {
		s.byName[msg.MessageName()] = namedMessage{msg, layouts[msg.MessageName()]}
	}
	if f.downlink {
		s.direction = model.Downlink
		if c.Downlink == nil {
			return nil, cli.Usagef("--downlink does not apply to %s: it has no downlinks", p.Name)
		}
	}
	if s.port.Present && s.portParam == nil && !slices.ContainsFunc(spec.Dispatches, func(d *model.Dispatch) bool { return d.ByPort }) {
		s.port = Port{} // a script may give it for every meter
	}
	if f.message != "" {
		if s.chosen, err = s.lookUp([]byte(f.message)); err != nil {
			return nil, cli.Usagef("%w", err)
		}
	}
	return s, s.setParams(f.params)
}

// lookUp finds a message by its name.
func (s *Session) lookUp(name []byte) (namedMessage, error) {
	m, ok := s.byName[string(name)]
	switch {
	case !ok:
		return m, fmt.Errorf("%s has no message %s; it has %s", s.Name, printable.Quote(string(name)), s.messageNames())
	case s.direction == model.Downlink && m.direction() == model.Uplink:
		return m, fmt.Errorf("%s is an uplink, but --downlink is given", name)
	}
	return m, nil
}

func (s *Session) messageNames() string {
	return strings.Join(slices.Sorted(maps.Keys(s.byName)), ", ")
}

// onlyMessage returns the message of a direction if there can be no doubt about it.
func (s *Session) onlyMessage(direction model.Direction) (only namedMessage, ok bool) {
	if direction == model.FreeStanding && s.defaultMessage != "" {
		return s.byName[s.defaultMessage], true
	}
	count := 0
	for _, m := range s.byName {
		if m.direction() == direction {
			only = m
			count++
		}
	}
	return only, count == 1
}

// WantsDownlinks reports whether the flags say that packets go to the device.
func (s *Session) WantsDownlinks() bool {
	return s.direction == model.Downlink || s.chosen.direction() == model.Downlink
}

func (s *Session) dispatcher() Dispatcher {
	if s.direction == model.Downlink {
		return s.Downlink
	}
	return s.Uplink
}

// PrepareToDecode makes sure that there is a way to tell what a packet is.
func (s *Session) PrepareToDecode() error {
	if s.chosen.Message != nil {
		if err := s.checkPort(s.chosen, s.port); err != nil {
			return cli.Usagef("%w", err)
		}
		return nil
	}
	if s.dispatcher() != nil {
		return nil
	}
	if only, ok := s.onlyMessage(model.FreeStanding); ok {
		s.chosen = only
		return nil
	}
	if s.Downlink != nil {
		return cli.Usagef("%s has no uplinks: give --downlink, or --message with one of %s", s.Name, s.messageNames())
	}
	return cli.Usagef("%s needs --message with one of %s", s.Name, s.messageNames())
}

// errNoPort means that a packet cannot be understood without its port.
var errNoPort = errors.New("--port is needed")

// portChoices lists the ports that would do, one message a line.
func (s *Session) portChoices() string {
	messages := []*model.Struct{s.chosen.layout}
	if s.chosen.layout == nil {
		messages = s.Model.Dispatch(s.direction).Messages
	}
	var list strings.Builder
	for _, st := range messages {
		fmt.Fprintf(&list, "\n  %s: %s", st.Name, joinPorts(st.Message.Ports))
	}
	return list.String()
}

func joinPorts(ports []uint8) string {
	numbers := make([]string, len(ports))
	for i, p := range ports {
		numbers[i] = strconv.Itoa(int(p))
	}
	return strings.Join(numbers, ", ")
}

func (s *Session) checkPort(m namedMessage, p Port) error {
	if m.layout == nil || !p.Present {
		return nil
	}
	if ports := m.layout.Message.Ports; len(ports) > 0 && !slices.Contains(ports, p.Value) {
		return fmt.Errorf("%s is not sent on port %d, only on %s", m.layout.Name, p.Value, joinPorts(ports))
	}
	return nil
}

// usePort readies the parameters for a packet that came on p. The message is zero
// if dispatch is to find it.
func (s *Session) usePort(m namedMessage, p Port) error {
	if err := s.checkPort(m, p); err != nil {
		return err
	}
	switch {
	case p.Present:
	case m.Message == nil:
		if d := s.Model.Dispatch(s.direction); d != nil && d.ByPort {
			return errNoPort
		}
	case m.layout == nil:
	case len(m.layout.Message.Ports) == 1:
		p.Value = m.layout.Message.Ports[0]
	case len(m.layout.Message.Ports) > 1 && m.layout.UsesParams && s.portParam != nil:
		return errNoPort
	}
	if s.portParam != nil {
		s.Params.Set(s.portParam, uint32(p.Value))
	}
	return nil
}

// Decode returns a message that is valid until the next call.
func (s *Session) Decode(d *Delivery) (meterwire.Message, error) {
	if s.runner != nil {
		s.runner.message.Clear() // explain must not find the last packet there
		s.runner.message.at = d.ReceivedAt
	}
	if err := s.usePort(s.chosen, d.Port); err != nil {
		return nil, err
	}
	if s.chosen.Message != nil {
		return s.chosen.Message, s.Params.Unmarshal(s.chosen.Message, d.Packet)
	}
	return s.dispatcher()(d.Port.Value, d.Packet)
}

// portFlag is decimal. pflag's own numbers would read 052 as 42.
type portFlag struct{ Port }

func (p *portFlag) Type() string { return "N" }

func (p *portFlag) String() string {
	if !p.Present {
		return ""
	}
	return strconv.Itoa(int(p.Value))
}

func (p *portFlag) Set(text string) (err error) {
	p.Port, err = parsePort(text)
	return err
}

func parsePort(text string) (Port, error) {
	n, err := strconv.ParseUint(text, 10, 8)
	if err != nil {
		return Port{}, errors.New("want a number from 0 to 255")
	}
	return Port{Value: uint8(n), Present: true}, nil
}
