package hayencmd

import (
	"bufio"
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/internal/command/cli"
)

// hayenListener is a running "meterwire hayen listen".
type hayenListener struct {
	addr string
	// wait returns the exit status and standard error, once the command has ended.
	wait      func() (int, string)
	interrupt context.CancelFunc
}

func startHayenListen(t *testing.T, stdout io.Writer, flags ...string) hayenListener {
	ctx, interrupt := context.WithCancel(t.Context())
	pipeOut, pipeIn := io.Pipe()
	status, log := make(chan int, 1), make(chan []byte, 1)
	go func() {
		defer pipeIn.Close()
		status <- cli.Run(ctx, append([]string{"hayen", "listen", "--addr", "127.0.0.1:0"}, flags...), nil, stdout, pipeIn)
	}()
	stderr := bufio.NewReader(pipeOut)
	first, _ := stderr.ReadString('\n')
	go func() {
		rest, _ := io.ReadAll(stderr)
		log <- rest
	}()
	l := hayenListener{interrupt: interrupt, wait: sync.OnceValues(func() (int, string) { return <-status, string(<-log) })}
	t.Cleanup(func() { l.wait() })
	_, addr, ok := strings.Cut(strings.TrimSpace(first), "msg=listening addr=")
	if l.addr = addr; !ok {
		t.Fatalf("the command starts with %q", first)
	}
	return l
}

func (l hayenListener) send(t *testing.T, params hayen.Params, payloads ...hayen.NotificationPayload) {
	modem := hayen.Modem{Addr: l.addr, Params: params, Timeout: time.Minute, Attempts: 1}
	for _, payload := range payloads {
		if _, err := modem.Send(t.Context(), &hayen.Notification{ModemID: 1001, Payload: payload}); err != nil {
			t.Fatal(err)
		}
	}
}

var hayenPulses = &hayen.PR7Data{Samples: []hayen.PR7Sample{{TimeRaw: 1709632800, Forward: 12, Reverse: 3, Compensated: 1}}}

func TestHayenListenPrintsNotifications(t *testing.T) {
	var stdout strings.Builder
	l := startHayenListen(t, &stdout, "--crc", "kermit", "--bcc", "without_start")
	l.send(t, hayen.Params{CRC: hayen.CRCVariantKermit, BCC: hayen.BCCVariantWithoutStart}, hayenPulses)
	otherCRC := hayen.Modem{Addr: l.addr, Params: hayen.Params{BCC: hayen.BCCVariantWithoutStart}, Timeout: time.Minute, Attempts: 1}
	if _, err := otherCRC.Send(t.Context(), &hayen.Notification{Payload: hayenPulses}); !errors.Is(err, hayen.ErrNotAcknowledged) {
		t.Errorf("with another CRC: %v", err)
	}
	l.interrupt()
	if status, log := l.wait(); status != cli.ExitOK || !strings.Contains(log, "ccitt_false") {
		t.Errorf("exit status %d, log %s", status, log)
	}
	want := regexp.MustCompile(`^{"message":"Notification","fields":{"modem_id":1001,.*"forward":12,.*},"device":"1001","received_at":"[^"]+Z"}\n$`)
	if !want.MatchString(stdout.String()) {
		t.Errorf("got %s", &stdout)
	}
}

func TestHayenListenPrintsReadings(t *testing.T) {
	var stdout strings.Builder
	l := startHayenListen(t, &stdout, "--readings", "--format", "csv", "--liters-per-pulse", "0.5")
	l.send(t, hayen.Params{}, hayenPulses, &hayen.DeviceInfo{MeterType: 0x12}, hayenPulses,
		&hayen.MBusData{Samples: []hayen.MBusSample{{Data: []byte{0xde, 0xad}}, {MeterID: 2, Data: []byte{0x78, 0x01, 0x13, 0x07}}}})
	l.interrupt()
	status, log := l.wait()
	if status != cli.ExitOK || !strings.Contains(log, "K factors are not known") || !regexp.MustCompile(`samples\[0\].* frame=7e02.*dead`).MatchString(log) {
		t.Errorf("exit status %d, log %s", status, log)
	}
	for _, row := range []string{
		"1001,2024-03-05T10:00:00Z,forward,pulses,12,,total,",
		"1001,2024-03-05T10:00:00Z,forward,volume,60,L,total,",
		"1001,2024-03-05T10:00:00Z,compensated,volume,50,L,total,",
		"1001,,2,volume,7,L,total,",
	} {
		if !strings.Contains(stdout.String(), "\n"+row+"\n") {
			t.Errorf("%s is not in:\n%s", row, &stdout)
		}
	}
}

func TestHayenListenAcknowledgesNothingThatItCannotWrite(t *testing.T) {
	reader, stdout := io.Pipe()
	reader.CloseWithError(errors.New("disk full"))
	l := startHayenListen(t, stdout)

	ctx, cancel := context.WithCancel(t.Context())
	answered := make(chan bool)
	go func() {
		modem := hayen.Modem{Addr: l.addr, Timeout: time.Minute, Attempts: 1}
		_, err := modem.Send(ctx, &hayen.Notification{Payload: hayenPulses})
		answered <- err == nil
	}()
	if status, log := l.wait(); status != cli.ExitFailure || !strings.Contains(log, "meterwire: writing output: disk full") {
		t.Errorf("exit status %d, log %s", status, log)
	}
	// Any answer was sent before the command ended. This gives it time to be read.
	time.AfterFunc(50*time.Millisecond, cancel)
	if <-answered {
		t.Error("the notification was acknowledged")
	}
}
