package c1218_test

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
	"github.com/meterwire/meterwire/internal/testing/lossy"
)

const (
	ack = "\x06"
	nak = "\x15"
)

var (
	st, mt = meter.StandardTable, meter.ManufacturerTable
	// Two tables of one size, so that only the link can tell their responses apart.
	tableA, tableB = mt(1), mt(2)
	dataA, dataB   = []byte("AAAA"), []byte("BBBB")
	bigTable       = mt(3)
	bigData        = randomBytes(10240)
	counter        = meter.ManufacturerProcedure(1)
)

func randomBytes(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

// wireEnd is one end of a buffered stream without deadlines.
type wireEnd struct {
	in, out chan []byte
	closed  chan struct{}
	close   func()
	pending []byte
}

func newWire() (*wireEnd, *wireEnd) {
	x, y, closed := make(chan []byte, 4096), make(chan []byte, 4096), make(chan struct{})
	once := sync.OnceFunc(func() { close(closed) })
	return &wireEnd{in: x, out: y, closed: closed, close: once}, &wireEnd{in: y, out: x, closed: closed, close: once}
}

func (w *wireEnd) Read(buf []byte) (int, error) {
	for len(w.pending) == 0 {
		select {
		case w.pending = <-w.in:
		case <-w.closed:
			return 0, io.EOF
		}
	}
	n := copy(buf, w.pending)
	w.pending = w.pending[n:]
	return n, nil
}

func (w *wireEnd) Write(data []byte) (int, error) {
	select {
	case w.out <- bytes.Clone(data):
	default: // like a line, it never blocks
	}
	return len(data), nil
}

func (w *wireEnd) Close() error {
	w.close()
	return nil
}

// fault changes a packet, ACK or NAK on its way. It may return nothing, or more.
type fault func(frame string) string

// tap records what one side writes, and passes it through a fault.
type tap struct {
	io.ReadWriter
	mu     sync.Mutex
	fault  fault
	frames []string
}

func (t *tap) Write(data []byte) (int, error) {
	t.mu.Lock()
	frame, change := string(data), t.fault
	t.frames = append(t.frames, frame)
	t.mu.Unlock()
	if change != nil {
		frame = change(frame)
	}
	_, err := t.ReadWriter.Write([]byte(frame))
	return len(data), err
}

// inject sets the fault, and forgets the frames so far.
func (t *tap) inject(f fault) {
	synctest.Wait()
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fault, t.frames = f, nil
}

func (t *tap) packets() (packets []c1218.Packet) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, frame := range t.frames {
		if isPacket(frame) {
			packets = append(packets, decode(frame))
		}
	}
	return packets
}

// services returns the first byte of each message, in hex.
func (t *tap) services() string {
	var codes []string
	for _, p := range t.packets() {
		if p.First || !p.MultiPacket {
			codes = append(codes, hex.EncodeToString(p.Data[:1]))
		}
	}
	return strings.Join(codes, " ")
}

func isPacket(frame string) bool { return len(frame) > 1 }
func isACK(frame string) bool    { return frame == ack }

func decode(frame string) (p c1218.Packet) {
	if err := p.UnmarshalBinary([]byte(frame)); err != nil {
		panic(err)
	}
	return p
}

func encode(p c1218.Packet) string {
	data, err := p.MarshalBinary()
	if err != nil {
		panic(err)
	}
	return string(data)
}

func lose(string) string { return "" }

func damage(frame string) string {
	data := []byte(frame)
	data[len(data)-1] ^= 0x40
	return string(data)
}

func flipToggle(frame string) string {
	p := decode(frame)
	p.Toggle = !p.Toggle
	return encode(p)
}

// every applies a fault to the frames that match.
func every(match func(string) bool, f fault) fault {
	return func(frame string) string {
		if match(frame) {
			return f(frame)
		}
		return frame
	}
}

// nth applies a fault to one of the frames that match, counting from 1.
func nth(n int, match func(string) bool, f fault) fault {
	return every(func(frame string) bool {
		if match(frame) {
			n--
			return n == 0
		}
		return false
	}, f)
}

// both shows each frame to two faults. If both change it, the first counts.
func both(first, second fault) fault {
	return func(frame string) string {
		a, b := first(frame), second(frame)
		if a != frame {
			return a
		}
		return b
	}
}

// setup says what a rig is made of.
type setup struct {
	client c1218.ClientOptions
	server c1218.ServerOptions
	format meter.Format
	// quirk wraps the simulated meter.
	quirk func(meter.Meter) meter.Meter
	// echo and meterEcho make the client's or the meter's end return what it sends, through a fault.
	echo, meterEcho fault
}

// rig is a client and a simulated meter on a tapped line.
type rig struct {
	*testing.T
	client                *c1218.Client
	meter                 *simulator.Meter
	fromClient, fromMeter *tap
}

func intact(frame string) string { return frame }

