package sheet_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/meterwire/meterwire/internal/text/sheet"
)

// read gives "line: cell|cell" for each row, or its error.
func read(text string) (rows []string) {
	r, err := sheet.NewReader(strings.NewReader(text), sheet.Having("device", "liters_per_pulse"))
	for err == nil {
		var row sheet.Row
		if row, err = r.Next(); err == nil {
			rows = append(rows, fmt.Sprintf("%d: %s", row.Line, strings.Join(row.Cells, "|")))
		} else if errors.As(err, new(*sheet.RowError)) {
			rows, err = append(rows, err.Error()), nil
		}
	}
	if !errors.Is(err, io.EOF) {
		rows = append(rows, err.Error())
	}
	return rows
}

func TestRows(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("device\tnote\tliters_per_pulse\r\nMüller\t\t2\r\n")
	if err != nil {
		t.Fatal(err)
	}
	const header = "device,liters_per_pulse\n"
	for text, want := range map[string][]string{
		header + "a,1\nb": {"2: a|1", "3: b|"},
		"\ufeff Device ;Liters per-Pulse;;\r\na;0,5;;\r\n":         {"2: a|0,5"},
		"sep=;\nMeters, 3\" pipes\n\ndevice;liters_per_pulse\na;1": {"5: a|1"},
		header + "\n,\n \u00a0, \na\u00a0, \"1,5\"\n":              {"5: a|1,5"},
		header + "\"two\nlines\",1\nb,2":                           {"2: two\nlines|1", "4: b|2"},
		header + "M\xfcller \x80,1":                                {"2: Müller €|1"},
		header + "=\"0012\",'007\n\"a,=\"\"b\",1":                  {"2: 0012|007", "3: a,=\"b|1"},
		utf16:                               {"2: Müller||2"},
		header + "a,0,5\nb,1":               {"line 2: the row has 3 cells and the header 2: put quotes around a cell that holds ','", "3: b|1"},
		header + "a\",1\nb,1":               {"line 2: a cell holds a quote: double it, and put quotes around the cell", "3: b|1"},
		header + "a,1\n\"b,1\nc,1":          {"2: a|1", "line 3: a quote is not closed, or text follows it"},
		"device,liters_per_pulse,DEVICE\n":  {`line 1: two columns are named "device"`},
		"a,1\n":                             {"no header row"},
		"":                                  {"no header row"},
		"PK\x03\x04\x14\x00":                {"this is a workbook or a zip file: save the sheet as CSV"},
		header + strings.Repeat("a", 5<<20): {"line 2 is longer than the limit of 4 MiB"},
	} {
		if diff := cmp.Diff(want, read(text)); diff != "" {
			t.Errorf("%.80q: %s", text, diff)
		}
	}
}

func TestARowComesBeforeTheNextIsWritten(t *testing.T) {
	src, w := io.Pipe()
	defer w.Close()
	go io.WriteString(w, "time,dev_eui\n1,a\n") //nolint:errcheck // The row shows that it was written.
	r, err := sheet.NewReader(src, sheet.Having("time"))
	if err != nil {
		t.Fatal(err)
	}
	if row, err := r.Next(); err != nil || row.Cells[r.Column("device", "dev_eui")] != "a" {
		t.Errorf("got %v, %v", row, err)
	}
}

func TestCells(t *testing.T) {
	const refused = "(refused)"
	check := func(read func(string) (string, error), cases map[string]string) {
		for cell, want := range cases {
			got, err := read(cell)
			if err != nil {
				got = refused
			}
			if got != want {
				t.Errorf("%q: got %q, want %q", cell, got, want)
			}
		}
	}
	check(sheet.Identifier, map[string]string{
		"70-B3-D5-7E": "70b3d57e", "70:b3 D5\u20137e": "70b3d57e", "0x70B3": "70b3", "1234E567": "1234e567", "Pump-7": "Pump-7", "": "",
		"1.02E+14": refused, "1,02E+14": refused, "1E+14": refused, "1.02e14": refused,
	})
	check(sheet.Decimal, map[string]string{
		"0,5": "0.5", "-12,25": "-12.25", "0,125": "0.125", "1.5": "1.5", "dn20": "dn20", "1234,567": "1234.567", "1,000": refused,
	})
}
