package c1218_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/internal/testing/lossy"
)

// exercise makes random calls and returns how many failed. A call may fail with a
// LinkError or a lost session, but may never give a wrong result or run a procedure twice.
func exercise(t *testing.T, client, direct meter.Meter, seed uint64, calls int) (failed int) {
	t.Helper()
	ctx, random := t.Context(), rand.New(rand.NewPCG(seed, 2))
	started, finished := 0, 0
	for i := range calls {
		offset, length := random.IntN(9000), []int{4, 4, 4, 600}[random.IntN(4)]
		var got, want []byte
		var err error
		switch random.IntN(4) {
		case 0:
			want = bytes.Repeat([]byte{byte(i)}, length)
			err = client.WritePartial(ctx, bigTable, offset, want)
			got, _ = direct.ReadPartial(ctx, bigTable, offset, length)
		case 1:
			started++
			if got, err = client.Call(ctx, counter, nil); err == nil {
				if runs := int(got[0]); runs <= finished || runs > started {
					t.Fatalf("seed %d, call %d: the procedure ran %d times, after %d, in %d calls", seed, i, runs, finished, started)
				}
				finished, started, want = int(got[0]), int(got[0]), got
			}
		default:
			got, err = client.ReadPartial(ctx, bigTable, offset, length)
			want, _ = direct.ReadPartial(ctx, bigTable, offset, length)
		}
		if errors.As(err, new(*meter.LinkError)) || errors.Is(err, meter.ErrInvalidSequence) {
			failed++
		} else if err != nil || !bytes.Equal(got, want) {
			t.Fatalf("seed %d, call %d: got %.8x, %v; want %.8x", seed, i, got, err, want)
		}
	}
	return failed
}

func TestLossyLine(t *testing.T) {
	wire := func() (io.ReadWriteCloser, io.ReadWriteCloser) { return newWire() }
	unbuffered := func() (io.ReadWriteCloser, io.ReadWriteCloser) { return net.Pipe() }
	for name, tc := range map[string]struct {
		line       func() (io.ReadWriteCloser, io.ReadWriteCloser)
		chance     float64
		packetSize int
		retries    int
		mayFail    bool
		echo       bool
	}{
		"no call fails":                   {wire, 0.001, 64, 10, false, false},
		"without a buffer":                {unbuffered, 0.001, 64, 10, false, false},
		"very bad, and never wrong":       {wire, 0.01, 32, 3, true, false},
		"echo, and no call fails":         {wire, 0.001, 64, 10, false, true},
		"echo, very bad, and never wrong": {wire, 0.01, 32, 3, true, true},
	} {
		t.Run(name, func(t *testing.T) {
			const seeds, calls = 10, 60
			failed := 0
			for seed := range uint64(seeds) {
				synctest.Test(t, func(t *testing.T) {
					a, b := tc.line()
					clientEnd, meterEnd := lossy.Pair(a, b, lossy.Faults{Seed: seed, Drop: tc.chance, Corrupt: tc.chance, Echo: tc.echo})
					m, timing := newMeter(t, meter.Format{}), c1218.Timing{Retries: tc.retries, Idle: time.Minute}
					serve(t, meterEnd, meterEnd, m, c1218.ServerOptions{Timing: timing})
					client := newClient(t, clientEnd, c1218.ClientOptions{PacketSize: tc.packetSize, Timing: timing})
					failed += exercise(t, client, m, seed, calls)
				})
			}
			if (failed > 0) != tc.mayFail || failed == seeds*calls {
				t.Errorf("%d of %d calls failed", failed, seeds*calls)
			}
		})
	}
}

func TestLossyPTY(t *testing.T) {
	clientEnd, meterEnd := lossy.PTY(t, lossy.Faults{Seed: 1, Drop: 0.0004, Corrupt: 0.0004})
	// Many retries, so that a busy machine only slows the test down.
	timing := c1218.Timing{Answer: 100 * time.Millisecond, Retries: 100, Idle: time.Minute}
	serve(t, meterEnd, meterEnd, newMeter(t, meter.Format{}), c1218.ServerOptions{Timing: timing})
	r := &rig{T: t, client: newClient(t, clientEnd, c1218.ClientOptions{PacketSize: 256, TurnAround: -1, Timing: timing})}
	r.wantTable(bigTable, bigData)
	r.wantRuns(1)
	if dropped, corrupted := meterEnd.Harmed(); dropped == 0 || corrupted == 0 {
		t.Errorf("the line dropped %d bytes and corrupted %d", dropped, corrupted)
	}
}
