package dynamic_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/dynamic"
)

const counter = `params:
  liters_per_pulse: {type: decimal, range: 0.001..1000}
messages:
  M:
    fields:
      - {name: pulses, type: u16}
      - {name: steps, type: u8, sentinel: 255, total_size: rest}
      - {name: sum, value: sum(steps)}
      - {name: thirds, each: steps, value: item / 3}
      - {name: busy, value: pulses > 2}
      - {name: label, text: "p{pulses:04}"}
      - {name: since, value: 2024-01-01T00:00:00Z + hours(pulses)}
      - {name: liters, value: pulses * liters_per_pulse, unit: L}
      - {name: until, value: received_at + seconds(pulses)}
    readings:
      - {quantity: volume, kind: total, value: liters}
      - {each: steps, quantity: pulses, kind: interval, value: item, channel: "{index + 1}", interval: minutes(15), time: received_at - hours(1)}
`

// counted is the JSON form of 0003 06ff, without its closing brace.
const counted = `{"pulses":3,"steps":[6,null],"sum":null,"thirds":[2,null],"busy":true,"label":"p0003","since":"2024-01-01T03:00:00Z"`

var noon = time.Date(2024, 5, 1, 14, 0, 0, 0, time.FixedZone("", 2*60*60))

func tenthOfALiter(t *testing.T) *dynamic.Codec {
	codec, err := loadSpec(t, counter).WithParam("liters_per_pulse", "0.1")
	if err != nil {
		t.Fatal(err)
	}
	return codec
}

func TestComputedFields(t *testing.T) {
	m := decode(t, tenthOfALiter(t), "0003 06ff")
	if text, err := m.MarshalJSON(); string(text) != counted+"}" {
		t.Errorf("got %s, %v", text, err)
	}
	if text, err := m.AppendJSONAt(nil, noon); string(text) != counted+`,"liters":0.3,"until":"2024-05-01T12:00:03Z"}` {
		t.Errorf("with a context, got %s, %v", text, err)
	}
	for path, want := range map[string]string{
		"sum":       "json null",
		"thirds":    "len 2, json [2,null]",
		"thirds[0]": "int 2, uint 2, float 2, json 2",
		"thirds[1]": "json null",
		"thirds[2]": "",
		"busy":      "bool true, json true",
		"label":     `text p0003, json "p0003"`,
		"since":     `time 2024-01-01T03:00:00Z, json "2024-01-01T03:00:00Z"`,
		"liters":    "float 0.3, unit L, json 0.3",
		"until":     "json null",
	} {
		if got := views(m.Get(path)); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", path, got, want)
		}
	}
	want := []string{"4+0  sum=null", "4+0  thirds[0]=2", "4+0  thirds[1]=null", "4+0  busy=true", `4+0  label="p0003"`, "4+0  since=2024-01-01T03:00:00Z"}
	if diff := cmp.Diff(want, spans(m)[3:]); diff != "" {
		t.Error(diff)
	}
}

func TestComputedFieldsInInput(t *testing.T) {
	m := decode(t, tenthOfALiter(t), "0000")
	for _, more := range []string{"", `,"thirds":[2.0,null],"since":"2024-01-01T04:00:00+01:00"`, `,"liters":"anything"`} {
		if err := m.UnmarshalJSON([]byte(`{"pulses":3,"steps":[6,null]` + more + "}")); err != nil {
			t.Errorf("%s: %v", more, err)
		}
	}
	for more, text := range map[string]string{
		`"sum":6`:        "sum: disagrees with the other fields, which give null",
		`"thirds":[2]`:   "thirds: disagrees with the other fields, which give [2,null]",
		`"busy":"true"`:  "busy: disagrees with the other fields, which give true",
		`"label":"p003"`: `label: disagrees with the other fields, which give "p0003"`,
		`"since":0`:      `since: disagrees with the other fields, which give "2024-01-01T03:00:00Z"`,
	} {
		wantError(t, m.UnmarshalJSON([]byte(`{"pulses":3,"steps":[6,null],`+more+"}")), meterwire.ErrRange, "p.M."+text)
	}
}

func TestReadings(t *testing.T) {
	volume := meterwire.Reading{Device: "d", Time: noon.UTC(), Quantity: meterwire.QuantityVolume, Value: 0.3, Unit: "L", Kind: meterwire.KindTotal}
	step := meterwire.Reading{
		Device: "d", Time: noon.UTC().Add(-time.Hour), Channel: "2", Quantity: meterwire.QuantityPulses, Value: 6, Kind: meterwire.KindInterval, Interval: 15 * time.Minute,
	}
	got, err := decode(t, tenthOfALiter(t), "0003 ff06").AppendReadings([]meterwire.Reading{{}}, "d", noon)
	if diff := cmp.Diff([]meterwire.Reading{{}, volume, step}, got); diff != "" || err != nil {
		t.Error(diff, err)
	}

	// With no setting there is no volume, and with no time of reception no time.
	step.Time = time.Time{}
	got, err = decode(t, loadSpec(t, counter), "0003 ff06").AppendReadings(nil, "d", time.Time{})
	if diff := cmp.Diff([]meterwire.Reading{step}, got); diff != "" || err != nil {
		t.Error(diff, err)
	}

	for value := range strings.FieldsSeq("0 1000.1 NaN Inf 0x1p0 1_0 1,5") {
		_, err := loadSpec(t, counter).WithParam("liters_per_pulse", value)
		wantError(t, err, meterwire.ErrRange, fmt.Sprintf("p.liters_per_pulse: have %q, want a number from 0.001 to 1000", value))
	}
}

var errNoVowel = errors.New("no vowel")

func (w *word) AppendReadings(dst []meterwire.Reading, base meterwire.Reading) ([]meterwire.Reading, error) {
	if !strings.ContainsAny(w.Letters, "aeiou") {
		return dst, errNoVowel
	}
	base.Quantity = meterwire.Quantity(w.Letters)
	return append(dst, base), nil
}

func TestAnExternalTypeThatFailsLosesNoOtherReading(t *testing.T) {
	codec := loadSpec(t, `messages:
  M:
    fields: [{name: words, external: Word, size: 2, count: 2}]
    readings: [{each: words, from: item, channel: "{index}"}]
`, dynamic.WithExternal("Word", func() dynamic.External { return new(word) }))
	got, err := decode(t, codec, "6d6d 6869").AppendReadings(nil, "d", noon)
	if diff := cmp.Diff([]meterwire.Reading{{Device: "d", Time: noon.UTC(), Channel: "1", Quantity: "hi"}}, got); diff != "" || !errors.Is(err, errNoVowel) {
		t.Error(diff, err)
	}
}
