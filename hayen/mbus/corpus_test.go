package mbus_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// peerFrame is a frame from a real meter, with what libmbus makes of it.
type peerFrame struct {
	Name, Hex, ID, Manufacturer, Medium string
	Version, Status                     uint8
	AccessNumber                        uint8 `json:"access_number"`
	Records                             []peerRecord
}

type peerRecord struct {
	Function, Quantity, Unit string
	Storage                  uint64
	Tariff                   uint32
	Device                   uint16
	Value                    any
	Caveat                   struct{ Note string }
}

var (
	peerMedia = map[string]string{
		"Warm water (30-90°C)": "warm_water", "Heat": "heat_outlet",
		"Heat / Cooling load meter": "heat_and_cooling", "Breaker: Electricity": "breaker",
	}
	peerFunctions = map[string]mbus.Function{
		"Instantaneous value": mbus.FunctionInstantaneous, "Actual value": mbus.FunctionInstantaneous,
		"Maximum value": mbus.FunctionMaximum, "Minimum value": mbus.FunctionMinimum,
		"Value during error state": mbus.FunctionDuringError,
	}
	peerQuantities = map[string]string{
		"Fabrication No": "fabrication_number", "H.C.A.": "heat_cost_units", "Model / Version": "model_version",
		"Parameter set identification": "parameter_set", "Reserved": "unknown",
		"Time point (date)": "date", "Time point (date & time)": "date_time",
	}
	peerUnits = strings.NewReplacer("m^3", "m3", "-", "", "Reserved", "", "Units for H.C.A.", "")
	snakeCase = strings.NewReplacer(": ", "_", " ", "_")
)

func ourName(peer string, exceptions map[string]string) string {
	if name, ok := exceptions[peer]; ok {
		return name
	}
	return snakeCase.Replace(strings.ToLower(peer))
}

func TestCorpus(t *testing.T) {
	file, err := os.ReadFile(testenv.Corpus(t, "mbus.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	var frames, records int
	for line := range strings.Lines(string(file)) {
		var peer peerFrame
		if err := json.Unmarshal([]byte(line), &peer); err != nil {
			t.Fatal(err)
		}
		frames, records = frames+1, records+len(peer.Records)
		t.Run(peer.Name, func(t *testing.T) { compareFrame(t, peer) })
	}
	if frames < 38 || records < 447 {
		t.Errorf("the corpus has only %d records in %d frames", records, frames)
	}
}

func compareFrame(t *testing.T, peer peerFrame) {
	got := decode(t, peer.Hex)
	if diff := cmp.Diff(
		[]any{peer.ID, peer.Manufacturer, ourName(peer.Medium, peerMedia), peer.Version, peer.Status, peer.AccessNumber, len(peer.Records)},
		[]any{got.ID, got.Manufacturer, got.Medium.Value.String(), got.Version.Value, uint8(got.Status.Value), got.AccessNumber.Value, len(got.Records)},
	); diff != "" {
		t.Fatal(diff)
	}
	for i, r := range got.Records {
		want := peer.Records[i].expected(t)
		ours := expectation{r.Function, r.Storage, r.Tariff, r.Subunit, r.Quantity, r.Of, r.Unit, comparableValue(r.Value), want.Qualifier}
		if !slices.Contains(r.Qualifiers, want.Qualifier) {
			// libmbus does not show that a VIFE is the manufacturer's.
			ours.Qualifier = strings.TrimSuffix(strings.Join(r.Qualifiers, " "), "manufacturer_specific")
		}
		near := cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(a), math.Abs(b)) })
		if diff := cmp.Diff(want, ours, near); diff != "" {
			t.Errorf("record %d: %s", i, diff)
		}
	}
}

type expectation struct {
	Function           mbus.Function
	Storage            uint64
	Tariff             uint32
	Subunit            uint16
	Quantity, Of, Unit string
	Value              any // float64, string, or nil if invalid
	Qualifier          string
}

func comparableValue(value mbus.Value) any {
	switch v := value.(type) {
	case mbus.Decimal:
		return v.Float64()
	case mbus.Invalid:
		return nil
	case mbus.Bytes:
		return fmt.Sprintf("% X", []byte(v))
	case mbus.Time:
		if v.HasClock {
			return v.String() + "Z"
		}
	case mbus.Text:
	}
	return value.String()
}

// expected puts libmbus's record in our words.
func (p peerRecord) expected(t *testing.T) expectation {
	want := expectation{
		Function: peerFunctions[p.Function], Storage: p.Storage, Tariff: p.Tariff, Subunit: p.Device,
		Quantity: ourName(p.Quantity, peerQuantities), Unit: peerUnits.Replace(p.Unit), Value: p.Value,
	}
	switch {
	case p.Function == "Manufacturer specific":
		want.Quantity = "manufacturer_data"
	case p.Function == "More records follow":
		want.Quantity = "more_records_follow"
	case p.Unit == "-" && !strings.HasPrefix(p.Quantity, "Time point"):
		want.Quantity, want.Unit = "plain_text", p.Quantity
	case p.Unit == "kWh": // libmbus leaves fixed data in the meter's unit
		want.Quantity, want.Unit, want.Value = "energy", "Wh", p.Value.(float64)*1000
	case p.Unit == "l":
		want.Quantity, want.Unit, want.Value = "volume", "m3", p.Value.(float64)/1000
	}
	if p.Caveat.Note != "" {
		want.followCaveat(t, p.Caveat.Note)
	}
	return want
}

// followCaveat corrects libmbus where the corpus says that it is wrong or incomplete.
func (e *expectation) followCaveat(t *testing.T, note string) {
	switch code, _, _ := strings.Cut(note, ":"); {
	case code == "VIFE 3B":
		e.Qualifier = "forward"
	case code == "VIFE 3C":
		e.Qualifier = "backward"
	case code == "VIFE 7E":
		e.Qualifier = "future"
	case code == "VIFE 28":
		e.Quantity, e.Unit, e.Qualifier = "volume_per_input_pulse", "m3/pulse", "channel_0"
	case code == "VIFE 50":
		e.Quantity, e.Of, e.Unit, e.Qualifier = "duration", e.Quantity, "s", "below_lower_limit"
	case code == "VIFE 58":
		e.Quantity, e.Of, e.Unit, e.Qualifier = "duration", e.Quantity, "s", "above_upper_limit"
	case code == "VIFE 6F":
		e.Quantity, e.Of, e.Unit, e.Qualifier, e.Value = "time_point", e.Quantity, "", "end", nil
		if minute := regexp.MustCompile(`\d{4}-\d\d-\d\dT\d\d:\d\d`).FindString(note); minute != "" {
			e.Value = minute + ":00Z"
		}
	case strings.HasSuffix(note, "no date"), strings.HasPrefix(note, "year field is 127"):
		e.Value = nil
	default:
		t.Errorf("a caveat that this test cannot follow: %s", note)
	}
}
