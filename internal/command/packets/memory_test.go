package packets_test

import (
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// dailyLog has water in the 14 hours of daylight.
var dailyLog = "0101000000151d0218020100280506a5" + strings.Repeat("0000", 6) + strings.Repeat("0aef02e3", 7) + strings.Repeat("0000", 4) +
	strings.Repeat("a6cf", 6) + strings.Repeat("a31d", 6) + "01fa03410382038f03a203fb" + "0135000000" + strings.Repeat("ff", 23)

func repeatLine(line string, count int) io.Reader {
	return io.LimitReader(&repeating{text: line + "\n"}, int64(count)*int64(len(line)+1))
}

func TestLinesAllocateNothing(t *testing.T) {
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under -race a pool drops values at random, which shows in a long stream")
	}
	logLine := strings.TrimSpace(commandtest.MustRun(t, dailyLog, "decode", "outpour"))
	for _, c := range []struct {
		line string
		args []string
	}{
		{dailyLog, []string{"decode", "outpour"}},
		{"00008d143f24e244e80e22", []string{"decode", "h2odegree", "--port", "212"}},
		{"000004d2000a0014", []string{"decode", exampleDir + "/counter.yaml", "--readings", "--param", "liters_per_pulse=0.1"}},
		{logLine, []string{"encode", "outpour"}},
		{logLine, []string{"encode", "../../../spec/outpour.yaml"}},
		{dailyLog, []string{"decode", "../../../spec/outpour.yaml"}},
		{"00008d143f24e244e80e22", []string{"decode", "../../../spec/h2odegree.yaml", "--port", "212"}},
	} {
		allocations := func(lines int) float64 {
			return testing.AllocsPerRun(1, func() {
				if status := cli.Run(t.Context(), c.args, repeatLine(c.line, lines), io.Discard, io.Discard); status != cli.ExitOK {
					t.Fatalf("%s: exit status %d", c.args, status)
				}
			})
		}
		const more = 10_000
		if extra := allocations(1+more) - allocations(1); extra > more/100 {
			t.Errorf("%s: %d more lines take %v more allocations", c.args, more, extra)
		}
	}
}

// Other kinds of line do allocate, but nothing of them may be kept.
func TestLongStreamsKeepNothing(t *testing.T) {
	const lines, slack = 20_000, 256 << 10
	const body = "{\n \"dev_eui\": \"0000000000000001\",\n \"port\": 212,\n \"payload\": \"AACNFD8k4kToDiI=\"\n}"
	for _, c := range []struct {
		line string
		args []string
	}{
		{body, []string{"decode", "h2odegree", "--readings", "--format", "csv"}},
		{`{"cut": [`, []string{"decode", "outpour"}},
		{"0101", []string{"decode", "outpour"}},
		{report, []string{"decode", sensorSpec}},
		{`{"sensors":0,"battery":"low"}`, []string{"encode", "volumeter"}},
	} {
		var live []int64
		measure := pause(func() { live = append(live, testenv.LiveBytes()) })
		stdin := io.MultiReader(repeatLine(c.line, 10), measure, repeatLine(c.line, lines), measure)
		cli.Run(t.Context(), c.args, stdin, io.Discard, io.Discard)
		if len(live) != 2 || live[1] > live[0]+slack {
			t.Errorf("%s on %q: live bytes before and after are %v", c.args, c.line, live)
		}
	}
}

func TestExplainKeepsNoRows(t *testing.T) {
	const rows = 40_000
	path := writeSpec(t, "{name: flags, bits: u8, total_size: rest, fields: [{name: a, at: 0}, {name: b, at: 1-7}]}")
	before, out := testenv.LiveBytes(), new(testenv.HeapWatcher)
	if status := cli.Run(t.Context(), []string{"explain", path, strings.Repeat("a5", rows/2)}, nil, out, io.Discard); status != cli.ExitOK || out.Written < 30*rows {
		t.Fatalf("exit status %d after %d bytes", status, out.Written)
	}
	// The cells of a row alone would take 96 bytes.
	if out.Most > before+64*rows {
		t.Errorf("%d rows take %d bytes", rows, out.Most-before)
	}
}

func BenchmarkDecodeDailyLogs(b *testing.B) {
	b.ReportAllocs()
	b.SetBytes(int64(len(dailyLog) + 1))
	if status := cli.Run(b.Context(), []string{"decode", "outpour"}, repeatLine(dailyLog, b.N), io.Discard, io.Discard); status != cli.ExitOK {
		b.Fatal("exit status ", status)
	}
}

func BenchmarkEncodeDailyLogs(b *testing.B) {
	line := strings.TrimSpace(commandtest.MustRun(b, dailyLog, "decode", "outpour"))
	b.ReportAllocs()
	b.ResetTimer()
	if status := cli.Run(b.Context(), []string{"encode", "outpour"}, repeatLine(line, b.N), io.Discard, io.Discard); status != cli.ExitOK {
		b.Fatal("exit status ", status)
	}
}
