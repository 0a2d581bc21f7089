package lua_test

import (
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
)

var (
	randomSpecs = flag.Int("specs", 8, "how many random specs to try")
	samples     = flag.Int("samples", 2, "how many random packets of each message to try, each also damaged")
	seed        = flag.Uint64("seed", 1, "the seed of the first random spec, and of the packets")
)

var programs = []string{"lua5.2", "lua5.4", "tshark"}

// trial is a packet with what a user would set to read it: a message, or a direction and port.
type trial struct {
	codec     *engine.Codec
	message   *model.Struct
	direction model.Direction
	port      uint8
	data      []byte
	settings  map[*model.Setting]float64
}

// header returns the line with which driver.lua chooses a dissector and sets its preferences.
func (tr trial) header() string {
	spec := tr.codec.Spec
	line, port := spec.Package, uint32(tr.port)
	if tr.message != nil {
		line += " message:" + tr.message.Name
	} else if len(spec.Dispatches) == 2 {
		line += " direction:" + string(tr.direction)
	}
	byPort := slices.ContainsFunc(spec.Dispatches, func(d *model.Dispatch) bool { return d.ByPort })
	for _, p := range spec.Params {
		value := tr.codec.Params[p]
		switch {
		case byPort && p == spec.PortParam():
			if tr.message != nil || !spec.Dispatch(tr.direction).ByPort {
				port = value
			}
		case value == 0:
		case p.Type.Bool:
			line += " param_" + p.Name + ":true"
		case p.Type.Enum != nil:
			line += " param_" + p.Name + ":" + describe.EnumName(p.Type.Enum, bigOf(value))
		default:
			line += fmt.Sprintf(" param_%s:%d", p.Name, value)
		}
	}
	for _, s := range shownSettings(spec) {
		value, isSet := tr.settings[s]
		switch {
		case !isSet:
		case s.Type != nil && s.Type.Bool:
			line += fmt.Sprintf(" param_%s:%t", s.Name, value != 0)
		case s.Type != nil && s.Type.Enum != nil:
			line += " param_" + s.Name + ":" + describe.EnumName(s.Type.Enum, bigOf(uint32(value)))
		case s.Type != nil:
			line += fmt.Sprintf(" param_%s:%.0f", s.Name, value)
		default:
			line += fmt.Sprintf(" param_%s:%v", s.Name, value)
		}
	}
	if byPort {
		line += fmt.Sprintf(" lorawan_port:%d", port)
	}
	return line + "\n"
}

// shownSettings returns the settings that a dissector has preferences for.
func shownSettings(spec *model.Spec) []*model.Setting {
	var settings []*model.Setting
	for _, st := range spec.Structs {
		for _, c := range st.Shown() {
			settings = append(settings, c.Program.Settings...)
		}
	}
	return settings
}

// randomSettings leaves out the values that a preference with a list of choices cannot have.
func randomSettings(maker *packetgen.Maker, spec *model.Spec) map[*model.Setting]float64 {
	settings := maker.Context(spec).Settings
	maps.DeleteFunc(settings, func(s *model.Setting, value float64) bool {
		t := s.Type
		return t != nil && (t.Bool && value > 1 || t.Enum != nil && describe.EnumName(t.Enum, bigOf(uint32(value))) == "")
	})
	return settings
}

// reference returns what the engine makes of the packet.
func (tr trial) reference() (message *model.Struct, entries []engine.Span, err error) {
	message, codec := tr.message, tr.codec
	if message == nil {
		if message, codec, err = codec.Select(tr.direction, tr.port, tr.data); err != nil {
			return nil, nil, err
		}
	}
	var m engine.Message
	m.Reset(codec.WithSettings(tr.settings), message)
	err = m.UnmarshalBinary(tr.data)
	return message, slices.Collect(m.SpansAt(capturedAt)), err
}

func trialsOf(spec *model.Spec) []trial {
	var trials []trial
	maker := packetgen.New(*seed)
	add := func(codec *engine.Codec, message *model.Struct, direction model.Direction, port uint8, data []byte) {
		if message != nil {
			trials = append(trials, trial{codec: codec, message: message, data: data, settings: randomSettings(maker, spec)})
		}
		if direction != model.FreeStanding {
			trials = append(trials, trial{codec: codec, direction: direction, port: port, data: data, settings: randomSettings(maker, spec)})
		}
	}
	for _, v := range spec.Vectors {
		if !v.NoBytes {
			add(engine.New(spec).With(v.Params), v.Message, v.Direction, v.Port, v.Bytes)
		}
	}
	for _, message := range spec.Messages() {
		for range *samples {
			s, ok := maker.Sample(spec, message)
			if !ok {
				break
			}
			direction := message.Message.Direction
			add(s.Codec, message, model.FreeStanding, s.Port, s.Packet)
			add(s.Codec, message, model.FreeStanding, s.Port, maker.MutatePacket(s.Packet))
			add(s.Codec, nil, direction, s.Port, maker.MutatePacket(s.Packet))
		}
	}
	return trials
}

func TestAgreesWithEngine(t *testing.T) {
	var specs []*model.Spec
	for _, pattern := range []string{"../../../spec/*.yaml", "../../../examples/devices/*/*.yaml", "../golang/internal/features/*.yaml", "testdata/*.yaml"} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("no specs match %s", pattern)
		}
		for _, path := range paths {
			specs = append(specs, loadFile(t, path))
		}
	}
	for i := uint64(0); i < uint64(*randomSpecs) && !testing.Short(); i++ {
		text := specgen.Spec(*seed+i, specgen.Options{Package: "random", Externals: []string{"Body"}, Meaning: true})
		if spec, _ := load.Spec(fmt.Sprintf("seed%d.yaml", *seed+i), []byte(text)); spec != nil {
			specs = append(specs, spec)
		}
	}
	var trials []trial
	for _, spec := range specs {
		trials = append(trials, trialsOf(spec)...)
	}
	agree(t, specs, trials)
}

// agree checks that every program finds the engine's fields, values and fault in each packet.
func agree(t *testing.T, specs []*model.Spec, trials []trial) {
	t.Helper()
	var dissectors []string
	for i, spec := range specs {
		spec.Package, spec.Prefix = fmt.Sprintf("spec%d", i), ""
		dissectors = append(dissectors, dissector(t, spec))
	}
	packets := make([][]byte, len(trials))
	for i, tr := range trials {
		packets[i] = append([]byte(tr.header()), tr.data...)
	}
	t.Logf("%d packets of %d specs", len(trials), len(specs))
	for _, program := range programs {
		t.Run(program, func(t *testing.T) {
			t.Parallel()
			failures := 0
			for i, protocols := range dissect(t, program, dissectors, packets) {
				tr := trials[i]
				if err := compare(tr, protocols); err != nil {
					t.Errorf("%s: %s%x\n%v", tr.codec.Spec.Pos.File, tr.header(), tr.data, err)
					if failures++; failures == 5 {
						t.FailNow()
					}
				}
			}
		})
	}
}
