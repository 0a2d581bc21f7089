package cli

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
)

var spellings = []struct{ input, text, want string }{
	{inputAuto, "01abFF", "01abff"},
	{inputAuto, " \t01 AB  ff\u00a0", "01abff"},
	{inputAuto, "\ufeff01\u00a0ab\u202fff", "01abff"},
	{inputAuto, "01:ab:ff", "01abff"},
	{inputAuto, "01-AB-FF", "01abff"},
	{inputAuto, "01 \u2013 ab \u2013 ff", "01abff"},
	{inputAuto, "01:ab-ff 00", "01abff00"},
	{inputAuto, "01ab\nff", "01abff"},
	{inputAuto, "69 000005a3 0e22", "69000005a30e22"},
	{inputAuto, "00008d14 3f 24e2", "00008d143f24e2"},
	{inputAuto, "0x01abff", "01abff"},
	{inputAuto, "0X01 ab ff", "01abff"},
	{inputAuto, "0x01,0xab,0xff", "01abff"},
	{inputAuto, "0x01, 0xAB, 0xFF,", "01abff"},
	{inputAuto, "0x10 0x20", "1020"},
	{inputAuto, "0x1,0x2", "0102"},
	{inputAuto, "[0x1, 0xab, 0x0]", "01ab00"},
	{inputAuto, "[0x10]", "10"},
	{inputAuto, "01,ab", "01ab"},
	{inputAuto, `"01abff"`, "01abff"},
	{inputAuto, "' 01 ab '", "01ab"},
	{inputAuto, "“01ab”", "01ab"},
	{inputAuto, `""`, ""},
	{inputAuto, "AAAA", "aaaa"},
	{inputAuto, "AACNFD8k4kToDiI=", "00008d143f24e244e80e22"},
	{inputAuto, `"AACNFD8k4kToDiI",`, "00008d143f24e244e80e22"},
	{inputAuto, "+/+/AQ==", "fbffbf01"},
	{inputAuto, "-_-_AQ==", "fbffbf01"},
	{inputAuto, "-_-_AQ", "fbffbf01"},
	{inputAuto, "AAAAAQAAAAAAAAA", "0000000100000000000000"},
	{inputAuto, "0xZk", "d31664"},
	{inputBase64, "AAAA", "000000"},
	{inputHex, "10,20", "1020"},
}

func TestPayloadSpellings(t *testing.T) {
	for _, c := range spellings {
		got, _, err := appendPayload(nil, []byte(c.text), c.input)
		if err != nil || hex.EncodeToString(got) != c.want {
			t.Errorf("%s %q: got %x, %v; want %s", c.input, c.text, got, err, c.want)
		}
	}
}

var refusals = []struct{ input, text, want string }{
	{inputAuto, "01a", "odd number of digits (3)"},
	{inputAuto, "00008d143f24e244e80e220", "odd number of digits (23)"}, // valid base64 too
	{inputAuto, "00008d143f24e244e8Oe2200", `character 19: unexpected "O"`},
	{inputAuto, "0x1", "odd number"},
	{inputAuto, "0x", "no digits"},
	{inputAuto, "1 2", "odd number"},
	{inputAuto, "1:2:ab", "odd number"},
	{inputAuto, "01 2 345", "character 4: odd number"},
	{inputAuto, "0x0102, 0x0304", "must be one byte"},
	{inputAuto, "0x01, 0x0203", "must be one byte"},
	{inputAuto, "0x01 0x02 03", "0x once at the start, or before every byte"},
	{inputAuto, "01 0x02", "0x once at the start, or before every byte"},
	{inputAuto, "0x010x02", `unexpected "x"`},
	{inputAuto, "01::02", "a byte is missing"},
	{inputAuto, "0x01,,0x02", "a byte is missing"},
	{inputAuto, "01:02:", "a byte is missing"},
	{inputAuto, "-01-02", `character 1: unexpected "-"`},
	{inputAuto, "10,20,30", "--input hex"},
	{inputAuto, "[10 20 30]", "--input hex"},
	{inputAuto, "0000   01 02 03", "hex dump"},
	{inputAuto, "00000000: 0102 0304", "hex dump"},
	{inputAuto, "01 zz", `character 4: unexpected "z"`},
	{inputAuto, `"01ab`, "unexpected"},
	{inputAuto, "01\xff", `unexpected "\xff"`},
	{inputAuto, "AACNFD8k4kToDiI==", "wrongly padded"},
	{inputAuto, "AACNFD8k4kToD", "cut short"},
	{inputAuto, "+/-_", `unexpected "-"`},
	{inputHex, "AQ==", `unexpected "Q"`},
	{inputBase64, "AQID\nAQID", `unexpected "\n"`},
}

func TestPayloadRefusals(t *testing.T) {
	for _, c := range refusals {
		got, _, err := appendPayload(nil, []byte(c.text), c.input)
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
		if packet, readAs, err := appendPayload(nil, data, inputAuto); err == nil && readAs == inputHex {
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
			fmt.Sprintf("%X", data):                                  inputAuto,
			fmt.Sprintf("'% x'", data):                               inputAuto,
			strings.ReplaceAll(fmt.Sprintf("%# x", data), " ", ", "): inputAuto,
			" " + base64.RawURLEncoding.EncodeToString(data):         inputBase64,
			`"` + base64.StdEncoding.EncodeToString(data) + `"`:      inputBase64,
		} {
			if got, _, err := appendPayload(nil, []byte(text), input); err != nil || !bytes.Equal(got, data) {
				t.Errorf("%q: got %x, %v; want %x", text, got, err, data)
			}
		}
	})
}
