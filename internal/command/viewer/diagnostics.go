package viewer

import (
	"slices"

	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const maxDiagnostics = 100

// diagnostics counts a spec's faults, and lists the first of them, errors before warnings.
type diagnostics struct {
	Errors   int          `json:"errors"`
	Warnings int          `json:"warnings"`
	List     []diagnostic `json:"list,omitempty"`
}

type diagnostic struct {
	Place   string `json:"place"`
	Warning bool   `json:"warning"`
	Message string `json:"message"`
	// Before and After are the source line, divided at the place. Line is 0 if there is none.
	Line   int    `json:"line"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func diagnosticsOf(path string, d *specfile.Draft) diagnostics {
	if d.Err != nil {
		return diagnostics{Errors: 1, List: []diagnostic{{Place: printable.Text(path), Message: errorText(d.Err)}}}
	}
	errs := d.Diagnostics.Errors()
	warnings := slices.DeleteFunc(slices.Clone(d.Diagnostics), func(fault diag.Diagnostic) bool { return !fault.Warning })
	out := diagnostics{Errors: len(errs), Warnings: len(warnings)}
	for _, fault := range slices.Concat(errs, warnings)[:min(len(d.Diagnostics), maxDiagnostics)] {
		line, _ := d.Sources.At(fault.Pos)
		out.List = append(out.List, diagnostic{
			Place: printable.Text(fault.Pos.String()), Warning: fault.Warning, Message: printable.Text(fault.Message),
			Line: line.Line, Before: line.Before, After: line.After,
		})
	}
	return out
}
