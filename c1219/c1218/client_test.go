package c1218_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

func TestConversation(t *testing.T) {
	password, _ := c1218.NewPassword([]byte("abc"), c1218.PadSpaces)
	setup{client: c1218.ClientOptions{UserID: 258, User: "reader", Password: password}}.run(t, func(r *rig) {
		r.wantTable(tableA, dataA)
		r.must(r.client.Close())
		want := []string{
			"20", "61 0200 ff 06", "50 0102 72656164657220202020", "51 616263" + strings.Repeat("20", 17), "30 0801", "52", "21",
		}
		packets := r.fromClient.packets()
		if len(packets) != len(want) {
			r.Fatalf("sent %s", r.fromClient.services())
		}
		for i, p := range packets {
			if !bytes.Equal(p.Data, unhex(want[i])) || p.Toggle != (i%2 == 1) || p.MultiPacket || p.First || p.Sequence != 0 {
				r.Errorf("packet %d is %+v, want data %s", i, p, want[i])
			}
		}
		if _, err := r.client.Read(r.Context(), tableA); !errors.As(err, new(*meter.LinkError)) {
			r.Errorf("a read after Close: %v", err)
		}
	})
}

func TestLongMessagesKeepToTheGrantedSizes(t *testing.T) {
	setup{server: c1218.ServerOptions{PacketSize: 108}}.run(t, func(r *rig) {
		r.wantTable(bigTable, bigData)
		r.fromClient.inject(nil)
		r.must(r.client.Write(r.Context(), bigTable, make([]byte, 294)))
		var got []string
		for _, p := range r.fromClient.packets() {
			got = append(got, fmt.Sprint(p.MultiPacket, p.First, p.Sequence, len(p.Data)))
		}
		if want := []string{"true true 2 100", "true false 1 100", "true false 0 100"}; !slices.Equal(got, want) {
			r.Errorf("sent %q", got)
		}
		r.wantTable(bigTable, append(make([]byte, 294), bigData[294:]...))
	})
}

func TestLargestPackets(t *testing.T) {
	setup{client: c1218.ClientOptions{PacketSize: 8191}}.run(t, func(r *rig) {
		r.must(r.client.Write(r.Context(), bigTable, bigData))
		r.wantTable(bigTable, bigData)
	})
}

func TestMeterWithoutNegotiation(t *testing.T) {
	setup{}.run(t, func(r *rig) {
		r.fromClient.inject(nth(2, isPacket, func(frame string) string {
			return encode(c1218.Packet{Toggle: decode(frame).Toggle, Data: []byte{0x7e}}) // answered with sns
		}))
		want := slices.Clone(bigData)
		slices.Reverse(want)
		r.must(r.client.Write(r.Context(), bigTable, want))
		r.wantTable(bigTable, want)
		for _, p := range append(r.fromClient.packets(), r.fromMeter.packets()...) {
			if len(p.Data) > 56 || p.MultiPacket {
				r.Fatalf("a packet beyond the initial sizes: %+v", p)
			}
		}
		r.wantError(errorOf(r.client.Call(r.Context(), counter, make([]byte, 60))), meter.ErrOperationNotPossible)
		r.wantRuns(1)
	})
}

func TestGrantWithoutOrWithAnotherSpeed(t *testing.T) {
	for grant, wantOK := range map[string]bool{"00 0200 ff": true, "00 0200 ff 08": false} {
		setup{}.run(t, func(r *rig) {
			r.fromMeter.inject(nth(2, isPacket, func(string) string { return encode(c1218.Packet{Toggle: true, Data: unhex(grant)}) }))
			if _, err := r.client.Read(r.Context(), tableA); (err == nil) != wantOK {
				r.Errorf("grant %s: %v", grant, err)
			}
		})
	}
}

func TestRefusalsKeepTheSession(t *testing.T) {
	setup{}.run(t, func(r *rig) {
		r.wantError(errorOf(r.client.Read(r.Context(), st(99))), meter.ErrInappropriateAction)
		r.wantError(r.client.WritePartial(r.Context(), tableA, 3, dataB), meter.ErrOperationNotPossible)
		r.wantServices("20 61 50 30 3f 4f")
		r.wantInStep()
	})
}

func TestInvalidArgumentsSendNothing(t *testing.T) {
	setup{}.run(t, func(r *rig) {
		ctx := r.Context()
		for i, err := range []error{
			errorOf(r.client.Read(ctx, st(2048))),
			errorOf(r.client.ReadPartial(ctx, tableA, 1<<24, 1)),
			errorOf(r.client.ReadPartial(ctx, tableA, 0, -1)),
			errorOf(r.client.Call(ctx, meter.StandardProcedure(2048), nil)),
			r.client.Write(ctx, tableA, make([]byte, 1<<16)),
			r.client.WritePartial(ctx, tableA, -1, dataA),
			errorOf(c1218.NewClient(nil, c1218.ClientOptions{User: "eleven long"})),
			errorOf(c1218.NewClient(nil, c1218.ClientOptions{PacketSize: 31})),
			errorOf(c1218.NewClient(nil, c1218.ClientOptions{TurnAround: 2 * time.Second})),
			c1218.Serve(ctx, nil, r.meter, c1218.ServerOptions{Packets: 256}),
		} {
			if err == nil {
				r.Errorf("case %d is accepted", i)
			}
		}
		r.wantServices("")
	})
}

