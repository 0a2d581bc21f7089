package outpour_test

import (
	"encoding/hex"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
)

func hexOf(t *testing.T, msg meterwire.Message) string {
	t.Helper()
	packet, err := msg.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return hex.EncodeToString(packet)
}

func TestNewClockUpdate(t *testing.T) {
	booted := &outpour.FinalAssembly{Header: outpour.Header{Time: outpour.HeaderTime{Year: 15, Month: 1, Day: 1, Minute: 3}}}
	unitTime := time.Date(2015, 1, 1, 0, 3, 0, 0, time.UTC)
	for _, tt := range []struct {
		network time.Time
		want    string
		err     error
	}{
		{time.Date(2015, 1, 5, 2, 25, 51, 0, time.UTC), "0111223316020004", nil}, // the vendor's example
		{time.Date(2015, 1, 5, 5, 25, 51, 999e6, time.FixedZone("", 3*3600)), "0111223316020004", nil},
		{unitTime, "0111220000000000", nil},
		{unitTime.AddDate(0, 0, 65536).Add(-time.Second), "0111223b3b17ffff", nil},
		{unitTime.AddDate(0, 0, 65536), "", meterwire.ErrRange},
		{unitTime.Add(-time.Second), "", outpour.ErrClockAhead},
	} {
		update, err := outpour.NewClockUpdate(0x1122, booted, tt.network)
		if !errors.Is(err, tt.err) || err == nil && hexOf(t, update) != tt.want {
			t.Errorf("%v: got %+v, %v; want %s, %v", tt.network, update, err, tt.want, tt.err)
		}
	}
	if _, err := outpour.NewClockUpdate(1, &outpour.FinalAssembly{}, unitTime); !errors.Is(err, meterwire.ErrRange) {
		t.Errorf("header with no time: got %v", err)
	}
	if _, err := outpour.NewClockUpdate(1, booted, time.Time{}); err == nil || errors.Is(err, outpour.ErrClockAhead) {
		t.Errorf("no network time: got %v", err)
	}
}

func TestHeaderAndClockOfAnyUplink(t *testing.T) {
	header := outpour.Header{Time: outpour.HeaderTime{Year: 15, Month: 1, Day: 1, Minute: 3}, StorageWeek: 9}
	network := time.Date(2015, 1, 5, 2, 25, 51, 0, time.UTC)
	for _, tt := range []struct {
		msg                 outpour.Uplink
		hasHeader, hasClock bool
	}{
		{&outpour.FinalAssembly{Header: header}, true, true},
		{&outpour.CheckIn{Header: header}, true, true},
		{&outpour.OTAReply{Header: header}, true, true},
		{&outpour.Retry{Header: meterwire.Optional[outpour.Header]{Value: header, Present: true}}, true, true},
		{&outpour.DailyLog{Header: header}, true, false},
		{&outpour.Retry{}, false, false},
		{&outpour.SOS{}, false, false},
		{nil, false, false},
	} {
		if got, ok := outpour.HeaderOf(tt.msg); ok != tt.hasHeader || ok && got != header {
			t.Errorf("%T: header is %+v, %v", tt.msg, got, ok)
		}
		update, err := outpour.NewClockUpdateFrom(0x1122, tt.msg, network)
		if (err == nil) != tt.hasClock || err == nil && hexOf(t, update) != "0111223316020004" {
			t.Errorf("%T: update is %+v, %v", tt.msg, update, err)
		}
	}
}

func TestNewStorageAlignment(t *testing.T) {
	for offset, want := range map[string]string{
		"0h":     "000000",
		"3h":     "000021",
		"5h45m":  "001518",
		"14h":    "000010",
		"-5h":    "000005",
		"-3h30m": "003003",
		"-12h":   "000012",
	} {
		d, err := time.ParseDuration(offset)
		if err != nil {
			t.Fatal(err)
		}
		got := hexOf(t, outpour.NewStorageAlignment(0x1122, time.FixedZone("", int(d.Seconds())), sunday))
		if got != "021122"+want {
			t.Errorf("UTC offset %s: got %s, want 021122%s", offset, got, want)
		}
	}
}

// Whatever a command's opcode is on the wire, the reply that echoes it must match.
func TestAnswers(t *testing.T) {
	commands := []outpour.Downlink{
		&outpour.ClockUpdate{MessageNumber: 7}, &outpour.StorageAlignment{MessageNumber: 7}, &outpour.ResetData{MessageNumber: 7},
		&outpour.ResetRedFlag{MessageNumber: 7}, &outpour.Activate{MessageNumber: 7}, &outpour.Deactivate{MessageNumber: 7},
		&outpour.UpdateConstants{MessageNumber: 7}, &outpour.ResetDevice{MessageNumber: 7}, &outpour.FirmwareUpgrade{MessageNumber: 7},
	}
	for _, sent := range commands {
		packet, err := sent.MarshalBinary()
		if err != nil {
			t.Fatal(err)
		}
		reply := &outpour.OTAReply{Opcode: outpour.Opcode(packet[0]), MessageNumber: 7}
		if opcode, number := outpour.OpcodeOf(sent), outpour.MessageNumberOf(sent); opcode != reply.Opcode || number != 7 {
			t.Errorf("%s has opcode %v and number %d", sent.MessageName(), opcode, number)
		}
		for _, command := range commands {
			if got := reply.Answers(command); got != (command == sent) {
				t.Errorf("reply to %s answers %s: %v", sent.MessageName(), command.MessageName(), got)
			}
		}
		if reply.MessageNumber++; reply.Answers(sent) {
			t.Errorf("a reply with another number answers %s", sent.MessageName())
		}
	}
}

func TestSuccessorIsReportedByItsProductID(t *testing.T) {
	for _, id := range []byte{0x00, 0x01, 0x03, 0x05, 0x06, 0x21} {
		for _, size := range []int{16, 48, 128} {
			packet := append([]byte{1, id, 3}, make([]byte, size-3)...)
			_, err := outpour.DecodeUplink(packet)
			if !errors.Is(err, meterwire.ErrUnknownMessage) || !strings.Contains(err.Error(), "product_id") {
				t.Errorf("message %#x of %d bytes: got %v", id, size, err)
			}
		}
	}
}
