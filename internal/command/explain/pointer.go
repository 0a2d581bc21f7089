package explain

import (
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// pointer finds the row that holds the failing byte. Of bit fields that share the
// byte, it prefers the one that the error names.
type pointer struct {
	at    *meterwire.Error // nil if there is nothing to point at
	row   int              // the best so far, or -1
	named bool
	seen  int
}

func newPointer(e *Explanation) *pointer { return &pointer{at: e.Failure(), row: -1} }

// consider takes each row in turn.
func (p *pointer) consider(r row) {
	if p.at != nil && !p.named && r.start <= p.at.Offset && p.at.Offset < r.end {
		if p.named = r.cells[fieldColumn] == p.at.Field; p.named || p.row < 0 {
			p.row = p.seen
		}
	}
	p.seen++
}

// missingRow stands for a failing byte that no row holds.
func (p *pointer) missingRow() (missing row, needed bool) {
	if p.at == nil || p.row >= 0 {
		return row{}, false
	}
	return row{
		start: p.at.Offset, end: p.at.Offset + 1, styles: fillerStyles,
		cells: [columnCount]string{offsetColumn: strconv.Itoa(p.at.Offset), hexColumn: "--", fieldColumn: "(missing)"},
	}, true
}

func (p *pointer) mark(r row) row {
	reason := *p.at
	reason.Message, reason.Offset = "", -1
	r.pointer = strings.Repeat("   ", p.at.Offset-r.start) + "^^ " + printable.Text(reason.Error())
	r.styles[hexColumn] = cli.Red
	return r
}
