package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// The columns of an explanation.
const (
	offsetColumn = iota
	hexColumn
	bitsColumn
	fieldColumn
	valueColumn
	unitColumn
	columnCount
)

const (
	bytesPerRow = 8
	// maxValueWidth keeps one long text from pushing every unit off the screen.
	maxValueWidth = 32
	columnGap     = "  "
)

// row is one line of an explanation, which shows the bytes from start to end.
type row struct {
	start, end int
	cells      [columnCount]string
	styles     [columnCount]cli.Style
	// pointer goes on a line of its own, under the hex.
	pointer string
}

var (
	headingRow = row{
		cells:  [columnCount]string{"OFFSET", "HEX", "BITS", "FIELD", "VALUE", "UNIT"},
		styles: [columnCount]cli.Style{cli.Bold, cli.Bold, cli.Bold, cli.Bold, cli.Bold, cli.Bold},
	}
	fieldStyles  = [columnCount]cli.Style{cli.Faint, cli.Plain, cli.Faint, cli.Cyan, cli.Green, cli.Plain}
	fillerStyles = [columnCount]cli.Style{cli.Faint, cli.Faint, cli.Faint, cli.Faint, cli.Faint, cli.Faint}
)

func (e *Explanation) Write(out cli.Output, color bool) {
	paint := func(s cli.Style, text string) string {
		if color {
			return s.Apply(text)
		}
		return text
	}
	rows := append([]row{headingRow}, e.rows()...)
	var widths [columnCount]int
	for _, r := range rows {
		for i, cell := range r.cells {
			if width := utf8.RuneCountInString(cell); i != valueColumn || width <= maxValueWidth {
				widths[i] = max(widths[i], width)
			}
		}
	}

	fmt.Fprintf(out, "%s\n\n", paint(cli.Bold, printable.Text(e.Title)))
	for _, r := range rows {
		var text strings.Builder
		for i, cell := range r.cells {
			padding := strings.Repeat(" ", max(widths[i]-utf8.RuneCountInString(cell), 0))
			if i == offsetColumn {
				text.WriteString(padding + paint(r.styles[i], cell) + columnGap)
			} else {
				text.WriteString(paint(r.styles[i], cell) + padding + columnGap)
			}
		}
		fmt.Fprintln(out, strings.TrimRight(text.String(), " "))
		if r.pointer != "" {
			fmt.Fprintf(out, "%*s%s%s\n", widths[offsetColumn], "", columnGap, paint(cli.Red, r.pointer))
		}
	}
}

func (e *Explanation) rows() []row {
	var rows []row
	read := 0
	for entry := range e.Entries {
		rows = append(rows, e.entryRows(entry)...)
		read = max(read, entry.Offset+entry.Size)
	}
	if read < len(e.Packet) {
		rest := e.byteRows(read, len(e.Packet), fillerStyles)
		rest[0].cells[fieldColumn] = "(not read)"
		rows = append(rows, rest...)
	}
	rows = e.pointAtFailure(rows)

	// Bit fields show the bytes that they share only once.
	for i := 1; i < len(rows); i++ {
		if r, above := &rows[i], rows[i-1]; r.start == above.start && r.end == above.end && r.pointer == "" {
			r.cells[offsetColumn], r.cells[hexColumn] = "", ""
		}
	}
	return rows
}

func (e *Explanation) entryRows(entry Entry) []row {
	styles := fieldStyles
	if entry.Field != nil { // a refinement's entries have none
		if entry.Field.Role != model.Stored {
			styles[fieldColumn], styles[valueColumn] = cli.Faint, cli.Faint
		}
		switch entry.Field.Type.(type) {
		case *model.Bytes, *model.External:
			entry.Value = BytesValue(entry.Value, entry.Size)
		}
	}
	if entry.Value == "null" {
		entry.Unit = ""
	}
	rows := e.byteRows(entry.Offset, entry.Offset+entry.Size, styles)
	cells := &rows[0].cells
	cells[bitsColumn], cells[fieldColumn] = entry.Bits, entry.Path
	cells[valueColumn], cells[unitColumn] = entry.Value, printable.Text(entry.Unit)
	return rows
}

// BytesValue does not repeat in the value column what takes several rows of hex.
func BytesValue(digits string, size int) string {
	if size == 0 || size > bytesPerRow {
		return "(" + ByteCount(size) + ")"
	}
	return digits
}

// byteRows returns at least one row.
func (e *Explanation) byteRows(start, end int, styles [columnCount]cli.Style) []row {
	var rows []row
	for ; start < end || rows == nil; start += bytesPerRow {
		r := row{start: start, end: min(start+bytesPerRow, end), styles: styles}
		r.cells[offsetColumn], r.cells[hexColumn] = strconv.Itoa(start), fmt.Sprintf("% x", e.Packet[r.start:r.end])
		rows = append(rows, r)
	}
	return rows
}

func (e *Explanation) pointAtFailure(rows []row) []row {
	at, known := e.failure()
	if !known {
		return rows
	}
	holds := func(r row) bool { return r.start <= at.Offset && at.Offset < r.end }
	i := slices.IndexFunc(rows, func(r row) bool { return holds(r) && r.cells[fieldColumn] == at.Field })
	if i < 0 {
		i = slices.IndexFunc(rows, holds)
	}
	if i < 0 {
		missing := row{start: at.Offset, end: at.Offset + 1, styles: fillerStyles}
		missing.cells = [columnCount]string{offsetColumn: strconv.Itoa(at.Offset), hexColumn: "--", fieldColumn: "(missing)"}
		i, rows = len(rows), append(rows, missing)
	}
	reason := *at
	reason.Message, reason.Offset = "", -1
	r := &rows[i]
	r.pointer = strings.Repeat("   ", at.Offset-r.start) + "^^ " + printable.Text(reason.Error())
	r.styles[hexColumn] = cli.Red
	return rows
}
