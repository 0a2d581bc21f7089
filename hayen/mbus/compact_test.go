package mbus_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
)

// compacted returns records as they stand after the header of a compact frame.
func compacted(records []mbus.Record) []byte {
	var format, whole, data []byte
	for _, r := range records {
		format, whole, data = slices.Concat(format, r.DIF, r.VIF), slices.Concat(whole, r.DIF, r.VIF, r.Data), append(data, r.Data...)
	}
	return append(binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(nil, crcOf(format)), crcOf(whole)), data...)
}

func mustDecode(tb testing.TB, d *mbus.Decoder, data []byte) *mbus.Telegram {
	tb.Helper()
	telegram, err := d.Decode(data)
	if err != nil {
		tb.Fatalf("%x: %v", data, err)
	}
	return telegram
}

func TestCompactFrames(t *testing.T) {
	var stream mbus.Decoder
	early := mustDecode(t, &stream, unhex(t, compactFrame))
	if _, err := mbus.Readings(early, mbus.ReadingOptions{}); len(early.Records) > 0 || len(early.Data) != 4 || !errors.Is(err, meterwire.ErrUnknownMessage) {
		t.Errorf("before a full frame: %+v, %v", early, err)
	}
	mustDecode(t, &stream, unhex(t, linkDecrypted))
	if got := describeAll(mustDecode(t, &stream, unhex(t, compactFrame)).Records); !slices.Equal(got, []string{"volume = 1234.568 m3"}) {
		t.Errorf("got %v", got)
	}
	damaged := unhex(t, compactFrame)
	damaged[len(damaged)-2]++
	if _, err := stream.Decode(damaged); !errors.Is(err, meterwire.ErrChecksum) {
		t.Errorf("damaged: %v", err)
	}

	mustDecode(t, &stream, unhex(t, "78 0d78 02 3231 2f 426c 1f3c 0f 01"))
	later := decode(t, "78 0d78 03 333231 426c 1f31 0f 0203").Records
	for _, header := range []string{"79", "7b 2a 00 0000", "73 21436587 e536 01 07 2a 00 0000"} {
		got := mustDecode(t, &stream, radio(t, append(unhex(t, header), compacted(later)...)))
		if !slices.Equal(describeAll(got.Records), describeAll(later)) {
			t.Errorf("%s: got %v", header, describeAll(got.Records))
		}
	}
}

// nthFormat has two records, and another DIF or VIF for each n.
func nthFormat(tb testing.TB, n int) []byte {
	return unhex(tb, fmt.Sprintf("78 81%02x13 01 81%02x%02x 02", n%128, n/128%128, 0x10+n/128/128))
}

func TestFormatsWithOneSignature(t *testing.T) {
	bySignature := map[string][]byte{}
	for n := 0; ; n += 7 {
		frame := nthFormat(t, n)
		signature := string(compacted(mustDecode(t, nil, frame).Records)[:2])
		other, collides := bySignature[signature]
		if bySignature[signature] = frame; !collides {
			continue
		}
		var stream mbus.Decoder
		a, b := mustDecode(t, &stream, other).Records, mustDecode(t, &stream, frame).Records
		for _, want := range [][]mbus.Record{a, b} {
			got := mustDecode(t, &stream, radio(t, append([]byte{0x79}, compacted(want)...))).Records
			if got[0].Storage != want[0].Storage || got[1].Storage != want[1].Storage || describe(got[1]) != describe(want[1]) {
				t.Errorf("got %v, want %v", got, want)
			}
		}
		return
	}
}

func TestOnlyFormatsInUseAreKept(t *testing.T) {
	var stream mbus.Decoder
	unused := mustDecode(t, &stream, unhex(t, "78 025a3802")).Records
	mustDecode(t, &stream, unhex(t, plainFrame))
	for n := range 5000 {
		mustDecode(t, &stream, nthFormat(t, n))
		if n%1000 == 0 && len(mustDecode(t, &stream, unhex(t, compactFrame)).Records) != 1 {
			t.Fatalf("a format in use was forgotten after %d others", n)
		}
	}
	if got, err := stream.Decode(radio(t, append([]byte{0x79}, compacted(unused)...))); err == nil && len(got.Records) > 0 {
		t.Error("the first format is still known")
	}
}
