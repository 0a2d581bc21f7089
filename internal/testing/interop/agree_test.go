package interop

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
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
					whole.addVector(oracle{codec: engine.New(spec), direction: direction, port: v.Port}, v)
				}
			}
			suites = append(suites, whole)
		}
		for _, message := range spec.Messages() {
			single := alone(spec, message)
			s := suite{name: spec.Pos.File + ": " + message.Name, script: generateIfFits(t, single)}
			if s.script == nil {
				continue
			}
			for _, v := range spec.Vectors {
				if v.Message == message {
					for _, d := range single.Dispatches {
						s.addVector(oracle{codec: engine.New(single), direction: d.Direction}, v)
					}
				}
			}
			suites = append(suites, s)
		}
	}
	run(t, suites)
}

func (s *suite) addVector(o oracle, v *model.Vector) {
	o.codec, o.settings, o.receivedAt = o.codec.With(v.Params), v.Settings, v.ReceivedAt.Truncate(time.Millisecond)
	if !v.NoBytes {
		s.calls = append(s.calls, o.decode(v.Bytes))
	}
	if v.JSON != "" && o.direction == model.Downlink {
		s.addEncode(o, v.Message, []byte(v.JSON), []byte(v.JSON))
	}
}

func TestRandomPackets(t *testing.T) {
	t.Parallel()
	var suites []suite
	for _, spec := range repositorySpecs(t) {
		suites = append(suites, randomSuites(spec, *firstSeed, func(spec *model.Spec) []byte { return generateIfFits(t, spec) })...)
	}
	run(t, suites)
}

// A script that is too long is minified, and must do the same.
func TestMinifiedScripts(t *testing.T) {
	t.Parallel()
	var suites []suite
	for _, spec := range repositorySpecs(t) {
		spec.Doc = strings.Repeat("word ", js.MaxSize/5)
		variants := []*model.Spec{spec}
		if strings.Contains(filepath.ToSlash(spec.Pos.File), "testdata/") || len(spec.Dispatches) == 0 {
			variants = nil
			for _, message := range spec.Messages() {
				variants = append(variants, alone(spec, message))
			}
		}
		for _, spec := range variants {
			s, maker := suite{name: spec.Pos.File, script: generateIfFits(t, spec)}, packetgen.New(*firstSeed)
			if s.script == nil {
				continue
			}
			checkPortable(t, s.name, s.script)
			for _, d := range spec.Dispatches {
				for _, message := range d.Messages {
					s.addRandom(maker, oracle{}, spec, d, message)
				}
			}
			suites = append(suites, s)
		}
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
		text := specgen.Spec(seed, specgen.Options{Package: "random", Externals: []string{"Opaque"}, Meaning: true})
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
	maker, random := packetgen.New(seed), rand.New(rand.NewPCG(seed, 0))
	var suites []suite
	add := func(name string, spec *model.Spec) {
		s := suite{name: name, script: script(spec)}
		if s.script == nil {
			return
		}
		for _, d := range spec.Dispatches {
			for _, message := range d.Messages {
				for range *samples {
					s.addRandom(maker, randomContext(random, spec), spec, d, message)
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

// randomContext returns an oracle that has only a time of reception and settings, some of them out of range.
func randomContext(random *rand.Rand, spec *model.Spec) oracle {
	o := oracle{settings: map[*model.Setting]float64{}}
	o.receivedAt = []time.Time{
		{}, time.UnixMilli(1e12 + random.Int64N(1e12)), time.UnixMilli(1e12 + random.Int64N(1e12)), time.UnixMilli(-random.Int64N(6e13)),
		time.Unix(model.LastSecond, 0),
	}[random.IntN(5)]
	for _, s := range spec.Settings {
		values := []float64{0, 1, 2, float64(random.IntN(256))}
		if s.Type == nil {
			values = []float64{s.Min, s.Max, 0.1, 2.5, max(s.Min, 0) + random.Float64()*min(s.Max-s.Min, 1000)}
		}
		if i := random.IntN(len(values) + 1); i < len(values) {
			o.settings[s] = values[i]
		}
	}
	return o
}

func (s *suite) addRandom(maker *packetgen.Maker, o oracle, spec *model.Spec, d *model.Dispatch, message *model.Struct) {
	sample, ok := maker.Sample(spec, message)
	if !ok {
		return
	}
	o.codec, o.direction = sample.Codec, d.Direction
	if d.ByPort {
		o.port = sample.Port
	}
	s.calls = append(s.calls, o.decode(sample.Packet))
	for range 3 {
		s.calls = append(s.calls, o.decode(maker.MutatePacket(sample.Packet)))
	}
	s.calls = append(s.calls, o.decode(sample.Packet[:len(s.calls)%max(len(sample.Packet), 1)]))
	if d.ByPort {
		other := o
		other.port++
		s.calls = append(s.calls, other.decode(sample.Packet))
	}
	if len(spec.Params) > 0 {
		other := o
		other.codec = maker.MutateParams(o.codec)
		s.calls = append(s.calls, other.decode(sample.Packet))
	}
	if d.Direction != model.Downlink {
		return
	}
	fields := o.codec.AppendJSON(nil, sample.Value)
	s.addEncode(o, message, fields, fields)
	s.addEncode(o, message, fields, o.codec.AppendJSON(nil, maker.MutateValue(sample.Value)))
	for range 4 {
		s.addEncode(o, message, fields, maker.MutateJSON(fields))
	}
}

// addEncode adds a call to encode JSON, unless parsing it would hide the change from the script.
func (s *suite) addEncode(o oracle, message *model.Struct, original, changed []byte) {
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
	// A scaled float takes the double that stands for its digits, and may then be a neighbour.
	if hasScaledFloat(message) && slices.ContainsFunc(numbersIn(changed), isRounded) {
		return
	}
	// A script takes null for an empty object.
	if _, err := o.codec.ReadJSON(message, changed); err != nil && strings.HasSuffix(err.Error(), "want an object, have null") {
		return
	}
	c := o.encode(message, changed)
	c.mayRefuseNumber = large
	s.calls = append(s.calls, c)
}

func hasScaledFloat(message *model.Struct) (has bool) {
	message.Reach(func(st *model.Struct) {
		for _, f := range st.Fields {
			t, isFloat := f.Type.(*model.Float)
			has = has || isFloat && t.Scale != nil
		}
	})
	return has
}

func isRounded(n json.Number) bool {
	_, err := n.Float64()
	return err != nil || !survivesAsDouble(n)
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
