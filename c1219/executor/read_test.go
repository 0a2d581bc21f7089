package executor_test

import (
	"context"
	"net"
	"testing"
	"testing/synctest"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/c1219/meter"
)

// zerosMeter has one table of zeros, and counts what is asked of it.
type zerosMeter struct {
	meter.Meter
	size        int
	pads        bool
	full, parts int
}

func (m *zerosMeter) Read(context.Context, meter.Table) ([]byte, error) {
	m.full++
	return make([]byte, m.size), nil
}

func (m *zerosMeter) ReadPartial(_ context.Context, _ meter.Table, offset, length int) ([]byte, error) {
	if m.parts++; !m.pads {
		length = max(min(length, m.size-offset), 0)
	}
	return make([]byte, length), nil
}

func TestFullReadStopsAtWhatCanBeReported(t *testing.T) {
	const perResponse = 100
	for name, tc := range map[string]struct {
		meter             zerosMeter
		maxLength         *uint32
		code              c1219.ResultCode
		size, full, parts int
	}{
		"a limit":                 {zerosMeter{size: 60000}, proto.Uint32(16), success, 16, 0, 3},
		"a limit, padded":         {zerosMeter{size: 60000, pads: true}, proto.Uint32(16), success, 16, 1, 5},
		"a short table, padded":   {zerosMeter{size: 4, pads: true}, proto.Uint32(16), success, 4, 1, 3},
		"no limit, a short table": {zerosMeter{size: 4, pads: true}, nil, success, 4, 1, 0},
		"no limit, padded":        {zerosMeter{size: 60000, pads: true}, nil, tooLarge, 0, 1, 2 + c1219.MaxReadData/perResponse},
	} {
		synctest.Test(t, func(t *testing.T) {
			near, far := net.Pipe()
			client, hangUp := connect(near, far, &tc.meter, c1218.ClientOptions{PacketSize: perResponse + 12, Packets: 1})
			read := c1219.Read(maker)
			read.MaxLength = tc.maxLength
			response := must((&executor.Executor{Meter: client}).Run(t.Context(), program(read)))
			hangUp()
			if got := len(response.Results[0].TableData); response.GetResultCode() != tc.code || got != tc.size || tc.meter.full != tc.full || tc.meter.parts > tc.parts {
				t.Errorf("%s: %v with %d bytes, after %d full and %d partial reads", name, response.GetResultCode(), got, tc.meter.full, tc.meter.parts)
			}
		})
	}
}

func TestShortReadHasAWarning(t *testing.T) {
	e, _ := inMemory()
	for length, want := range map[uint32]string{2: "", 3: "the meter gave only 2 of 3 bytes", 70000: "the meter gave only 2 of 70000 bytes"} {
		if step := runOne(t, *e, c1219.ReadPartial(maker, 6, length)); step.Warning != want || step.Err != nil {
			t.Errorf("length %d: %q, %v", length, step.Warning, step.Err)
		}
	}
}
