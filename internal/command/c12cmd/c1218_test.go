package c12cmd

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/testing/lossy"
)

// startSimulator runs the command and returns its address. stop returns its standard error.
func startSimulator(t *testing.T, args ...string) (address string, stop func() string) {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	output, stdout := io.Pipe()
	var stderr bytes.Buffer
	status := make(chan int, 1)
	go func() {
		defer stdout.Close()
		status <- cli.Run(ctx, append([]string{"c1219", "simulate", "--listen", "127.0.0.1:0"}, args...), nil, stdout, &stderr)
	}()
	stop = sync.OnceValue(func() string {
		cancel()
		if got := <-status; got != cli.ExitOK {
			t.Errorf("simulate exited with %d: %s", got, &stderr)
		}
		return stderr.String()
	})
	t.Cleanup(func() { stop() })
	line, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(strings.TrimPrefix(line, "listening on ")), stop
}

func parseMeterFlags(t *testing.T, args ...string) (*meterFlags, *cobra.Command) {
	t.Helper()
	cmd := new(cobra.Command)
	flags := addMeterFlags(cmd)
	if err := cmd.ParseFlags(args); err != nil {
		t.Fatal(err)
	}
	return flags, cmd
}

func openMeterWith(t *testing.T, args ...string) (*connectedMeter, error) {
	t.Helper()
	flags, cmd := parseMeterFlags(t, args...)
	return flags.open(t.Context(), cmd)
}

// readMeterWith reads MT1 on a connection of its own.
func readMeterWith(t *testing.T, args ...string) (string, error) {
	t.Helper()
	m, err := openMeterWith(t, args...)
	if err != nil {
		return "", err
	}
	data, err := m.Read(t.Context(), meter.ManufacturerTable(1))
	return string(data), errors.Join(err, m.Close())
}

func meterTestFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const meterTestTables = "version: 1\ntables:\n  MT1: {text: old}\n"

func TestSimulatorSurvivesItsClientsAndStopsCleanly(t *testing.T) {
	address, stop := startSimulator(t, "--tables", meterTestFile(t, meterTestTables))
	for range maxSimulatorClients + 1 {
		conn, err := net.Dial("tcp", strings.TrimPrefix(address, "tcp://"))
		if err != nil {
			t.Fatal(err)
		}
		_, _ = conn.Write([]byte{0xee, 0}) // and gone in mid-packet
		conn.Close()
	}
	stays, err := openMeterWith(t, "--meter", address)
	if err != nil {
		t.Fatal(err)
	}
	defer stays.Close()
	if err := stays.Write(t.Context(), meter.ManufacturerTable(1), []byte("new")); err != nil {
		t.Fatal(err)
	}
	if got, err := readMeterWith(t, "--meter", address); got != "new" || err != nil {
		t.Errorf("a second client read %q, %v", got, err)
	}
	if stderr := stop(); stderr != "" {
		t.Errorf("standard error: %s", stderr)
	}
}

func TestMeterPasswordSources(t *testing.T) {
	const secret = "Qx7 z"
	address, stop := startSimulator(t, "--trace", "--tables", meterTestFile(t, meterTestTables),
		"--password-file", meterTestFile(t, secret), "--password-padding", "spaces")
	for _, tc := range []struct {
		env, file string
		flags     []string
		want      string
	}{
		{env: secret},
		{env: "overridden", file: "\ufeff" + secret + "\r\n"},
		{env: "51 78 37 20 7A", flags: []string{"--password-encoding", "hex"}},
		{env: secret, flags: []string{"--password-padding", "zeros"}, want: "password: meter answered err"},
		{want: "isc"},
		{env: secret, flags: []string{"--password-encoding", "hex"}, want: "not pairs of hex digits"},
		{env: strings.Repeat(secret, 5), want: "METERWIRE_PASSWORD: a password has at most 20 bytes"},
		{file: secret + "\n" + secret, want: "must have one line"},
		{file: secret + "\xff", want: "not text"},
		{flags: []string{"--password-file", secret}, want: "--password-file: "},
	} {
		t.Setenv(passwordVariable, tc.env)
		args := append([]string{"--meter", address, "--password-padding", "spaces"}, tc.flags...)
		if tc.file != "" {
			args = append(args, "--password-file", meterTestFile(t, tc.file))
		}
		got, err := readMeterWith(t, args...)
		if tc.want == "" && (got != "old" || err != nil) ||
			tc.want != "" && (err == nil || !strings.Contains(err.Error(), tc.want) || strings.Contains(err.Error(), "Qx7")) {
			t.Errorf("%+v: read %q, %v", tc, got, err)
		}
	}
	if trace := stop(); !strings.Contains(trace, "< security") || strings.Contains(trace, "Qx7") {
		t.Errorf("trace: %s", trace)
	}
}

