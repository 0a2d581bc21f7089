package input

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"
)

func describeInput(records source) (got []string) {
	for r, err := range records {
		switch {
		case err != nil:
			got = append(got, err.Error())
		case r.Err != nil:
			got = append(got, fmt.Sprint(r.Line, " ", r.Err))
		case r.Row != nil:
			row := fmt.Sprintf("%d %s:%d:%x", r.Line, r.Row.Device, r.Row.Port, r.Row.Payload)
			if !r.Row.ReceivedAt.IsZero() {
				row += " " + r.Row.ReceivedAt.Format(time.RFC3339Nano)
			}
			if r.Row.Simulated {
				row += " simulated"
			}
			got = append(got, row)
		case r.IsProtobuf:
			got = append(got, fmt.Sprint(len(r.Text), " bytes of protobuf"))
		default:
			got = append(got, fmt.Sprintf("%d %s", r.Line, r.Text))
		}
	}
	return got
}

const protobufEvent = "\x1a\x12\x42\x10" + "70b3d57ed0000001" + "\x40\x07\x52\x02\r\n"

var inputs = map[string][]string{
	protobufEvent: {"26 bytes of protobuf"},

	// A header is not looked for among payloads and bodies, and one word is none.
	"data\n01":            {"1 data", "2 01"},
	"01\nport,payload":    {"1 01", "2 port,payload"},
	"{}\nport,payload":    {"1 {}", "2 port,payload"},
	"device,port\n01,2\n": {"line 1: the header names no column of payloads: call it payload"},

	"\xff\xfep\x00o\x00r\x00t\x00\t\x00h\x00e\x00x\x00\r\x00\n\x007\x00\t\x000\x001\x00": {"2 :7:01"},
	"end_device_ids.device_id,uplink_message.f_port,uplink_message.frm_payload,simulated\n70:B3:D5:7E:D0:00:00:01,7.0,+/8=,True\nMeter-A,,AAE=,": {
		"2 70b3d57ed0000001:7:fbff simulated", "3 Meter-A:0:0001",
	},
	"Direction,FPort,PayloadHex\n0,7,01\n1,7,02\ndownlink,7,03\nup,0,04\n0,,\n0,7,": {"2 :7:01", "7 :7:"},

	"port,payload_base64\n7,AAAA":        {"2 :7:000000"},
	"port,payload\n7,AAAA":               {"2 :7:aaaa"},
	"port,payload\n7,+/8=\n7,AAAA\n7,01": {"2 :7:fbff", "3 payload: it may be hex, or base64 like those above it: say which with --input", "4 :7:01"},

	"device,port,payload\n1.02E+14,7,01\na,256,01\na,7,1.2E+21\na,7,01,02\na,7,02": {
		`2 device "1.02E+14": a spreadsheet has rounded it like a number: format the column as text, and enter it again`,
		`3 port "256": want a whole number from 0 to 255`,
		"4 payload: a spreadsheet has rounded it like a number: format the column as text, and enter it again",
		"5 the row has 4 cells and the header 3: put quotes around a cell that holds ','",
		"6 a:7:02",
	},

	"DevEUI,Data\n102030405060708,01": {`2 device "102030405060708": want 16 hex digits; a spreadsheet may have dropped leading zeros`},
	"IMEI,Data\n12896007936825,01":    {"2 012896007936825:0:01"},

	"Date;Time;Data\n01.06.2025;8:00;01\n2025-06-01;09:00:00;02": {
		`2 warning: times without a zone, such as "01.06.2025 8:00", are taken as UTC`, "2 :0:01 2025-06-01T08:00:00Z", "3 :0:02 2025-06-01T09:00:00Z",
	},
	"Time (UTC),Data\n2025-06-01 08:00:00.5,01": {"2 :0:01 2025-06-01T08:00:00.5Z"},
}

func TestPacketRecords(t *testing.T) {
	for text, want := range inputs {
		if diff := cmp.Diff(want, describeInput(packetRecords(strings.NewReader(text), Auto))); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
	slow := iotest.OneByteReader(strings.NewReader("port,payload\n7,01"))
	if got := describeInput(packetRecords(slow, Auto)); !cmp.Equal(got, []string{"2 :7:01"}) {
		t.Errorf("a header that comes slowly gives %q", got)
	}
}

func TestTimesInTables(t *testing.T) {
	want := time.Date(2025, 6, 1, 8, 0, 0, 0, time.UTC)
	for _, cell := range []string{
		"2025-06-01T08:00:00Z", "2025-06-01 10:00:00+02", "2025-06-01T10:00+0200", "2025/06/01 08:00:00 UTC",
		"2025-06-01 10:00:00 +0200 CEST", "1748764800", "1748764800,0", "1748764800000",
	} {
		if got, zoned, ok := parseTime(cell); !got.Equal(want) || !zoned || !ok {
			t.Errorf("%s: got %v, %t, %t", cell, got, zoned, ok)
		}
	}
	for _, cell := range []string{"01/06/2025 08:00", "2025-06-01", "2025-06-01 10:00:00 CEST", "45809.3333", "1.74876E+12", "20250601080000", "202506010800"} {
		if got, _, ok := parseTime(cell); ok {
			t.Errorf("%s is taken for %v", cell, got)
		}
	}
}

func FuzzPacketRecords(f *testing.F) {
	for text := range inputs {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for r, err := range packetRecords(strings.NewReader(text), Auto) {
			if err != nil {
				return
			}
			if r.Line > len(text) {
				t.Errorf("line %d of %d bytes", r.Line, len(text))
			}
			if r.Row != nil && r.Err == nil {
				if _, err := r.Row.ReceivedAt.MarshalJSON(); err != nil {
					t.Error(err)
				}
			}
		}
	})
}
