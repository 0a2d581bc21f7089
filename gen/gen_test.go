package gen_test

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/gen"
	"github.com/meterwire/meterwire/internal/target"
)

// largeSpec returns a spec of n uplinks, each with an enum, bit fields, a list and a vector.
func largeSpec(n int) []byte {
	var enums, messages, vectors strings.Builder
	for i := range n {
		fmt.Fprintf(&enums, "  State%d: {0: idle, 1: busy}\n", i)
		fmt.Fprintf(&messages, `  Report%[1]d:
    direction: uplink
    fields:
      - {name: kind, type: u16, const: %[1]d}
      - bits: u8
        fields: [{name: state, at: 0-6, enum: State%[1]d}, {name: leak, at: 7}]
      - {name: count, type: u8}
      - {name: volumes, type: u16, scale: 0.5, count: count}
`, i)
		fmt.Fprintf(&vectors, "  - {name: report %[1]d, source: constructed, message: Report%[1]d, hex: %04[1]x 81 01 8001, "+
			"value: {state: busy, leak: true, volumes: [16384.5]}}\n", i)
	}
	return fmt.Appendf(nil, "meterwire: 1\npackage: large\nendian: big\nenums:\n%smessages:\n%svectors:\n%s", &enums, &messages, &vectors)
}

func load(tb testing.TB, src []byte) *gen.Spec {
	tb.Helper()
	spec, err := gen.Load("large.yaml", src)
	if err != nil {
		tb.Fatal(err)
	}
	return spec
}

func TestEveryTargetIsDeterministic(t *testing.T) {
	src := largeSpec(8)
	shared := load(t, src)
	var wg sync.WaitGroup
	for _, row := range target.All {
		want, _, err := load(t, src).Generate(gen.Target(row.Name))
		if err != nil || len(want) == 0 {
			t.Errorf("target %s gives %d files, %v", row.Name, len(want), err)
		}
		for range 2 {
			wg.Go(func() {
				got, _, err := shared.Generate(gen.Target(row.Name))
				if diff := cmp.Diff(want, got); err != nil || diff != "" {
					t.Errorf("target %s: %v (-first +again):\n%s", row.Name, err, diff)
				}
			})
		}
	}
	wg.Wait()
}

func TestEachTargetHasAConstant(t *testing.T) {
	firstFile := map[gen.Target]string{gen.Go: "large.gen.go", gen.JavaScript: "large.js", gen.Lua: "large.lua", gen.Markdown: "large.md"}
	spec := load(t, largeSpec(1))
	for constant, want := range firstFile {
		if files, _, err := spec.Generate(constant); err != nil || files[0].Name != want {
			t.Errorf("target %s gives %d files, %v; want %s", constant, len(files), err, want)
		}
	}
	if len(firstFile) != len(target.All) {
		t.Errorf("there are %d targets and %d constants", len(target.All), len(firstFile))
	}
}

func TestUnknownTarget(t *testing.T) {
	_, _, err := load(t, largeSpec(1)).Generate("rust")
	if err == nil || !strings.Contains(err.Error(), `unknown target "rust"`) {
		t.Errorf("got %v", err)
	}
}

func TestWarnings(t *testing.T) {
	if got := load(t, largeSpec(1)).Warnings(); len(got) != 0 {
		t.Errorf("a spec with a vector has warnings %v", got)
	}
	got := load(t, []byte("meterwire: 1\npackage: p\nmessages:\n  Untested: {fields: [{name: a, type: u8}]}\n")).Warnings()
	if len(got) != 1 || !strings.HasPrefix(got[0].String(), "large.yaml:4:3: warning: ") {
		t.Errorf("a spec with no vector has warnings %v", got)
	}
}

func TestDiagnosticsOfATarget(t *testing.T) {
	withFreeStanding := strings.Replace(string(largeSpec(2)), "    direction: uplink\n", "", 1)
	files, warnings, err := load(t, []byte(withFreeStanding)).Generate(gen.JavaScript)
	if err != nil || len(files) != 1 || len(warnings) != 1 || !strings.Contains(warnings[0].Message, "Report0") {
		t.Errorf("got %d files, %v, %v; want a file and a warning about Report0", len(files), warnings, err)
	}
	onlyFreeStanding := strings.ReplaceAll(withFreeStanding, "    direction: uplink\n", "")
	files, _, err = load(t, []byte(onlyFreeStanding)).Generate(gen.JavaScript)
	if len(files) != 0 || !errors.As(err, new(gen.Diagnostics)) {
		t.Errorf("got %d files, %v; want diagnostics", len(files), err)
	}
}

func TestErrorHasALineForEachFault(t *testing.T) {
	spec, err := gen.Load("bad.yaml", []byte(strings.ReplaceAll(string(largeSpec(2)), "u16, scale", "u17, scale")))
	if spec != nil || err == nil {
		t.Fatalf("got %v, %v", spec, err)
	}
	lines := strings.Split(err.Error(), "\n")
	if len(lines) != 2 || !strings.HasPrefix(lines[0], "bad.yaml:15:") || !strings.HasPrefix(lines[1], "bad.yaml:23:") {
		t.Errorf("got %q", lines)
	}
}

// BenchmarkGenerate shows whether the time grows faster than the spec.
func BenchmarkGenerate(b *testing.B) {
	for _, n := range []int{100, 1000} {
		b.Run(fmt.Sprintf("messages=%d", n), func(b *testing.B) {
			src := largeSpec(n)
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := load(b, src).Generate(gen.Go); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(n), "ns/message")
		})
	}
}
