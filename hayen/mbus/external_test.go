package mbus_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/dynamic"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/spec"
)

var _ = []dynamic.External{new(mbus.Frame), new(mbus.Records)}

// checkRoundTrip reads the JSON back with no key and no earlier frame.
func checkRoundTrip(t *testing.T, frame *mbus.Frame, data []byte) (line string) {
	t.Helper()
	text, err := json.Marshal(frame)
	if err != nil {
		t.Fatal(err)
	}
	var again mbus.Frame
	if err := json.Unmarshal(text, &again); err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	if got, err := again.AppendBinary(nil); err != nil || !bytes.Equal(got, data) {
		t.Fatalf("%x comes back as %x, %v", data, got, err)
	}
	return string(text)
}

func TestFramesEncodeBackAndRefuseEdits(t *testing.T) {
	for _, d := range []*mbus.Decoder{nil, withKey(t, block)} {
		for _, text := range append(radioVectors, waterFrame, waterData) {
			frame, data := mbus.Frame{Decoder: d}, unhex(t, text)
			if err := frame.UnmarshalBinary(data); err != nil {
				t.Fatal(err)
			}
			line := checkRoundTrip(t, &frame, data)
			edits := []string{strings.Replace(line, `"version":1`, `"version":2`, 1), strings.Replace(line, `"ci"`, `"cj"`, 1)}
			if len(frame.Telegram().Records) > 0 {
				edits = append(edits, strings.Replace(line, `"value":1234.`, `"value":1235.`, 1))
			}
			for _, edited := range edits {
				if err := json.Unmarshal([]byte(edited), new(mbus.Frame)); !errors.Is(err, meterwire.ErrJSON) {
					t.Errorf("%s: %v", edited, err)
				}
			}
		}
	}
}

func TestRecordsAsAField(t *testing.T) {
	const want = `{"records":[` + volumeJSON + `],"raw":"2f041387d61200"}`
	for _, text := range []string{want, `{"raw":"2f041387d61200"}`, `"2f 0413 87d61200"`} {
		var records mbus.Records
		err := json.Unmarshal([]byte(text), &records)
		if got, _ := json.Marshal(records); err != nil || string(got) != want {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
		readings, err := records.AppendReadings(nil, meterwire.Reading{Device: "d", Channel: "c", Auxiliary: true})
		if diff := cmp.Diff([]meterwire.Reading{{
			Device: "d", Channel: "c", Quantity: "volume", Value: 1234567, Unit: "L", Kind: "total", Auxiliary: true,
		}}, readings); diff != "" || err != nil {
			t.Error(err, diff)
		}
	}
	for _, text := range []string{`{"records":[]}`, `{"records":[],"raw":"011301"}`, `"0g"`, `[]`, `"04"`} {
		if err := json.Unmarshal([]byte(text), new(mbus.Records)); err == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}

// A line of the first release has no digits.
func TestALineWithFewerKeysEncodes(t *testing.T) {
	const line = `{"ci":120,"records":[{"quantity":"fabrication_number","unit":"","value":51728,"function":"instantaneous",` +
		`"storage":0,"tariff":0,"subunit":0,"dif":"0c","vif":"78","data":"28170500"}],"raw":"780c7828170500"}`
	if err := json.Unmarshal([]byte(line), new(mbus.Frame)); err != nil {
		t.Error(err)
	}
}

// checkSpans requires that the spans follow each other, and leave nothing out of a good telegram.
func checkSpans(t *testing.T, e *mbus.Explanation) {
	t.Helper()
	end := 0
	e.Spans(func(path string, offset, size int, _, _ string) bool {
		if offset != end || size < 0 || offset+size > len(e.Bytes) {
			t.Fatalf("%x: %s has %d bytes at %d, after a span that ends at %d", e.Bytes, path, size, offset, end)
		}
		end += size
		return true
	})
	if e.Err == nil && end != len(e.Bytes) {
		t.Fatalf("%x: the spans end at %d", e.Bytes, end)
	}
}

func TestPartsAgreeWithTheSpecs(t *testing.T) {
	for _, tt := range []struct{ file, message, before, hex string }{
		{"mbus.yaml", "Telegram", "", waterFrame},
		{"mbus.yaml", "Telegram", "", "76 87654321 36e5 01 07 2a 00 0000"},
		{"mbus.yaml", "Telegram", "", "7a 2a 00 0000"},
		{"mbus.yaml", "Telegram", "", "73 21436587 2a 00 e97e 78563412 01000000"},
		{"wmbus.yaml", "Link", "", plainFrame},
		{"wmbus.yaml", "ExtendedLink", "", "8e 20 2a 2d2c111111110231 78"},
		{"wmbus.yaml", "Network", "", "81 1d 78"},
		{"wmbus.yaml", "Authentication", "", "90 0f 013e 74 0100 01020300 11121314 2c01 78"},
		{"wmbus.yaml", "Compact", "79", "0102 0304 05"},
	} {
		data, before := unhex(t, tt.hex), len(tt.before)/2
		starts := map[string][]int{}
		(*mbus.Decoder)(nil).Explain(unhex(t, tt.before+tt.hex)).Spans(func(path string, offset, _ int, _, _ string) bool {
			name := path[strings.LastIndex(path, ".")+1:]
			starts[name] = append(starts[name], offset-before)
			return true
		})
		src, _ := spec.FS.ReadFile(tt.file)
		model, diags := load.Spec(tt.file, src)
		if model == nil {
			t.Fatal(diags)
		}
		shared := 0
		for _, st := range model.Messages() {
			if st.Name != tt.message {
				continue
			}
			entries, err := engine.New(model).Trace(st, data)
			if err != nil {
				t.Fatal(err)
			}
			for _, entry := range entries {
				if at, ok := starts[entry.Field.Name]; ok && entry.Field.Name != "start" {
					if shared++; !slices.Contains(at, entry.Offset) {
						t.Errorf("%s.%s is at %d, and shown at %v", tt.message, entry.Path, entry.Offset, at)
					}
				}
			}
		}
		if shared < 2 {
			t.Errorf("%s: only %d fields are shown by their names", tt.message, shared)
		}
	}
}

func ExampleDecoder() {
	key, _ := mbus.ParseKey("000102030405060708090a0b0c0d0e0f")
	keys := map[string][]byte{"87654321": key}
	decoder := mbus.Decoder{Keys: func(device mbus.Identity) []byte { return keys[device.ID] }}

	var frame []byte
	_, _ = fmt.Sscanf(mode7, "%x", &frame)
	telegram, err := decoder.Decode(frame)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(telegram.ID, telegram.Records[0].Value, telegram.Records[0].Unit, telegram.Authenticated)
	// Output: 87654321 1234.567 m3 true
}
