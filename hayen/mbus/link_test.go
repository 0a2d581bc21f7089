package mbus_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
)

// Among the lengths are those that are CI fields, and the start of a wired frame.
func TestEveryLengthInEveryFormat(t *testing.T) {
	for length := 20; length <= 251; length++ {
		frame := radio(t, padded(unhex(t, "7a2a000000"+volumeRecord), length))
		b := inFormatB(frame)
		for _, tt := range []struct {
			crc      mbus.LinkCRC
			data     []byte
			appended string
		}{
			{mbus.LinkCRCNone, frame, ""},
			{mbus.LinkCRCNone, frame, "01"},
			{mbus.LinkCRCNone, slices.Concat(b[:1], frame[1:]), ""},
			{mbus.LinkCRCFormatA, inFormatA(frame), ""},
			{mbus.LinkCRCFormatA, inFormatA(frame), "80c4"},
			{mbus.LinkCRCFormatB, b, ""},
			{mbus.LinkCRCFormatB, b, "0f"},
		} {
			data := slices.Concat(tt.data, unhex(t, tt.appended))
			got, err := mbus.Decode(data)
			if err != nil {
				t.Fatalf("%x: %v", data, err)
			}
			if link := got.Link.Value; link.CRC != tt.crc || fmt.Sprintf("%x", link.ReceiverBytes) != tt.appended ||
				got.ID != "87654321" || !slices.Equal(describeAll(got.Records), []string{volumeText}) || got.Trailing != nil {
				t.Fatalf("%x: got %+v", data, got)
			}
		}
	}
}

// With a length that is a CI field, such a frame must not be read as bare data.
func TestOtherControlFields(t *testing.T) {
	for _, control := range []byte{0x06, 0x40, 0xc4} {
		for _, length := range []int{0x2e, 0x68, 0x70, 0x72, 0x73, 0x78, 0x7a, 0x8c} {
			frame := radio(t, padded(unhex(t, "7a2a000000"+volumeRecord), length))
			frame[1] = control
			for _, data := range [][]byte{frame, inFormatA(frame)} {
				got, err := mbus.Decode(data)
				if err != nil || got.ID != "87654321" || !slices.Equal(describeAll(got.Records), []string{volumeText}) {
					t.Errorf("%x: got %+v, %v", data, got, err)
				}
			}
		}
	}
}

func TestACutFrameIsRefused(t *testing.T) {
	for _, length := range []int{0x2e, 0x68, 0x70, 0x72, 0x73, 0x76, 0x78, 0x79, 0x7a, 0x8c, 0xa4} {
		frame := radio(t, padded(unhex(t, "7a2a000000"+volumeRecord), length))
		for _, whole := range [][]byte{frame, inFormatA(frame)} {
			for size := 12; size < len(whole)-4; size++ {
				if got, err := mbus.Decode(whole[:size]); !errors.Is(err, meterwire.ErrShort) {
					t.Fatalf("%x: got %+v, %v", whole[:size], got, err)
				}
			}
		}
	}
}

func TestEveryCRCIsChecked(t *testing.T) {
	long := radio(t, padded(unhex(t, "7a2a000000"+volumeRecord), 140))
	for framing, frames := range map[mbus.Framing][][]byte{
		mbus.FramingAuto:        {unhex(t, formatA), inFormatB(long)},
		mbus.FramingWirelessCRC: {unhex(t, formatB)},
	} {
		for _, frame := range frames {
			for i := 2; i < len(frame); i++ {
				damaged := slices.Clone(frame)
				damaged[i] ^= 4
				if _, err := (&mbus.Decoder{Framing: framing}).Decode(damaged); !errors.Is(err, meterwire.ErrChecksum) {
					t.Fatalf("%x: %v", damaged, err)
				}
			}
		}
	}
}

func TestRadioJSON(t *testing.T) {
	const meter = `"id":"87654321","manufacturer":"MWE","version":1,"medium":"water"`
	for text, want := range map[string]string{
		formatB + "c4": `{"control":68,"link":{` + meter + `,"crc":"format_b","receiver_bytes":"c4"},"ci":122,` + meter +
			`,"access_number":42,"status":0,"configuration":0,"authenticated":false,"records":[` + volumeJSON + `]}`,
		"0c44" + meterAddress + "a1 0102": `{"control":68,"link":{` + meter + `,"crc":"none"},"ci":161,` + meter +
			`,"authenticated":false,"unread":"the data is in the manufacturer's own format (CI 0xa1)","data":"0102","records":[]}`,
	} {
		if got, err := json.Marshal(decode(t, text)); err != nil || string(got) != want {
			t.Errorf("%v\n got %s\nwant %s", err, got, want)
		}
	}
}

