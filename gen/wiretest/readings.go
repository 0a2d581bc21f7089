package wiretest

import (
	"slices"
	"testing"

	"github.com/meterwire/meterwire"
)

// Readings is what a vector says about readings.
type Readings struct {
	// Of gives the readings of the vector's message, with the vector's settings.
	Of func(m meterwire.Message) ([]meterwire.Reading, error)
	// Want has each reading in its JSON form.
	Want []string
}

func (m *Message[P]) testReadings(tb testing.TB, v Vector[P]) {
	if v.Readings == nil {
		return
	}
	readings, err := v.Readings.Of(v.Value)
	if err != nil {
		tb.Fatalf("readings: %v", err)
	}
	var got []string
	for _, r := range readings {
		text, err := r.MarshalJSON()
		if err != nil {
			tb.Fatal(err)
		}
		// A vector need not state what an external type adds.
		if len(m.Externals) == 0 || slices.Contains(v.Readings.Want, string(text)) {
			got = append(got, string(text))
		}
	}
	if !slices.Equal(got, v.Readings.Want) {
		tb.Fatalf("other readings\nwant %s\n got %s", v.Readings.Want, got)
	}
}
