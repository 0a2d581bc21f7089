package viewer

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// control lets the user set one of the choices. It is a list if it has options, and otherwise a text or check box.
type control struct {
	Key   string `json:"key"`
	Label string `json:"label"`
	// Flag is how errors name the choice, such as "--port".
	Flag  string `json:"flag,omitempty"`
	Help  string `json:"help"`
	Check bool   `json:"check,omitempty"`
	// Unset says what holds while the choice is empty.
	Unset   string   `json:"unset"`
	Options []option `json:"options,omitempty"`
}

type option struct {
	Value string `json:"value"`
	Label string `json:"label"`
}

func optionsOf(values ...string) (options []option) {
	for _, value := range values {
		options = append(options, option{value, value})
	}
	return options
}

// controls lists the choices that make a difference to the protocol.
func (q *request) controls() (list []control) {
	s := q.session
	if ports := portOptions(s.Model); ports != nil || s.Model.PortParam() != nil {
		list = append(list, control{
			Key: keyPort, Label: "Port", Flag: "--port", Help: "The LoRaWAN port, where the input does not give it.", Unset: "from the input", Options: ports,
		})
	}
	if names := q.messageNames(); len(names) > 1 {
		list = append(list, control{
			Key: keyMessage, Label: "Message", Flag: "--message", Help: "Read every packet as this message.", Unset: "automatic", Options: optionsOf(names...),
		})
	}
	if s.Downlink != nil {
		list = append(list, control{Key: keyDownlink, Label: "Downlink", Flag: "--downlink", Help: "The packets go to the device.", Check: true})
	}
	list = append(list, control{
		Key: keyInput, Label: "Encoding", Flag: "--input", Help: "How payloads are written. Raw is a file with the bytes of one packet.",
		Unset: "automatic", Options: optionsOf(input.Hex, input.Base64, input.Raw),
	})
	if s.Readings != nil || slices.ContainsFunc(s.Model.Structs, func(st *model.Struct) bool { return st.Computed != nil }) {
		list = append(list, control{
			Key: keyReceivedAt, Label: "Received at", Unset: "from the input",
			Help: "The time of reception, where the input does not give it, such as 2025-06-01T08:00:00Z.",
		})
	}
	if q.version.isFile {
		list = append(list, paramControls(s.Model)...)
	}
	for _, f := range q.version.protocol.OwnFlags() {
		if !namesFile(f) {
			list = append(list, flagControl(f, s.Model))
		}
	}
	return list
}

func (q *request) messageNames() (names []string) {
	for _, msg := range q.session.Messages {
		names = append(names, msg.MessageName())
	}
	return names
}

func portOptions(spec *model.Spec) (options []option) {
	carried := map[uint8][]string{}
	for _, st := range spec.Messages() {
		for _, port := range st.Message.Ports {
			carried[port] = append(carried[port], st.Name)
		}
	}
	for _, port := range slices.Sorted(maps.Keys(carried)) {
		names := carried[port]
		if len(names) > 2 {
			names = []string{fmt.Sprint(len(names), " messages")}
		}
		options = append(options, option{strconv.Itoa(int(port)), fmt.Sprintf("%d · %s", port, strings.Join(names, ", "))})
	}
	return options
}

func paramControls(spec *model.Spec) (list []control) {
	add := func(name, doc, values, unset string, t *model.Int) {
		c := control{Key: paramPrefix + name, Label: name, Help: printableLines(doc + " It is " + values + "."), Unset: unset}
		if t != nil && (t.Bool || t.Enum != nil) {
			c.Options = optionsOf(valueNames(t)...)
		}
		list = append(list, c)
	}
	for _, p := range spec.Params {
		if p != spec.PortParam() {
			add(p.Name, p.Doc, engine.DescribeValues(p.Type), paramText(p.Type, 0)+" (default)", p.Type)
		}
	}
	for _, s := range spec.Settings {
		add(s.Name, s.Doc, engine.DescribeSetting(s), "not set", s.Type)
	}
	return list
}

func flagControl(f *pflag.Flag, spec *model.Spec) control {
	_, usage := pflag.UnquoteUsage(f)
	c := control{Key: flagPrefix + f.Name, Label: f.Name, Flag: "--" + f.Name, Help: usage, Check: f.NoOptDefVal == checked, Unset: "not set"}
	if f.DefValue != "" && f.DefValue != "0" {
		c.Unset = f.DefValue + " (default)"
	}
	if choice, ok := f.Value.(*cli.Choice); ok {
		c.Options = optionsOf(choice.Allowed[1:]...)
	}
	for _, p := range spec.Params {
		if p.Name == f.Name && p.Type.Enum != nil {
			c.Options = optionsOf(valueNames(p.Type)...)
		}
	}
	return c
}
