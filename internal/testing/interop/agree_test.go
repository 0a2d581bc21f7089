package interop

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/js"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
)

var (
	firstSeed   = flag.Uint64("seed", 1, "the first seed of random specs and packets")
	randomSpecs = flag.Uint64("specs", 8, "how many random specs to try")
	samples     = flag.Int("samples", 4, "how many random values of each message to try")
)

// Loading a spec has checked that Go gives what its vectors say.
func TestVectors(t *testing.T) {
	t.Parallel()
	var suites []suite
	for _, spec := range repositorySpecs(t) {
		if len(spec.Dispatches) > 0 {
			whole := suite{name: spec.Pos.File, script: generate(t, spec)}
			for _, v := range spec.Vectors {
				direction := v.Direction
				if v.Message != nil {
					direction = v.Message.Message.Direction
				}
				if direction != model.FreeStanding {
					whole.addVector(oracle{engine.New(spec).With(v.Params), direction, v.Port}, v)
				}
			}
			suites = append(suites, whole)
		}
		for _, message := range spec.Messages() {
			single := alone(spec, message)
			s := suite{name: spec.Pos.File + ": " + message.Name, script: generate(t, single)}
			for _, v := range spec.Vectors {
				if v.Message == message {
					s.addVector(oracle{engine.New(single).With(v.Params), model.Downlink, 0}, v)
				}
			}
			suites = append(suites, s)
		}
	}
	run(t, suites)
}

func (s *suite) addVector(o oracle, v *model.Vector) {
	if !v.NoBytes {
		s.calls = append(s.calls, o.decode(v.Bytes))
	}
	if v.JSON != "" && o.direction == model.Downlink {
		s.calls = append(s.calls, o.encode(v.Message, []byte(v.JSON)))
	}
}

func TestRandomPackets(t *testing.T) {
	t.Parallel()
	var suites []suite
	for _, spec := range repositorySpecs(t) {
		suites = append(suites, randomSuites(spec, *firstSeed, func(spec *model.Spec) []byte { return generate(t, spec) })...)
	}
	run(t, suites)
}

func TestRandomSpecs(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	t.Parallel()
	var suites []suite
	refused := 0
	for seed := *firstSeed; seed < *firstSeed+*randomSpecs; seed++ {
		text := specgen.Spec(seed, specgen.Options{Package: "random", Externals: []string{"Opaque"}})
		spec, _ := load.Spec(fmt.Sprintf("seed-%d.yaml", seed), []byte(text))
		if spec == nil {
			continue
		}
		suites = append(suites, randomSuites(spec, seed, func(spec *model.Spec) []byte {
			files, diags := js.Emit(spec)
			if len(files) == 0 {
				refused++
				if text := diags.String(); !strings.Contains(text, "passes the limit") && !strings.Contains(text, "could confuse") {
					t.Error(text)
				}
				return nil
			}
			checkPortable(t, spec.Pos.File, files[0].Content)
			return files[0].Content
		})...)
	}
	if t.Logf("%d scripts refused", refused); refused > len(suites)/3 {
		t.Errorf("%d scripts refused, and only %d run", refused, len(suites))
	}
	run(t, suites)
}

// randomSuites tries a spec's own script, and one for each of its messages. It leaves out those that are nil.
func randomSuites(spec *model.Spec, seed uint64, script func(*model.Spec) []byte) []suite {
	maker := packetgen.New(seed)
	var suites []suite
	add := func(name string, spec *model.Spec) {
		s := suite{name: name, script: script(spec)}
		if s.script == nil {
			return
		}
		for _, d := range spec.Dispatches {
			for _, message := range d.Messages {
				for range *samples {
					s.addRandom(maker, spec, d, message)
				}
			}
		}
		suites = append(suites, s)
	}
	if len(spec.Dispatches) > 0 {
		add(spec.Pos.File, spec)
	}
	for _, message := range spec.Messages() {
		add(spec.Pos.File+": "+message.Name, alone(spec, message))
	}
	return suites
}

