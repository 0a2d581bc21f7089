package conformance

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/testing/conformance/driver"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
)

// trial is a request for generated code, and what the engine makes of it.
type trial struct {
	codec   *engine.Codec
	request driver.Request
	want    driver.Outcome
	// floats holds the other right result of a scaled field's getter, the nearest float64.
	floats map[string]string
	lossy  map[string]bool
	// computed tells whether the JSON of a computed field's method is right.
	computed map[string]func(text string) bool
	meaning  driver.Meaning
}

// trialMaker collects the trials of one message.
type trialMaker struct {
	*packetgen.Maker
	message *model.Struct
	sample  packetgen.Sample
	trials  []trial
}

// addSample adds trials of a valid message, and of all kinds of damage to it.
func (m *trialMaker) addSample(s packetgen.Sample, truncate bool) {
	m.sample = s
	text := s.Codec.AppendJSON(nil, s.Value)
	m.decode(s.Codec, s.Packet)
	m.dispatch(s.Port, s.Packet)
	m.readJSON(text)
	m.encode(s.Codec, s.Value)
	for size := 0; truncate && size < len(s.Packet); size += 1 + size/100 {
		m.decode(s.Codec, s.Packet[:size])
		if size < 4 {
			m.dispatch(s.Port, s.Packet[:size])
		}
	}
	for range 8 {
		m.decode(s.Codec, m.MutatePacket(s.Packet))
		m.readJSON(m.MutateJSON(text))
		m.encode(s.Codec, m.MutateValue(s.Value))
	}
	head := min(3, len(s.Packet))
	m.dispatch(s.Port, append(m.MutatePacket(s.Packet[:head]), s.Packet[head:]...))
	m.dispatch(s.Port+uint8(len(s.Packet)%3), s.Packet)

	for _, codec := range []*engine.Codec{s.Codec.With(nil), m.MutateParams(s.Codec)} {
		m.decode(codec, s.Packet)
		m.encode(codec, s.Value)
	}
	if m.message.Message.Scan && len(s.Packet) < 200 {
		var stream []byte
		for range 3 {
			stream = append(append(stream, m.MutatePacket(s.Packet)...), s.Packet...)
		}
		m.scan(append(stream, s.Packet[:len(s.Packet)/2]...))
	}
}

func (m *trialMaker) add(codec *engine.Codec, request driver.Request, t trial) {
	request.Params.Fields = map[string]driver.Tree{}
	for _, p := range codec.Spec.Params {
		request.Params.Fields[goname.Param(p)] = treeOf(nil, paramValue(codec, p))
	}
	t.request = request
	m.trials = append(m.trials, t)
}

func paramValue(codec *engine.Codec, p *model.Param) model.Value {
	return model.Number{Int: big.NewInt(int64(codec.Params[p]))}
}

// described is the outcome of reading a message, in any form.
func described(codec *engine.Codec, record *model.Record, err error) driver.Outcome {
	if err != nil {
		return driver.Outcome{ReadErr: driver.FaultOf(err)}
	}
	packet, err := codec.Encode(record)
	return driver.Outcome{
		Message: record.Struct.Name, Value: treeOf(nil, record).String(), JSON: string(codec.AppendJSON(nil, record)),
		Packet: packet, EncodeErr: driver.FaultOf(err),
	}
}

func (m *trialMaker) decode(codec *engine.Codec, packet []byte) {
	record, err := codec.Decode(m.message, packet)
	t := trial{codec: codec, want: described(codec, record, err), floats: map[string]string{}, lossy: map[string]bool{}, computed: map[string]func(string) bool{}}
	if err == nil {
		// This holds the engine, too, to the promise that what decodes encodes back.
		t.want.Packet, t.want.EncodeErr, t.want.Getters = packet, driver.Fault{}, map[string]string{}
		t.addReadings(m.Context(codec.Spec), m.message, packet)
		t.addGetters(&model.Field{Type: m.message}, record, "")
	}
	m.add(codec, driver.Request{Op: driver.Decode, Name: m.message.Name, Packet: packet, Lossy: t.lossy, Meaning: t.meaning}, t)
}

func (m *trialMaker) dispatch(port uint8, packet []byte) {
	direction := m.message.Message.Direction
	if direction == model.FreeStanding {
		return
	}
	var want driver.Outcome
	message, codec, err := m.sample.Codec.Select(direction, port, packet)
	if err == nil {
		var record *model.Record
		if record, err = codec.Decode(message, packet); err == nil {
			want.Message, want.Value = message.Name, treeOf(nil, record).String()
		}
	}
	want.ReadErr = driver.FaultOf(err)
	m.add(m.sample.Codec, driver.Request{Op: driver.Dispatch, Name: direction.Title(), Port: port, Packet: packet}, trial{want: want})
}

func (m *trialMaker) readJSON(text []byte) {
	codec := m.sample.Codec
	record, err := codec.ReadJSON(m.message, text)
	if err == nil && !m.message.ShapedByParams {
		// UnmarshalJSON also refuses fields that disagree, unless parameters could reconcile them.
		_, err = codec.With(nil).Encode(record)
	}
	m.add(codec, driver.Request{Op: driver.ReadJSON, Name: m.message.Name, JSON: text}, trial{want: described(codec, record, err)})
}

