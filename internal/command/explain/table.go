package explain

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/columns"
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

// Write prints the table. It walks the entries twice, to measure and then to print,
// so that its memory does not grow with their number.
func (e *Explanation) Write(out cli.Output, color bool) {
	t := table{out: out, color: color}
	t.measure(headingRow)
	failure := newPointer(e)
	for r := range e.rows {
		t.measure(r)
		failure.consider(r)
	}
	missing, isMissing := failure.missingRow()
	if isMissing {
		t.measure(missing)
	}

	fmt.Fprintf(out, "%s\n\n", t.paint(cli.Bold, printable.Text(e.Title)))
	t.print(headingRow)
	number, above := 0, row{start: -1}
	for r := range e.rows {
		computed := r.cells[offsetColumn] == ""
		if number == failure.row {
			r = failure.mark(r)
		} else if !computed && r.start == above.start && r.end == above.end {
			// Bit fields show the bytes that they share only once.
			r.cells[offsetColumn], r.cells[hexColumn] = "", ""
		}
		t.print(r)
		if number++; !computed {
			above = r
		}
	}
	if isMissing {
		t.print(failure.mark(missing))
	}
}

// table lines up rows that it has measured.
type table struct {
	out    cli.Output
	color  bool
	widths [columnCount]int
	line   []byte
}

func (t *table) measure(r row) {
	for i, cell := range r.cells {
		if width := columns.Count(cell); i != valueColumn || width <= maxValueWidth {
			t.widths[i] = max(t.widths[i], width)
		}
	}
}

func (t *table) paint(style cli.Style, text string) string {
	if t.color {
		return style.Apply(text)
	}
	return text
}

func (t *table) print(r row) {
	t.line = t.line[:0]
	spaces := 0 // owed to the next cell, so that no line ends in any
	for i, cell := range r.cells {
		padding := max(t.widths[i]-columns.Count(cell), 0)
		if i == offsetColumn {
			spaces, padding = padding, 0
		}
		if cell != "" {
			for ; spaces > 0; spaces-- {
				t.line = append(t.line, ' ')
			}
			t.line = append(t.line, t.paint(r.styles[i], cell)...)
		}
		spaces += padding + len(columnGap)
	}
	t.out.WriteLine(t.line)
	if r.pointer != "" {
		fmt.Fprintf(t.out, "%*s%s%s\n", t.widths[offsetColumn], "", columnGap, t.paint(cli.Red, r.pointer))
	}
}

func (e *Explanation) rows(yield func(row) bool) {
	read := 0
	for entry := range e.Entries {
		r := entryRow(entry)
		if entry.Computed != nil {
			r.cells[hexColumn], r.styles[hexColumn] = "(computed)", cli.Faint
			if !yield(r) {
				return
			}
			continue
		}
		if !e.splitRow(r, yield) {
			return
		}
		read = max(read, entry.Offset+entry.Size)
	}
	if read < len(e.Packet) {
		e.splitRow(row{start: read, end: len(e.Packet), cells: [columnCount]string{fieldColumn: "(not read)"}, styles: fillerStyles}, yield)
	}
}

func entryRow(entry Entry) row {
	styles := fieldStyles
	if entry.Field != nil { // a refinement's entries have none
		if entry.Field.Role != model.Stored {
			styles[fieldColumn], styles[valueColumn] = cli.Faint, cli.Faint
		}
		if IsBytes(entry.Field) {
			entry.Value = BytesValue(entry.Value, entry.Size)
		}
	}
	if entry.Value == "null" {
		entry.Unit = ""
	}
	return row{
		start: entry.Offset, end: entry.Offset + entry.Size, styles: styles,
		cells: [columnCount]string{bitsColumn: entry.Bits, fieldColumn: entry.Path, valueColumn: entry.Value, unitColumn: printable.Text(entry.Unit)},
	}
}

// IsBytes reports whether a field's value is shown as hex.
func IsBytes(f *model.Field) bool {
	_, isBytes := f.Type.(*model.Bytes)
	_, isExternal := f.Type.(*model.External)
	return isBytes || isExternal
}

// BytesValue does not repeat in the value column what takes several rows of hex.
func BytesValue(digits string, size int) string {
	if size == 0 || size > bytesPerRow {
		return "(" + ByteCount(size) + ")"
	}
	return digits
}

// splitRow fills in a row's bytes, and yields it with as many further rows as they need.
func (e *Explanation) splitRow(r row, yield func(row) bool) bool {
	for end := r.end; ; r = (row{start: r.end, styles: r.styles}) {
		r.end = min(r.start+bytesPerRow, end)
		r.cells[offsetColumn], r.cells[hexColumn] = strconv.Itoa(r.start), fmt.Sprintf("% x", e.Packet[r.start:r.end])
		if !yield(r) {
			return false
		}
		if r.end == end {
			return true
		}
	}
}