func TestBusyAndNotReadyAreRetried(t *testing.T) {
	refusals := []error{meter.ErrBusy, meter.ErrDataNotReady, meter.ErrBusy}
	setup{quirk: readsBy(func(table meter.Table, data []byte) ([]byte, error) {
		if table == bigTable {
			return nil, meter.ErrBusy
		}
		if len(refusals) == 0 {
			return data, nil
		}
		err := refusals[0]
		refusals = refusals[1:]
		return nil, err
	})}.run(t, func(r *rig) {
		r.wantTable(tableA, dataA)
		r.wantServices("20 61 50 30 30 30 30")
		start := time.Now()
		r.wantError(errorOf(r.client.Read(r.Context(), bigTable)), meter.ErrBusy)
		if waited := time.Since(start); waited.Truncate(time.Second) != 30*time.Second {
			r.Errorf("gave up after %v", waited)
		}
	})
}

func TestSessionIsHeldThroughAPauseAndThenReopened(t *testing.T) {
	setup{}.run(t, func(r *rig) {
		r.wantTable(tableA, dataA)
		r.fromClient.inject(nil)
		time.Sleep(16 * time.Second)
		r.wantTable(tableB, dataB)
		r.wantServices("70 70 70 70 70 30")
		time.Sleep(time.Hour)
		r.must(r.client.Write(r.Context(), tableA, dataA))
		if got := r.fromClient.services(); !strings.HasSuffix(got, "70 52 21 20 61 50 40") {
			r.Errorf("services %s", got)
		}
	})
}

func TestSessionIsReopenedWithoutKeepAlive(t *testing.T) {
	setup{client: c1218.ClientOptions{KeepAlive: -1}}.run(t, func(r *rig) {
		r.wantTable(tableA, dataA)
		time.Sleep(time.Minute)
		r.must(r.client.Write(r.Context(), bigTable, bigData))
		r.wantServices("20 61 50 30 20 61 50 40")
	})
}

func TestMeterEndsTheSessionEarly(t *testing.T) {
	setup{server: c1218.ServerOptions{Timing: c1218.Timing{Idle: time.Second}}}.run(t, func(r *rig) {
		r.wantRuns(1)
		time.Sleep(2 * time.Second)
		r.wantRuns(2)
	})
}

func TestSessionLeftOpenByAnotherClient(t *testing.T) {
	setup{client: c1218.ClientOptions{KeepAlive: -1}}.run(t, func(r *rig) {
		r.wantTable(tableA, dataA)
		r.fromClient.inject(nil)
		r.client = newClient(r.T, r.fromClient, c1218.ClientOptions{})
		r.wantTable(tableB, dataB)
		r.wantServices("20 21 20 61 50 30")
		r.must(r.client.Close())
	})
}

func TestCloseReportsChangesThatNoLogoffFollowed(t *testing.T) {
	outage := func(r *rig) {
		r.fromMeter.inject(lose)
		time.Sleep(time.Minute)
		r.fromMeter.inject(nil)
	}
	write := func(r *rig) { r.must(r.client.Write(r.Context(), tableA, dataA)) }
	call := func(r *rig) { r.wantRuns(1) }
	read := (*rig).wantInStep
	longPause := func(*rig) { time.Sleep(time.Hour) } // in which the client logs off by itself
	for name, tc := range map[string]struct {
		steps []func(*rig)
		fails bool
	}{
		"lost after a write":         {[]func(*rig){write, outage}, true},
		"lost, then another session": {[]func(*rig){call, outage, read}, true},
		"lost after reads":           {[]func(*rig){read, outage}, false},
		"lost before the write":      {[]func(*rig){read, outage, write}, false},
		"lost after the logoff":      {[]func(*rig){write, longPause, read, outage}, false},
	} {
		setup{}.run(t, func(r *rig) {
			for _, step := range tc.steps {
				step(r)
			}
			if err := r.client.Close(); (err != nil) != tc.fails || tc.fails && !errors.As(err, new(*meter.LinkError)) {
				r.Errorf("%s: got %v", name, err)
			}
		})
	}
}

func TestProcedureFollowsTheMetersByteOrder(t *testing.T) {
	for want, format := range map[string]meter.Format{
		"0108 01 beef": {Time: meter.TimeBCD}, "0801 01 beef": {BigEndian: true, Time: meter.TimeSeconds},
	} {
		setup{format: format}.run(t, func(r *rig) {
			r.must(errorOf(r.client.Call(r.Context(), counter, unhex("beef"))))
			r.wantTable(st(7), unhex(want))
			if got, err := r.client.Format(r.Context()); got != format || err != nil {
				r.Errorf("format %+v, %v", got, err)
			}
			var failure *meter.ProcedureError
			if _, err := r.client.Call(r.Context(), meter.StandardProcedure(1), nil); !errors.As(err, &failure) || failure.Result != meter.ProcedureUnknown {
				r.Errorf("an unknown procedure: %v", err)
			}
		})
	}
}

