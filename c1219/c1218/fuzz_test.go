package c1218_test

import (
	"bytes"
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

// The steps of a script. Each is a kind, a length and that many bytes.
const (
	stepRaw    = iota // the bytes as they are
	stepPause         // a tenth of a second for each byte
	stepWhole         // an ACK, then the bytes as a new packet with a good CRC
	stepPacket        // a packet: control, sequence, data
	stepKinds
)

// play writes a script, letting the other side answer each step.
func play(line *wireEnd, script []byte) {
	toggle := false
	for len(script) >= 2 {
		kind, data := script[0]%stepKinds, script[2:min(len(script), 2+int(script[1]))]
		script = script[2+len(data):]
		switch {
		case kind == stepPause:
			time.Sleep(time.Duration(len(data)) * time.Second / 10)
			continue
		case kind == stepWhole:
			data, toggle = []byte(ack+encode(c1218.Packet{Toggle: toggle, Data: data})), !toggle
		case kind == stepPacket && len(data) >= 2:
			data = []byte(encode(c1218.Packet{
				MultiPacket: data[0]&0x80 != 0, First: data[0]&0x40 != 0, Toggle: data[0]&0x20 != 0, Sequence: data[1], Data: data[2:],
			}))
		}
		_, _ = line.Write(data)
		time.Sleep(time.Millisecond)
	}
}

func steps(kind byte, messages ...string) (script []byte) {
	for _, message := range messages {
		data := unhex(message)
		script = append(append(script, kind, byte(len(data))), data...)
	}
	return script
}

// FuzzServer checks that the server answers only with valid frames, and works
// again after anything.
func FuzzServer(f *testing.F) {
	open := steps(stepWhole, "20", "61 0040 04 06", logon)
	f.Add(append(open, steps(stepWhole, "30 0000", "3f 0800 000010 00c0", "40 0007 0003 0a0001 f5", "70 01", "52", "21")...))
	f.Add(append(open, steps(stepPacket, "e0 01 4f 0800 000001", "80 00 0001 42 be")...))
	f.Add(steps(stepRaw, "ee 00 00 00 1000 20", "06", "15"))
	f.Fuzz(func(t *testing.T, script []byte) {
		setup{}.run(t, func(r *rig) {
			line := r.fromClient.ReadWriter.(*wireEnd)
			play(line, script)
			time.Sleep(5 * time.Minute)
			r.fromMeter.packets() // panics on an invalid one
			for len(line.in) > 0 {
				<-line.in
			}
			want, _ := r.meter.Read(r.Context(), tableA)
			r.wantTable(tableA, want)
		})
	})
}

// FuzzClient checks that every call ends, with an error of a documented kind.
func FuzzClient(f *testing.F) {
	open := steps(stepWhole, "00 00 01 00 00", "00 0040 02 06", "00")
	f.Add(append(open, steps(stepWhole, "00 0001 41 bf", "00", "00 0003 020a00 f4", "05", "00", "00 0004 01080100 f6")...))
	f.Add(append(open, steps(stepWhole, "04", "00 0001 41 bf", "00 0002 4141 7e", "05", "06", "0a")...))
	f.Add(append(open, steps(stepPacket, "e0 01 00 0001", "80 00 41 bf")...))
	f.Add(steps(stepRaw, "15", "00 06 ee 00", "55555555"))
	f.Fuzz(func(t *testing.T, script []byte) {
		synctest.Test(t, func(t *testing.T) {
			clientEnd, meterEnd := newWire()
			client := newClient(t, clientEnd, c1218.ClientOptions{})
			played := make(chan struct{})
			go func() {
				defer close(played)
				play(meterEnd, script)
			}()
			ctx, cancel := context.WithTimeout(t.Context(), time.Hour+time.Duration(len(script))*time.Second)
			defer cancel()
			for _, err := range []error{errorOf(client.Read(ctx, tableA)), client.Write(ctx, tableA, bytes.Repeat(dataA, 20))} {
				if err != nil && !errors.As(err, new(*meter.LinkError)) && !errors.As(err, new(meter.ResponseCode)) {
					t.Errorf("an error of no known kind: %v", err)
				}
			}
			if _, err := client.Call(ctx, counter, nil); errors.Is(err, context.DeadlineExceeded) {
				t.Error("the procedure did not end")
			}
			<-played
			clientEnd.Close()
		})
	})
}
