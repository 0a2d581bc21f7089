package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/load"
)

// TestGeneratedTestsCanFail pairs the tests of a right spec with the code of a wrong one.
func TestGeneratedTestsCanFail(t *testing.T) {
	const layout = `meterwire: 1
package: meter
endian: big
messages:
  %s:
    fields:
      - {name: volume, %s}
      - {name: label, type: bytes, size: rest}
`
	// 0x800102 is 8388866.
	const vector = `vectors:
  - {name: top bit set, source: constructed, message: %s, hex: 800102 aabb, value: {volume: 838886.6, label: aabb}}
`
	const right = "type: u24, scale: 0.1"
	variants := map[string]string{
		"Right": right,
		"Order": "type: u24, scale: 0.1, endian: little",
		"Width": "type: u32, scale: 0.1",
		"Sign":  "type: i24, scale: 0.1",
		"Scale": "type: u24, scale: 0.01",
	}
	m := newModule(t, t.TempDir())
	for name, keys := range variants {
		write := func(text string, tests bool) {
			spec, diags := load.Spec(name+".yaml", []byte(text))
			if spec == nil {
				t.Fatal(diags)
			}
			for _, file := range generate(t, spec) {
				if strings.HasSuffix(file.Name, "_test.go") == tests {
					m.write(file.Name, file.Content)
				}
			}
		}
		write(fmt.Sprintf(layout+vector, name, right, name), true)
		write(fmt.Sprintf(layout, name, keys), false)

		wrong := keys != right
		if spec, _ := load.Spec(name+".yaml", fmt.Appendf(nil, layout+vector, name, keys, name)); (spec == nil) != wrong {
			t.Errorf("%s: refused when generating: %t, want %t", name, spec == nil, wrong)
		}
	}
	out, _ := m.goCommand("test", "-v", "-run", "Vectors", ".")
	for name, keys := range variants {
		verdict := "FAIL"
		if keys == right {
			verdict = "PASS"
		}
		if want := fmt.Sprintf("--- %s: Test%sVectors ", verdict, name); !strings.Contains(out, want) {
			t.Errorf("no %q in:\n%s", want, out)
		}
	}
}
