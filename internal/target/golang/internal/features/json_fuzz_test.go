package features

import (
	"errors"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/wiretest"
)

func jsonSeeds[P any](m *wiretest.Message[P]) (meterwire.Message, []string) {
	var texts []string
	for _, v := range m.Vectors {
		texts = append(texts, v.JSON)
	}
	return m.Type, texts
}

// FuzzJSON holds any accepted JSON to being stable: it encodes, and its packet gives the same value.
func FuzzJSON(f *testing.F) {
	var types []meterwire.Message
	add := func(message meterwire.Message, texts []string) {
		for _, text := range texts {
			f.Add(uint8(len(types)), []byte(text))
		}
		types = append(types, message)
	}
	add(jsonSeeds(vectorsContainer(f)))
	add(jsonSeeds(vectorsCounted(f)))
	add(jsonSeeds(vectorsGrowing(f)))
	add(jsonSeeds(vectorsStreams(f)))
	add(jsonSeeds(vectorsTrailed(f)))
	add(jsonSeeds(vectorsMeanings(f)))
	add(jsonSeeds(vectorsTimes(f)))
	add(jsonSeeds(vectorsTexts(f)))
	add(jsonSeeds(vectorsFloats(f)))
	add(jsonSeeds(vectorsDecimals(f)))
	add(jsonSeeds(vectorsSizedList(f)))
	add(jsonSeeds(vectorsTree(f)))
	add(jsonSeeds(vectorsSigns(f)))
	add(jsonSeeds(vectorsVarints(f)))
	add(jsonSeeds(vectorsPrinted(f)))
	add(jsonSeeds(vectorsSmallFloats(f)))
	add(jsonSeeds(vectorsChained(f)))
	add(jsonSeeds(vectorsEnded(f)))
	add(jsonSeeds(vectorsPadded(f)))
	add(jsonSeeds(vectorsAnnounced(f)))
	add(jsonSeeds(vectorsNamed(f)))
	add(jsonSeeds(vectorsStamped(f)))
	f.Fuzz(func(t *testing.T, which uint8, text []byte) {
		m := types[int(which)%len(types)]
		if err := m.UnmarshalJSON(text); err != nil {
			if e := new(meterwire.Error); !errors.As(err, &e) {
				t.Fatalf("%v is no *meterwire.Error", err)
			}
			return
		}
		want, jsonErr := m.MarshalJSON()
		data, err := m.MarshalBinary()
		if err := errors.Join(jsonErr, err, m.UnmarshalBinary(data)); err != nil {
			t.Fatalf("%s was accepted, but: %v", text, err)
		}
		if got, _ := m.MarshalJSON(); string(got) != string(want) {
			t.Fatalf("%s came back as %s", want, got)
		}
	})
}
