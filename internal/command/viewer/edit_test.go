package viewer

import (
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/protocol"
)

// edit returns the new packet, or why there is none.
func (c *client) edit(chosen choices, packet string, to target, text string) string {
	c.Helper()
	got, refused := try[struct{ Hex string }](c, "edit", chosen, marshal(map[string]any{"hex": packet, "target": to, "text": text}))
	return got.Hex + refused
}

func TestEdits(t *testing.T) {
	c := start(t, kindsSpec)
	for _, test := range []struct{ path, text, old, want string }{
		{"serial", "18446744073709551614", "ffffffffffffffff", "fffffffffffffffe"},
		{"serial", " 0x0102 ", "ffffffffffffffff", "0000000000000102"},
		{"energy_kwh", "9007199254740.995", "0020000000000001", "0020000000000003"},
		{"count", "null", "0104", "01ff"},
		{"count", "010", "0104", "010a"},
		{"clock", "2025-12-31T23:00:00+01:00", "18021d85", "190c1f96"},
		{"clock.month", "13", "18021d", "180d1d"},
		{"clock.summer", "false", "1d85", "1d05"},
		{"across", "6", "c003", "8001"},
		{"label", "null ", "033c693e", "056e756c6c20"},
		{"label", `"\n"`, "033c693e", "010a"},
		{"label", `{"hex":"ff"}`, "033c693e", "01ff"},

		{"serial", "18446744073709551616", "", "serial: 18446744073709551616 is outside"},
		{"energy_kwh", "1.0005", "", "energy_kwh: the value is between two steps"},
		{"energy_kwh", "1,5", "", `energy_kwh: want a number, have "1,5"`},
		{"count", "255", "", "count: "},
		{"count", "", "", "count: "},
		{"clock", "yesterday", "", "clock.time: "},
		{"clock", "2025-12-31T23:30:00Z", "", "clock.time: "},
		{"label", strings.Repeat("x", 256), "", "kinds.Sample.label"},
		{"label_size", "1", "", "the packet has no value"},
		{"worth", "1", "", "the packet has no value"},
		{"serial[0].x", "1", "", "the packet has no value"},
		{"", "1", "", "the packet has no value"},
	} {
		got := c.edit(choices{keyPort: "7"}, kindsHex, target{Path: test.path}, test.text)
		if test.old == "" && !strings.HasPrefix(got, test.want) || test.old != "" && got != strings.Replace(kindsHex, test.old, test.want, 1) {
			t.Errorf("%s = %.40s gives %s, want %s", test.path, test.text, got, test.want)
		}
	}
}

func TestEditInMBusRecordMendsTheFrame(t *testing.T) {
	const head = "08057221436587e53601072a000000"
	c, packet := start(t, "mbus"), "68151568"+head+"041387d61200"+"a216"
	view := c.packet(nil, packet)
	// The checksum is a sum: a2 - 87 - d6 - 12 + 01 = 34.
	if got := c.edit(nil, packet, c.row(view, "records[0].data").Edit.Target, "01 00 00 00"); got != "68151568"+head+"041301000000"+"3416" {
		t.Error(got)
	}
	if got := c.edit(nil, packet, c.row(view, "address").Edit.Target, "6"); got != strings.NewReplacer("0805", "0806", "a216", "a316").Replace(packet) {
		t.Error(got)
	}
	outside := c.row(view, "records[0].data").Edit.Target
	c.contains(c.edit(nil, packet, outside, "1500"), "want 4 bytes in hex, have 2")
	outside.Skip = 3
	c.contains(c.edit(nil, packet, outside, "00"), "no such bytes")
}

func TestEditAsJSON(t *testing.T) {
	c, chosen := start(t, kindsSpec), choices{keyPort: "7", keyMessage: "Sample", "param.factor": "2"}
	form := c.packet(chosen, kindsHex).JSON
	if strings.Contains(form, "worth") {
		t.Errorf("a computed field is in %s", form)
	}
	if got := ask[struct{ Hex string }](c, "encode", chosen, strings.Replace(form, `"count": 4`, `"count": 5`, 1)); got.Hex != strings.Replace(kindsHex, "0104", "0105", 1) {
		t.Error(got.Hex)
	}
	_, refused := try[newPacket](c, "encode", chosen, strings.Replace(form, `"count"`, `"amount"`, 1))
	c.contains(refused, "amount")
}

// What the page offers to edit must be taken back as it is.
func TestOfferedTextsGiveTheSamePacket(t *testing.T) {
	all := start(t)
	for _, name := range protocol.Names() {
		c, tried := all.about(name), map[string]bool{}
		for _, e := range c.describe().Examples {
			view := c.packet(e.Choices, `"`+e.Hex+`"`)
			for _, r := range view.Rows {
				kind := r.Type + r.Role
				if r.Edit == nil || tried[kind] || r.Heading && r.Edit.Text == "" {
					continue
				}
				tried[kind] = true
				got := c.edit(e.Choices, e.Hex, r.Edit.Target, r.Edit.Text)
				if again := c.packet(e.Choices, got); again.Problem != "" || c.row(again, r.Path).Value != r.Value {
					t.Errorf("%s, %s: %s = %s gives %s", name, e.Name, r.Path, r.Edit.Text, got)
				}
			}
		}
		if len(tried) == 0 {
			t.Errorf("nothing of %s can be edited", name)
		}
	}
}
