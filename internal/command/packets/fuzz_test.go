package packets_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func openSession(tb testing.TB, name string, args ...string) *protocol.Session {
	tb.Helper()
	cmd := new(cobra.Command)
	flags := protocol.AddFlags(cmd, "")
	if err := cmd.ParseFlags(args); err != nil {
		tb.Fatal(err)
	}
	t, err := flags.Open(cmd, name, false)
	if err == nil {
		err = t.PrepareToDecode()
	}
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// FuzzExplain wants a table for any packet, and the same verdict from it as from decode.
func FuzzExplain(f *testing.F) {
	sessions := []*protocol.Session{openSession(f, "outpour", "--downlink"), openSession(f, sensorSpec)}
	for _, name := range protocol.Names() {
		sessions = append(sessions, openSession(f, name))
	}
	for i, t := range sessions {
		for _, v := range t.Model.Vectors {
			f.Add(uint8(i), v.Port, v.Bytes)
		}
	}
	f.Fuzz(func(t *testing.T, which, number uint8, packet []byte) {
		session := sessions[int(which)%len(sessions)]
		d := &protocol.Delivery{Origin: protocol.Origin{Port: protocol.Port{Value: number, Present: true}}, Packet: packet}
		e, err := session.Explain(d)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := session.Decode(d); (err == nil) != (e.Fault == nil) {
			t.Errorf("decode gives %v, explain %v", err, e.Fault)
		}
		var shown strings.Builder
		out := cli.NewOutput(&shown)
		e.Write(out, false)
		if err := out.Flush(); err != nil {
			t.Fatal(err)
		}
		if text := strings.ReplaceAll(shown.String(), "\n", ""); printable.Text(text) != text {
			t.Errorf("not safe on a terminal: %q", &shown)
		}
	})
}

// FuzzEncode wants whatever encode accepts to survive decode | encode.
func FuzzEncode(f *testing.F) {
	f.Add([]byte(`{"message":"Activate","fields":{"message_number":7},"device":"d"}`))
	f.Add([]byte(`{"message":"FirmwareUpgrade","fields":{"message_number":1,"sections":[{"number":0,"address":1e3,"data":"AB"}]}}`))
	session := openSession(f, "outpour", "--downlink")
	f.Fuzz(func(t *testing.T, line []byte) {
		packet, err := session.AppendPacket(nil, line)
		if err != nil {
			return
		}
		if !json.Valid(line) {
			t.Fatal("encoded what is not JSON")
		}
		msg, err := session.Decode(&protocol.Delivery{Packet: packet})
		if err == nil {
			line, err = protocol.AppendLine(nil, msg, protocol.Origin{})
		}
		if err != nil {
			t.Fatalf("%x: %v", packet, err)
		}
		if again, err := session.AppendPacket(nil, line); err != nil || !bytes.Equal(again, packet) {
			t.Errorf("%x came back as %x, %v", packet, again, err)
		}
	})
}
