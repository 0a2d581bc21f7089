package hayen_test

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"log/slog"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/meterwire/meterwire/hayen"
)

// patience bounds every wait for something that must happen.
const patience = 30 * time.Second

// These were worked out from the vendor's tables, for a server whose clock is at tenOClock.
const (
	oneSample       = "7e 01 e9030000 00 1200 01 20ede665 b0040000 22000000 8e040000 00 09a3 7e"
	acceptedOne     = "7e00010020ede6650000317e"
	answerTruncated = "7e01000020ede6650000317e"
	answerSize      = "7e02000020ede6650000327e"
	answerCRC       = "7e03000020ede6650000337e"
)

func unhex(tb testing.TB, text string) []byte {
	tb.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func accept(context.Context, *hayen.Request) ([]string, error) { return nil, nil }

func listen(t *testing.T) net.PacketConn {
	t.Helper()
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return conn
}

// running is a server on a loopback port.
type running struct {
	conn net.PacketConn
	// stop ends the server and waits for it. The log may be read after that.
	stop func()
	log  bytes.Buffer
}

func serve(t *testing.T, server *hayen.Server) *running {
	ctx, cancel := context.WithCancel(t.Context())
	r := &running{conn: listen(t)}
	server.Logger = slog.New(slog.NewTextHandler(&r.log, nil))
	server.Now = func() time.Time { return time.Unix(tenOClock, 0) }
	done := make(chan error)
	go func() { done <- server.Serve(ctx, r.conn) }()
	r.stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			t.Errorf("Serve: %v", err)
		}
	})
	t.Cleanup(r.stop)
	return r
}

type client struct {
	t    *testing.T
	conn net.PacketConn
	to   net.Addr
}

func (r *running) client(t *testing.T) client { return client{t, listen(t), r.conn.LocalAddr()} }

func (c client) send(datagram []byte) {
	c.t.Helper()
	if _, err := c.conn.WriteTo(datagram, c.to); err != nil {
		c.t.Fatal(err)
	}
}

func (c client) receive() string {
	c.t.Helper()
	_ = c.conn.SetReadDeadline(time.Now().Add(patience))
	buffer := make([]byte, 256)
	size, _, err := c.conn.ReadFrom(buffer)
	if err != nil {
		c.t.Fatal(err)
	}
	return hex.EncodeToString(buffer[:size])
}

// answerTo returns the answer to a datagram that the server refuses, or "" if there
// is none. It need not wait to see that: a good frame is sent next and answered later.
func (c client) answerTo(datagram []byte) string {
	c.t.Helper()
	c.send(datagram)
	c.send(unhex(c.t, oneSample))
	answer := c.receive()
	if answer == acceptedOne {
		return ""
	}
	if next := c.receive(); next != acceptedOne {
		c.t.Fatalf("%x is answered with %s and then %s", datagram, answer, next)
	}
	return answer
}

func TestServerAcknowledgesWithCommands(t *testing.T) {
	requests := make(chan *hayen.Request, 1)
	c := serve(t, &hayen.Server{Handler: hayen.HandlerFunc(func(_ context.Context, req *hayen.Request) ([]string, error) {
		requests <- req
		return []string{"a", "b"}, nil
	})}).client(t)
	c.send(unhex(t, oneSample))
	if got, want := c.receive(), "7e00010020ede6650300610a623b7e"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	req := <-requests
	if req.Notification.ModemID != 1001 || req.RemoteAddr.String() != c.conn.LocalAddr().String() || req.ReceivedAt.Unix() != tenOClock {
		t.Errorf("got %+v", req)
	}
}

