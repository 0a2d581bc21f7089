package mbus_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// FuzzDecode starts from bare data, which has no checksum to get past, and then
// puts the same bytes in a long frame.
func FuzzDecode(f *testing.F) {
	for _, v := range recordVectors {
		f.Add(unhex(f, "78"+v.hex))
	}
	for _, v := range telegramVectors {
		f.Add(unhex(f, v.hex))
	}
	for _, v := range faultVectors {
		f.Add(unhex(f, v.hex))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		scratch := bytes.Clone(data)
		telegram, err := mbus.Decode(scratch)
		if err != nil {
			var fault *meterwire.Error
			if !errors.As(err, &fault) || fault.Err == nil || fault.Offset < 0 || fault.Offset > len(data) {
				t.Fatalf("the error %#v lacks its kind or place", err)
			}
			return
		}
		clear(scratch)
		checkOutput(t, telegram)
		if telegram.CI == 0x78 && !telegram.Control.Present {
			checkBytesAreKept(t, telegram.Records, data[1:])
		}
		if telegram.Control.Present || len(data) > 253 {
			return
		}
		framed, err := mbus.Decode(longFrame(data))
		if err != nil {
			t.Fatalf("in a long frame: %v", err)
		}
		telegram.Control, telegram.Address = meterwire.Some[uint8](8), meterwire.Some[uint8](0)
		if diff := cmp.Diff(telegram, framed); diff != "" {
			t.Fatalf("in a long frame: %s", diff)
		}
	})
}

func longFrame(data []byte) []byte {
	length, sum := byte(len(data)+2), byte(8)
	for _, b := range data {
		sum += b
	}
	return slices.Concat([]byte{0x68, length, length, 0x68, 8, 0}, data, []byte{sum, 0x16})
}

func checkOutput(t *testing.T, telegram *mbus.Telegram) {
	text, err := json.Marshal(telegram)
	if err != nil || printable.Text(string(text)) != string(text) {
		t.Fatalf("JSON %q: %v", text, err)
	}
	readings, _ := mbus.Readings(telegram, mbus.ReadingOptions{})
	if _, err := json.Marshal(readings); err != nil {
		t.Fatal(err)
	}
	seen := map[[2]string]bool{}
	for _, r := range readings {
		series := [2]string{r.Channel, string(r.Quantity)}
		if seen[series] {
			t.Fatalf("two readings of %v", series)
		}
		seen[series] = true
	}
}

// checkBytesAreKept requires that every byte is filler or in just one record.
func checkBytesAreKept(t *testing.T, records []mbus.Record, data []byte) {
	const filler = "\x2f"
	for i, r := range records {
		var found bool
		if data, found = bytes.CutPrefix(bytes.TrimLeft(data, filler), slices.Concat(r.DIF, r.VIF, r.Data)); !found {
			t.Fatalf("record %d has other bytes than the telegram", i)
		}
	}
	if len(bytes.TrimLeft(data, filler)) > 0 {
		t.Fatalf("%x is in no record", data)
	}
}
