package executor_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
)

const (
	success       = c1219.ResultCode_SUCCESS
	failure       = c1219.ResultCode_FAILURE
	invalid       = c1219.ResultCode_PROGRAM_SEQUENCE_INVALID_OPERATION
	expired       = c1219.ResultCode_PROGRAM_SEQUENCE_TIME_EXPIRE
	incompatible  = c1219.ResultCode_PROGRAM_SEQUENCE_COMPATIBILITY_FAILURE
	auditFailed   = c1219.ResultCode_PROGRAM_SEQUENCE_AUDIT_FAILURE
	badValidation = c1219.ResultCode_PROGRAM_SEQUENCE_VALIDATION_DECODE_FAILURE
	refused       = c1219.ResultCode_PROGRAM_SEQUENCE_COMPLETED_WITH_OPERATION_LEVEL_FAILURE
	tooLarge      = c1219.ResultCode_C1219RSP_BUFFER_ALLOCATION_FAILURE
)

var (
	standard      = meter.StandardTable(6)      // "standard"
	maker         = meter.ManufacturerTable(67) // "maker's!"
	largeStandard = meter.StandardTable(64)
	largeMaker    = meter.ManufacturerTable(64)
	missing       = meter.StandardTable(99)
	switchedOff   = meter.ManufacturerTable(70)
	guarded       = meter.ManufacturerTable(71) // open once unlock has run

	echo   = meter.ManufacturerProcedure(1)
	unlock = meter.ManufacturerProcedure(2)
	count  = meter.ManufacturerProcedure(3) // adds 1 to the first byte of maker

	largeData = noise(1, 10*1024)
	// epoch is when each test starts. As a time patch it is epochPatch.
	epoch      = time.Date(2027, 3, 4, 5, 6, 7, 0, time.UTC)
	epochPatch = "\x1b\x03\x04\x05\x06\x07"
)

func noise(seed byte, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data)
	return data
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// testMeter is the simulator with a table that is switched off and one that is locked.
type testMeter struct {
	*simulator.Meter
	unlocked bool
}

func newMeter(format meter.Format, now func() time.Time) *testMeter {
	m := new(testMeter)
	m.Meter = must(simulator.New(simulator.Config{
		Format: format,
		Now:    now,
		Tables: map[meter.Table]simulator.Table{
			standard: {Data: []byte("standard")}, maker: {Data: []byte("maker's!")}, guarded: {Data: []byte("snapshot")},
			largeStandard: {Data: largeData}, largeMaker: {Data: largeData},
		},
		Procedures: map[meter.Procedure]simulator.Procedure{
			echo: func(parameters []byte) (meter.ProcedureResult, []byte) { return meter.ProcedureDone, parameters },
			unlock: func([]byte) (meter.ProcedureResult, []byte) {
				m.unlocked = true
				return meter.ProcedureDone, nil
			},
			count: func([]byte) (meter.ProcedureResult, []byte) {
				_ = m.Meter.WritePartial(context.Background(), maker, 0, []byte{m.table(maker)[0] + 1})
				return meter.ProcedureDone, nil
			},
		},
	}))
	return m
}

// table looks into the meter, past the link and the executor.
func (m *testMeter) table(table meter.Table) string {
	return string(must(m.Read(context.Background(), table)))
}

func (m *testMeter) refusal(table meter.Table) error {
	switch {
	case table == switchedOff:
		return meter.ErrOperationNotPossible
	case table == guarded && !m.unlocked:
		return meter.ErrDataLocked
	}
	return nil
}

func (m *testMeter) ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error) {
	if err := m.refusal(table); err != nil {
		return nil, err
	}
	return m.Meter.ReadPartial(ctx, table, offset, length)
}

func (m *testMeter) WritePartial(ctx context.Context, table meter.Table, offset int, data []byte) error {
	if err := m.refusal(table); err != nil {
		return err
	}
	return m.Meter.WritePartial(ctx, table, offset, data)
}

// connect serves m on one end of a line, and returns a client on the other.
func connect(near, far io.ReadWriteCloser, m meter.Meter, options c1218.ClientOptions) (client *c1218.Client, hangUp func()) {
	var server sync.WaitGroup
	ctx, cancel := context.WithCancel(context.Background())
	server.Go(func() {
		if m == nil { // a dead meter
			_, _ = io.Copy(io.Discard, far)
			return
		}
		_ = c1218.Serve(ctx, far, m, c1218.ServerOptions{Timing: options.Timing})
	})
	client = must(c1218.NewClient(near, options))
	return client, func() {
		cancel()
		near.Close()
		far.Close()
		_ = client.Close()
		server.Wait()
	}
}

// rig is an endpoint that reaches its meter over C12.18. It runs in a synctest bubble.
type rig struct {
	*testing.T
	*testMeter
	dead    bool // the meter says nothing
	profile c1219.Profile
	store   executor.Store

	endpoint  *executor.Endpoint
	powerOff  func()
	responses chan []byte
	transfer  uint32
}

func withRig(t *testing.T, test func(r *rig)) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(epoch))
		test(newRig(t))
	})
}

func newRig(t *testing.T) *rig {
	r := &rig{T: t, testMeter: newMeter(meter.Format{}, nil), store: new(executor.MemoryStore), responses: make(chan []byte, 8)}
	r.powerOn()
	t.Cleanup(func() { r.powerOff() })
	return r
}

