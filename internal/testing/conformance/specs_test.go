package conformance

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// subject is a spec to try.
type subject struct {
	name string
	seed uint64
	text string
	spec *model.Spec
	// mutant is set if edits may have left the spec with messages that no value fits.
	mutant bool
	// written is set for a spec from testdata.
	written bool
}

// blobSource is an external type that behaves as plain bytes do in the engine.
const blobSource = `package %s

import ("encoding/hex"; "encoding/json")

type Blob []byte

func (b *Blob) UnmarshalBinary(data []byte) error       { *b = append((*b)[:0], data...); return nil }
func (b *Blob) AppendBinary(dst []byte) ([]byte, error) { return append(dst, *b...), nil }
func (b Blob) MarshalText() ([]byte, error)             { return hex.AppendEncode(nil, b), nil }

func (b *Blob) UnmarshalJSON(data []byte) error {
	text := "null leaves this as it is"
	err := json.Unmarshal(data, &text)
	if err == nil {
		*b, err = hex.DecodeString(text)
	}
	return err
}
`

// externalPackage is named like a package that generated code imports itself.
const externalPackage = "wire"

func optionsFor(seed uint64) specgen.Options {
	options := specgen.Options{Package: fmt.Sprint("p", seed)}
	if seed%4 == 3 {
		options = specgen.Options{Package: fmt.Sprint("p", seed-1), Prefix: "Gas"}
	}
	options.Meaning = seed%2 == 1
	options.Externals = []string{"Blob", modulePath + "/" + externalPackage + ".Blob"}
	return options
}

// mutations is how many edits are tried on a spec to make a mutant of it.
const mutations = 100

// randomSubject returns the spec of a seed, with those of some edits that the
// checker accepts. It has no model if the checker refuses the spec itself.
func randomSubject(t *testing.T, seed uint64, edits int) subject {
	t.Helper()
	s := subject{name: fmt.Sprint("seed", seed), seed: seed, text: specgen.Spec(seed, optionsFor(seed)), mutant: edits > 0}
	var diags diag.List
	if s.spec, diags = s.load(t, s.text); s.spec == nil {
		t.Logf("refused: %s", diags)
		return s
	}
	for i := range edits {
		text, err := specgen.Mutate(seed*mutations+uint64(i), s.text)
		if err != nil {
			t.Fatal(err)
		}
		if spec, _ := s.load(t, text); spec != nil {
			s.text, s.spec = text, spec
		}
	}
	return s.withVectors(t)
}

// load turns a panic into a failure that names the spec, so that a long run goes on.
func (s subject) load(t *testing.T, text string) (*model.Spec, diag.List) {
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("%s: panic: %v\n%s", s.name, cause, debug.Stack())
			subject{name: s.name + "-panic", text: text}.save(t)
		}
	}()
	return load.Spec(s.name+".yaml", []byte(text))
}

// save keeps a spec that shows a fault, if there is a folder for that.
func (s subject) save(t *testing.T) {
	if *keep != "" {
		module{t: t, dir: *keep}.write(s.name+".yaml", []byte(s.text))
	}
}

func (s subject) withVectors(t *testing.T) subject {
	t.Helper()
	s.text += randomVectors(s.spec, packetgen.New(s.seed))
	var diags diag.List
	if s.spec, diags = s.load(t, s.text); s.spec == nil {
		errs := slices.DeleteFunc(diags, func(d diag.Diagnostic) bool { return d.Warning })
		t.Errorf("vectors that the engine made are refused:\n%s", errs)
		s.save(t)
	}
	return s
}

// randomSubjects returns the specs of count seeds. Every third is a mutant.
func randomSubjects(t *testing.T, first uint64, count int) []subject {
	t.Helper()
	var accepted []subject
	for seed := first; seed < first+uint64(count); seed++ {
		edits := 0
		if seed%3 == 2 {
			edits = mutations
		}
		if s := randomSubject(t, seed, edits); s.spec != nil {
			accepted = append(accepted, s)
		}
	}
	if len(accepted)*10 < count*8 {
		t.Errorf("only %d of %d random specs are accepted", len(accepted), count)
	}
	return accepted
}

// writtenSubjects returns the specs in testdata, which have no vectors of their own, and the Go
// target's spec of all that meaning can say.
func writtenSubjects(t *testing.T) []subject {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join("testdata", "*.yaml"))
	var all []subject
	for _, path := range append(paths, filepath.FromSlash("../../target/golang/internal/features/meaning.yaml")) {
		text, _, _ := strings.Cut(string(read(t, path)), "\nvectors:")
		s := subject{name: emit.Stem(path), seed: *firstSeed, text: text + "\n", written: true}
		var diags diag.List
		if s.spec, diags = s.load(t, s.text); s.spec == nil {
			t.Fatal(diags)
		}
		if s = s.withVectors(t); s.spec != nil {
			all = append(all, s)
		}
	}
	return all
}

// randomVectors returns vectors of all three kinds, so that the generated tests have something to run.
func randomVectors(spec *model.Spec, maker *packetgen.Maker) string {
	var text strings.Builder
	for _, message := range spec.Messages() {
		s, ok := maker.Sample(spec, message)
		if !ok || len(s.Packet) > 1000 {
			continue
		}
		vector := func(name, format string, args ...any) {
			fmt.Fprintf(&text, "  - {name: %q, source: constructed, message: %s%s, %s}\n",
				message.Name+" "+name, message.Name, vectorParams(s), fmt.Sprintf(format, args...))
		}
		vector("good */ %d\n", "hex: \"%x\", value: %s", s.Packet, s.Codec.AppendJSON(nil, s.Value))

		packet := maker.MutatePacket(s.Packet)
		if _, err := s.Codec.Decode(message, packet); err != nil {
			vector("bad packet", "hex: \"%x\", %s", packet, vectorError(err))
		}
		value := s.Codec.AppendJSON(nil, maker.MutateValue(s.Value))
		record, err := s.Codec.ReadJSON(message, value)
		if err == nil {
			_, err = s.Codec.Encode(record)
		}
		// The computed fields of a value that does not encode are unspecified, so they may be refused first.
		hasComputed := false
		message.Reach(func(st *model.Struct) { hasComputed = hasComputed || len(st.Shown()) > 0 })
		if engine.Kind(err) != model.NoError && !hasComputed {
			vector("bad value", "value: %s, %s", value, vectorError(err))
		}
	}
	if text.Len() == 0 {
		return ""
	}
	return "vectors:\n" + text.String()
}

func vectorError(err error) string {
	keys := "error: " + string(engine.Kind(err))
	if fault := new(meterwire.Error); errors.As(err, &fault) && fault.Field != "" {
		keys += fmt.Sprintf(", field: %q", fault.Field)
	}
	return keys
}

func vectorParams(s packetgen.Sample) string {
	var keys string
	var pairs []string
	if s.Port != 0 {
		keys = fmt.Sprint(", port: ", s.Port)
	}
	for _, p := range s.Codec.Spec.Params {
		if s.Port == 0 || p != s.Codec.Spec.PortParam() {
			value := s.Codec.AppendItemJSON(nil, &model.Field{Type: p.Type}, paramValue(s.Codec, p))
			pairs = append(pairs, p.Name+": "+strings.Trim(string(value), `"`))
		}
	}
	if pairs != nil {
		keys += ", params: {" + strings.Join(pairs, ", ") + "}"
	}
	return keys
}
