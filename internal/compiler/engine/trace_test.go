package engine_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTrace(t *testing.T) {
	c, m := message(t, `{name: start, type: u8, const: 0x68}, `+status+`, {name: n, type: u8},
    {name: samples, count: n, fields: [{name: at, type: u8, enum: Level}, {name: volume, type: u16, scale: 0.1, unit: L}]},
    {packed: msb_first, fields: [{name: a, width: 3}, {name: b, width: 13}]}, {name: label, type: text, size: 2},
    {name: bcc, type: u8, checksum: {algorithm: xor, over: n}}`)
	const packet = "68 0586 01 01007b 4001 1b00 01"
	whole := []string{
		"0+1 [] start = 0x68",
		"1+2 [0-3] code = 5",
		"1+2 [8-10] trend = -2",
		"1+2 [15] on = false",
		"1+2 [4-7,11-14] reserved_bits = 0x0000",
		"3+1 [] n = 1",
		"4+1 [] samples[0].at = low",
		"5+2 [] samples[0].volume = 12.3L",
		"7+1 [5-7] a = 2",
		"7+2 [0-12] b = 1",
		`9+2 [] label = "\u001b"`,
		"11+1 [] bcc = 0x01",
	}
	for _, tc := range []struct {
		name, hex string
		want      []string
		fails     bool
	}{
		{"good", packet, whole, false},
		{"trailing", packet + "00", whole, true},
		{"cut off in a list", "68 0586 01 0100", whole[:7], true},
		{"cut off in a run", "68 0586", whole[:5], true},
		{"wrong constant", "69 0586 00", []string{"0+1 [] start = 0x69"}, true},
	} {
		entries, err := c.Trace(m, unhex(t, tc.hex))
		var got []string
		for _, e := range entries {
			got = append(got, fmt.Sprintf("%d+%d [%s] %s = %s%s", e.Offset, e.Size, e.Bits, e.Path, e.Value, e.Unit))
		}
		if diff := cmp.Diff(tc.want, got); diff != "" || (err != nil) != tc.fails {
			t.Errorf("%s: error %v, trace (-want +got):\n%s", tc.name, err, diff)
		}
	}
}
