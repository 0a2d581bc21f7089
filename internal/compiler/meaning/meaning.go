// Package meaning checks a spec's computed fields and readings, and lowers them to
// the programs of package model.
//
// Checking and lowering are one walk over a formula. It yields a value: a term, and all
// that is known about it, such as its bounds, scale and unit. Where a value can be
// absent, the walk opens a condition and goes on inside it, so whatever is built from
// the value is absent with it (see [builder.require] and [builder.try]).
package meaning

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// The limits keep the checks quick and the programs small.
const (
	maxProgramSteps = 50_000
	maxSpecSteps    = 400_000
	// namesPerStep is how many names can be searched for the cost of one step.
	namesPerStep    = 64
	maxTableEntries = 256
	// maxRepeats bounds the work that a packet can cause for each of its items.
	maxRepeats = 1024
	// maxItems is taken as the most items of a list that nothing else bounds.
	maxItems = 1 << 30
)

// Source is the meaning that one struct declares.
type Source struct {
	syntax.Meaning
	// Around is the struct in which this one is written in place, or nil.
	Around *model.Struct
	// Faulty means that the layout of the struct, or of one that it holds, has an error.
	Faulty bool
}

// Check adds meaning to a spec whose layout is complete. Sources has an entry for every struct.
func Check(spec *model.Spec, sources map[*model.Struct]*Source, tables []*syntax.Table, report *syntax.Reporter) {
	c := &checker{
		Reporter: report, spec: spec, sources: sources, namesLost: report.HasErrors(),
		readings: map[*syntax.Reading]*model.Reading{}, tables: map[string]*table{}, reported: map[diag.Diagnostic]bool{},
		givesReadings: map[*model.Struct]bool{},
	}
	c.declareTables(tables)
	structs := slices.DeleteFunc(slices.Clone(spec.Structs), func(st *model.Struct) bool { return sources[st].Faulty })
	for _, st := range structs {
		c.declareComputed(st)
		c.describe(st, sources[st].Readings, model.Reading{})
	}
	if slices.ContainsFunc(structs, func(st *model.Struct) bool { return sources[st].Readings != nil }) {
		for _, st := range structs {
			c.declareReadings(st)
		}
	}
}

type checker struct {
	*syntax.Reporter
	spec    *model.Spec
	sources map[*model.Struct]*Source
	// namesLost means that an unknown name may be that of a declaration with an error.
	namesLost bool

	readings      map[*syntax.Reading]*model.Reading
	tables        map[string]*table
	givesReadings map[*model.Struct]bool
	// A formula is lowered once for each use, and its faults are reported for the first.
	reported  map[diag.Diagnostic]bool
	specSteps int
	// exhausted means that a limit on steps has been reported.
	exhausted bool
}

// abandon is the panic that ends the work on one declaration. Only [builder.attempt] recovers it.
type abandon struct {
	// outside is set if the cause is a name from around the program's struct.
	outside *syntax.Formula
}

func (c *checker) report(d diag.Diagnostic) {
	if !c.reported[d] {
		c.reported[d], c.List = true, append(c.List, d)
	}
}

func (c *checker) errorf(pos diag.Pos, format string, args ...any) {
	c.report(diag.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) warnf(pos diag.Pos, format string, args ...any) {
	c.report(diag.Diagnostic{Pos: pos, Warning: true, Message: fmt.Sprintf(format, args...)})
}

// failf reports an error, and returns what the caller must panic with.
func (c *checker) failf(pos diag.Pos, format string, args ...any) abandon {
	c.errorf(pos, format, args...)
	return abandon{}
}

func quote(f *syntax.Formula) string { return printable.Quote(f.String()) }
