package model

// List repeats a field.
//
// With AfterCount and AfterSize, a decoder reports short before it reads an item if
// that many items of ItemMinSize do not fit, or if ItemSize is constant and does not
// divide the size. With the other ends it reads each item as it would a single field.
type List struct {
	End ListEnd
	// Extent is set for AfterCount, AfterSize and WhenFewRemain.
	Extent *Extent
	// More is set for AfterLastItem. It is a truth value in which an [ItemRef] is the item just read.
	More Expr
	// Terminator is set for AtTerminator, and has 1 to 8 bytes.
	Terminator []byte
	// Least is set for WhenFewRemain, and is from 1 to the field's ItemMinSize.
	Least int
	// Packing is MSBFirst or LSBFirst for a list of Int, outside any group, that ends
	// AfterCount with a count that varies, and whose items are not aligned to bytes. Its
	// ItemSize and ItemMinSize are 0. Set bits after the last item are a constant error,
	// found after the items' own errors.
	Packing Packing
}

// ListEnd is the way that a decoder finds the end of a list.
type ListEnd int

const (
	// AfterCount has as many items as Extent says. That is never Rest, and if constant
	// at least 1. Only with this end can ItemMinSize be 0: the count then names no
	// field, and is small enough to allocate.
	AfterCount ListEnd = iota
	// AfterSize has items that fill as many bytes as Extent says.
	AfterSize
	// AfterLastItem reads an item, and another for as long as More holds. Encoding is a
	// range error at the list if it is empty, and at an item (after its own errors) for
	// which More does not say whether another follows.
	AfterLastItem
	// AtTerminator ends where the bytes at the start of an item are the Terminator, which
	// is then passed over. If fewer bytes are left than it has, the error is short, at the
	// list. An encoder writes all items and the Terminator, and then reports a range
	// error at the first item whose place starts with the Terminator.
	AtTerminator
	// WhenFewRemain reads items for as long as Least bytes are left before the trailer.
	// Extent is Rest and gives the trailer, into which no item can read. Unlike with
	// AfterSize, the bytes that are left over stay for the next field: either a tail,
	// whose Size is Rest with a Max below Least, or a field of the trailer.
	WhenFewRemain
)

// Count returns the extent of a list that ends AfterCount, and otherwise nil.
func (l *List) Count() *Extent { return l.extentIf(AfterCount) }

// TotalSize returns the extent of a list that ends AfterSize, and otherwise nil.
func (l *List) TotalSize() *Extent { return l.extentIf(AfterSize) }

func (l *List) extentIf(end ListEnd) *Extent {
	if l == nil || l.End != end {
		return nil
	}
	return l.Extent
}

// FixedCount returns the number of items if the list is an array.
func (l *List) FixedCount() (int, bool) { return l.Count().Constant() }

// HasFlatItems reports whether a list's items have their innermost fields at fixed
// offsets. If such a list does not fit, the short error names the first of those
// that is cut off, and no item's value is judged. Otherwise it names the list.
func (f *Field) HasFlatItems() bool {
	switch t := f.Type.(type) {
	case *Struct:
		return t.Flat
	case *Int:
		return !t.IsVarint()
	case *Bytes, *Text:
		return f.Size.Terminator == nil
	case *Union, *External:
		return false
	case *Float, *Group:
	}
	return true
}
