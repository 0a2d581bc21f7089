package interop

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dop251/goja"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

var otherEngine = flag.String("engine", "", "a `program` to use in place of node; it gets a script's path and must provide console.log")

//go:embed testdata/harness.js
var harness string

// suite is a script and the calls to make to it.
type suite struct {
	name   string
	script []byte
	calls  []call
}

// program returns strict code that logs a line of results for each suite.
func program(t *testing.T, suites []suite) string {
	t.Helper()
	var text strings.Builder
	text.WriteString("\"use strict\";\n" + harness)
	for _, s := range suites {
		calls := [][2]string{}
		for _, c := range s.calls {
			calls = append(calls, [2]string{c.function, c.input})
		}
		encoded, err := json.Marshal(calls)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&text, "console.log(runCalls((function () {\n%s\n"+
			"return {decodeUplink: decodeUplink, decodeDownlink: decodeDownlink, encodeDownlink: encodeDownlink,\n"+
			"normalizeUplink: typeof normalizeUplink === 'function' && function (input) { return normalizeUplink(decodeUplink(input)); }};\n})(), %s));\n", s.script, encoded)
	}
	return text.String()
}

// run makes the suites' calls in each engine, and compares the results with those wanted.
func run(t *testing.T, suites []suite) {
	t.Helper()
	source, calls := program(t, suites), 0
	for _, s := range suites {
		calls += len(s.calls)
	}
	if calls == 0 {
		t.Fatal("there is nothing to run")
	}
	t.Logf("%d calls to %d scripts", calls, len(suites))
	for name, engine := range map[string]func(*testing.T, string) []string{"goja": runInGoja, "node": runInNode} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			lines := engine(t, source)
			if len(lines) != len(suites) {
				t.Fatalf("%d lines of results for %d scripts", len(lines), len(suites))
			}
			for i, s := range suites {
				s.compare(t, lines[i])
			}
		})
	}
}

func (s suite) compare(t *testing.T, line string) {
	t.Helper()
	var results []json.RawMessage
	if err := json.Unmarshal([]byte(line), &results); err != nil || len(results) != len(s.calls) {
		t.Fatalf("%s: %d results for %d calls: %v", s.name, len(results), len(s.calls), err)
	}
	failures := 0
	for i, c := range s.calls {
		if c.accepts(results[i]) {
			continue
		}
		t.Errorf("%s: %s(%.2000s)\n got %.2000s\nwant %.2000s", s.name, c.function, c.input, results[i], c.want)
		if failures++; failures == 3 {
			return
		}
	}
}

func runInGoja(t *testing.T, source string) []string {
	t.Helper()
	var lines []string
	vm := newES5(t)
	if err := vm.Set("console", map[string]any{"log": func(line string) { lines = append(lines, line) }}); err != nil {
		t.Fatal(err)
	}
	if _, err := vm.RunString(source); err != nil {
		t.Fatal(err)
	}
	return lines
}

func runInNode(t *testing.T, source string) []string {
	t.Helper()
	engine := *otherEngine
	if engine == "" {
		engine = testenv.Program(t, "node")
	}
	path := filepath.Join(t.TempDir(), "calls.js")
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), engine, path)
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.4000s", engine, err, stderr.Bytes())
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

//go:embed testdata/es5.js
var dropLaterBuiltins string

// newES5 returns an engine without the built-ins that came after ES5.1.
func newES5(tb testing.TB) *goja.Runtime {
	tb.Helper()
	vm := goja.New()
	if _, err := vm.RunString(dropLaterBuiltins); err != nil {
		tb.Fatal(err)
	}
	return vm
}
