package bodytrace_test

import (
	"fmt"
	"testing"

	"github.com/meterwire/meterwire/outpour/bodytrace"
)

func TestModemStatus(t *testing.T) {
	for _, tt := range []struct {
		meaning      string
		done, failed bool
		codes        []byte
	}{
		{"initializing", false, false, []byte{0x00}},
		{"idle", false, false, []byte{0x01}},
		{"transmitting", false, false, []byte{0x02, 0x03, 0x05, 0x79}},
		{"transmitted", true, false, []byte{0x04}},
		{"internal error", true, true, []byte{0x80}},
		{"supply voltage too low", true, true, []byte{0x81}},
		{"SIM error", true, true, []byte{0x82}},
		{"network error", true, true, []byte{0x83}},
		{"transmission error", true, true, []byte{0x84, 0x85}},
		{"provisioning error", true, true, []byte{0xa0, 0xbf}},
		{"unknown", false, false, []byte{0x7a, 0x7f, 0x86, 0x9f, 0xc0, 0xff}},
	} {
		for _, code := range tt.codes {
			s := bodytrace.ModemStatus(code)
			if s.String() != fmt.Sprintf("%s (0x%02x)", tt.meaning, code) || s.Done() != tt.done || s.Failed() != tt.failed {
				t.Errorf("%#x: got %v, done %v, failed %v", code, s, s.Done(), s.Failed())
			}
		}
	}
}
