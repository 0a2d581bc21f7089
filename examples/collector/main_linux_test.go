package main

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
)

const testSecret = "open-sesame"

// The tests start their own program again as the collector, so that they can send it signals.
func TestMain(m *testing.M) {
	if os.Getenv("TEST_AS_COLLECTOR") != "" {
		groupCommits = os.Getenv("TEST_UNGROUPED") == ""
		main()
		return
	}
	m.Run()
	if shared.postgresServer != nil {
		shared.remove()
	}
}

// launch runs the collector. Arguments that start with a capital letter and hold = are its environment.
func launch(tb testing.TB, args ...string) *process {
	tb.Helper()
	self, err := os.Executable()
	check(tb, err)
	cmd := exec.Command(self)
	cmd.Env = []string{"TEST_AS_COLLECTOR=1", "COLLECTOR_SECRET=" + testSecret, "GORACE=atexit_sleep_ms=0"}
	for _, arg := range args {
		if regexp.MustCompile(`^[A-Z_]+=`).MatchString(arg) {
			cmd.Env = append(cmd.Env, arg)
		} else {
			cmd.Args = append(cmd.Args, arg)
		}
	}
	p := startProcess(tb, cmd)
	tb.Cleanup(func() {
		p.stop(syscall.SIGKILL)
		if log := p.output(); strings.Contains(log, "DATA RACE") || strings.Contains(log, "panic") {
			tb.Errorf("the collector printed:\n%s", log)
		} else if tb.Failed() {
			tb.Logf("the collector's log ends:\n%s", log[max(0, len(log)-3000):])
		}
	})
	return p
}

// wantExit runs the collector to its end.
func wantExit(tb testing.TB, status int, text string, args ...string) *process {
	tb.Helper()
	p := launch(tb, args...)
	eventually(tb, "the command to end", p.ended)
	if got := p.cmd.ProcessState.ExitCode(); got != status || !strings.Contains(p.output(), text) {
		tb.Fatalf("%q: exit status %d, want %d and %q", args, got, status, text)
	}
	return p
}

type collector struct {
	*process
	address string
}

func startCollector(tb testing.TB, fleet, db string, args ...string) collector {
	tb.Helper()
	return listening(tb, launch(tb, append([]string{"-listen", "127.0.0.1:0", "-fleet", fleet, "-db", db}, args...)...))
}

func listening(tb testing.TB, p *process) collector {
	tb.Helper()
	p.await(tb, "msg=listening")
	return collector{p, regexp.MustCompile(`msg=listening address=(\S+)`).FindStringSubmatch(p.output())[1]}
}

var client = &http.Client{Timeout: patience, Transport: &http.Transport{MaxIdleConnsPerHost: 16}}

// send returns status 0 if there was no whole answer.
func (c collector) send(method, path, body string, header ...string) (int, string) {
	request, err := http.NewRequest(method, "http://"+c.address+path, strings.NewReader(body))
	if err != nil {
		return 0, err.Error()
	}
	request.Header.Set("Authorization", "Bearer "+testSecret)
	if len(header) == 2 {
		request.Header.Set(header[0], header[1])
	}
	response, err := client.Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(answer)
}

func (c collector) want(tb testing.TB, status int, method, path, body string, header ...string) string {
	tb.Helper()
	got, answer := c.send(method, path, body, header...)
	if got != status {
		tb.Fatalf("%s %s %.200s: status %d, want %d: %s", method, path, body, got, status, answer)
	}
	return answer
}

func (c collector) post(tb testing.TB, bodies ...string) {
	tb.Helper()
	for _, body := range bodies {
		c.want(tb, http.StatusNoContent, "POST", "/uplinks", body)
	}
}

func (c collector) get(tb testing.TB, path string) string {
	tb.Helper()
	return c.want(tb, http.StatusOK, "GET", path, "")
}

// values returns the readings of a query as "TIME=VALUE TIME=VALUE".
func (c collector) values(tb testing.TB, query string) string {
	tb.Helper()
	var values []string
	for line := range strings.Lines(c.get(tb, "/readings?"+query)) {
		var r meterwire.Reading
		check(tb, json.Unmarshal([]byte(line), &r))
		values = append(values, fmt.Sprintf("%s=%v", r.Time.Format("15:04"), r.Value))
	}
	return strings.Join(values, " ")
}

func (c collector) metric(tb testing.TB, name string) float64 {
	tb.Helper()
	_, rest, _ := strings.Cut(c.get(tb, "/metrics"), "\n"+name+" ")
	text, _, _ := strings.Cut(rest, "\n")
	value, err := strconv.ParseFloat(text, 64)
	check(tb, err)
	return value
}

func equal[T comparable](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if got != want {
		tb.Errorf("%s:\n%v\nwant:\n%v", what, got, want)
	}
}

func writeFile(tb testing.TB, path, text string) {
	tb.Helper()
	check(tb, os.WriteFile(path, []byte(text), 0o644))
}

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	text, err := os.ReadFile(path)
	check(tb, err)
	return string(text)
}

