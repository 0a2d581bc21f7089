package golang

import "github.com/meterwire/meterwire/internal/compiler/model"

// Flat structs and short arrays are written out where they are used, which is as
// fast as code can be. These limits keep the code in proportion to the spec.
const (
	// maxUnrolled is the most assignments that stand in place of a loop over an array.
	maxUnrolled = 32
	// maxInlined is the most statements that stand in place of a call for a flat struct.
	maxInlined = 64
	// maxCrowd is the most statements that a function may come to by those two means.
	maxCrowd = 512
)

// flatCost is what the flat fields of a struct come to.
type flatCost struct {
	// assignments counts them with all arrays and structs unrolled, and statements as they are written.
	assignments, statements int
	// checks means that some bytes are not a value of the struct.
	checks bool
}

func (p *goPackage) costOf(st *model.Struct) flatCost {
	cost, known := p.costs[st]
	if known {
		return cost
	}
	for _, f := range st.Members() {
		statements := 1
		if inner := flatStructOf(f); inner != nil && p.isSmall(inner) {
			statements = p.costOf(inner).statements
		}
		if count, _ := f.List.FixedCount(); p.assignments(f) <= maxUnrolled {
			statements *= max(count, 1)
		}
		cost = flatCost{cost.assignments + p.assignments(f), cost.statements + statements, cost.checks || p.hasChecks(f)}
	}
	p.costs[st] = cost
	return cost
}

func flatStructOf(f *model.Field) *model.Struct {
	if st, ok := f.Type.(*model.Struct); ok && flatItem(f) {
		return st
	}
	return nil
}

func (p *goPackage) isSmall(st *model.Struct) bool { return p.costOf(st).statements <= maxInlined }

func (p *goPackage) isCrowded(st *model.Struct) bool { return p.costOf(st).statements > maxCrowd }

// inlines reports whether the functions of outer write out a flat struct, and do not call it.
func (p *goPackage) inlines(outer, st *model.Struct) bool {
	return st.Size == 0 || p.isSmall(st) && !p.isCrowded(outer)
}

// unrolls reports whether a flat array is written out. A loop gives the index to an error.
func (fn *function) unrolls(f *model.Field) bool {
	return !fn.hasChecks(f) && fn.assignments(f) <= maxUnrolled && !fn.isCrowded(fn.st)
}

// assignments counts the statements that a flat field takes when unrolled.
func (p *goPackage) assignments(f *model.Field) int {
	const plenty = 1 << 12 // keeps the products within an int
	n := 1
	if st := flatStructOf(f); st != nil {
		n += min(p.costOf(st).assignments, plenty)
	}
	count, _ := f.List.FixedCount()
	return min(n*max(count, 1), plenty)
}

// hasChecks reports whether some bytes are not a value of a flat field.
func (p *goPackage) hasChecks(f *model.Field) bool {
	if st := flatStructOf(f); st != nil {
		return p.costOf(st).checks
	}
	t, isInt := f.Type.(*model.Int)
	return f.Role == model.Const || isInt && isChecked(t)
}