func (m *trialMaker) encode(codec *engine.Codec, record *model.Record) {
	packet, err := codec.Encode(record)
	want := driver.Outcome{Packet: packet, EncodeErr: driver.FaultOf(err)}
	m.add(codec, driver.Request{Op: driver.Encode, Name: m.message.Name, Value: treeOf(nil, record)}, trial{want: want})
}

func (m *trialMaker) scan(stream []byte) {
	codec := m.sample.Codec
	var want driver.Outcome
	for rest := stream; len(rest) > 0; {
		frame := rest
		if limit := m.message.Message.MaxSize; limit > 0 {
			frame = rest[:min(limit, len(rest))]
		}
		_, err := codec.Decode(m.message, frame)
		if fault := new(meterwire.Error); errors.Is(err, meterwire.ErrTrailing) && errors.As(err, &fault) && fault.Field == "" {
			frame, err = frame[:fault.Offset], nil
		}
		if err != nil {
			rest = rest[1:]
			continue
		}
		want.Frames, rest = append(want.Frames, frame), rest[len(frame):]
	}
	m.add(codec, driver.Request{Op: driver.Scan, Name: m.message.Name, Packet: stream}, trial{want: want})
}

// treeOf returns what the Go struct should hold for a value of a type.
func treeOf(of model.Type, value model.Value) driver.Tree {
	var t driver.Tree
	switch value := value.(type) {
	case model.Number:
		t.Text = value.String()
	case model.Data:
		for _, b := range value {
			t.Items = append(t.Items, driver.Tree{Text: strconv.Itoa(int(b))})
		}
	case model.Items:
		for _, item := range value {
			t.Items = append(t.Items, treeOf(of, item))
		}
	case *model.Record:
		if _, isCase := of.(*model.Union); isCase {
			t.Text = value.Struct.Name
		}
		t.Fields = map[string]driver.Tree{}
		for f, inner := range value.Fields {
			t.Fields[goname.Field(f)] = treeOf(f.Type, inner)
		}
	}
	return t
}

func (t *trial) addGetters(f *model.Field, value model.Value, path string) {
	switch value := value.(type) {
	case model.Items:
		for i, item := range value {
			t.addGetters(f, item, fmt.Sprintf("%s[%d]", path, i))
		}
	case *model.Record:
		if value.Struct.Calendar != nil {
			t.want.Getters[path] = t.calendarGetter(f, value)
		}
		t.addComputed(value, path)
		for member, inner := range value.Fields {
			t.addGetters(member, inner, path+"."+goname.Field(member))
		}
	case model.Number:
		if !goname.HasGetter(f) {
			return
		}
		n, isInt := f.Type.(*model.Int)
		if !isInt {
			t.addFloatGetter(f, value, path)
			return
		}
		if n.Specials != nil {
			t.want.Getters[path+driver.SpecialSuffix] = model.NameOf(n.Specials, value.Int)
		}
		switch {
		case n.Flag:
			t.want.Getters[path], t.lossy[path] = strconv.Itoa(value.Sign()), value.BitLen() > 1
		case n.IsAbsent(value.Int), n.Clock != nil && !n.Clock.Real().Contains(value.Int):
			t.want.Getters[path] = driver.NoValue
		case n.Clock != nil:
			t.want.Getters[path] = strings.Trim(string(t.codec.AppendItemJSON(nil, f, value)), `"`)
		case n.Scale != nil:
			exact := n.Scale.Apply(value.Int)
			nearest, _ := exact.Float64()
			t.want.Getters[path], t.floats[path] = exact.RatString(), driver.FloatText(nearest)
		default:
			t.want.Getters[path] = value.String()
		}
	}
}

// addFloatGetter expects the float that is nearest to the JSON form.
func (t *trial) addFloatGetter(f *model.Field, value model.Number, path string) {
	text, scale := strings.Trim(string(t.codec.AppendItemJSON(nil, f, value)), `"`), f.Type.(*model.Float).Scale
	width := 32
	if scale != nil {
		width = 64
	}
	want, _ := strconv.ParseFloat(text, width)
	switch {
	case strings.HasPrefix(text, "NaN"):
		want = math.NaN()
	case text == "NegativeZero":
		want, _ = scale.Apply(new(big.Int)).Float64()
	}
	t.want.Getters[path], t.lossy[path] = driver.FloatText(want), scale != nil || math.IsNaN(want)
}

// calendarGetter is the JSON form of a calendar whose reserved fields are cleared.
func (t *trial) calendarGetter(f *model.Field, record *model.Record) string {
	parts := &model.Record{Struct: record.Struct, Fields: map[*model.Field]model.Value{}}
	for member, value := range record.Fields {
		if member.Role != model.Reserved {
			parts.Fields[member] = value
		}
	}
	text := string(t.codec.AppendItemJSON(nil, f, parts))
	var object map[string]any
	if json.Unmarshal([]byte(text), &object) == nil {
		if moment, ok := object[model.TimeKey].(string); ok && record.Struct.Calendar.Others != nil {
			return moment
		}
		return driver.NoValue
	}
	return strings.Trim(text, `"`)
}
