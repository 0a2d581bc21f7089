package readout_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/c1219/simulator"
)

// overTheAir runs a request at a time, and passes the response through its encoding.
func overTheAir(t *testing.T, m meter.Meter, request *c1219.Request, when time.Time) *c1219.Response {
	t.Helper()
	if err := request.Validate(); err != nil {
		t.Fatal(err)
	}
	response, err := (&executor.Executor{Meter: m}).Run(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	response.EndTime = proto.Uint32(uint32(when.Unix()))
	packet, err := response.MarshalBinary()
	if response = new(c1219.Response); err != nil || response.UnmarshalBinary(packet) != nil {
		t.Fatal("the response does not survive its encoding: ", err)
	}
	return response
}

func plan(t *testing.T, options readout.Options, earlier ...*c1219.Response) []*c1219.Request {
	t.Helper()
	requests, err := readout.Programs(options, earlier...)
	if err != nil {
		t.Fatal(err)
	}
	return requests
}

// endpointMeter lets an executor read from a spy.
type endpointMeter struct {
	*spy
	meter.Meter
}

func (m endpointMeter) Read(ctx context.Context, table meter.Table) ([]byte, error) {
	data, err := m.spy.Read(ctx, table)
	if errors.Is(err, readout.ErrNoTable) {
		err = meter.ErrInappropriateAction
	}
	return data, err
}

func (m endpointMeter) ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error) {
	return m.spy.ReadPartial(ctx, table, offset, length)
}

func TestOverTheAirGivesTheSameReadings(t *testing.T) {
	clock := now
	m, err := simulator.New(simulator.Config{Now: func() time.Time { return clock }})
	if err != nil {
		t.Fatal(err)
	}
	options := readout.Options{Zone: time.UTC}
	out, err := readout.ReadResponse(overTheAir(t, m, plan(t, options)[0], clock), options)
	if diff := cmp.Diff(mustRead(t, m, options).Readings, out.Readings); err != nil || diff != "" || len(out.Warnings) > 0 {
		t.Errorf("%v, %q\n%s", err, out.Warnings, diff)
	}

	options.LoadProfile = true
	first := overTheAir(t, m, plan(t, options)[0], clock)
	intervals := func(readings []meterwire.Reading) []meterwire.Reading {
		return slices.DeleteFunc(readings, func(r meterwire.Reading) bool { return r.Kind != meterwire.KindInterval })
	}
	const day = 24 * time.Hour
	for _, tc := range []struct {
		later, back time.Duration
		requests    int
	}{{0, 0, 2}, {0, time.Hour, 1}, {10*time.Hour + 20*time.Minute, day, 1}, {9 * day, 3 * day, 1}, {100 * day, 36 * day, 2}} {
		clock, options.Since = now.Add(tc.later), time.Time{}
		if options.ReadAt = clock; tc.back > 0 {
			options.Since = clock.Add(-tc.back)
		}
		requests := plan(t, options, first)
		var got []meterwire.Reading
		for _, request := range requests {
			out, err := readout.ReadResponse(overTheAir(t, m, request, clock), options)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, intervals(out.Readings)...)
		}
		if want := intervals(mustRead(t, m, options).Readings); len(requests) != tc.requests || len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%+v: %d requests gave %d intervals, want %d", tc, len(requests), len(got), len(want))
		}
	}
}

func TestEachResponseImprovesThePlan(t *testing.T) {
	tables := usual.full()
	tables[st(10)], tables[st(20)] = tables[st(11)], tables[st(21)]
	delete(tables, st(11))
	m := endpointMeter{spy: refusing(usual.list(tables), "ST21", meter.ErrInappropriateAction)}
	first := overTheAir(t, m, plan(t, readout.Options{})[0], now)
	if _, err := readout.ReadResponse(first, readout.Options{}); !strings.Contains(fmt.Sprint(err), "completed_with_operation_level_failure at ST21") {
		t.Errorf("the first response: %v", err)
	}
	out, err := readout.ReadResponse(overTheAir(t, m, plan(t, readout.Options{}, first)[0], now), readout.Options{})
	if wantReadings(t, out.Readings, fullReadings); err != nil {
		t.Error(err)
	}
}

func TestResponseFromAMeterThatRecordedMeanwhile(t *testing.T) {
	tables := ring()
	tables[st(1)] = usual.full()[st(1)]
	m, options := endpointMeter{spy: &spy{Tables: usual.list(tables)}}, readout.Options{LoadProfile: true, ReadAt: now}
	var earlier []*c1219.Response
	for range 2 {
		earlier = append(earlier, overTheAir(t, m, plan(t, options, earlier...)[0], now))
	}
	m.before = func(read string) error {
		if strings.HasPrefix(read, "ST64") {
			tables[st(63)] = usual.status(circular, 3, 1, 50, 2)
			copy(tables[st(64)][7:], block("03-01 06:00", 5, 6))
		}
		return nil
	}
	out, err := readout.ReadResponse(overTheAir(t, m, plan(t, options, earlier...)[0], now), options)
	if wantReadings(t, out.Readings, hours(0, 1, 2, 3, 4)); err != nil {
		t.Error(err)
	}
	wantWarning(t, out, "the newest block of ST64 is left out")
}

func TestBlockBeyondAResponse(t *testing.T) {
	m := endpointMeter{spy: &spy{Tables: usual.profile(0, 21000, 1, block("03-01 00:00", make([]byte, 21000)...))}}
	var earlier []*c1219.Response
	for range 2 {
		earlier = append(earlier, overTheAir(t, m, plan(t, withProfile, earlier...)[0], now))
	}
	if _, err := readout.Programs(withProfile, earlier...); !strings.Contains(fmt.Sprint(err), "ST64 can be read only 21005 bytes at a time") {
		t.Error(err)
	}
}
