package c12cmd

import (
	"bytes"
	"context"
	"io"
	"net"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/simulator"
	"github.com/meterwire/meterwire/internal/command/cli"
)

func runProgram(ctx context.Context, operations string, args ...string) (status int, stdout, stderr string) {
	var out, errOut bytes.Buffer
	status = cli.Run(ctx, append([]string{"c1219", "run", "-"}, args...), strings.NewReader("version: 1\noperations:\n"+operations), &out, &errOut)
	return status, out.String(), errOut.String()
}

func TestRunShowsEachOperation(t *testing.T) {
	address, _ := startSimulator(t)
	status, stdout, stderr := runProgram(t.Context(), `
  - compatibility: {table: ST1, offset: 0, length: 4, text: MWIR}
  - write: {table: MT0, offset: 2, hex: f1 04}
  - set_bits: {table: MT0, offset: 2, mask: 0x30, value: 0x10}
  - set_time
  - patch_time: {offset: 1, length: 6}
  - call: {procedure: SP10, hex: 03 000000000000 00}
  - delay: 1ms
  - read: {table: ST5}
  - audit: {table: MT0, offset: 1, length: 3, hex: 01 d1 04}`, "--meter", address, "--corr-id", "7", "--time-zone", "Asia/Tokyo")
	const want = `1/9 compatibility ST1 offset 0 length 4: ok
2/9 write MT0 offset 2 length 2: ok
3/9 set_bits MT0 offset 2: ok
4/9 set_time in Asia/Tokyo: ok
5/9 patch_time: ok
6/9 call SP10: ok
7/9 delay 1ms: ok
8/9 read ST5: ok
9/9 audit MT0 offset 1 length 3: ok
`
	if status != cli.ExitOK || stderr != want || !strings.HasPrefix(stdout, `{"message":"Response","fields":{"corr_id":7,`) ||
		!strings.Contains(stdout, `"table_data":"01d104"}],"result_code":"success"`) {
		t.Errorf("status %d\n%s%s", status, stderr, stdout)
	}
}

func TestRunWarns(t *testing.T) {
	local, _ := startSimulator(t)
	gmt, _ := startSimulator(t, "--tables", meterTestFile(t, "version: 1\ntables:\n  ST52: {hex: 18 02 1d 0d 2d 3a 14}\n"))
	for _, tc := range []struct {
		operation string
		args      []string
		want      string
	}{
		{"set_time", []string{local}, "set_time in UTC: warning: the meter keeps local time, but no time zone was given, so it was set to UTC"},
		{"set_time", []string{local, "--time-zone", "UTC"}, "set_time in UTC: ok"},
		{"set_time", []string{gmt, "--time-zone", "Asia/Tokyo"}, "set_time in UTC: ok"},
		{"read: {table: MT0, offset: 250, length: 16}", []string{local}, "read MT0 offset 250 length 16: warning: the meter gave only 6 of 16 bytes"},
	} {
		status, _, stderr := runProgram(t.Context(), "- "+tc.operation, append([]string{"--turn-around", "0", "--meter"}, tc.args...)...)
		if status != cli.ExitOK || stderr != "1/1 "+tc.want+"\n" {
			t.Errorf("%q: status %d, %s", tc.args, status, stderr)
		}
	}
}

func TestRunReadsNoMoreThanMaxLength(t *testing.T) {
	address, _ := startSimulator(t)
	_, stdout, stderr := runProgram(t.Context(), "- read: {table: MT0, max_length: 3}", "--meter", address, "--trace")
	if !strings.Contains(stdout, `"table_data":"000102"`) || !strings.Contains(stderr, "> read MT0 offset=0 length=3\n") || strings.Count(stderr, "> read") != 1 {
		t.Errorf("%s%s", stderr, stdout)
	}
}

func TestRunThatFails(t *testing.T) {
	address, _ := startSimulator(t)
	status, stdout, stderr := runProgram(t.Context(), "- audit: {table: MT0, offset: 1, length: 1, number: 2}", "--meter", address, "--retries", "1", "--retry-delay", "0s")
	const failed = "1/1 audit MT0 offset 1 length 1: failed: found 1, want 2\n"
	if status != cli.ExitFailure || stderr != failed+"retry 1 of 1 in 0s\n"+failed+"meterwire: the result is audit_failure\n" || !strings.Contains(stdout, `"num_retries_used":1`) {
		t.Errorf("status %d\n%s%s", status, stderr, stdout)
	}
}