func TestLayers(t *testing.T) {
	for _, layers := range []string{
		"8c202a 78", "8e202a 2d2c111111110231 7a2a000000", "811d 7a2a000000", "8c202a 90020000 78", "72 21436587 e536 01 07 2a 00 0000",
	} {
		got, err := mbus.Decode(radio(t, unhex(t, layers+volumeRecord)))
		if err != nil || got.ID != "87654321" || !slices.Equal(describeAll(got.Records), []string{volumeText}) {
			t.Errorf("%s: %+v, %v", layers, got, err)
		}
	}
	for payload, want := range map[string]string{
		"51 0102":                    "ci at byte 10: CI 0x51 is not",
		"68 0102":                    "ci at byte 10: CI 0x68 is not",
		"8c202a 8c202a 78":           "content at byte 14",
		"8d20":                       "extended_link.access_number at byte 12",
		"8d202a 04030201 0000 78":    "extended_link.crc at byte 17",
		"90020140 78" + volumeRecord: "authentication.control at byte 12: this is one fragment",
		"7a2a000000 0413":            "records[0].data at byte 17",
	} {
		if _, err := mbus.Decode(radio(t, unhex(t, payload))); err == nil || !strings.HasPrefix(err.Error(), "mbus.Telegram."+want) {
			t.Errorf("%s:\n got %v\nwant %s", payload, err, want)
		}
	}
}

func TestOffsetsCountTheCRCs(t *testing.T) {
	frame := inFormatA(radio(t, unhex(t, "78"+strings.Repeat("2f", 16)+"3f000000")))
	var fault *meterwire.Error
	if _, err := mbus.Decode(frame); !errors.As(err, &fault) || frame[fault.Offset] != 0x3f {
		t.Errorf("got %v", err)
	}
}

func TestTwoSoundReadings(t *testing.T) {
	// As bare data, 44 13 starts a stored volume, and 02 59 and 02 5d start temperatures.
	both := padded(unhex(t, "78 44 13 35 12 0000 02 59 07 7a 02 5d 0000"), 0x78+10)
	if _, err := mbus.Decode(both); !errors.Is(err, mbus.ErrAmbiguous) {
		t.Errorf("got %v", err)
	}
	for framing, want := range map[mbus.Framing]string{mbus.FramingWireless: "02000012", mbus.FramingApplication: ""} {
		if got, err := (&mbus.Decoder{Framing: framing}).Decode(both); err != nil || got.ID != want {
			t.Errorf("framing %d: got %+v, %v", framing, got, err)
		}
	}
}

// A meter's access number is 44 now and then, which must not make a radio frame of its data.
func TestBareDataOfARadioFramesLength(t *testing.T) {
	for _, text := range []string{"7a 44 00 0000 0413 7ad6127a", "7a 44 00 0000 0413 87d61278 2f", "72 44436587 e536 01 07 2a a0 0000" + volumeRecord} {
		data := unhex(t, text)
		data = padded(data, int(data[0])+10)
		got, err := mbus.Decode(data)
		if errors.Is(err, mbus.ErrAmbiguous) && data[0] == 0x72 {
			continue // Its ID spells a manufacturer, and its status a CI field.
		}
		if err != nil || got.Link.Present || len(got.Records) != 1 {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
}

func TestDiehlAddresses(t *testing.T) {
	for text, want := range map[string]string{
		"0b44 2423 0107 21436587 a2 00":           "87654321 water",
		"1044 2423 0107 21436587 7a2a001075 aabb": "87654321 water",
		"0e44 2423 21436587 0107 7a2a000000":      "87654321 water",
		"0b44 304c 21436587 d401 a2 00":           "87654321",
	} {
		telegram := decode(t, text)
		got := telegram.ID
		if medium, ok := telegram.Medium.Get(); ok {
			got += " " + medium.String()
		}
		if got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func BenchmarkDecode(b *testing.B) {
	records := volumeRecord + "046d0f0a0533 426c1f3c 441300001000 025a3802 023b1000 02fd170000"
	plain := radio(b, unhex(b, "7a2a000000"+records))
	for _, frame := range []struct {
		name string
		data []byte
	}{
		{"wired", longFrame(unhex(b, "72 21436587 e536 01 07 2a 00 0000"+records))},
		{"radio", plain},
		{"format_a", inFormatA(plain)},
		{"already_decrypted", radio(b, unhex(b, "8c202a 7a2a003005 2f2f"+records+strings.Repeat("2f", 11)))},
	} {
		b.Run(frame.name, func(b *testing.B) {
			b.ReportAllocs()
			var stream mbus.Decoder
			for b.Loop() {
				if got, err := stream.Decode(frame.data); err != nil || len(got.Records) != 7 {
					b.Fatal(err)
				}
			}
		})
	}
}
