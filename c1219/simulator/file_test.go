package simulator_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
)

func frozenFile(tb testing.TB) string {
	tb.Helper()
	src, err := os.ReadFile("testdata/v1/tables.yaml")
	if err != nil {
		tb.Fatal(err)
	}
	return string(src)
}

func TestVersion1FileLoadsHoweverItIsSaved(t *testing.T) {
	plain := frozenFile(t)
	crlf := strings.ReplaceAll(plain, "\n", "\r\n")
	wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+crlf)))
	for name, src := range map[string]string{
		"plain": plain, "BOM": "\ufeff" + plain, "CRLF": crlf, "UTF-16": string(wide), "no final newline": strings.TrimSpace(plain),
	} {
		t.Run(name, func(t *testing.T) {
			config, err := simulator.ParseConfig("tables.yaml", []byte(src))
			if err != nil {
				t.Fatal(err)
			}
			config.Now = func() time.Time { return time.Time{} }
			m := newMeter(t, config)
			wantTable(t, m, st(5), fmt.Sprintf("%x", "PUMP HOUSE 4")+strings.Repeat("00", 8))
			wantTable(t, m, st(52), "65e08b1614")
			wantTable(t, m, mt(1), "0104")
			wantTable(t, m, mt(2), "1e100000000000000000")
			wantTable(t, m, mt(3), "1e100000000000000000")
			wantTable(t, m, mt(67), "00010203fcfdfeff"+strings.Repeat("00", 10240-8))
			if err := m.Write(t.Context(), mt(3), []byte{1}); !errors.Is(err, meter.ErrInappropriateAction) {
				t.Errorf("write to a read-only table: %v", err)
			}
			if data, err := m.Call(t.Context(), meter.ManufacturerProcedure(3), nil); string(data) != "\xbe\xef" || err != nil {
				t.Errorf("MP3 gave %x, %v", data, err)
			}
			wantResult(t, m, meter.StandardProcedure(9), "", meter.ProcedureNotAuthorized)
		})
	}
}

func TestFaultsInAFileNameTheirPlace(t *testing.T) {
	var many, aliases strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&many, "  MT%d: {size: 1048576}\n", i)
		fmt.Fprintf(&aliases, "  MT%d: *a\n", i)
	}
	const tables = "version: 1\ntables:\n"
	for src, want := range map[string]string{
		"":                               "f:1:1: the file is empty",
		"tables: {}":                     `f:1:1: the file must be a mapping with "version: 1"`,
		"version: 2\nnew: 1":             `f:1:10: version "2"`,
		"version: 1\ntabels: {}":         `f:2:1: unknown key "tabels"`,
		"version: 1\nbyte_order: middle": "f:2:13: byte_order: want one of little, big",
		tables + "  5: {size: 1}":        `f:3:3: key: "5" is not a table`,
		tables + "  ST5: {size: 1}\n  st05: {size: 1}":  "f:4:3: ST5 is given twice",
		tables + "  ST5: 0104":                          "f:3:8: ST5 must be a mapping",
		tables + "  ST5: {read_only: true}":             `f:3:8: ST5 needs the key "size"`,
		tables + "  ST5: {hex: 104}":                    `f:3:14: hex: "104" is not hex`,
		tables + "  ST5: {hex: 01, text: a}":            "f:3:24: give hex or text, not both",
		tables + "  ST5: {text: é}":                     "f:3:15: text:",
		tables + "  ST5: {hex: 0102, size: 1}":          "f:3:26: size: less than the bytes given",
		tables + "  ST5: {size: 1e3}":                   `f:3:15: size: "1e3" is not a whole number`,
		tables + "  ST5: {size: 1048577}":               "f:3:15: size:",
		tables + "  ST8: {size: 4}":                     "f:3:3: table ST8: it belongs to the procedures",
		tables + "  ST0: {hex: 02}":                     "f:3:3: table ST0: tables.ConfigStart",
		tables + "  ST0: {size: 3}\nbyte_order: little": "f:3:3: table ST0: it states the byte order",
		tables + "  ST52: {size: 7}":                    "f:3:3: table ST52: not a real date",
		"version: 1\nprocedures: {MP1: {result: 256}}":  "f:2:28: result:",
		tables + many.String():                          "f:19:3: the tables come to more than 16 MiB",
		tables + "  ST5: &a {text: " + strings.Repeat("a", 1e4) + "}\n" + aliases.String(): "aliases expand",
		strings.Repeat("#", 2<<20+1): "f:1:1: the file is larger than the limit of 2097152 bytes",
	} {
		if _, err := simulator.ParseConfig("f", []byte(src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", src, err, want)
		}
	}
}

func FuzzParseConfig(f *testing.F) {
	f.Add(frozenFile(f))
	f.Add("version: 1\ntables:\n  ST0: {hex: 03 21 00}\n  ST52: {hex: 24 02 29 13 45 58 04}\n")
	f.Fuzz(func(t *testing.T, src string) {
		config, err := simulator.ParseConfig("f", []byte(src))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		m := newMeter(t, config)
		for id, table := range config.Tables {
			if id != st(52) {
				wantTable(t, m, id, fmt.Sprintf("%x", table.Data))
			}
		}
	})
}
