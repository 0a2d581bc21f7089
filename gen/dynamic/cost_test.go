package dynamic_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/dynamic"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func TestAUsedMessageAllocatesNothing(t *testing.T) {
	for _, file := range []string{"spec/h2odegree.yaml", "spec/outpour.yaml", "spec/volumeter.yaml", "examples/devices/em300di/em300di.yaml"} {
		files := os.DirFS("../..")
		codec, err := dynamic.LoadFS(files, file)
		if err != nil {
			t.Fatal(err)
		}
		spec, _, _ := load.FS(files, file)
		var m dynamic.Message
		var text []byte
		var readings []meterwire.Reading
		tried := 0
		for _, v := range spec.Vectors {
			if v.Error != model.NoError || v.Message.Message.Direction != model.Uplink {
				continue
			}
			tried++
			if n := testenv.FewestAllocations(func() {
				decodeErr := codec.DecodeUplink(&m, v.Port, v.Bytes)
				var jsonErr error
				text, jsonErr = m.AppendJSON(text[:0])
				readings, err = m.AppendReadings(readings[:0], "device", time.Unix(1.7e9, 0))
				if err := errors.Join(decodeErr, jsonErr, err); err != nil {
					t.Fatal(err)
				}
			}); n != 0 {
				t.Errorf("%s: vector %q allocates %v times", file, v.Name, n)
			}
		}
		if tried == 0 {
			t.Errorf("%s has no uplink to try", file)
		}
	}
}

func TestReadingAFieldAllocatesNothing(t *testing.T) {
	m := decode(t, loadSpec(t, tagList), "01 5c  02 02 0007 0009 00")
	if n := testenv.FewestAllocations(func() {
		if liters, _ := m.Get("items[1].value.liters[1]").Float(); liters != 9 {
			t.Fatal(liters)
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestSpansAreStreamed(t *testing.T) {
	var flags strings.Builder
	for bit := range 8 {
		fmt.Fprintf(&flags, "{name: b%d, at: %[1]d},", bit)
	}
	const size = 20_000
	m := decode(t, loadSpec(t, "messages: {M: {fields: [{name: v, total_size: rest, bits: u8, fields: ["+flags.String()+"]}]}}"), strings.Repeat("aa", size))
	before, count := testenv.LiveBytes(), 0
	for range m.Spans() {
		// Each span that was kept would take some 150 bytes.
		if count++; count == 8*size {
			if grown := testenv.LiveBytes() - before; grown > 30*8*size {
				t.Errorf("at the last span, %d bytes are in use", grown)
			}
		}
	}
	if count != 8*size {
		t.Errorf("%d spans, want %d", count, 8*size)
	}
}

func TestAMessageHasALimitOnItsValues(t *testing.T) {
	if testing.Short() {
		t.Skip("fills 128 MiB")
	}
	// Each byte is a thousand absent fields.
	var absent strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&absent, "{name: f%d, type: u8, if: n == 1},", i)
	}
	codec := loadSpec(t, "messages: {M: {fields: [{name: v, total_size: rest, fields: [{name: n, type: u8},"+absent.String()+"]}]}}")
	err := codec.Decode(new(dynamic.Message), "M", bytes.Repeat([]byte{0}, 1<<20))
	if !errors.Is(err, meterwire.ErrRange) || !strings.Contains(err.Error(), "more than 16777216 values") {
		t.Errorf("got %v", err)
	}
}
