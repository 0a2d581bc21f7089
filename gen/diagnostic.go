package gen

import (
	"strings"

	"github.com/meterwire/meterwire/internal/text/diag"
)

// Diagnostic is one error or warning about a spec.
type Diagnostic struct {
	Filename string
	// Line and Column count from 1.
	Line, Column int
	Warning      bool
	// Message is for people. Its wording may change.
	Message string
}

// String returns the diagnostic as "file:line:column: message".
func (d Diagnostic) String() string {
	pos := diag.Pos{File: d.Filename, Line: d.Line, Column: d.Column}
	return diag.Diagnostic{Pos: pos, Warning: d.Warning, Message: d.Message}.String()
}

// Diagnostics is the error for a faulty spec. It is in file order, and at least
// one of its items is not a warning.
type Diagnostics []Diagnostic

// Error returns one line for each diagnostic.
func (list Diagnostics) Error() string {
	lines := make([]string, len(list))
	for i, d := range list {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

func export(diags diag.List) Diagnostics {
	var list Diagnostics
	for _, d := range diags.Sorted() {
		list = append(list, Diagnostic{Filename: d.Pos.File, Line: d.Pos.Line, Column: d.Pos.Column, Warning: d.Warning, Message: d.Message})
	}
	return list
}
