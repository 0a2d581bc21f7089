package viewer

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/vectors"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// unchecked follows the source of a vector until the user vouches for its values.
const unchecked = "; the values are the decoder's own, not yet checked against the datasheet"

type vectorForm struct {
	Hex  hexBytes
	Name string
	// Source says where the bytes come from, and Checked that the user has compared the values with another source.
	Source  string
	Checked bool
}

type vectorText struct {
	Name string `json:"name"`
	YAML string `json:"yaml"`
}

// vector writes a packet as YAML to add to the spec's vectors. It refuses what the spec would not load.
func (q *request) vector() (*vectorText, error) {
	var form vectorForm
	if err := json.NewDecoder(q.body).Decode(&form); err != nil {
		return nil, err
	}
	d, spec := q.delivery(form.Hex), q.session.Model
	codec, layout, fault := q.follow(d)
	if codec == nil {
		return nil, fault
	}
	var message engine.Message
	if layout != nil {
		message.Reset(codec, layout)
		fault = message.UnmarshalBinary(d.Packet)
	}
	if err := q.checkVector(d, codec, layout, fault); err != nil {
		return nil, err
	}
	subjectKey, subject := "direction", ""
	if _, direction := q.session.Route(); layout == nil {
		subject = string(direction)
	} else {
		subjectKey, subject = "message", layout.Name
	}
	name, err := vectorName(spec, form.Name, subject, fault)
	if err != nil {
		return nil, err
	}
	source := cmp.Or(strings.TrimSpace(form.Source), "origin not stated")
	if !form.Checked && !strings.HasSuffix(source, unchecked) {
		source += unchecked
	} else if form.Checked {
		source = strings.TrimSuffix(source, unchecked)
	}

	y := newYAMLItem(vectorIndent(spec))
	y.text("name", name)
	y.text("source", source)
	y.text(subjectKey, subject)
	q.writeContext(y, d, codec, layout)
	if fault == nil && !d.ReceivedAt.IsZero() {
		y.scalar("received_at", timeText(d.ReceivedAt))
	}
	y.hex("hex", d.Packet)
	if at := new(meterwire.Error); errors.As(fault, &at) {
		if y.text("error", string(engine.Kind(fault))); at.Field != "" {
			y.text("field", at.Field)
		}
	} else if err := writeValues(y, &message, d); err != nil {
		return nil, err
	}
	if len(spec.Vectors) == 0 {
		return &vectorText{name, "vectors:\n" + y.String()}, nil
	}
	return &vectorText{name, y.String()}, nil
}

// checkVector says why a packet, in which the spec finds this fault or none, cannot be a vector.
func (q *request) checkVector(d *protocol.Delivery, codec *engine.Codec, layout *model.Struct, fault error) error {
	switch _, verdict := q.session.Decode(d); {
	case verdict != nil && fault == nil:
		return errors.New("the fault is in a part that the spec leaves to hand-written code, so no vector can state it")
	case verdict == nil && fault != nil:
		return errors.New("hand-written code reads this packet, and the spec alone does not, so no vector can state it")
	case fault != nil:
		return nil //nolint:nilerr // The vector expects the fault.
	case layout.Open && len(d.Packet) > vectors.MaxOpenSize:
		return fmt.Errorf("a vector of %s can have at most %d bytes", layout.Name, vectors.MaxOpenSize)
	case layout.Message.Direction == model.FreeStanding:
		return nil
	}
	if picked, _, _ := codec.Select(layout.Message.Direction, vectorPort(d, layout), d.Packet); picked != layout {
		return fmt.Errorf("without --message this packet is not read as %s, so the spec would refuse the vector", layout.Name)
	}
	return nil
}

func vectorPort(d *protocol.Delivery, layout *model.Struct) uint8 {
	if !d.Port.Present && layout != nil && len(layout.Message.Ports) > 0 {
		return layout.Message.Ports[0]
	}
	return d.Port.Value
}

// vectorName returns the name that the user wants, or makes one up. No other vector has it.
func vectorName(spec *model.Spec, wanted, subject string, fault error) (string, error) {
	taken := func(name string) bool {
		return slices.ContainsFunc(spec.Vectors, func(v *model.Vector) bool { return v.Name == name })
	}
	if wanted = strings.TrimSpace(wanted); taken(wanted) {
		return "", fmt.Errorf("the spec already has a vector named %s", printable.Quote(wanted))
	} else if wanted != "" {
		return wanted, nil
	}
	if fault != nil {
		subject = "bad " + subject
	}
	for n := 1; ; n++ {
		if name := fmt.Sprint(subject, " ", n); !taken(name) {
			return name, nil
		}
	}
}

// vectorIndent returns the spaces before the dash of the spec's vectors.
func vectorIndent(spec *model.Spec) int {
	if len(spec.Vectors) == 0 {
		return 2
	}
	return max(spec.Vectors[len(spec.Vectors)-1].Pos.Column-len("- ")-1, 0)
}

// writeContext writes the port, the parameters and the settings.
func (q *request) writeContext(y *yamlItem, d *protocol.Delivery, codec *engine.Codec, layout *model.Struct) {
	spec := codec.Spec
	_, direction := q.session.Route()
	if layout != nil {
		direction = layout.Message.Direction
	}
	dispatch := spec.Dispatch(direction)
	byPort := dispatch != nil && dispatch.ByPort
	if byPort {
		y.scalar("port", strconv.Itoa(int(vectorPort(d, layout))))
	}
	var params []string
	for _, p := range spec.Params {
		if raw := codec.Params[p]; raw != 0 && (!byPort || p != spec.PortParam()) {
			params = append(params, p.Name+": "+paramText(p.Type, raw))
		}
	}
	for _, setting := range q.chosen.Params {
		name, text, _ := strings.Cut(setting, "=")
		if slices.ContainsFunc(spec.Settings, func(s *model.Setting) bool { return s.Name == name }) {
			params = append(params, name+": "+text)
		}
	}
	if params != nil {
		y.scalar("params", "{"+strings.Join(params, ", ")+"}")
	}
}

// writeValues writes the fields and the readings of a good packet.
func writeValues(y *yamlItem, message *engine.Message, d *protocol.Delivery) error {
	form, err := message.AppendJSONAt(nil, d.ReceivedAt)
	if err != nil {
		return err
	}
	var parser jsonscan.Parser
	value, err := parser.Parse(form)
	if err != nil {
		return err
	}
	y.value("value", value)
	readings, err := message.AppendReadings(nil, "", d.ReceivedAt)
	if err != nil || len(readings) == 0 {
		return err
	}
	if form, err = json.Marshal(readings); err != nil {
		return err
	}
	value, err = parser.Parse(form)
	y.value("readings", value)
	return err
}
