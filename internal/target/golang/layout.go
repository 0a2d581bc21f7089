package golang

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// laidOut returns the fields in a struct's layout table.
func laidOut(st *model.Struct) []*model.Field {
	return slices.DeleteFunc(slices.Clone(st.Fields), func(f *model.Field) bool { return !flatItem(f) })
}

// layoutOf returns the name of a struct's layout table, and makes sure that it is written.
func (f *file) layoutOf(st *model.Struct) string {
	if f.layoutUsed == nil {
		f.layoutUsed = map[*model.Struct]bool{}
	}
	if !f.layoutUsed[st] {
		f.layoutUsed[st] = true
		for _, field := range laidOut(st) {
			if inner, ok := field.Type.(*model.Struct); ok && inner.Size > 0 {
				f.layoutOf(inner)
			}
		}
	}
	return layoutPrefix + st.Name
}

// layoutOfRun returns the part of the layout table for count fields from first on.
func (fn *function) layoutOfRun(first *model.Field, count int) string {
	fields := laidOut(fn.st)
	if count == len(fields) {
		return fn.layoutOf(fn.st)
	}
	start := slices.Index(fields, first)
	return fmt.Sprintf("%s[%d:%d]", fn.layoutOf(fn.st), start, start+count)
}

func (fn *function) layoutOfField(f *model.Field) string {
	return fmt.Sprintf("%s[%d]", fn.layoutOf(fn.st), slices.Index(laidOut(fn.st), f))
}

// layouts writes the tables that tell which field of a short packet was cut off.
func (f *file) layouts() {
	for _, st := range f.spec.Structs {
		if !f.layoutUsed[st] {
			continue
		}
		f.block("var "+layoutPrefix+st.Name+" = wire.Layout", func() {
			for _, field := range laidOut(st) {
				entry := fmt.Sprintf("Name: %q, Size: %d", label(field).Name, field.ItemSize)
				if count, fixed := field.List.FixedCount(); fixed {
					entry += fmt.Sprintf(", Count: %d", count)
				}
				if inner, ok := field.Type.(*model.Struct); ok && inner.Size > 0 {
					entry += ", Parts: " + layoutPrefix + inner.Name
				}
				f.Linef("{%s},", entry)
			}
		})
		f.blank()
	}
}