func (r *rig) powerOn() {
	var m meter.Meter = r.testMeter
	if r.dead {
		m = nil
	}
	near, far := net.Pipe()
	// With no turn-around delay a program takes no time, so a test can tell when it ran.
	client, hangUp := connect(near, far, m, c1218.ClientOptions{TurnAround: -1})
	endpoint := must(executor.NewEndpoint(executor.Executor{Meter: client, Profile: r.profile}, r.store))
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() {
		done <- endpoint.Serve(ctx, func(_ context.Context, response []byte) error {
			r.responses <- response
			return nil
		})
	}()
	r.endpoint, r.powerOff = endpoint, func() {
		cancel()
		if err := <-done; !errors.Is(err, context.Canceled) {
			r.Errorf("Serve returned %v", err)
		}
		hangUp()
	}
}

// powerCut leaves the endpoint nothing but its store.
func (r *rig) powerCut(d time.Duration) {
	synctest.Wait()
	r.powerOff()
	time.Sleep(d)
	r.powerOn()
}

type downlink interface {
	AppendWith([]byte, c1219.Profile) ([]byte, error)
}

func (r *rig) fragments(m downlink) []c1219.Fragment {
	r.transfer++
	return c1219.Split(r.transfer, must(m.AppendWith(nil, r.profile)))
}

func (r *rig) deliver(fragments ...c1219.Fragment) {
	r.Helper()
	for _, f := range fragments {
		if err := r.endpoint.ReceiveFragment(f); err != nil {
			r.Fatal(err)
		}
	}
}

func (r *rig) send(m downlink) { r.Helper(); r.deliver(r.fragments(m)...) }

func (r *rig) response() *c1219.Response {
	r.Helper()
	select {
	case packet := <-r.responses:
		return must((&c1219.UplinkDecoder{Profile: r.profile}).Decode(packet)).(*c1219.Response)
	case <-time.After(100 * time.Hour):
		r.Fatal("no response")
		return nil
	}
}

func (r *rig) wantSilence() {
	r.Helper()
	if time.Sleep(3 * time.Hour); len(r.responses) > 0 {
		r.Fatalf("unwanted response %v", r.response())
	}
}

// run sends a request and checks its response as wantResponse does.
func (r *rig) run(request *c1219.Request, code c1219.ResultCode, results ...string) *c1219.Response {
	r.Helper()
	r.send(request)
	return r.expect(code, results...)
}

func (r *rig) expect(code c1219.ResultCode, results ...string) *c1219.Response {
	r.Helper()
	response := r.response()
	wantResponse(r.T, response, code, results...)
	return response
}

func (r *rig) wantHappyPath() {
	r.Helper()
	r.run(program(c1219.Read(standard)), success, "read standard")
}

func (r *rig) wantTable(table meter.Table, want string) {
	r.Helper()
	if got := r.table(table); got != want {
		r.Errorf("%v holds %.40q, want %.40q", table, got, want)
	}
}

// wantTime checks when a request ran, and that its response came straight away.
func (r *rig) wantTime(response *c1219.Response, sinceEpoch time.Duration) {
	r.Helper()
	if want := *at(sinceEpoch); response.GetStartTime() != want || response.GetEndTime() != want || time.Now().Unix() != int64(want) {
		r.Errorf("ran from %d to %d and answered at %d, want %d", response.GetStartTime(), response.GetEndTime(), time.Now().Unix(), want)
	}
}

func at(sinceEpoch time.Duration) *uint32 { return proto.Uint32(uint32(epoch.Add(sinceEpoch).Unix())) }

func program(operations ...*c1219.Operation) *c1219.Request {
	return &c1219.Request{CorrId: proto.Uint32(42), Operations: operations}
}

func verbose(operations ...*c1219.Operation) *c1219.Request {
	request := program(operations...)
	request.RspVerbosityType = c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MAX.Enum()
	return request
}

// wantResponse checks the result code, and each result as summary words it.
func wantResponse(t *testing.T, response *c1219.Response, code c1219.ResultCode, results ...string) {
	t.Helper()
	if response.GetResultCode() != code || response.GetCorrId() != 42 || len(response.Results) != len(results) {
		t.Fatalf("want %v and %d results, got %.600v", code, len(results), response.String())
	}
	for i, want := range results {
		if got := summary(response.Results[i]); got != want {
			t.Errorf("result %d is %.60q, want %.60q", i, got, want)
		}
	}
}

func summary(result *c1219.Result) string {
	words := []string{[]string{"nil", "read", "write", "call", "set_time", "delay", "patch", "set_bits"}[result.GetAction()]}
	if result.C1218ResultCode != nil {
		words = append(words, fmt.Sprint("refused=", result.GetC1218ResultCode()))
	}
	if result.C1219ProcedureResultCode != nil {
		words = append(words, fmt.Sprint("result=", result.GetC1219ProcedureResultCode()))
	}
	if data := bytes.Join([][]byte{result.C1219ProcedureRespRcd, result.TableData}, nil); len(data) > 0 {
		words = append(words, string(data))
	}
	return strings.Join(words, " ")
}

func wantCode(t *testing.T, err error, code c1219.ResultCode) {
	t.Helper()
	if e := new(executor.Error); !errors.As(err, &e) || e.Code != code {
		t.Errorf("got error %v, want one with %v", err, code)
	}
}

// fakeClock jumps to the end of each wait.
type fakeClock struct{ now time.Time }

func (c *fakeClock) Now() time.Time { return c.now }

func (c *fakeClock) WaitUntil(ctx context.Context, t time.Time) error {
	if t.After(c.now) {
		c.now = t
	}
	return ctx.Err()
}

// inMemory returns an executor with no link, and with one clock for it and its meter.
func inMemory() (*executor.Executor, *testMeter) {
	clock := &fakeClock{epoch}
	m := newMeter(meter.Format{}, clock.Now)
	return &executor.Executor{Meter: m, Clock: clock}, m
}
