package bench

import (
	"bytes"
	"encoding/hex"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// BenchmarkCommand times the command's streams against its own decoding of a built-in protocol.
func BenchmarkCommand(b *testing.B) {
	const lines = 100_000
	program, _ := streamPrograms(b)
	for _, c := range []struct {
		name, protocol string
		packet         []byte
		flags          []string
	}{
		{"WaterUsage", "h2odegree", waterUsage, []string{"--port", "212"}},
		{"DailyLog", "outpour", dailyLog, nil},
	} {
		command := func(verb, protocol string) []string { return append([]string{program[0], verb, protocol}, c.flags...) }
		spec := "../../../spec/" + c.protocol + ".yaml"
		packet := []byte(hex.EncodeToString(c.packet) + "\n")
		line := output(b, command("decode", c.protocol), packet)
		for _, who := range []struct {
			name     string
			args     []string
			in, want []byte
		}{
			{"decode", command("decode", c.protocol), packet, line},
			{"decode-spec", command("decode", spec), packet, line},
			{"encode", command("encode", c.protocol), line, packet},
			{"encode-spec", command("encode", spec), line, packet},
		} {
			b.Run(c.name+"/by="+who.name, func(b *testing.B) {
				if got := output(b, who.args, who.in); !bytes.Equal(got, who.want) {
					b.Fatalf("got %s, want %s", got, who.want)
				}
				timeStream(b, who.args, bytes.Repeat(who.in, lines))
			})
		}
	}
}

func output(tb testing.TB, args []string, input []byte) []byte {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdin = bytes.NewReader(input)
	out, err := cmd.Output()
	must(tb, err)
	return out
}

// timeStream runs a program from start to exit on a file, and reports the time for one line.
func timeStream(b *testing.B, args []string, input []byte) {
	path := filepath.Join(b.TempDir(), "input")
	must(b, os.WriteFile(path, input, 0o600))
	for b.Loop() {
		in, err := os.Open(path)
		must(b, err)
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Stdin = in
		must(b, cmd.Run())
		must(b, in.Close())
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(bytes.Count(input, []byte("\n"))), "ns/op")
}