func TestMeterFlagsThatAreWrong(t *testing.T) {
	address, _ := startSimulator(t)
	hostPort := strings.TrimPrefix(address, "tcp://")
	for want, args := range map[string][]string{
		"--meter is needed":         {},
		"did you mean " + address:   {"--meter", hostPort},
		"want tcp://HOST:PORT":      {"--meter", "udp://" + hostPort},
		"takes no user or password": {"--meter", "tcp://me:Qx7@" + hostPort},
		"packet size 10 is not":     {"--meter", address, "--packet-size", "010"},
		"user name":                 {"--meter", address, "--user", "eleven long"},
		"--timeout must be":         {"--meter", address, "--timeout", "0"},
		"--procedure-timeout must":  {"--meter", address, "--procedure-timeout", "0"},
		"--turn-around must be":     {"--meter", address, "--turn-around", "-1ms"},
		"turn-around delay of 2s":   {"--meter", address, "--turn-around", "2s"},
		"apply to a serial device":  {"--meter", address, "--dtr", "on"},
	} {
		_, err := openMeterWith(t, args...)
		if !errors.As(err, new(cli.UsageError)) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "Qx7") {
			t.Errorf("%q: got %v, want %s", args, err, want)
		}
	}
}

func TestMeterOnASerialDevice(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("a pty stands in for a serial device only on Linux")
	}
	master, terminal := lossy.OpenPTY(t)
	m, err := simulator.New(simulator.Config{Tables: map[meter.Table]simulator.Table{meter.ManufacturerTable(1): {Data: []byte("\r\n\x03\x11")}}})
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = c1218.Serve(t.Context(), lossy.Echo(master, nil), m, c1218.ServerOptions{}) }()
	if got, err := readMeterWith(t, "--meter", terminal.Name(), "--baud", "19200", "--identity", "3"); got != "\r\n\x03\x11" || err != nil {
		t.Errorf("read %q, %v", got, err)
	}
	if _, err := readMeterWith(t, "--meter", meterTestFile(t, "")); err == nil || !strings.Contains(err.Error(), "open serial device") {
		t.Errorf("a plain file: %v", err)
	}
}

func TestLinkFlagsReachTheClient(t *testing.T) {
	flags, cmd := parseMeterFlags(t, "--identity", "0x10", "--baud", "19200", "--turn-around", "50ms", "--procedure-timeout", "2m")
	if got, err := flags.clientOptions(cmd); err != nil || got.Identity != 16 || got.Timing.Baud != 19200 ||
		got.TurnAround != 50*time.Millisecond || got.ProcedureTimeout != 2*time.Minute {
		t.Errorf("got %+v, %v", got, err)
	}
	flags, cmd = parseMeterFlags(t, "--turn-around", "0")
	if got, err := flags.clientOptions(cmd); err != nil || got.TurnAround >= 0 {
		t.Errorf("no turn-around delay gives %v, %v", got.TurnAround, err)
	}
	for _, args := range [][]string{{"--identity", "256"}, {"--baud", "0"}, {"--rts", "high"}} {
		if cmd.ParseFlags(args) == nil {
			t.Errorf("%q is accepted", args)
		}
	}
}

// fakePort notes its control lines, and cannot set DTR.
type fakePort struct {
	io.ReadWriteCloser
	rts, dtr bool
}

func (p *fakePort) SetRTS(on bool) error { p.rts = on; return nil }
func (p *fakePort) SetDTR(on bool) error { p.dtr = on; return errors.ErrUnsupported }

func TestControlLines(t *testing.T) {
	for want, args := range map[string][]string{
		"true false ":  {},
		"false false ": {"--rts", "off"},
		"true true meterwire: warning: COM3 could not set DTR on: unsupported operation\n": {"--dtr", "on"},
	} {
		flags, cmd := parseMeterFlags(t, append(args, "--meter", "COM3")...)
		var stderr bytes.Buffer
		var port fakePort
		cmd.SetErr(&stderr)
		flags.line.setControlLines(cmd, &port)
		if got := fmt.Sprintf("%v %v %s", port.rts, port.dtr, &stderr); got != want {
			t.Errorf("%q: got %q, want %q", args, got, want)
		}
	}
}
