// Package sheet reads a table as spreadsheets save it and people type it.
//
// Cells are set apart by commas, semicolons or tabs. The text is UTF-8, UTF-16 or
// Windows-1252. Lines above the header, such as a title, and empty rows are
// skipped. Errors never quote a row, which may hold a secret.
package sheet

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/textin"
)

const (
	// maxTitleLines is how far down the header is looked for.
	maxTitleLines = 100
	maxLine       = 4 << 20
)

// ErrNoHeader means that no line near the top is the header. The caller knows
// which columns were wanted, and should say so.
var ErrNoHeader = errors.New("no header row")

// RowError is a fault of one row. The rows after it can still be read.
type RowError struct {
	Line int
	Err  error
}

func (e *RowError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *RowError) Unwrap() error { return e.Err }

// Row is a row that is not empty.
type Row struct {
	// Line is where the row starts, counted from 1.
	Line int
	// Cells has one cell for each column, without the space around it. The slice
	// is used again for the next row; its strings stay valid.
	Cells []string
}

// Reader gives each row as soon as its line has come.
type Reader struct {
	// Columns are the header's cells, in the form that [Name] gives.
	Columns []string
	// Separator is ',', ';' or '\t'.
	Separator rune
	// HeaderLine is the number of the header's line.
	HeaderLine int

	rows  *csv.Reader
	cells []string
}

// Having accepts a header with all of these columns.
func Having(names ...string) func(columns []string) bool {
	return func(columns []string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(columns, name) })
	}
}

// NewReader reads up to the first line whose cells, in the form that [Name]
// gives, isHeader accepts.
func NewReader(src io.Reader, isHeader func(columns []string) bool) (*Reader, error) {
	lines := &lineReader{lines: bufio.NewScanner(textin.NewReader(src))}
	lines.lines.Buffer(nil, maxLine)
	for lines.number < maxTitleLines {
		line, err := lines.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if lines.number == 1 && bytes.HasPrefix(line, []byte("PK\x03\x04")) {
			return nil, errors.New("this is a workbook or a zip file: save the sheet as CSV")
		}
		for _, separator := range ",;\t" {
			columns, err := newCSV(bytes.NewReader(line), separator).Read()
			for i, cell := range columns {
				columns[i] = Name(cell)
			}
			if err == nil && isHeader(columns) {
				return newReader(lines, separator, columns)
			}
		}
	}
	return nil, ErrNoHeader
}

func newReader(lines *lineReader, separator rune, columns []string) (*Reader, error) {
	for len(columns) > 0 && columns[len(columns)-1] == "" {
		columns = columns[:len(columns)-1]
	}
	seen := map[string]bool{}
	for _, name := range columns {
		if seen[name] && name != "" {
			return nil, fmt.Errorf("line %d: two columns are named %s", lines.number, printable.Quote(name))
		}
		seen[name] = true
	}
	return &Reader{
		Columns: columns, Separator: separator, HeaderLine: lines.number,
		rows: newCSV(lines, separator), cells: make([]string, len(columns)),
	}, nil
}

func newCSV(src io.Reader, separator rune) *csv.Reader {
	r := csv.NewReader(src)
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = separator, -1, true
	r.TrimLeadingSpace = separator != '\t' // it would swallow empty cells
	return r
}

// Column returns the index of the first of these names that the header has, or -1.
func (r *Reader) Column(names ...string) int {
	for _, name := range names {
		if i := slices.Index(r.Columns, name); i >= 0 {
			return i
		}
	}
	return -1
}

// Next returns the next row, or [io.EOF]. Only after a [*RowError] can reading go on.
func (r *Reader) Next() (Row, error) {
	for {
		record, err := r.rows.Read()
		if err != nil {
			return Row{}, r.fault(err)
		}
		line, _ := r.rows.FieldPos(0)
		line += r.HeaderLine
		filled := 0
		for i, cell := range record {
			if record[i] = clean(cell); record[i] != "" {
				filled = i + 1
			}
		}
		if filled > len(r.Columns) {
			return Row{}, &RowError{line, fmt.Errorf("the row has %d cells and the header %d: put quotes around a cell that holds %q", filled, len(r.Columns), r.Separator)}
		}
		if filled > 0 {
			clear(r.cells[copy(r.cells, record):])
			return Row{line, r.cells}, nil
		}
	}
}

func (r *Reader) fault(err error) error {
	var syntax *csv.ParseError
	if !errors.As(err, &syntax) {
		return err
	}
	reason := "a quote is not closed, or text follows it"
	if errors.Is(err, csv.ErrBareQuote) {
		reason = "a cell holds a quote: double it, and put quotes around the cell"
	}
	return &RowError{r.HeaderLine + syntax.StartLine, errors.New(reason)}
}

// isSpace includes the invisible characters that come with pasted text.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// clean also drops the apostrophe by which people make a spreadsheet keep digits as text.
func clean(cell string) string {
	return strings.TrimPrefix(strings.TrimFunc(cell, isSpace), "'")
}

// lineReader gives lines of UTF-8. A line that is not UTF-8 is taken for Windows-1252.
type lineReader struct {
	lines   *bufio.Scanner
	number  int
	line    []byte
	pending []byte
}

// next returns a line without its end.
func (r *lineReader) next() ([]byte, error) {
	if !r.lines.Scan() {
		switch err := r.lines.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			return nil, fmt.Errorf("line %d is longer than the limit of %d MiB", r.number+1, maxLine>>20)
		case err != nil:
			return nil, err
		}
		return nil, io.EOF
	}
	r.number++
	line := r.lines.Bytes()
	if utf8.Valid(line) {
		return line, nil
	}
	return charmap.Windows1252.NewDecoder().Bytes(line)
}

func (r *lineReader) Read(p []byte) (int, error) {
	if len(r.pending) == 0 {
		line, err := r.next()
		if err != nil {
			return 0, err
		}
		r.line = append(appendWithoutFormulas(r.line[:0], line), '\n')
		r.pending = r.line
	}
	n := copy(p, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}

// appendWithoutFormulas turns a cell ="0012", by which exports keep digits as
// text, into "0012".
func appendWithoutFormulas(dst, line []byte) []byte {
	if !bytes.Contains(line, []byte(`="`)) {
		return append(dst, line...)
	}
	quoted := false
	for i, c := range line {
		startsCell := !quoted && (i == 0 || strings.IndexByte(",;\t", line[i-1]) >= 0)
		if !startsCell || !bytes.HasPrefix(line[i:], []byte(`="`)) {
			dst = append(dst, c)
		}
		quoted = quoted != (c == '"')
	}
	return dst
}