func TestServerUsesItsParams(t *testing.T) {
	params := hayen.Params{CRC: hayen.CRCVariantKermit, BCC: hayen.BCCVariantWithoutStart}
	r := serve(t, &hayen.Server{Handler: hayen.HandlerFunc(accept), Params: params})
	c := r.client(t)
	for frame, want := range map[string]string{
		strings.Replace(oneSample, "09a3", "57dc", 1): "7e00010020ede66500004f7e",
		strings.Replace(oneSample, "09a3", "5adb", 1): "7e03000020ede66500004d7e",
	} {
		c.send(unhex(t, frame))
		if got := c.receive(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if r.stop(); !strings.Contains(r.log.String(), "xmodem") {
		t.Errorf("the log does not name the variant that would match: %s", &r.log)
	}
}

func TestServerRefuses(t *testing.T) {
	var handled atomic.Int32
	c := serve(t, &hayen.Server{Handler: hayen.HandlerFunc(func(context.Context, *hayen.Request) ([]string, error) {
		handled.Add(1)
		return nil, nil
	})}).client(t)
	with := func(old, replacement string) string { return strings.Replace(oneSample, old, replacement, 1) }
	tests := []struct{ name, hex, want string }{
		{"one byte more declared", with("1200", "1300"), answerTruncated},
		{"the largest size declared", with("1200", "ffff"), answerTruncated},
		{"one byte less declared", with("1200", "1100"), answerSize},
		{"more samples counted", with("1200 01", "1200 02"), answerSize},
		{"fewer samples counted", with("1200 01", "1200 00"), answerSize},
		{"a byte after the frame", oneSample + "00", answerSize},
		{"a byte after a wrong CRC", with("09a3", "0000") + "00", answerSize},
		{"a byte before the end byte", with("09a3", "09a300"), answerSize},
		{"device info too small", "7e 00 e9030000 00 0100 00 0000 7e", answerSize},
		{"a wrong spacer", "7e02e9030000000f00 01 c0b0a0908207 7804137e7c7e00 7e 24b47e", answerSize},
		{"a wrong CRC", with("09a3", "a309"), answerCRC},
		{"a flipped bit", with("b004", "b104"), answerCRC},
		{"nothing", "", ""},
		{"a wrong start byte", with("7e", "7f"), ""},
		{"a wrong end byte", with("a3 7e", "a3 00"), ""},
		{"an unknown payload type", with("7e 01", "7e 03"), ""},
		{"text that starts with 0x7e", hex.EncodeToString([]byte("~/notes/monday.txt")), ""},
		{"another server's answer", answerTruncated, ""},
		{"the same with the other BCC", "7e01000020ede66500004f7e", ""},
	}
	for _, tt := range tests {
		if got := c.answerTo(unhex(t, tt.hex)); got != tt.want {
			t.Errorf("%s: got %q, want %q", tt.name, got, tt.want)
		}
	}
	if got := int(handled.Load()); got != len(tests) {
		t.Errorf("the handler got %d notifications, but only %d were good", got, len(tests))
	}
}

func TestErrorAnswersAreNeverLongerThanTheDatagram(t *testing.T) {
	c := serve(t, &hayen.Server{Handler: hayen.HandlerFunc(accept)}).client(t)
	frame := unhex(t, oneSample)
	for size := range frame {
		want := answerTruncated
		if size < len(answerTruncated)/2 {
			want = ""
		}
		if got := c.answerTo(frame[:size]); got != want {
			t.Errorf("%d bytes: got %q, want %q", size, got, want)
		}
	}
}

func TestAFailedHandlerIsNotAcknowledged(t *testing.T) {
	for logged, fail := range map[string]func(context.Context) error{
		"disk full":         func(context.Context) error { return errors.New("disk full") },
		"panic: a bug":      func(context.Context) error { panic("a bug") },
		"deadline exceeded": func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() },
	} {
		r := serve(t, &hayen.Server{
			MaxConcurrent: 1, HandlerTimeout: time.Millisecond,
			Handler: hayen.HandlerFunc(func(ctx context.Context, req *hayen.Request) ([]string, error) {
				if req.Notification.SampleCount() == 0 {
					return []string{"a"}, fail(ctx)
				}
				return nil, nil
			}),
		})
		if got := r.client(t).answerTo(unhex(t, "7e01eb030000040100 00 ba6f7e")); got != "" {
			t.Errorf("%s: answered with %s", logged, got)
		}
		if r.stop(); !strings.Contains(r.log.String(), logged) {
			t.Errorf("%s is not in the log: %s", logged, &r.log)
		}
	}
}

func TestBadCommandsDoNotHoldBackTheAcknowledgement(t *testing.T) {
	r := serve(t, &hayen.Server{Handler: hayen.HandlerFunc(func(context.Context, *hayen.Request) ([]string, error) {
		return []string{"a", "b\nc"}, nil
	})})
	c := r.client(t)
	c.send(unhex(t, oneSample))
	if got := c.receive(); got != acceptedOne {
		t.Errorf("got %s", got)
	}
	if r.stop(); !strings.Contains(r.log.String(), "command 2") {
		t.Errorf("the log is %s", &r.log)
	}
}

func TestConcurrencyIsBoundedAndShutdownDrains(t *testing.T) {
	const bound = 3
	entered, release := make(chan struct{}, 2*bound), make(chan struct{})
	r := serve(t, &hayen.Server{MaxConcurrent: bound, Handler: hayen.HandlerFunc(func(ctx context.Context, _ *hayen.Request) ([]string, error) {
		entered <- struct{}{}
		<-release
		return nil, ctx.Err()
	})})
	c := r.client(t)
	for range 2 * bound {
		c.send(unhex(t, oneSample))
	}
	for range bound {
		<-entered
	}
	stopped := make(chan struct{})
	// These pauses can only let a fault slip by, never fail a sound server.
	time.Sleep(20 * time.Millisecond)
	go func() { r.stop(); close(stopped) }()
	select {
	case <-entered:
		t.Error("more handlers run than the bound allows")
	case <-stopped:
		t.Error("Serve returned while handlers were running")
	case <-time.After(50 * time.Millisecond):
	}
	close(release)
	<-stopped
	for range bound + len(entered) {
		if got := c.receive(); got != acceptedOne {
			t.Errorf("got %s", got)
		}
	}
}

func TestTheSocketIsUsableAfterServe(t *testing.T) {
	r := serve(t, &hayen.Server{Handler: hayen.HandlerFunc(accept)})
	c := r.client(t)
	c.answerTo(nil)
	r.stop()
	c.send([]byte("later"))
	if size, _, err := r.conn.ReadFrom(make([]byte, 8)); size != len("later") || err != nil {
		t.Errorf("got %d bytes, %v", size, err)
	}
}

func TestServeFails(t *testing.T) {
	handler, conn := hayen.HandlerFunc(accept), listen(t)
	for want, server := range map[string]hayen.Server{
		"no Handler": {},
		"negative":   {Handler: handler, MaxConcurrent: -1},
		"crc":        {Handler: handler, Params: hayen.Params{CRC: 9}},
	} {
		if err := server.Serve(t.Context(), conn); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	server := hayen.Server{Handler: handler}
	if err := server.ListenAndServe(t.Context(), conn.LocalAddr().String()); err == nil {
		t.Error("a port that is taken was served")
	}
	conn.Close()
	if err := server.Serve(t.Context(), conn); !errors.Is(err, net.ErrClosed) {
		t.Errorf("on a closed socket: %v", err)
	}
}
