package dynamic_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/dynamic"
)

// doublingText is a message whose field t60 is its first text 2^60 times.
func doublingText(first string) string {
	fields := fmt.Sprintf(`{name: x, type: u8}, {name: t0, text: %q}`, first)
	for i := range 60 {
		fields += fmt.Sprintf(`, {name: t%d, text: "{t%d}{t%[2]d}"}`, i+1, i)
	}
	return "messages: {M: {fields: [" + fields + "]}}"
}

func wantTooMuchWork(t *testing.T, err error) {
	t.Helper()
	if !errors.Is(err, meterwire.ErrRange) || !strings.Contains(err.Error(), "more than the limit of 67108864 steps") {
		t.Errorf("got %v", err)
	}
}

func TestTextThatDoublesMeetsALimit(t *testing.T) {
	if _, err := dynamic.Load("p.yaml", []byte(header+doublingText("ab"))); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("constant text: got %v", err)
	}
	codec := loadSpec(t, doublingText("{x}"))
	m := decode(t, codec, "07")
	if text, _ := m.Get("t2").Text(); text != "7777" {
		t.Errorf("t2 is %q", text)
	}
	if m.Get("t60").Exists() {
		t.Error("t60 exists")
	}
	wantTooMuchWork(t, codec.DecodeJSON(m, "M", []byte(`{"x":7,"t60":""}`)))
}

func TestASumOfManyFractionsMeetsALimit(t *testing.T) {
	codec := loadSpec(t, "messages: {M: {fields: [{name: v, type: u32, range: 1..4294967295, total_size: rest}, {name: s, value: sum(1 / x for x in v)}]}}")
	var packet []byte
	for i := range uint32(100_000) {
		packet = binary.BigEndian.AppendUint32(packet, 1<<31+i)
	}
	m := new(dynamic.Message)
	if err := codec.Decode(m, "M", packet); err != nil {
		t.Fatal(err)
	}
	_, err := m.MarshalJSON()
	wantTooMuchWork(t, err)
	// The next call starts to count afresh.
	if sum, _ := decode(t, codec, "00000002 00000004").Get("s").Float(); sum != 0.75 {
		t.Errorf("the sum is %v", sum)
	}
}

func TestTheStepsOfAllStructsAddUp(t *testing.T) {
	codec := loadSpec(t, `messages: {M: {fields: [{name: v, total_size: rest, fields: [{name: x, type: u8}, {name: copies, each: 1024, value: x}]}]}}`)
	if _, err := decode(t, codec, strings.Repeat("01", 10)).MarshalJSON(); err != nil {
		t.Fatal(err)
	}
	_, err := decode(t, codec, strings.Repeat("01", 2000)).MarshalJSON()
	wantTooMuchWork(t, err)
}

func TestReadingsMeetALimit(t *testing.T) {
	codec := loadSpec(t, `messages: {M: {fields: [{name: v, type: u8, total_size: rest}], readings: [
  {each: v, readings: [{each: 1024, quantity: pulses, kind: total, value: 1, channel: `+strings.Repeat("c", 1000)+`}]}]}}`)
	readings, err := decode(t, codec, strings.Repeat("01", 100_000)).AppendReadings(nil, "", time.Time{})
	if wantTooMuchWork(t, err); len(readings) > 0 {
		t.Errorf("%d readings come with the error", len(readings))
	}
}
