package golang_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/target/golang"
)

// lines joins n lines made from a format, with %[1]d from 0 to n-1 and %[2]d one more.
func lines(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("%[1]d", fmt.Sprint(i), "%[2]d", fmt.Sprint(i+1)).Replace(format) + "\n")
	}
	return b.String()
}

// generate returns the size of a spec's code, and what the target said.
func generate(t *testing.T, body string) (size int, said string) {
	t.Helper()
	spec, diags := load.Spec("s.yaml", []byte("meterwire: 1\npackage: p\nendian: big\n"+body))
	if spec == nil {
		t.Fatal(diags)
	}
	files, diags := golang.Emit(spec)
	for _, f := range files {
		size += len(f.Content)
	}
	return size, diags.String()
}

func TestCodeIsInProportionToItsSpec(t *testing.T) {
	for name, body := range map[string]string{
		"structs that double": "structs:\n S0: {fields: [{name: a, type: u8}]}\n" +
			lines(11, " S%[2]d: {fields: [{name: a, type: S%[1]d}, {name: b, type: S%[1]d}]}") +
			"messages:\n" + lines(20, " M%[1]d: {fields: [{name: a, type: S11}]}"),
		"one struct in many fields": "structs:\n S:\n  fields:\n" + lines(60, "  - {name: f%[1]d, type: u16}") +
			"messages:\n M:\n  fields:\n" + lines(150, "  - {name: f%[1]d, type: S}"),
		"many short arrays": "messages:\n M:\n  fields:\n" + lines(150, "  - {name: f%[1]d, type: u16, count: 32}"),
	} {
		if size, said := generate(t, body); said != "" || size > 250_000 {
			t.Errorf("%s: %d bytes of spec give %d of code; %s", name, len(body), size, said)
		}
	}
}

func TestLimitsAreNamed(t *testing.T) {
	long := strings.Repeat("a", 90)
	for want, body := range map[string]string{
		"s.yaml:5:2: M has 1001 fields of its own, and the limit for Go is 1000": "messages:\n M:\n  fields:\n" + lines(1001, "  - {name: f%[1]d, type: u8}"),
		"s.gen.go would be larger than the limit of 8388608 bytes": "structs:\n S:\n  fields:\n" + lines(60, "  - {name: "+long+"%[1]d, type: u8, range: 1..2}") +
			"messages:\n" + lines(120, " M%[1]d: {fields: [{name: "+long+", type: S}]}"),
	} {
		if size, said := generate(t, body); size > 0 || !strings.Contains(said, want) {
			t.Errorf("got %d bytes and %q, want %q", size, said, want)
		}
	}
}
