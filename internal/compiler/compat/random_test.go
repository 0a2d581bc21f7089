package compat_test

import (
	"encoding/json"
	"errors"
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/compat"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
)

var randomSpecs = flag.Uint64("specs", 5, "how many random specs to edit")

// editable matches the kinds of text that can stand in for each other.
var editable = []*regexp.Regexp{
	regexp.MustCompile(`\b(0x[0-9a-f]+|[0-9]+)\b`),
	regexp.MustCompile(`\b[uif][0-9]{1,2}\b`),
	regexp.MustCompile(`\b(big|little)(_swapped)?\b|\b[lm]sb_first\b|\b(true|false)\b`),
	regexp.MustCompile(`\b[A-Z]\w+`),
	regexp.MustCompile(`, \w+: [^,{}\[\]\n]+`),
	regexp.MustCompile(`(?m)^ +- \{.*\}\n`),
}

// randomEdit deletes a piece of a spec, or puts another of its kind in its place.
func randomEdit(random *rand.Rand, src string) string {
	places := editable[random.IntN(len(editable))].FindAllStringIndex(src, -1)
	if len(places) == 0 {
		return src
	}
	at, other := places[random.IntN(len(places))], places[random.IntN(len(places))]
	if random.IntN(4) == 0 {
		other = []int{0, 0}
	}
	return src[:at[0]] + src[other[0]:other[1]] + src[at[1]:]
}

// TestRandomEdits edits specs that combine every feature. If no change is
// reported between two, the valid packets of one must mean the same in the other.
func TestRandomEdits(t *testing.T) {
	harmless := 0
	for seed := range *randomSpecs {
		random := rand.New(rand.NewPCG(seed, 0))
		src := specgen.Spec(seed, specgen.Options{Package: "p", Meaning: seed%3 > 0})
		original, _ := check.Source("a.yaml", []byte(src))
		for range 20 {
			text := randomEdit(random, src)
			edited, _ := check.Source("b.yaml", []byte(text))
			if original == nil || edited == nil || text == src {
				continue
			}
			for _, pair := range [][2]*model.Spec{{original, edited}, {edited, original}} {
				if len(compat.Compare(pair[0], pair[1])) > 0 {
					continue
				}
				harmless++
				if samplesKeepTheirMeaning(t, pair[0], pair[1]); t.Failed() {
					t.Fatalf("no change is reported from %s; a.yaml is\n%s\nb.yaml is\n%s", pair[0].Pos.File, src, text)
				}
			}
		}
	}
	if harmless == 0 {
		t.Error("no edit was harmless, so nothing was shown")
	}
}

func samplesKeepTheirMeaning(t *testing.T, was, now *model.Spec) {
	t.Helper()
	// A new name for a number is no break, but shows in the JSON.
	if !slices.EqualFunc(was.Enums, now.Enums, func(a, b *model.Enum) bool { return len(a.Values) == len(b.Values) }) {
		return
	}
	maker := packetgen.New(1)
	for _, message := range was.Messages() {
		counterpart := now.Structs[slices.IndexFunc(now.Structs, func(st *model.Struct) bool { return st.Name == message.Name })]
		for range 10 {
			sample, ok := maker.Sample(was, message)
			if !ok {
				break
			}
			codec := engine.New(now)
			for param, raw := range sample.Codec.Params {
				codec = codec.WithParam(now.Params[slices.IndexFunc(now.Params, func(p *model.Param) bool { return p.Name == param.Name })], raw)
			}
			before, _ := interpret(t, sample.Codec, was, message, sample.Packet)
			if after, err := interpret(t, codec, was, counterpart, sample.Packet); err != nil {
				t.Errorf("packet %x: %v", sample.Packet, err)
			} else if !before.within(after) {
				t.Errorf("packet %x was %v, is now %v", sample.Packet, before, after)
			}
		}
	}
}

// interpretation is all that a spec makes of a packet.
type interpretation struct {
	form any
	// readings counts those that are alike.
	readings map[meterwire.Reading]int
}

// interpret gives each setting of the old spec its greatest value.
func interpret(t *testing.T, codec *engine.Codec, old *model.Spec, message *model.Struct, packet []byte) (interpretation, error) {
	t.Helper()
	for _, s := range old.Settings {
		value := s.Max
		if s.Type != nil {
			value = 1
			if n := len(s.Type.Range); n > 0 {
				value = float64(s.Type.Range[n-1].Max.Int64())
			}
		}
		i := slices.IndexFunc(codec.Spec.Settings, func(other *model.Setting) bool { return other.Name == s.Name })
		codec = codec.WithSettings(map[*model.Setting]float64{codec.Spec.Settings[i]: value})
	}
	var m engine.Message
	m.Reset(codec, message)
	if err := m.UnmarshalBinary(packet); err != nil {
		return interpretation{}, err
	}
	receivedAt, found := time.Unix(1722628800, 0), interpretation{readings: map[meterwire.Reading]int{}}
	text, err := m.AppendJSONAt(nil, receivedAt)
	if err := errors.Join(err, json.Unmarshal(text, &found.form)); err != nil {
		t.Fatal(err)
	}
	// A message with no readings, or with a setting that it refuses, gives none.
	readings, _ := m.AppendReadings(nil, "", receivedAt)
	for _, r := range readings {
		found.readings[r]++
	}
	return found, nil
}

// within allows the other to have more readings and more keys, which are computed fields.
func (i interpretation) within(other interpretation) bool {
	for r, n := range i.readings {
		if other.readings[r] < n {
			return false
		}
	}
	return formWithin(i.form, other.form)
}

func formWithin(form, other any) bool {
	switch form := form.(type) {
	case []any:
		items, ok := other.([]any)
		return ok && slices.EqualFunc(form, items, formWithin)
	case map[string]any:
		members, ok := other.(map[string]any)
		for key, value := range form {
			member, has := members[key]
			ok = ok && has && formWithin(value, member)
		}
		return ok
	}
	return form == other
}