func TestProcedureIsPolledPastOldAndUnfinishedResults(t *testing.T) {
	// The first is what an earlier client left, with the sequence number that a new one might start from.
	results := []string{"0108 01 00 77", "0108 01 00 77", "0208 02 00 77", "", "0108 02 01"}
	setup{quirk: readsBy(func(table meter.Table, data []byte) ([]byte, error) {
		if table == st(8) && len(results) > 0 {
			data, results = unhex(results[0]), results[1:]
		}
		return data, nil
	})}.run(t, func(r *rig) {
		r.wantRuns(1)
		r.wantServices("20 61 50 30 30 40 30 30 30 30 30")
	})
}

func TestProcedureThatNeverFinishes(t *testing.T) {
	setup{quirk: readsBy(func(table meter.Table, data []byte) ([]byte, error) {
		if table == st(8) {
			data[3] = 1
		}
		return data, nil
	})}.run(t, func(r *rig) {
		var failure *meter.ProcedureError
		if _, err := r.client.Call(r.Context(), counter, nil); !errors.As(err, &failure) || failure.Result != meter.ProcedureNotFinished {
			r.Errorf("got %v", err)
		}
	})
}

func TestTable8NotReadyBeforeTheFirstProcedure(t *testing.T) {
	setup{quirk: readsBy(func(table meter.Table, data []byte) ([]byte, error) {
		if table == st(8) && data[2] == 0 {
			return nil, meter.ErrDataNotReady
		}
		return data, nil
	})}.run(t, func(r *rig) {
		r.wantRuns(1)
		r.wantServices("20 61 50 30 30 40 30")
	})
}

func TestCancelledCallsResponseIsNotTakenForTheNext(t *testing.T) {
	setup{quirk: readsBy(func(table meter.Table, data []byte) ([]byte, error) {
		if table == tableA {
			time.Sleep(time.Second)
		}
		return data, nil
	})}.run(t, func(r *rig) {
		ctx, cancel := context.WithTimeout(r.Context(), time.Second/2)
		defer cancel()
		start := time.Now()
		r.wantError(errorOf(r.client.Read(ctx, tableA)), context.DeadlineExceeded)
		if waited := time.Since(start); waited != time.Second/2 {
			r.Errorf("returned after %v", waited)
		}
		r.wantInStep()
	})
}

func TestConcurrentCallsTakeTurns(t *testing.T) {
	setup{}.run(t, func(r *rig) {
		var calls sync.WaitGroup
		for i := range 8 {
			calls.Go(func() {
				if got, err := r.client.ReadPartial(r.Context(), bigTable, i*100, 100); err != nil || !bytes.Equal(got, bigData[i*100:][:100]) {
					r.Errorf("part %d: %v", i, err)
				}
			})
		}
		calls.Wait()
	})
}

// The client's half of the line is never closed, so a Read left over would fail the test.
func TestNoGoroutineIsLeftOnAStreamWithoutDeadlines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		clientEnd, meterEnd := newWire()
		clientEnd.closed = make(chan struct{})
		serve(t, meterEnd, meterEnd, newMeter(t, meter.Format{}), c1218.ServerOptions{})
		r := &rig{T: t, client: newClient(t, clientEnd, c1218.ClientOptions{})}
		r.wantTable(bigTable, bigData)
		r.must(r.client.Close())
	})
}

func TestNoGoroutineIsLeftOnADeadStreamWithDeadlines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		clientEnd, _ := net.Pipe() // nobody reads, so writes block too
		r := &rig{T: t, client: newClient(t, clientEnd, c1218.ClientOptions{})}
		r.wantError(errorOf(r.client.Read(t.Context(), tableA)), c1218.ErrSilence)
		r.must(r.client.Close())
	})
}

// trickle reads as a serial port does: a byte at a time, and often nothing.
type trickle struct {
	io.ReadWriter
	empty bool
}

func (r *trickle) Read(buf []byte) (int, error) {
	if r.empty = !r.empty; r.empty {
		return 0, nil
	}
	return r.ReadWriter.Read(buf[:1])
}

func TestStreamThatTrickles(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		clientEnd, meterEnd := newWire()
		serve(t, meterEnd, meterEnd, newMeter(t, meter.Format{}), c1218.ServerOptions{})
		r := &rig{T: t, client: newClient(t, &trickle{ReadWriter: clientEnd}, c1218.ClientOptions{})}
		r.wantInStep()
	})
}

func TestStreamThatEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		clientEnd, _ := newWire()
		clientEnd.Close()
		_, err := newClient(t, clientEnd, c1218.ClientOptions{}).Read(t.Context(), tableA)
		if !errors.Is(err, io.EOF) || !errors.As(err, new(*meter.LinkError)) || errors.Is(err, c1218.ErrSilence) {
			t.Errorf("got %v", err)
		}
	})
}