func TestRunWritesNothingOfABadProgram(t *testing.T) {
	address, _ := startSimulator(t, "--tables", meterTestFile(t, meterTestTables))
	for want, rest := range map[string]string{
		"standard input:4:3: operations[1]: a write needs data": "- write: {table: MT1}",
		"51200": "- write: {table: MT1, text: " + strings.Repeat("a", 51200) + "}",
	} {
		status, stdout, stderr := runProgram(t.Context(), "- write: {table: MT1, text: new}\n"+rest, "--meter", address)
		if table, err := readMeterWith(t, "--meter", address); status != cli.ExitFailure || stdout != "" || !strings.Contains(stderr, want) || table != "old" {
			t.Errorf("status %d, table %q, %v\n%s%s", status, table, err, stderr, stdout)
		}
	}
}

// serveConnections gives each connection in turn to a simulated meter, through one of the wrappers.
func serveConnections(t *testing.T, wrappers ...func(net.Conn) net.Conn) (address string) {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	m, err := simulator.New(simulator.Config{})
	if err != nil {
		t.Fatal(err)
	}
	go func() {
		for _, wrap := range wrappers {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			_ = c1218.Serve(t.Context(), wrap(conn), m, c1218.ServerOptions{})
			conn.Close()
		}
	}()
	return "tcp://" + listener.Addr().String()
}

// dropsAtLogoff ends a connection when the request to log off arrives.
type dropsAtLogoff struct{ net.Conn }

func (c dropsAtLogoff) Read(data []byte) (int, error) {
	n, err := c.Conn.Read(data)
	if bytes.Contains(data[:n], []byte{0, 1, 0x52}) { // a length of one, and the service
		return 0, io.EOF
	}
	return n, err
}

func TestRunReportsAFailedLogoff(t *testing.T) {
	address := serveConnections(t, func(conn net.Conn) net.Conn { return dropsAtLogoff{conn} })
	status, stdout, stderr := runProgram(t.Context(), "- write: {table: MT0, offset: 2, hex: f1 04}", "--meter", address)
	if status != cli.ExitFailure || !strings.Contains(stdout, `"result_code":"success"`) || !strings.Contains(stderr, "logging off failed") {
		t.Errorf("status %d\n%s%s", status, stderr, stdout)
	}
}

func TestRunRetriesOnANewConnection(t *testing.T) {
	address := serveConnections(t, func(conn net.Conn) net.Conn { conn.Close(); return conn }, func(conn net.Conn) net.Conn { return conn })
	status, _, stderr := runProgram(t.Context(), "- read: {table: ST1}", "--meter", address, "--retries", "1", "--retry-delay", "0s")
	if status != cli.ExitOK || !strings.Contains(stderr, "meter link") || !strings.HasSuffix(stderr, "1/1 read ST1: ok\n") {
		t.Errorf("status %d\n%s", status, stderr)
	}
}

func TestRunConnectsAgainAtItsStartTime(t *testing.T) {
	address := serveConnections(t, func(conn net.Conn) net.Conn { conn.Close(); return conn }, func(conn net.Conn) net.Conn { return conn })
	start := strconv.FormatInt(time.Now().Unix()+2, 10)
	status, _, stderr := runProgram(t.Context(), "- read: {table: ST1}", "--meter", address, "--start", start)
	if !strings.HasPrefix(stderr, "waiting until") && status == cli.ExitFailure && strings.Contains(stderr, "meter link") {
		t.Skip("the machine was too busy to reach the wait before the start time")
	}
	if status != cli.ExitOK || !strings.HasPrefix(stderr, "waiting until") {
		t.Errorf("status %d\n%s", status, stderr)
	}
}

// cancelOnWrite interrupts a command when it first reports something.
type cancelOnWrite struct {
	bytes.Buffer
	cancel context.CancelFunc
}

func (c *cancelOnWrite) Write(data []byte) (int, error) {
	c.cancel()
	return c.Buffer.Write(data)
}

func TestRunInterruptedWhileItWaits(t *testing.T) {
	address, _ := startSimulator(t)
	ctx, cancel := context.WithCancel(t.Context())
	output := &cancelOnWrite{cancel: cancel}
	args := []string{"c1219", "run", "-", "--meter", address, "--start", "2100-01-01T00:00:00Z"}
	status := cli.Run(ctx, args, strings.NewReader("version: 1\noperations: [set_time]"), output, output)
	if status != cli.ExitFailure || !strings.HasPrefix(output.String(), "waiting until 2100-01-01T00:00:00Z\nmeterwire: interrupted") {
		t.Errorf("status %d\n%s", status, output)
	}
}
