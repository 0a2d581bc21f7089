package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// targetFlags are the flags that decode, encode and explain share.
type targetFlags struct {
	port     portFlag
	downlink bool
	message  string
	params   []string
	own      deferredFlags // set last, so that help lists them last
}

// addTargetFlags also makes PROTOCOL the command's first argument, and what the second.
func addTargetFlags(cmd *cobra.Command, what string) *targetFlags {
	f := new(targetFlags)
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.port, "port", "the LoRaWAN port, where the input does not give it")
	flags.BoolVar(&f.downlink, "downlink", false, "the packets go to the device")
	flags.StringVar(&f.message, "message", "", "every packet is the message of this `NAME`")
	flags.StringArrayVar(&f.params, "param", nil, "set a parameter of a spec file, as `name=value`; may be repeated")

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
			return protocolNames(), cobra.ShellCompDirectiveDefault
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return f
}

// target is a protocol that is ready for use, with what the flags have chosen.
type target struct {
	protocol
	*codec
	model     *model.Spec
	direction model.Direction
	port      port         // from --port
	portParam *model.Param // nil if the spec has none
	byName    map[string]namedMessage
	// chosen is what every packet is. If it is zero, dispatch finds that out.
	chosen namedMessage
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

func (f *targetFlags) open(cmd *cobra.Command, name string, readings bool) (*target, error) {
	p, spec, err := findProtocol(cmd, name)
	if err != nil {
		return nil, err
	}
	c, err := f.own.open(p, readings)
	if err != nil {
		return nil, err
	}
	t := &target{
		protocol: p, codec: c, model: spec, direction: model.Uplink,
		port: f.port.port, portParam: spec.PortParam(), byName: map[string]namedMessage{},
	}
	if c.params == nil {
		c.params, t.portParam = paramsAt(new(struct{})), nil
	}
	layouts := map[string]*model.Struct{}
	for _, st := range spec.Messages() {
		layouts[st.Name] = st
	}
	for _, msg := range c.messages {
		t.byName[msg.MessageName()] = namedMessage{msg, layouts[msg.MessageName()]}
	}
	if f.downlink {
		t.direction = model.Downlink
		if c.downlink == nil {
			return nil, usagef("--downlink does not apply to %s: it has no downlinks", p.name)
		}
	}
	if t.port.Present && t.portParam == nil && !slices.ContainsFunc(spec.Dispatches, func(d *model.Dispatch) bool { return d.ByPort }) {
		return nil, usagef("--port does not apply to %s: its messages have no ports", p.name)
	}
	if f.message != "" {
		if t.chosen, err = t.lookUp(f.message); err != nil {
			return nil, usageError{err}
		}
	}
	return t, t.setParams(f.params)
}

// lookUp finds a message by its name.
func (t *target) lookUp(name string) (namedMessage, error) {
	m, ok := t.byName[name]
	switch {
	case !ok:
		return m, fmt.Errorf("%s has no message %.60q; it has %s", t.name, name, t.messageNames())
	case t.direction == model.Downlink && m.direction() == model.Uplink:
		return m, fmt.Errorf("%s is an uplink, but --downlink is given", name)
	}
	return m, nil
}

func (t *target) messageNames() string {
	return strings.Join(slices.Sorted(maps.Keys(t.byName)), ", ")
}

// onlyMessage returns the message of a direction if there can be no doubt about it.
func (t *target) onlyMessage(direction model.Direction) (only namedMessage, ok bool) {
	if direction == model.FreeStanding && t.defaultMessage != "" {
		return t.byName[t.defaultMessage], true
	}
	count := 0
	for _, m := range t.byName {
		if m.direction() == direction {
			only = m
			count++
		}
	}
	return only, count == 1
}

func (t *target) wantsDownlinks() bool {
	return t.direction == model.Downlink || t.chosen.direction() == model.Downlink
}

func (t *target) dispatcher() dispatcher {
	if t.direction == model.Downlink {
		return t.downlink
	}
	return t.uplink
}

// prepareToDecode makes sure that there is a way to tell what a packet is.
func (t *target) prepareToDecode() error {
	if t.chosen.Message != nil {
		if err := t.checkPort(t.chosen, t.port); err != nil {
			return usageError{err}
		}
		return nil
	}
	if t.dispatcher() != nil {
		return nil
	}
	if only, ok := t.onlyMessage(model.FreeStanding); ok {
		t.chosen = only
		return nil
	}
	if t.downlink != nil {
		return usagef("%s has no uplinks: give --downlink, or --message with one of %s", t.name, t.messageNames())
	}
	return usagef("%s needs --message with one of %s", t.name, t.messageNames())
}

// errNoPort means that a packet cannot be understood without its port.
var errNoPort = errors.New("--port is needed")

// portChoices lists the ports that would do, one message a line.
func (t *target) portChoices() string {
	messages := []*model.Struct{t.chosen.layout}
	if t.chosen.layout == nil {
		messages = t.model.Dispatch(t.direction).Messages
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

func (t *target) checkPort(m namedMessage, p port) error {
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
func (t *target) usePort(m namedMessage, p port) error {
	if err := t.checkPort(m, p); err != nil {
		return err
	}
	switch {
	case p.Present:
	case m.Message == nil:
		if d := t.model.Dispatch(t.direction); d != nil && d.ByPort {
			return errNoPort
		}
	case m.layout == nil:
	case len(m.layout.Message.Ports) == 1:
		p.Value = m.layout.Message.Ports[0]
	case len(m.layout.Message.Ports) > 1 && m.layout.UsesParams && t.portParam != nil:
		return errNoPort
	}
	if t.portParam != nil {
		t.params.set(t.portParam, uint32(p.Value))
	}
	return nil
}

// decode returns a message that is valid until the next call.
func (t *target) decode(d *delivery) (meterwire.Message, error) {
	if err := t.usePort(t.chosen, d.port); err != nil {
		return nil, err
	}
	if t.chosen.Message != nil {
		return t.chosen.Message, t.params.unmarshal(t.chosen.Message, d.packet)
	}
	return t.dispatcher()(d.port.Value, d.packet)
}
