package compat_test

import (
	"encoding/json"
	"flag"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/compat"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
	"github.com/meterwire/meterwire/internal/testing/specgen"
)

var randomSpecs = flag.Uint64("specs", 15, "how many random specs to edit")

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
		src := specgen.Spec(seed, specgen.Options{Package: "p"})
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
	form := func(codec *engine.Codec, record *model.Record) (value any) {
		if err := json.Unmarshal(codec.AppendJSON(nil, record), &value); err != nil {
			t.Fatal(err)
		}
		return value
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
			record, err := codec.Decode(counterpart, sample.Packet)
			if err != nil {
				t.Errorf("packet %x: %v", sample.Packet, err)
			} else if before, after := form(sample.Codec, sample.Value), form(codec, record); !reflect.DeepEqual(before, after) {
				t.Errorf("packet %x was %v, is now %v", sample.Packet, before, after)
			}
		}
	}
}
