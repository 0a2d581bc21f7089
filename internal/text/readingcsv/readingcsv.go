// Package readingcsv writes readings as CSV that is safe to open in a spreadsheet.
package readingcsv

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/printable"
)

var header = []string{"device", "time", "channel", "quantity", "value", "unit", "kind", "interval_seconds"}

const auxiliary = "auxiliary"

// extraColumns each hold true or false. All but the first are about a reading's uplink.
var extraColumns = []string{auxiliary, "simulated", "duplicate"}

// Writer writes a header line, then one line for each reading.
type Writer struct {
	out         *csv.Writer
	extra       []string
	wroteHeader bool
}

// NewWriter returns a Writer that writes to w.
func NewWriter(w io.Writer) *Writer {
	return &Writer{out: csv.NewWriter(w)}
}

// AddColumns adds "auxiliary", "simulated" or "duplicate" after the usual columns.
// Call it before writing.
func (w *Writer) AddColumns(names ...string) error {
	for _, name := range names {
		switch name = strings.TrimSpace(name); {
		case !slices.Contains(extraColumns, name):
			return fmt.Errorf("unknown column %s: want %s", printable.Quote(name), strings.Join(extraColumns, ", "))
		case !w.HasColumn(name):
			w.extra = append(w.extra, name)
		}
	}
	return nil
}

// HasColumn reports whether an extra column was added.
func (w *Writer) HasColumn(name string) bool { return slices.Contains(w.extra, name) }

// Write writes the readings and flushes them. The first call writes the header,
// even with no readings. If a value is not finite, nothing is written.
func (w *Writer) Write(readings ...meterwire.Reading) error { return w.WriteMarked(nil, readings...) }

// WriteMarked is Write with true in the extra columns that marks names.
func (w *Writer) WriteMarked(marks []string, readings ...meterwire.Reading) error {
	var rows [][]string
	if !w.wroteHeader {
		rows = append(rows, slices.Concat(header, w.extra))
	}
	for _, r := range readings {
		if math.IsNaN(r.Value) || math.IsInf(r.Value, 0) {
			return fmt.Errorf("reading of %q: %v is not a value", r.Quantity, r.Value)
		}
		cells := row(r)
		for _, name := range w.extra {
			cells = append(cells, strconv.FormatBool(name == auxiliary && r.Auxiliary || slices.Contains(marks, name)))
		}
		rows = append(rows, cells)
	}
	w.wroteHeader = true
	return w.out.WriteAll(rows)
}

func row(r meterwire.Reading) []string {
	var at, interval string
	if !r.Time.IsZero() {
		at = r.Time.UTC().Format(time.RFC3339Nano)
	}
	if r.Interval != 0 {
		interval = number(r.Interval.Seconds())
	}
	return []string{
		text(r.Device), at, text(r.Channel), text(string(r.Quantity)),
		number(r.Value), text(string(r.Unit)), text(string(r.Kind)), interval,
	}
}

func number(f float64) string { return strconv.FormatFloat(f, 'f', -1, 64) }

// text puts an apostrophe before what a spreadsheet would run as a formula.
// That can also follow a semicolon, which separates cells in many locales.
func text(s string) string {
	cells := strings.Split(printable.Text(s), ";")
	for i, cell := range cells {
		if strings.IndexAny(strings.TrimLeft(cell, ` "`), "=+-@＝＋－＠") == 0 {
			cells[i] = "'" + cell
		}
	}
	return strings.Join(cells, ";")
}
