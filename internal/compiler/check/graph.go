package check

import (
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// components groups the structs that can contain each other, by Tarjan's
// algorithm. A group comes after all the groups that it contains.
func components(structs []*model.Struct, inner func(*model.Field) []*model.Struct) [][]*model.Struct {
	const done = -1
	var groups [][]*model.Struct
	var stack []*model.Struct
	height := map[*model.Struct]int{}
	var visit func(*model.Struct) int
	visit = func(st *model.Struct) int {
		if h, seen := height[st]; seen {
			return h
		}
		own := len(stack)
		height[st], stack = own, append(stack, st)
		lowest := own
		for _, f := range st.Fields {
			for _, next := range inner(f) {
				if h := visit(next); h != done {
					lowest = min(lowest, h)
				}
			}
		}
		if lowest < own {
			return lowest
		}
		group := slices.Clone(stack[own:])
		for _, member := range group {
			height[member] = done
		}
		groups, stack = append(groups, group), stack[:own]
		return done
	}
	for _, st := range structs {
		visit(st)
	}
	return groups
}

// isCycle reports whether the structs of a component contain themselves.
func isCycle(group []*model.Struct, inner func(*model.Field) []*model.Struct) bool {
	return len(group) > 1 || slices.ContainsFunc(group[0].Fields, func(f *model.Field) bool { return slices.Contains(inner(f), group[0]) })
}

// embedded returns the struct that is part of the memory of the one that has the field, if any.
func (c *checker) embedded(f *model.Field) []*model.Struct {
	if st, ok := f.Type.(*model.Struct); ok && !c.isSlice(f) {
		return []*model.Struct{st}
	}
	return nil
}

// isSlice reports whether f is a list of varying length, or was meant as a list and has a fault.
func (c *checker) isSlice(f *model.Field) bool {
	_, isArray := f.List.FixedCount()
	return !isArray && len(listKeys(c.written[f])) > 0
}

// refuseEmbeddedCycles reports the structs whose values would have no end.
func (c *checker) refuseEmbeddedCycles() {
	for _, group := range components(c.spec.Structs, c.embedded) {
		if isCycle(group, c.embedded) {
			c.Errorf(group[0].Pos, "%s contains itself%s; a struct may do so only through a union or a list of varying length", group[0].Name, through(group[1:]))
			c.structs[group[0]].faulty = true
		}
	}
}

func through(structs []*model.Struct) string {
	if len(structs) == 0 {
		return ""
	}
	var names []string
	for _, st := range structs[:min(len(structs), 5)] {
		names = append(names, st.Name)
	}
	return " by way of " + strings.Join(names, ", ")
}

// withinLimits measures a component, and reports whether it is small enough to lay out.
func (c *checker) withinLimits(group []*model.Struct) bool {
	nesting := 0
	for _, st := range group {
		for _, f := range st.Fields {
			for _, inner := range f.Structs() {
				nesting = max(nesting, c.structs[inner].nesting)
			}
		}
	}
	// However many structs can contain each other, a value has only so many of them open.
	if nesting += min(len(group), model.MaxDepth); nesting > maxNesting {
		c.refuseNesting(group[0])
		return false
	}
	for _, st := range group {
		info := c.structs[st]
		info.nesting = nesting
		c.measure(st)
		if info.fields > maxFields {
			c.Errorf(st.Pos, "%s has more than the limit of %d fields, with those of the structs in it", st.Name, maxFields)
			return false
		}
		if info.footprint > maxFootprint {
			c.Errorf(st.Pos, "%s takes more than the limit of %d bytes, with all its arrays and optional fields", st.Name, maxFootprint)
			return false
		}
	}
	return true
}

func (c *checker) refuseNesting(st *model.Struct) {
	c.Errorf(st.Pos, "%s nests structs deeper than the limit of %d levels", st.Name, maxNesting)
}

// measure counts the fields and bytes of st. Slices and unions count their largest item once.
func (c *checker) measure(st *model.Struct) {
	info := c.structs[st]
	if info.fields > 0 {
		return
	}
	fields, footprint := 0, 0
	for _, f := range st.Fields {
		for _, inner := range c.embedded(f) {
			c.measure(inner)
		}
		itemFields := 0
		itemBytes, _ := f.Size.Constant()
		itemBytes = max(itemBytes, scalarSize(f))
		if g, ok := f.Type.(*model.Group); ok {
			itemFields = len(g.Members) - 1
		}
		for _, inner := range f.Structs() {
			itemFields, itemBytes = max(itemFields, c.structs[inner].fields), max(itemBytes, c.structs[inner].footprint)
		}
		count, _ := f.List.FixedCount()
		fields = capped(int64(fields) + 1 + int64(itemFields))
		footprint = capped(int64(footprint) + int64(max(itemBytes, 1))*int64(max(count, 1)))
	}
	info.fields, info.footprint = fields, footprint
}

// capped keeps a sum of sizes from overflowing. What it cuts is beyond every limit.
func capped(n int64) int { return int(min(n, 2*maxFootprint)) }
