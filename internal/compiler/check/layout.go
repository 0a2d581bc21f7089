package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// layOut works out the sizes of all structs, innermost first, and what follows from them.
func (c *checker) layOut() {
	c.refuseEmbeddedCycles()
	for _, group := range components(c.spec.Structs, (*model.Field).Structs) {
		if c.holdsFault(group) || !c.withinLimits(group) || !c.succeeds(func() { c.layOutComponent(group) }) {
			for _, st := range group {
				c.structs[st].faulty = true
			}
		}
	}
}

func (c *checker) holdsFault(group []*model.Struct) bool {
	isFaulty := func(st *model.Struct) bool { return c.structs[st].faulty }
	return slices.ContainsFunc(group, func(st *model.Struct) bool {
		return isFaulty(st) || slices.ContainsFunc(st.Fields, func(f *model.Field) bool { return slices.ContainsFunc(f.Structs(), isFaulty) })
	})
}

// endless is the least size of a struct until a finite value of it is found.
const endless = 4 * maxFootprint

// layOutComponent lays out structs that can contain each other. Each round of
// estimates carries what is known one struct further round their cycles.
func (c *checker) layOutComponent(group []*model.Struct) {
	recursive := isCycle(group, (*model.Field).Structs)
	for _, st := range group {
		st.Recursive, st.MinSize, st.Size = recursive, endless, model.Varies
	}
	for round := 0; estimate(group); round++ {
		if round > 2*maxNesting {
			c.refuseNesting(group[0])
			return
		}
	}
	for _, st := range group {
		if st.MinSize == endless {
			c.Errorf(st.Pos, "%s contains itself without end: no packet can hold one", st.Name)
			return
		}
	}
	sound := true
	for _, st := range group {
		if !c.succeeds(func() { c.checkFields(st) }) {
			sound = false
			continue
		}
		c.placeTrailers(st)
		c.placeProbes(st)
		divideIntoSteps(st)
	}
	if sound {
		c.limitEmptyValues(group)
	}
}

// estimate works out the facts of each struct from those known so far, and reports whether any changed.
func estimate(group []*model.Struct) (changed bool) {
	type facts struct {
		sizes [2]int
		flags [7]bool
	}
	factsOf := func(st *model.Struct) facts {
		return facts{
			[2]int{st.MinSize, st.Size},
			[7]bool{st.Flat, st.Open, st.ReachesRecursive, st.UsesParams, st.ShapedByParams, st.HasExternal, st.Normalizes},
		}
	}
	for _, st := range slices.Backward(group) {
		before := factsOf(st)
		inherit(st)
		size(st)
		changed = changed || factsOf(st) != before
	}
	return changed
}

// inherit sets the facts that a struct has if any of its fields or inner structs does.
func inherit(st *model.Struct) {
	st.ReachesRecursive = st.Recursive
	for _, f := range slices.Concat(st.Fields, st.Members()) {
		st.ShapedByParams = st.ShapedByParams || uses[*model.ParamRef](f.Shaping()...)
		st.UsesParams = st.UsesParams || st.ShapedByParams || f.Order().BigIf != nil || (f.Checksum != nil && f.Checksum.Param != nil)
		if f.List != nil && f.List.End == model.AtTerminator {
			// Whether an item starts with the terminator depends on all that decides its bytes.
			usesParams := func(inner *model.Struct) bool { return inner.UsesParams }
			st.ShapedByParams = st.ShapedByParams || f.Order().BigIf != nil || slices.ContainsFunc(f.Structs(), usesParams)
		}
		if t, ok := f.Type.(*model.External); ok {
			st.HasExternal, st.Normalizes = true, st.Normalizes || t.Normalizes
		}
		for _, inner := range f.Structs() {
			st.ReachesRecursive = st.ReachesRecursive || inner.ReachesRecursive
			st.UsesParams = st.UsesParams || inner.UsesParams
			st.ShapedByParams = st.ShapedByParams || inner.ShapedByParams
			st.HasExternal = st.HasExternal || inner.HasExternal
			st.Normalizes = st.Normalizes || inner.Normalizes
			if inner.Open && f.Size == nil {
				f.Size = rest()
			}
		}
		st.Open = st.Open || remains(f) || restExtent(f) != nil
	}
}

func remains(f *model.Field) bool { return f.If != nil && f.If.Remain }

// restExtent returns the extent with which f reaches to the end, or nil.
func restExtent(f *model.Field) *model.Extent {
	if all := f.Extents(); len(all) > 0 && all[0].Rest {
		return all[0]
	}
	return nil
}

// checkFields refuses the layouts that cannot be decoded, or could not be encoded back.
func (c *checker) checkFields(st *model.Struct) {
	for _, f := range st.Fields {
		src := c.written[f]
		if u, ok := f.Type.(*model.Union); ok {
			c.checkCases(f, u)
		}
		if n, constant := f.Size.Constant(); constant {
			for _, inner := range f.Structs() {
				if inner.MinSize > n || (inner.Size != model.Varies && inner.Size != n) {
					c.Errorf(src.At("size"), "%s takes %s, so it cannot fill a size of %d", inner.Name, describeSize(inner), n)
				}
			}
		}
		c.checkList(f)
		if remains(f) && leastSize(f) == 0 {
			c.Errorf(src.At("if"), "%s could take no bytes, and would then decode as absent; leave out the condition", f.Name)
		}
	}
}

func divideIntoSteps(st *model.Struct) {
	stepOf := map[*model.Field]int{}
	for _, f := range st.Fields {
		last := len(st.Steps) - 1
		switch {
		case !f.Flat:
			st.Steps = append(st.Steps, model.Step{Fields: []*model.Field{f}, Size: model.Varies})
		case last >= 0 && st.Steps[last].IsRun():
			st.Steps[last].Fields = append(st.Steps[last].Fields, f)
			st.Steps[last].Size += f.WireSize
		default:
			st.Steps = append(st.Steps, model.Step{Fields: []*model.Field{f}, Size: f.WireSize})
		}
		stepOf[f] = len(st.Steps) - 1
	}
	for _, f := range st.Fields {
		if f.Checksum == nil {
			continue
		}
		step := stepOf[f]
		for _, variant := range f.Checksum.Variants {
			for _, span := range variant.Spans {
				step = max(step, stepOf[span.Last])
			}
		}
		st.Steps[step].Verifies = append(st.Steps[step].Verifies, f)
	}
}