// echoing puts the echo ahead of the tap, whose faults only the peer sees.
func echoing(end *tap, line io.Closer, f fault) io.ReadWriter {
	if f == nil {
		return end
	}
	return lossy.Echo(struct {
		io.ReadWriter
		io.Closer
	}{end, line}, func(echo []byte) []byte { return []byte(f(string(echo))) })
}

// newMeter has the tables above, and a procedure that returns how often it has run.
func newMeter(tb testing.TB, format meter.Format) *simulator.Meter {
	tb.Helper()
	var runs byte
	m, err := simulator.New(simulator.Config{
		Format: format,
		Tables: map[meter.Table]simulator.Table{tableA: {Data: dataA}, tableB: {Data: dataB}, bigTable: {Data: bigData}},
		Procedures: map[meter.Procedure]simulator.Procedure{counter: func([]byte) (meter.ProcedureResult, []byte) {
			runs++
			return meter.ProcedureDone, []byte{runs}
		}},
	})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func newClient(tb testing.TB, rw io.ReadWriter, options c1218.ClientOptions) *c1218.Client {
	tb.Helper()
	client, err := c1218.NewClient(rw, options)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { client.Close() })
	return client
}

// serve runs a server until the test ends, and then closes its line.
func serve(tb testing.TB, rw io.ReadWriter, line io.Closer, m meter.Meter, options c1218.ServerOptions) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- c1218.Serve(ctx, rw, m, options) }()
	tb.Cleanup(func() {
		cancel()
		if err := <-done; err != nil && !errors.Is(err, context.Canceled) {
			tb.Errorf("Serve: %v", err)
		}
		line.Close()
	})
}

// run runs a test on simulated time, which also fails it if a goroutine is left.
func (s setup) run(t *testing.T, test func(*rig)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		clientEnd, meterEnd := newWire()
		r := &rig{T: t, meter: newMeter(t, s.format), fromClient: &tap{ReadWriter: clientEnd}, fromMeter: &tap{ReadWriter: meterEnd}}
		var m meter.Meter = r.meter
		if s.quirk != nil {
			m = s.quirk(m)
		}
		serve(t, echoing(r.fromMeter, meterEnd, s.meterEcho), meterEnd, m, s.server)
		r.client = newClient(t, echoing(r.fromClient, clientEnd, s.echo), s.client)
		test(r)
	})
}

// runWithAndWithoutEcho holds a line that echoes to the same results as one that does not.
func (s setup) runWithAndWithoutEcho(t *testing.T, test func(*rig)) {
	t.Helper()
	s.run(t, test)
	s.echo = intact
	t.Run("echo", func(t *testing.T) { s.run(t, test) })
}

func (r *rig) wantTable(table meter.Table, want []byte) {
	r.Helper()
	if got, err := r.client.Read(r.Context(), table); err != nil || !bytes.Equal(got, want) {
		r.Fatalf("%v: read %d bytes %.16q, %v; want %d bytes %.16q", table, len(got), got, err, len(want), want)
	}
}

// wantInStep fails if responses lag behind requests.
func (r *rig) wantInStep() {
	r.Helper()
	r.wantTable(tableB, dataB)
	r.wantTable(tableA, dataA)
}

// wantRuns calls the counting procedure.
func (r *rig) wantRuns(want byte) {
	r.Helper()
	if got, err := r.client.Call(r.Context(), counter, nil); err != nil || !bytes.Equal(got, []byte{want}) {
		r.Fatalf("the procedure has run %v times, %v; want %d", got, err, want)
	}
}

func (r *rig) wantServices(want string) {
	r.Helper()
	if got := r.fromClient.services(); got != want {
		r.Errorf("services %q, want %q", got, want)
	}
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) wantError(got, want error) {
	r.Helper()
	if !errors.Is(got, want) {
		r.Fatalf("got error %v, want %v", got, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }

// quirky is a meter with other reads.
type quirky struct {
	meter.Meter
	read        func(table meter.Table) ([]byte, error)
	readPartial func(table meter.Table, offset, length int) ([]byte, error)
}

func (q quirky) Read(ctx context.Context, table meter.Table) ([]byte, error) {
	if q.read == nil {
		return q.Meter.Read(ctx, table)
	}
	return q.read(table)
}

func (q quirky) ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error) {
	if q.readPartial == nil {
		return q.Meter.ReadPartial(ctx, table, offset, length)
	}
	return q.readPartial(table, offset, length)
}

// readsBy returns a quirk whose full reads go through read, which is given the true result.
func readsBy(read func(table meter.Table, data []byte) ([]byte, error)) func(meter.Meter) meter.Meter {
	return func(m meter.Meter) meter.Meter {
		return quirky{Meter: m, read: func(table meter.Table) ([]byte, error) {
			data, err := m.Read(context.Background(), table)
			if err != nil {
				return nil, err
			}
			return read(table, data)
		}}
	}
}
