package input

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
)

var spellings = []struct{ input, text, want string }{
	{Auto, "01abFF", "01abff"},
	{Auto, " \t01 AB  ff\u00a0", "01abff"},
	{Auto, "\ufeff01\u00a0ab\u202fff", "01abff"},
	{Auto, "01:ab:ff", "01abff"},
	{Auto, "01-AB-FF", "01abff"},
	{Auto, "01 \u2013 ab \u2013 ff", "01abff"},
	{Auto, "01:ab-ff 00", "01abff00"},
	{Auto, "01ab\nff", "01abff"},
	{Auto, "69 000005a3 0e22", "69000005a30e22"},
	{Auto, "00008d14 3f 24e2", "00008d143f24e2"},
	{Auto, "0x01abff", "01abff"},
	{Auto, "0X01 ab ff", "01abff"},
	{Auto, "0x01,0xab,0xff", "01abff"},
	{Auto, "0x01, 0xAB, 0xFF,", "01abff"},
	{Auto, "0x10 0x20", "1020"},
	{Auto, "0x1,0x2", "0102"},
	{Auto, "[0x1, 0xab, 0x0]", "01ab00"},
	{Auto, "[0x10]", "10"},
	{Auto, "01,ab", "01ab"},
	{Auto, `"01abff"`, "01abff"},
	{Auto, "' 01 ab '", "01ab"},
	{Auto, "“01ab”", "01ab"},
	{Auto, `""`, ""},
	{Auto, "AAAA", "aaaa"},
	{Auto, "AACNFD8k4kToDiI=", "00008d143f24e244e80e22"},
	{Auto, `"AACNFD8k4kToDiI",`, "00008d143f24e244e80e22"},
	{Auto, "+/+/AQ==", "fbffbf01"},
	{Auto, "-_-_AQ==", "fbffbf01"},
	{Auto, "-_-_AQ", "fbffbf01"},
	{Auto, "AAAAAQAAAAAAAAA", "0000000100000000000000"},
	{Auto, "0xZk", "d31664"},
	{Base64, "AAAA", "000000"},
	{Hex, "10,20", "1020"},
}

func TestPayloadSpellings(t *testing.T) {
	for _, c := range spellings {
		got, _, err := AppendPayload(nil, []byte(c.text), c.input)
		if err != nil || hex.EncodeToString(got) != c.want {
			t.Errorf("%s %q: got %x, %v; want %s", c.input, c.text, got, err, c.want)
		}
	}
}

var refusals = []struct{ input, text, want string }{
	{Auto, "01a", "odd number of digits (3)"},
	{Auto, "00008d143f24e244e80e220", "odd number of digits (23)"}, // valid base64 too
	{Auto, "00008d143f24e244e8Oe2200", `character 19: unexpected "O"`},
	{Auto, "0x1", "odd number"},
	{Auto, "0x", "no digits"},
	{Auto, "1 2", "odd number"},
	{Auto, "1:2:ab", "odd number"},
	{Auto, "01 2 345", "character 4: odd number"},
	{Auto, "0x0102, 0x0304", "must be one byte"},
	{Auto, "0x01, 0x0203", "must be one byte"},
	{Auto, "0x01 0x02 03", "0x once at the start, or before every byte"},
	{Auto, "01 0x02", "0x once at the start, or before every byte"},
	{Auto, "0x010x02", `unexpected "x"`},
	{Auto, "01::02", "a byte is missing"},
	{Auto, "0x01,,0x02", "a byte is missing"},
	{Auto, "01:02:", "a byte is missing"},
	{Auto, "-01-02", `character 1: unexpected "-"`},
	{Auto, "10,20,30", "--input hex"},
	{Auto, "[10 20 30]", "--input hex"},
	{Auto, "0000   01 02 03", "hex dump"},
	{Auto, "00000000: 0102 0304", "hex dump"},
	{Auto, "01 zz", `character 4: unexpected "z"`},
	{Auto, `"01ab`, "unexpected"},
	{Auto, "01\xff", `unexpected "\xff"`},
	{Auto, "AACNFD8k4kToDiI==", "wrongly padded"},
	{Auto, "AACNFD8k4kToD", "cut short"},
	{Auto, "+/-_", `unexpected "-"`},
	{Hex, "AQ==", `unexpected "Q"`},
	{Base64, "AQID\nAQID", `unexpected "\n"`},
}

func TestPayloadRefusals(t *testing.T) {
	for _, c := range refusals {
		got, _, err := AppendPayload(nil, []byte(c.text), c.input)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %q: got %x, %v; want an error with %q", c.input, c.text, got, err, c.want)
		}
	}
}

func FuzzPayload(f *testing.F) {
	for _, c := range append(spellings, refusals...) {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		// As text: hex loses no digit, and a lone digit is the only one that gains a zero.
		if packet, readAs, err := AppendPayload(nil, data, Auto); err == nil && readAs == Hex {
			var want string
			for _, group := range strings.FieldsFunc(strings.ToLower(string(data)), func(r rune) bool { return !isHexDigit(r) && r != 'x' }) {
				want += fmt.Sprintf("%02s", strings.TrimPrefix(group, "0x"))
			}
			if got := hex.EncodeToString(packet); got != want {
				t.Errorf("%q: got %s, want %s", data, got, want)
			}
		}
		// As a packet: each spelling gives it back.
		for text, input := range map[string]string{
			fmt.Sprintf("%X", data):                                  Auto,
			fmt.Sprintf("'% x'", data):                               Auto,
			strings.ReplaceAll(fmt.Sprintf("%# x", data), " ", ", "): Auto,
			" " + base64.RawURLEncoding.EncodeToString(data):         Base64,
			`"` + base64.StdEncoding.EncodeToString(data) + `"`:      Base64,
		} {
			if got, _, err := AppendPayload(nil, []byte(text), input); err != nil || !bytes.Equal(got, data) {
				t.Errorf("%q: got %x, %v; want %x", text, got, err, data)
			}
		}
	})
}