func (s *suite) addRandom(maker *packetgen.Maker, spec *model.Spec, d *model.Dispatch, message *model.Struct) {
	sample, ok := maker.Sample(spec, message)
	if !ok {
		return
	}
	o := oracle{codec: sample.Codec, direction: d.Direction}
	if d.ByPort {
		o.port = sample.Port
	}
	s.calls = append(s.calls, o.decode(sample.Packet))
	for range 3 {
		s.calls = append(s.calls, o.decode(maker.MutatePacket(sample.Packet)))
	}
	s.calls = append(s.calls, o.decode(sample.Packet[:len(s.calls)%max(len(sample.Packet), 1)]))
	if d.ByPort {
		s.calls = append(s.calls, oracle{o.codec, o.direction, o.port + 1}.decode(sample.Packet))
	}
	if len(spec.Params) > 0 {
		s.calls = append(s.calls, oracle{maker.MutateParams(o.codec), o.direction, o.port}.decode(sample.Packet))
	}
	if d.Direction != model.Downlink {
		return
	}
	fields := o.codec.AppendJSON(nil, sample.Value)
	s.calls = append(s.calls, o.encode(message, fields))
	s.addChanged(o, message, fields, o.codec.AppendJSON(nil, maker.MutateValue(sample.Value)))
	for range 4 {
		s.addChanged(o, message, fields, maker.MutateJSON(fields))
	}
}

// addChanged adds a call to encode JSON, unless parsing it would hide the change from the script.
func (s *suite) addChanged(o oracle, message *model.Struct, original, changed []byte) {
	if !json.Valid(changed) || !utf8.Valid(changed) || loneSurrogate.Match(changed) {
		return
	}
	if hasRepeatedKey(json.NewDecoder(bytes.NewReader(changed))) {
		return
	}
	known, large := numbersIn(original), false
	for _, n := range numbersIn(changed) {
		if slices.Contains(known, n) {
			continue
		}
		if !survivesAsDouble(n) {
			return
		}
		// With a fine scale, a number far below 2^53 is already too many steps.
		double, _ := n.Float64()
		large = large || math.Abs(double) >= 1e6
	}
	c := o.encode(message, changed)
	c.mayRefuseNumber = large
	s.calls = append(s.calls, c)
}

// loneSurrogate matches those that MutateJSON makes. Go refuses the whole text, and a script the field.
var loneSurrogate = regexp.MustCompile(`"\\ud83d"|"\\udca7x"`)

// hasRepeatedKey reads one valid JSON value.
func hasRepeatedKey(tokens *json.Decoder) bool {
	tokens.UseNumber()
	opening, _ := tokens.Token()
	if opening != json.Delim('{') && opening != json.Delim('[') {
		return false
	}
	for seen := map[json.Token]bool{}; tokens.More(); {
		if opening == json.Delim('{') {
			key, _ := tokens.Token()
			if seen[key] {
				return true
			}
			seen[key] = true
		}
		if hasRepeatedKey(tokens) {
			return true
		}
	}
	_, _ = tokens.Token()
	return false
}

func numbersIn(text []byte) []json.Number {
	var found []json.Number
	tokens := json.NewDecoder(bytes.NewReader(text))
	tokens.UseNumber()
	for token, err := tokens.Token(); err == nil; token, err = tokens.Token() {
		if n, ok := token.(json.Number); ok {
			found = append(found, n)
		}
	}
	return found
}

// survivesAsDouble reports whether a number is the shortest that gives its double, or is beyond them all.
func survivesAsDouble(n json.Number) bool {
	double, err := n.Float64()
	if err != nil {
		return true
	}
	written, ok := new(big.Rat).SetString(string(n))
	shortest, _ := new(big.Rat).SetString(strconv.FormatFloat(double, 'e', -1, 64))
	return ok && written.Cmp(shortest) == 0
}
