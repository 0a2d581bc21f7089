package packets_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/commandtest"
)

// writeSpec returns the path of a spec with one message, of these fields.
func writeSpec(t *testing.T, fields string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "p.yaml")
	text := "meterwire: 1\npackage: p\nendian: big\nmessages:\n  M: {fields: [" + fields + "]}\n"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// A spec file keeps the limits on JSON that docs/limits.md states for generated code.
func TestJSONLimitsOfASpecFile(t *testing.T) {
	path := writeSpec(t, "{name: n, type: u8}, {name: x, type: u32, scale: 0.5}")
	one := func(characters int) string { return "1." + strings.Repeat("0", characters-2) }
	nested := func(levels int) string { return strings.Repeat("[", levels) + strings.Repeat("]", levels) }
	for _, c := range []struct{ n, x, want string }{
		{one(400), one(400), ""},
		{one(401), "1", "p.M.n"},
		{"1", one(401), "p.M.x"},
		{"1e401", "1", "p.M.n"},
		{"1", "1e-401", "p.M.x"},
		{"1", "1e999999999", "p.M.x"},
		{nested(999), "1", "p.M.n"},
		{nested(1000), "1", "1000"},
	} {
		stdout, stderr, status := commandtest.Run(t, nil, "encode", path, `{"n":`+c.n+`,"x":`+c.x+`}`)
		if c.want == "" && stdout != "0100000002\n" || c.want != "" && (status != cli.ExitFailure || !strings.Contains(stderr, c.want)) {
			t.Errorf("n %.12s (%d bytes), x %.12s (%d bytes): exit status %d\n%s%s", c.n, len(c.n), c.x, len(c.x), status, stdout, stderr)
		}
	}
}
