package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Values that take no bytes cost time and memory that the length of a packet does not bound.
const (
	// maxEmpty bounds them in a struct. An item of a list counts as its largest size in bytes.
	maxEmpty = 1 << 22
	// maxRepeatedEmpty bounds them in a value that a packet can repeat as often as it likes.
	maxRepeatedEmpty = maxFields
)

// limitEmptyValues counts the values that take no bytes in the structs of a component.
func (c *checker) limitEmptyValues(group []*model.Struct) {
	rounds := 1
	if group[0].Recursive {
		rounds = model.MaxDepth
	}
	for range rounds {
		counts := make([]int64, len(group))
		for i, st := range group {
			for _, f := range st.Fields {
				if !isRepeatedByPacket(st, f) {
					counts[i] = min(counts[i]+c.emptyValues(f), maxEmpty+1)
				}
			}
		}
		for i, st := range group {
			c.structs[st].emptyValues = counts[i]
		}
	}
	for _, st := range group {
		limit, count := int64(maxEmpty), c.structs[st].emptyValues
		if st.Recursive {
			limit = maxRepeatedEmpty
		}
		for _, f := range st.Fields {
			if isRepeatedByPacket(st, f) && c.emptyValues(f) > maxRepeatedEmpty {
				limit, count = maxRepeatedEmpty, c.emptyValues(f)
			}
		}
		if count > limit {
			c.Errorf(st.Pos, "%s could hold more than the limit of %d values that take no bytes; give the parameters that count its lists a range, or have each part read a byte", st.Name, limit)
			return
		}
	}
}

// isRepeatedByPacket reports whether each value of a field takes a byte, and more bytes can give more values.
func isRepeatedByPacket(st *model.Struct, f *model.Field) bool {
	return f.ItemMinSize > 0 && (f.List != nil || st.Recursive && slices.ContainsFunc(f.Structs(), func(inner *model.Struct) bool { return inner.Recursive }))
}

// emptyValues counts those in a field, or in one of its items if each takes a byte.
func (c *checker) emptyValues(f *model.Field) int64 {
	var most int64
	mayBeEmptyItem := f.List != nil && f.ItemMinSize == 0
	for _, inner := range f.Structs() {
		info := c.structs[inner]
		count := info.emptyValues
		if mayBeEmptyItem {
			count += int64(info.footprint)
		}
		if inner.MinSize == 0 {
			count++
		}
		most = max(most, count)
	}
	if mayBeEmptyItem {
		most *= min(max(bounds(f.List.Extent.Expr).Max.Int64(), 0), maxEmpty+1)
	}
	return most
}