func eui(device int) string { return fmt.Sprintf("70b3d57e%08x", device) }

// newFleet lists the devices 1 to n, which speak testdata/meter.yaml.
func newFleet(tb testing.TB, n int, factor string) string {
	dir := tb.TempDir()
	writeFile(tb, filepath.Join(dir, "meter.yaml"), readFile(tb, "testdata/meter.yaml"))
	var rows strings.Builder
	for device := 1; device <= n; device++ {
		fmt.Fprintf(&rows, "%s,meter.yaml,%s\n", eui(device), factor)
	}
	path := filepath.Join(dir, "devices.csv")
	writeFile(tb, path, "device,protocol,factor\n"+rows.String())
	return path
}

// The ports of testdata/meter.yaml.
const portTotal, portLog, portHours, portRegisters = 1, 2, 3, 4

// june1 is where the times in tests count from.
var june1 = time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)

func payload(numbers ...int) string {
	var packet []byte
	for _, n := range numbers {
		packet = binary.BigEndian.AppendUint32(packet, uint32(n))
	}
	return base64.StdEncoding.EncodeToString(packet)
}

// uplink returns a body of ChirpStack.
func uplink(device, counter int, at time.Duration, port int, numbers ...int) string {
	return fmt.Sprintf(`{"deviceInfo":{"devEui":%q},"fCnt":%d,"time":%q,"fPort":%d,"data":%q}`,
		eui(device), counter, june1.Add(at).Format(time.RFC3339Nano), port, payload(numbers...))
}

// thingsStack returns a body from a device that has only a name. More is added to its keys.
func thingsStack(name, more string, total int) string {
	quoted, _ := json.Marshal(name)
	return fmt.Sprintf(`{"end_device_ids":{"device_id":%s},"received_at":"2025-06-01T08:00:00Z",%s"uplink_message":{"f_port":1,"frm_payload":%q}}`,
		quoted, more, payload(total))
}

// totals returns one body in which each device from 1 to devices reports n hourly totals.
func totals(devices, n int) string {
	var bodies []string
	for i := range devices * n {
		bodies = append(bodies, uplink(1+i/n, i%n, time.Duration(i%n)*time.Hour, portTotal, 1+i%n))
	}
	return "[" + strings.Join(bodies, ",") + "]"
}

func TestMistakesAtTheStartAreExplained(t *testing.T) {
	t.Parallel()
	fleet, db := newFleet(t, 1, "1"), newSQLiteFile(t)
	wantExit(t, 2, "-fleet is required")
	wantExit(t, 2, `unexpected argument "reply"`, "reply")
	wantExit(t, 1, "no such file", "replay", "-fleet", fleet, "-db", db)
	for text, args := range map[string][]string{
		"set COLLECTOR_SECRET":    {"COLLECTOR_SECRET="},
		"missing.csv":             {"-fleet", "missing.csv"},
		"not a database":          {"-db", fleet},
		"starts with postgres://": {"-db", "mysql://u:hunter2@127.0.0.1/db"},
		"want postgres://USER":    {"-db", "postgres://u:hunter2@127.0.0.1:port/db"},
		"want mqtt://":            {"-mqtt", "127.0.0.1:1883"},
		"COLLECTOR_MQTT_PASSWORD": {"-mqtt", "mqtt://u:hunter2@127.0.0.1"},
		"holds no certificate":    {"-mqtt", "mqtts://127.0.0.1", "COLLECTOR_MQTT_CA_FILE=" + fleet},
		"-topic needs -mqtt":      {"-topic", "#"},
	} {
		if p := wantExit(t, 1, text, append([]string{"-listen", "127.0.0.1:0", "-fleet", fleet, "-db", db}, args...)...); strings.Contains(p.output(), "hunter2") {
			t.Errorf("%q: the password is in the message", args)
		}
	}
}

func TestHangupReloadsTheFleet(t *testing.T) {
	t.Parallel()
	fleet := newFleet(t, 1, "1")
	c := startCollector(t, fleet, newSQLiteFile(t))
	reload := func(factor string) {
		writeFile(t, fleet, "device,protocol,factor\n"+eui(1)+",meter.yaml,"+factor+"\n")
		check(t, c.cmd.Process.Signal(syscall.SIGHUP))
	}
	reload("ten")
	c.await(t, "devices.csv:2")
	equal(t, "stale", c.metric(t, "collector_fleet_stale"), 1)
	c.post(t, uplink(1, 1, time.Hour, portTotal, 5))
	reload("10")
	eventually(t, "the reload", func() bool { return c.metric(t, "collector_fleet_stale") == 0 })
	c.post(t, uplink(1, 2, 2*time.Hour, portTotal, 6))
	equal(t, "readings", c.values(t, ""), "01:00=5 02:00=60")
	equal(t, "exit status", c.stop(syscall.SIGTERM), 0)
}
