package c1218_test

import (
	"bytes"
	"context"
	"sync/atomic"
	"testing"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

func TestMeterThatIsDeafAfterItSends(t *testing.T) {
	for _, tc := range []struct {
		deaf, turnAround time.Duration
		resends          bool
	}{
		{deaf: 15 * time.Millisecond},
		{deaf: 80 * time.Millisecond, turnAround: 100 * time.Millisecond},
		{deaf: 15 * time.Millisecond, turnAround: -1, resends: true},
	} {
		setup{client: c1218.ClientOptions{TurnAround: tc.turnAround}}.runWithAndWithoutEcho(t, func(r *rig) {
			var sentAt, missed atomic.Int64
			r.fromMeter.inject(func(frame string) string {
				sentAt.Store(time.Now().UnixNano())
				return frame
			})
			r.fromClient.inject(every(func(string) bool { return time.Since(time.Unix(0, sentAt.Load())) < tc.deaf }, func(string) string {
				missed.Add(1)
				return ""
			}))
			err := r.client.Write(r.Context(), bigTable, bigData[:2000])
			if (missed.Load() > 0) != tc.resends || err != nil && !tc.resends {
				r.Errorf("%+v: the meter missed %d frames, %v", tc, missed.Load(), err)
			}
		})
	}
}

// slowMeter takes its time over the write that starts a procedure.
type slowMeter struct {
	meter.Meter
	start func()
}

func (m slowMeter) Write(ctx context.Context, table meter.Table, data []byte) error {
	if table == st(7) {
		m.start()
	}
	return m.Meter.Write(ctx, table, data)
}

func TestSlowProcedure(t *testing.T) {
	for _, style := range []string{"holds the write", "holds the read", "is busy", "has not finished", "is silent"} {
		for _, tc := range []struct {
			takes, timeout time.Duration
			fails          bool
		}{
			{takes: 12 * time.Second}, {takes: 28 * time.Second},
			{takes: 100 * time.Second, timeout: 2 * time.Minute}, {takes: 100 * time.Second, fails: true},
		} {
			var doneAt atomic.Int64
			left := func() time.Duration { return time.Until(time.Unix(0, doneAt.Load())) }
			reads := readsBy(func(table meter.Table, data []byte) ([]byte, error) {
				if table == st(8) && left() > 0 {
					switch style {
					case "holds the read":
						time.Sleep(left())
					case "is busy":
						return nil, meter.ErrBusy
					case "has not finished":
						data[3] = byte(meter.ProcedureNotFinished)
					}
				}
				return data, nil
			})
			setup{client: c1218.ClientOptions{ProcedureTimeout: tc.timeout}, quirk: func(m meter.Meter) meter.Meter {
				return slowMeter{reads(m), func() {
					if doneAt.Store(time.Now().Add(tc.takes).UnixNano()); style == "holds the write" {
						time.Sleep(tc.takes)
					}
				}}
			}}.run(t, func(r *rig) {
				r.fromClient.inject(every(func(frame string) bool { return style == "is silent" && isPacket(frame) && left() > 0 }, lose))
				if got, err := r.client.Call(r.Context(), counter, nil); (err != nil) != tc.fails || err == nil && !bytes.Equal(got, []byte{1}) {
					r.Errorf("the meter %s, %+v: got %v, %v", style, tc, got, err)
				}
			})
		}
	}
}

func TestIdentityIsInEveryPacket(t *testing.T) {
	setup{client: c1218.ClientOptions{Identity: 7}}.runWithAndWithoutEcho(t, func(r *rig) {
		r.must(r.client.Write(r.Context(), bigTable, bigData[:2000]))
		for _, p := range append(r.fromClient.packets(), r.fromMeter.packets()...) {
			if p.Identity != 7 {
				r.Fatalf("identity %d", p.Identity)
			}
		}
	})
}

func TestSlowLineKeepsItsSpeedAndGetsMoreTime(t *testing.T) {
	setup{client: c1218.ClientOptions{Timing: c1218.Timing{Baud: 1200}}}.run(t, func(r *rig) {
		r.wantInStep()
		if got := r.fromClient.packets()[1].Data; !bytes.Equal(got, unhex("60 0200 ff")) {
			r.Errorf("negotiated with %x", got)
		}
		r.fromClient.inject(nil)
		r.fromMeter.inject(nth(1, isACK, func(frame string) string {
			time.Sleep(4 * time.Second) // 480 bytes at 1200 baud
			return frame
		}))
		r.must(r.client.Write(r.Context(), bigTable, bigData[:480]))
		r.wantServices("40")
	})
}
