package simulator_test

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
)

var st, mt = meter.StandardTable, meter.ManufacturerTable

func newMeter(t *testing.T, config simulator.Config) *simulator.Meter {
	t.Helper()
	m, err := simulator.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func unhex(t *testing.T, text string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func wantTable(t *testing.T, m meter.Meter, table meter.Table, want string) {
	t.Helper()
	if got, err := m.Read(t.Context(), table); err != nil || string(got) != string(unhex(t, want)) {
		t.Errorf("%v is %.60x, %v; want %.120s", table, got, err, want)
	}
}

func wantResult(t *testing.T, m meter.Meter, procedure meter.Procedure, parameters string, want meter.ProcedureResult) {
	t.Helper()
	got := meter.ProcedureDone
	var failure *meter.ProcedureError
	if _, err := m.Call(t.Context(), procedure, unhex(t, parameters)); errors.As(err, &failure) {
		got = failure.Result
	} else if err != nil {
		t.Fatal(err)
	}
	if got != want {
		t.Errorf("%v(%s): %v, want %v", procedure, parameters, got, want)
	}
}

func TestDefaultTables(t *testing.T) {
	m := newMeter(t, simulator.Config{})
	// Standard tables 0, 1, 3, 5, 7, 8, 11, 12, 16, 21 to 23, 27, 28, 52 and 61 to 64; MT0; SP10; then the writable 5, 7 and MT0.
	wantTable(t, m, st(0), "02 0a 00 4d574952 02 00 ff ff 01 00 09 01 02 00 01 00 ab19e118000010e001 01 0004 a00000000000000000 01")
	wantTable(t, m, st(1), fmt.Sprintf("%x 01000100 %x", "MWIRSIM     ", "00000001        "))
	wantTable(t, m, st(5), fmt.Sprintf("%x", "SIMULATED METER     "))
	wantTable(t, m, st(7), "000000")
	wantTable(t, m, st(8), "00000000")
}

func TestGivenTable0DecidesTheFormat(t *testing.T) {
	m := newMeter(t, simulator.Config{Tables: map[meter.Table]simulator.Table{st(0): {Data: unhex(t, "03 20 00")}}})
	if got, err := m.Format(t.Context()); got != (meter.Format{BigEndian: true}) || err != nil {
		t.Errorf("format %+v, %v", got, err)
	}
	wantTable(t, m, st(1), fmt.Sprintf("%x 01000100 0000000000000001", "MWIRSIM     "))
	if _, err := m.Read(t.Context(), st(52)); !errors.Is(err, meter.ErrInappropriateAction) {
		t.Errorf("a meter without a clock: %v", err)
	}
	wantResult(t, m, meter.StandardProcedure(10), "03", meter.ProcedureUnknown)
}

func TestAccess(t *testing.T) {
	ctx, given := t.Context(), []byte{1, 2, 3, 4}
	m := newMeter(t, simulator.Config{Tables: map[meter.Table]simulator.Table{mt(9): {Data: given}}})
	given[3] = 0xff
	if got, err := m.ReadPartial(ctx, mt(9), 2, math.MaxInt); string(got) != "\x03\x04" || err != nil {
		t.Errorf("a read past the end gave %x, %v", got, err)
	} else {
		got[0] = 0xff
	}
	if err := errors.Join(m.WritePartial(ctx, mt(9), 1, []byte{8}), m.Write(ctx, mt(9), []byte{9})); err != nil {
		t.Fatal(err)
	}
	second := func(_ []byte, err error) error { return err }
	ended, cancel := context.WithCancel(ctx)
	cancel()
	for i, tc := range []struct{ got, want error }{
		{second(m.Read(ctx, st(9))), meter.ErrInappropriateAction},
		{second(m.ReadPartial(ctx, mt(9), 4, 1)), meter.ErrInappropriateAction},
		{second(m.ReadPartial(ctx, mt(9), -1, 1)), meter.ErrInappropriateAction},
		{m.Write(ctx, st(1), []byte{0}), meter.ErrInappropriateAction},
		{m.Write(ctx, mt(9), make([]byte, 5)), meter.ErrOperationNotPossible},
		{m.WritePartial(ctx, mt(9), 3, make([]byte, 2)), meter.ErrOperationNotPossible},
		{m.WritePartial(ctx, mt(9), math.MaxInt, make([]byte, 2)), meter.ErrOperationNotPossible},
		{m.Write(ctx, st(7), []byte{10}), meter.ErrOperationNotPossible},
		{m.Write(ended, mt(9), []byte{0}), context.Canceled},
	} {
		if !errors.Is(tc.got, tc.want) {
			t.Errorf("case %d: got %v, want %v", i, tc.got, tc.want)
		}
	}
	wantTable(t, m, mt(9), "09080304")
}

func TestProcedure10SetsTheClock(t *testing.T) {
	now := time.Date(2024, 2, 29, 13, 45, 58, 0, time.UTC)
	m := newMeter(t, simulator.Config{Format: meter.Format{Time: meter.TimeBCD}, Now: func() time.Time { return now }})
	wantTable(t, m, st(52), "240229 134558 04")
	setClock := meter.StandardProcedure(10)
	for _, step := range [][2]string{
		{"01 251231 235959 18", "240229 235959 04"},
		{"02 251231 010101 18", "251231 235959 03"},
		{"04 000000 000000 18", "251231 235959 1b"},
	} {
		wantResult(t, m, setClock, step[0], meter.ProcedureDone)
		wantTable(t, m, st(52), step[1])
	}
	wantResult(t, m, setClock, "03 250230 000000 00", meter.ProcedureBadParameter)
	wantResult(t, m, setClock, "03 25", meter.ProcedureBadParameter)
	now = now.Add(2 * time.Second)
	wantTable(t, m, st(52), "260101 000001 1c")
}

func TestWritingTable7RunsAProcedure(t *testing.T) {
	var m *simulator.Meter
	m = newMeter(t, simulator.Config{
		Format: meter.Format{BigEndian: true},
		Procedures: map[meter.Procedure]simulator.Procedure{
			meter.ManufacturerProcedure(3): func(parameters []byte) (meter.ProcedureResult, []byte) {
				if err := m.Write(t.Context(), mt(0), parameters); err != nil {
					t.Error(err)
				}
				return meter.ProcedureDone, parameters
			},
		},
	})
	for _, step := range [][2]string{
		{"0803 2a beef", "0803 2a 00 beef"},
		{"2803 2b 01", "0803 2a 00 beef"}, // never report
		{"1803 2c 02", "0803 2a 00 beef"}, // report exceptions
		{"1003 2d", "1003 2d 06"},
	} {
		if err := m.Write(t.Context(), st(7), unhex(t, step[0])); err != nil {
			t.Fatal(err)
		}
		wantTable(t, m, st(7), step[0])
		wantTable(t, m, st(8), step[1])
	}
	if got, _ := m.ReadPartial(t.Context(), mt(0), 0, 2); string(got) != "\x02\xef" {
		t.Errorf("the procedure left %x", got)
	}
}

func TestInvalidConfig(t *testing.T) {
	for want, config := range map[string]simulator.Config{
		"numbers end at 2047": {Tables: map[meter.Table]simulator.Table{st(2048): {}}},
		"is nil":              {Procedures: map[meter.Procedure]simulator.Procedure{{}: nil}},
		"time format 5":       {Format: meter.Format{Time: 5}},
	} {
		if _, err := simulator.New(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
