package model

// HasFlatItems reports whether a list's items have their innermost fields at fixed
// offsets. If such a list does not fit, the short error names the first of those
// that is cut off, and no item's value is judged. Otherwise it names the list.
func (f *Field) HasFlatItems() bool {
	switch t := f.Type.(type) {
	case *Struct:
		return t.Flat
	case *Union, *External:
		return false
	}
	return true
}
