package cli

import (
	"bytes"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/text/printable"
)

func openTarget(tb testing.TB, name string, flags targetFlags) *target {
	tb.Helper()
	t, err := flags.open(newRoot(), name, false)
	if err == nil {
		err = t.prepareToDecode()
	}
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// FuzzExplain wants a table for any packet, and the same verdict from it as from decode.
func FuzzExplain(f *testing.F) {
	targets := []*target{openTarget(f, "outpour", targetFlags{downlink: true}), openTarget(f, sensorSpec, targetFlags{})}
	for _, name := range protocolNames() {
		targets = append(targets, openTarget(f, name, targetFlags{}))
	}
	for i, t := range targets {
		for _, v := range t.model.Vectors {
			f.Add(uint8(i), v.Port, v.Bytes)
		}
	}
	f.Fuzz(func(t *testing.T, which, number uint8, packet []byte) {
		target := targets[int(which)%len(targets)]
		d := &delivery{origin{port: port{Value: number, Present: true}}, packet}
		e, err := target.explain(d)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := target.decode(d); (err == nil) != (e.fault == nil) {
			t.Errorf("decode gives %v, explain %v", err, e.fault)
		}
		var shown strings.Builder
		out := newOutput(&shown)
		e.write(out, false)
		if err := out.flush(); err != nil {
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
	target := openTarget(f, "outpour", targetFlags{downlink: true})
	f.Fuzz(func(t *testing.T, line []byte) {
		packet, err := target.encode(line)
		if err != nil {
			return
		}
		msg, err := target.decode(&delivery{packet: packet})
		if err == nil {
			line, err = appendLine(nil, msg, origin{})
		}
		if err != nil {
			t.Fatalf("%x: %v", packet, err)
		}
		if again, err := target.encode(line); err != nil || !bytes.Equal(again, packet) {
			t.Errorf("%x came back as %x, %v", packet, again, err)
		}
	})
}
