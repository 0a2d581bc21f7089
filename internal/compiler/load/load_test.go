package load_test

import (
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/load"
)

const good = `meterwire: 1
package: p
messages:
  M: {fields: [{name: v, type: i8}]}
vectors:
  - {name: one, source: constructed, message: M, hex: ff, value: {v: -1}}
`

func TestSpec(t *testing.T) {
	for name, tc := range map[string]struct {
		text, diagnostic string
		accepted         bool
	}{
		"good":       {good, "", true},
		"warning":    {strings.NewReplacer("ff", "01", "-1", "1").Replace(good), "warning: signed field v", true},
		"bad spec":   {strings.Replace(good, "i8", "i7", 1), "p.yaml:4:", false},
		"bad vector": {strings.Replace(good, "-1", "-2", 1), "wanted -2, got -1", false},
	} {
		spec, diags := load.Spec("p.yaml", []byte(tc.text))
		if (spec != nil) != tc.accepted || !strings.Contains(diags.String(), tc.diagnostic) || (len(diags) == 0) != (tc.diagnostic == "") {
			t.Errorf("%s: accepted %t, with %q", name, spec != nil, diags)
		}
		if spec != nil && spec.Vectors[0].Value == nil {
			t.Errorf("%s: the vector has no value", name)
		}
	}
}
