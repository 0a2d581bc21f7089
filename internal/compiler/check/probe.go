package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// placeProbes finds the tags that come after their unions.
func (c *checker) placeProbes(st *model.Struct) {
	for i, f := range st.Fields {
		u, ok := f.Type.(*model.Union)
		if !ok {
			continue
		}
		for n, tag := range u.Tags {
			ref, ok := tag.(*model.FieldRef)
			if !ok || ref.Ahead == nil {
				continue
			}
			pos, name := c.written[f].Switch[n].Pos, model.Describe(ref)
			offset, placed := offsetOf(st.Fields[i+1:], ref.Path)
			probe, readable := probeOf(ref.Field(), name, f.WireSize+offset)
			switch {
			case !readable:
				c.Errorf(pos, "%s comes after its union, so it must be an unsigned integer in at most 32 bits of fixed byte order", name)
			case !placed || f.List != nil || f.WireSize == model.Varies:
				c.Errorf(pos, "%s comes after its union, so the union must be one value, and it and all up to the tag must have a constant size", name)
			default:
				*ref.Ahead = probe
			}
		}
	}
}

// holder returns the entry of Struct.Fields that has a member.
func holder(f *model.Field) *model.Field {
	if f.Group != nil {
		return f.Group
	}
	return f
}

// offsetOf returns how far into fields the holder of a path's end starts, if that is constant.
func offsetOf(fields, path []*model.Field) (offset int, constant bool) {
	for _, step := range path {
		for _, f := range fields[:slices.Index(fields, holder(step))] {
			if f.If != nil || f.WireSize == model.Varies {
				return 0, false
			}
			offset += f.WireSize
		}
		if inner, ok := step.Type.(*model.Struct); ok {
			fields = inner.Fields
		}
	}
	return offset, true
}

// probeOf returns the way to read an integer whose holder is at offset, if there is one.
func probeOf(f *model.Field, name string, offset int) (model.Probe, bool) {
	t, word := f.Type.(*model.Int), holder(f)
	g, inGroup := word.Type.(*model.Group)
	order := word.Order()
	probe := model.Probe{Name: name, Offset: offset, Size: scalarSize(word), Order: order.Fixed, Shift: t.ContainerBit(0), Bits: t.Bits}
	return probe, t.Coding == model.Unsigned && len(t.BitRanges) <= 1 && !t.Bool && !t.Flag && order.BigIf == nil && probe.Size <= 4 && (!inGroup || g.Packing == model.Container)
}
