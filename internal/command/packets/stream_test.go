package packets_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/command/input"
)

const (
	exampleDir = "../testdata/examples"
	sensorSpec = exampleDir + "/sensor.yaml"
	report     = "aa0000d7007d"
	reportLine = `{"message":"Report","fields":{"leak":false,"level":0,"temperature_c":21.5,"label":""}}` + "\n"
)

// pause is a point at which slow input has nothing more yet.
type pause func()

func (p pause) Read([]byte) (int, error) {
	p()
	return 0, io.EOF
}

func TestOutputIsNotHeldBack(t *testing.T) {
	const body = "{\n \"dev_eui\": \"0000000000000001\",\n \"port\": 1,\n \"payload\": \"qgAA1wB9\"\n}\n"
	for _, c := range []struct{ command, first, second, want string }{
		{"decode", report + "\n", report, reportLine},
		{"decode", report + "\r", "\n" + report, reportLine},
		{"decode", report + "\naa00", "00d7007d", reportLine},
		{"decode", body, report, `"device":"0000000000000001"}` + "\n"},
		{"encode", reportLine, reportLine, report + "\n"},
		{"explain", report + "\n", report, "0x7d\n"},
	} {
		var stdout, stderr strings.Builder
		check := pause(func() {
			if !strings.HasSuffix(stdout.String(), c.want) {
				t.Errorf("%s waits after %q with output %q", c.command, c.first, &stdout)
			}
		})
		stdin := io.MultiReader(strings.NewReader(c.first), check, strings.NewReader(c.second))
		if status := cli.Run(t.Context(), []string{c.command, sensorSpec}, stdin, &stdout, &stderr); status != cli.ExitOK {
			t.Errorf("exit status %d: %s", status, &stderr)
		}
	}
}

func TestErrorsKeepTheirPlaceInTheOutput(t *testing.T) {
	var both strings.Builder
	cli.Run(t.Context(), []string{"decode", sensorSpec}, strings.NewReader(report+"\n!\n"+report), &both, &both)
	if lines := strings.Split(both.String(), "\n"); len(lines) != 4 || !strings.HasPrefix(lines[1], "meterwire: line 2:") {
		t.Errorf("got\n%s", &both)
	}
}

func TestSavedStreams(t *testing.T) {
	const text = report + "\r\n\r\n" + report
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	for _, stdin := range []string{text, "\ufeff" + text, little, big} {
		if got := commandtest.MustRun(t, stdin, "decode", sensorSpec); got != reportLine+reportLine {
			t.Errorf("%q: got\n%s", stdin, got)
		}
	}
}

func TestRawInput(t *testing.T) {
	// These bytes would not survive being read as text.
	got := commandtest.MustRun(t, "\xaa\x00\x00\x0d\x02\r\n\xa2", "decode", sensorSpec, "--input", "raw")
	if want := `"temperature_c":1.3,"label":"\u000d\u000a"`; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
	_, stderr, status := commandtest.Run(t, bytes.NewReader(make([]byte, input.MaxSize+1)), "decode", sensorSpec, "--input", "raw")
	if status != cli.ExitFailure || !strings.Contains(stderr, "limit of 1 MiB") {
		t.Errorf("exit status %d: %s", status, stderr)
	}
}

// repeating is endless input.
type repeating struct {
	text string
	at   int
}

func (r *repeating) Read(p []byte) (int, error) {
	for n := 0; n < len(p); {
		copied := copy(p[n:], r.text[r.at:])
		n, r.at = n+copied, (r.at+copied)%len(r.text)
	}
	return len(p), nil
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestWriteErrorsEndTheRun(t *testing.T) {
	for _, c := range []struct {
		line string
		args []string
	}{
		{"", []string{"decode", sensorSpec, report}},
		{report + "\n", []string{"decode", sensorSpec}},
		{report + "\n", []string{"explain", sensorSpec}},
		{reportLine, []string{"encode", sensorSpec}},
	} {
		var stderr strings.Builder
		status := cli.Run(t.Context(), c.args, &repeating{text: c.line}, fullDisk{}, &stderr)
		if want := "meterwire: writing output: disk full\n"; status != cli.ExitFailure || stderr.String() != want {
			t.Errorf("%s: exit status %d: %s", c.args, status, &stderr)
		}
	}
}

func TestReadErrorsAreReported(t *testing.T) {
	stdin := io.MultiReader(strings.NewReader(report+"\n"), iotest.ErrReader(errors.New("unplugged")))
	stdout, stderr, status := commandtest.Run(t, stdin, "decode", sensorSpec)
	if status != cli.ExitFailure || stdout != reportLine || stderr != "meterwire: reading input: unplugged\n" {
		t.Errorf("exit status %d\n%s%s", status, stdout, stderr)
	}
}

func TestErrorsAreInert(t *testing.T) {
	for _, args := range [][]string{
		{"--\x1b[2J"},
		{"decode", "\x1b[2J.yaml"},
		{"decode", sensorSpec, "\x1b[2J"},
		{"encode", sensorSpec, `{"\u001b\u009b\u202e":1}`},
		{"decode", sensorSpec, `{"WirelessDeviceId":"\u001b\u009b\u202e","PayloadData":"AA=="}`},
		{"explain", sensorSpec, `{"WirelessDeviceId":"\u001b\u009b\u202e","PayloadData":"AA=="}`},
		{"decode", sensorSpec, `{"WirelessDeviceId":"\u001b\u009b\u202e","PayloadData":"qgAA1wB9"}`},
	} {
		if stdout, stderr, _ := commandtest.Run(t, nil, args...); stdout+stderr == "" || strings.ContainsAny(stdout+stderr, "\x1b\u009b\u202e") {
			t.Errorf("%q: got %q and %q", args, stdout, stderr)
		}
	}
}
