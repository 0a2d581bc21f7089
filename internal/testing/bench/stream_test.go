package bench

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// streamPrograms builds the two programs that decode a stream of daily logs, and returns their command lines.
func streamPrograms(tb testing.TB) (meterwire, plain []string) {
	dir := tb.TempDir()
	for from, pkg := range map[string]string{"../../..": "./cmd/meterwire", ".": "./cmd/plain"} {
		if out, err := exec.Command("go", "build", "-C", from, "-o", dir, pkg).CombinedOutput(); err != nil {
			tb.Fatalf("go build %s: %v\n%s", pkg, err, out)
		}
	}
	return []string{filepath.Join(dir, "meterwire"), "decode", "outpour"}, []string{filepath.Join(dir, "plain")}
}

func logLines(n int) []byte { return bytes.Repeat([]byte(hex.EncodeToString(dailyLog)+"\n"), n) }

func TestStreamsAgree(t *testing.T) {
	meterwire, plain := streamPrograms(t)
	want := string(output(t, plain, logLines(3)))
	agree(t, "the number of lines", 3, strings.Count(want, "\n"))
	agree(t, "meterwire", want, string(output(t, meterwire, logLines(3))))
}

// BenchmarkStream times each program, from start to exit, on a file of 200,000 lines.
func BenchmarkStream(b *testing.B) {
	input := logLines(200_000)
	meterwire, plain := streamPrograms(b)
	b.Run("by=meterwire", func(b *testing.B) { timeStream(b, meterwire, input) })
	b.Run("by=stdlib", func(b *testing.B) { timeStream(b, plain, input) })
}

// BenchmarkTenMillionLines reports the command's peak resident memory after a long stream through a pipe.
func BenchmarkTenMillionLines(b *testing.B) {
	if _, err := os.Stat("/proc/self/status"); err != nil {
		b.Skip("peak memory is read from Linux's /proc")
	}
	args, _ := streamPrograms(b)
	b.Run("by=meterwire", func(b *testing.B) {
		for b.Loop() {
			cmd := exec.Command(args[0], args[1:]...)
			in, err := cmd.StdinPipe()
			must(b, err)
			must(b, cmd.Start())
			chunk := logLines(1000)
			for range 10_000 {
				_, err := in.Write(chunk)
				must(b, err)
			}
			b.ReportMetric(peakMegabytes(b, cmd.Process.Pid), "peak-MB")
			must(b, in.Close())
			must(b, cmd.Wait())
		}
	})
}

func peakMegabytes(tb testing.TB, pid int) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	must(tb, err)
	for lines := bufio.NewScanner(bytes.NewReader(status)); lines.Scan(); {
		var kB float64
		if _, err := fmt.Sscanf(lines.Text(), "VmHWM: %f kB", &kB); err == nil {
			return kB * 1024 / 1e6
		}
	}
	tb.Fatal("the process status has no VmHWM")
	return 0
}
