package mbus_test

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// peerTelegram is a telegram from the tests of another decoder, with its values.
type peerTelegram struct {
	Kind, Source, Hex, Key string
	FullFrame              string `json:"full_frame"`
	Want                   []peerValue
}

type peerValue struct {
	Name, Quantity, Unit string
	Value                any
}

func readCorpus(t *testing.T, name string) (telegrams []peerTelegram) {
	file, err := os.ReadFile(testenv.Corpus(t, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(file)) {
		var peer peerTelegram
		if err := json.Unmarshal([]byte(line), &peer); err != nil {
			t.Fatal(err)
		}
		telegrams = append(telegrams, peer)
	}
	return telegrams
}

func (p peerTelegram) decode(t *testing.T) *mbus.Telegram {
	frame := mbus.Frame{Decoder: &mbus.Decoder{Keys: func(mbus.Identity) []byte { return unhex(t, p.Key) }}}
	if p.FullFrame != "" {
		mustDecode(t, frame.Decoder, unhex(t, p.FullFrame))
	}
	data := unhex(t, p.Hex)
	if err := frame.UnmarshalBinary(data); err != nil {
		t.Fatalf("%s: %s: %v", p.Source, p.Hex, err)
	}
	checkRoundTrip(t, &frame, data)
	checkSpans(t, frame.Decoder.Explain(data))
	return frame.Telegram()
}

// peerFactors converts our units to the peer's.
var peerFactors = map[[2]string]float64{
	{"Wh", "kWh"}: 1e-3, {"J", "kWh"}: 1 / 3.6e6, {"cal", "kWh"}: 1.163e-6, {"W", "kW"}: 1e-3, {"J/h", "kW"}: 1 / 3.6e6,
	{"varh", "kvarh"}: 1e-3, {"", "hca"}: 1, {"K", "°C"}: 1,
}

// isIn reports whether a record or a sample has the value, in a unit of its kind. The
// peer's names are its own, so they are not compared.
func (v peerValue) isIn(t *mbus.Telegram) bool {
	is := func(value mbus.Value, unit string) bool {
		switch want := v.Value.(type) {
		case string:
			return strings.HasPrefix(value.String(), strings.Replace(want, " ", "T", 1))
		case float64:
			number, ok := value.(mbus.Decimal)
			factor := peerFactors[[2]string{unit, v.Unit}]
			if unit == v.Unit {
				factor = 1
			}
			return ok && factor != 0 && math.Abs(number.Float64()*factor-want) <= 1e-6
		}
		return false
	}
	return v.Value == t.ID || slices.ContainsFunc(t.Records, func(r mbus.Record) bool {
		return is(r.Value, r.Unit) || v.Value == r.Digits ||
			slices.ContainsFunc(r.Profile, func(s mbus.Sample) bool { return is(s.Value, s.Unit) || is(s.Time, "") })
	})
}

func TestRadioCorpus(t *testing.T) {
	values := 0
	for _, peer := range readCorpus(t, "wmbus.jsonl") {
		got := peer.decode(t)
		for _, want := range peer.Want {
			if values++; !want.isIn(got) {
				t.Errorf("%s: %v is not in %v", peer.Source, want, describeAll(got.Records))
			}
		}
		if _, err := mbus.Readings(got, mbus.ReadingOptions{Zone: time.UTC}); err != nil {
			t.Errorf("%s: %v", peer.Source, err)
		}
	}
	if values < 789 {
		t.Errorf("the corpus has only %d values", values)
	}
}

// Each telegram must give the same records in the other forms in which receivers pass it on.
func TestRadioCorpusInEveryFormat(t *testing.T) {
	for _, peer := range readCorpus(t, "wmbus.jsonl") {
		want, frame := peer.decode(t), unhex(t, peer.Hex)
		if want.Link.Value.CRC != mbus.LinkCRCNone {
			continue
		}
		a, b := inFormatA(frame), inFormatB(frame)
		for _, form := range [][]byte{a, b, slices.Concat(b[:1], frame[1:]), append(frame, 0x0f), append(a, 0x1f), append(b, 0xc4)} {
			peer.Hex = hex.EncodeToString(form)
			if got := peer.decode(t); got.ID != want.ID || !slices.Equal(describeAll(got.Records), describeAll(want.Records)) {
				t.Errorf("%s: %x gives %v", peer.Source, form, describeAll(got.Records))
			}
		}
	}
}

// billedValues are the peer's names for what people bill, each with the name of its
// date if it is a stored value.
var billedValues = map[string]struct {
	quantity meterwire.Quantity
	factor   float64
	date     string
}{
	"total_m3":                     {meterwire.QuantityVolume, 1000, ""},
	"total_volume_m3":              {meterwire.QuantityVolume, 1000, ""},
	"total_kwh":                    {meterwire.QuantityEnergy, 1000, ""},
	"total_energy_consumption_kwh": {meterwire.QuantityEnergy, 1000, ""},
	"current_consumption_hca":      {"heat_cost_units", 1, ""},
	"target_m3":                    {meterwire.QuantityVolume, 1000, "target_date"},
	"target_kwh":                   {meterwire.QuantityEnergy, 1000, "target_date"},
	"target_energy_kwh":            {meterwire.QuantityEnergy, 1000, "target_date"},
	"due_date_m3":                  {meterwire.QuantityVolume, 1000, "due_date"},
	"due_m3":                       {meterwire.QuantityVolume, 1000, "due_date"},
	"consumption_at_set_date_hca":  {"heat_cost_units", 1, "set_date"},
}

// The readings that are not auxiliary must add up to the peer's totals, now and on its due dates.
func TestRadioCorpusAsReadings(t *testing.T) {
	var current, stored int
	for _, peer := range readCorpus(t, "wmbus.jsonl") {
		readings, _ := mbus.Readings(peer.decode(t), mbus.ReadingOptions{Zone: time.UTC})
		for _, want := range peer.Want {
			billed, ok := billedValues[want.Name]
			day, count := time.Time{}.Format(time.DateOnly), &current
			if billed.date != "" {
				i := slices.IndexFunc(peer.Want, func(v peerValue) bool { return v.Name == billed.date })
				if ok = i >= 0; ok {
					day, count = peer.Want[i].Value.(string)[:len(day)], &stored
				}
			}
			// A meter that has stored nothing yet may give 1 January 2000.
			if !ok || day == "2000-01-01" {
				continue
			}
			sum, found := 0.0, false
			for _, r := range readings {
				if r.Quantity == billed.quantity && !r.Auxiliary && r.Time.Format(time.DateOnly) == day {
					sum, found = sum+r.Value, true
				}
			}
			if *count++; !found || math.Abs(sum/billed.factor-want.Value.(float64)) > 1e-6 {
				t.Errorf("%s: %v on %s: the readings add up to %v", peer.Source, want, day, sum)
			}
		}
	}
	if t.Logf("%d current and %d stored totals", current, stored); current == 0 || stored == 0 {
		t.Error("the corpus has none of the names")
	}
}

func TestHardCases(t *testing.T) {
	for _, peer := range readCorpus(t, "mbus-cases.jsonl") {
		if peer.Kind == "pasted_text" { // the command's
			continue
		}
		if peer.Kind == "aes_mode_7" && strings.HasPrefix(peer.Hex, "3b44") {
			// It decrypts, but no MAC of it is the one that it carries. Its source checks none.
			d := mbus.Decoder{Keys: func(mbus.Identity) []byte { return unhex(t, peer.Key) }}
			if _, err := d.Decode(unhex(t, peer.Hex)); !errors.Is(err, mbus.ErrWrongKey) {
				t.Errorf("%s: %v", peer.Source, err)
			}
			continue
		}
		got := peer.decode(t)
		readings, _ := mbus.Readings(got, mbus.ReadingOptions{})
		switch {
		case peer.Kind == "scrambled_mode_16_31", peer.Kind == "manufacturer_ci", peer.Kind == "compact_frame" && peer.FullFrame == "":
			if len(got.Records) > 0 || got.Unread == "" {
				t.Errorf("%s: got %v", peer.Source, describeAll(got.Records))
			}
		case peer.Kind == "alarm_not_in_readings":
			if last := readings[len(readings)-1]; last.Quantity != meterwire.QuantityMeterError || last.Value != 1 {
				t.Errorf("%s: got %v", peer.Source, last)
			}
		case peer.Kind == "mfr_vife_as_standard_reading":
			for _, r := range readings {
				if (strings.Contains(r.Channel, "vif_") || strings.Contains(r.Channel, "subunit_")) && !r.Auxiliary {
					t.Errorf("%s: %v is not marked", peer.Source, r)
				}
			}
		case strings.HasSuffix(peer.Source, "fhkvdataiv.xmq"):
			// The peer lists the increments, 3 and 22. They must lead to the meter's own due value.
			profile := got.Records[5].Profile
			if last := profile[len(profile)-1]; last.Value != got.Records[1].Value || last.Time != got.Records[2].Value {
				t.Errorf("%s: the profile ends at %v", peer.Source, last)
			}
		case len(got.Records) == 1 && got.Records[0].Quantity == "manufacturer_data":
		default:
			for _, want := range peer.Want {
				if want.Quantity != "sensor_fault" && !strings.HasSuffix(want.Quantity, "unscaled") && !want.isIn(got) {
					t.Errorf("%s: %s: %v is not in %v", peer.Kind, peer.Source, want, describeAll(got.Records))
				}
			}
		}
	}
}

// Any of the wired meters might have put a signature where the mode now is.
func TestWiredCorpusUnderASignature(t *testing.T) {
	for _, peer := range readCorpus(t, "mbus.jsonl") {
		frame := unhex(t, peer.Hex)
		if data := frame[6 : len(frame)-2]; data[0] == 0x72 {
			want := len(decode(t, peer.Hex).Records)
			copy(data[11:], "\x27\xb6")
			if got := mustDecode(t, nil, data); len(got.Records) != want {
				t.Errorf("%x: %s", data, got.Unread)
			}
		}
	}
}
