package c12cmd

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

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

func openMeterWith(t *testing.T, args ...string) (*connectedMeter, error) {
	t.Helper()
	cmd := new(cobra.Command)
	flags := addMeterFlags(cmd)
	if err := cmd.ParseFlags(args); err != nil {
		t.Fatal(err)
	}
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
	go func() { _ = c1218.Serve(t.Context(), master, m, c1218.ServerOptions{}) }()
	if got, err := readMeterWith(t, "--meter", terminal.Name()); got != "\r\n\x03\x11" || err != nil {
		t.Errorf("read %q, %v", got, err)
	}
	if _, err := readMeterWith(t, "--meter", meterTestFile(t, "")); err == nil || !strings.Contains(err.Error(), "open serial device") {
		t.Errorf("a plain file: %v", err)
	}
}
