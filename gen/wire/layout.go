package wire

// Layout lists fields of constant size. A decoder checks the size of a whole run
// at once, and turns to the layout only to say which field was cut off.
type Layout []Part

// Part is one field of a [Layout].
type Part struct {
	Name  string
	Size  int    // of one value
	Count int    // of an array, else 0
	Parts Layout // of a struct
}

// Short returns the fault for fields that start at at and do not fit in data.
func (l Layout) Short(data []byte, at int) *Fault {
	for _, part := range l {
		size := part.Size * max(part.Count, 1)
		switch {
		case at+size <= len(data):
			at += size
		case part.Count > 0:
			return part.ShortItem(data, at)
		default:
			return part.shortValue(data, at).In(part.Name)
		}
	}
	return Short(data, at, 1)
}

// ShortItem returns the fault for a list that starts at at and does not fit in data.
func (p Part) ShortItem(data []byte, at int) *Fault {
	whole := (len(data) - at) / p.Size
	return p.shortValue(data, at+whole*p.Size).In(p.Name+"[]", whole)
}

func (p Part) shortValue(data []byte, at int) *Fault {
	if p.Parts != nil {
		return p.Parts.Short(data, at)
	}
	return Short(data, at, int64(p.Size))
}

// End returns where a part of size bytes ends, if it starts at at.
func End(data []byte, at int, size int64) (int, *Fault) {
	switch {
	case size < 0:
		return 0, Negative(at, size)
	case size > int64(len(data)-at):
		return 0, Short(data, at, size)
	}
	return at + int(size), nil
}

// EndBefore returns where a part that starts at at ends, if trailer bytes follow it.
func EndBefore(data []byte, at int, trailer int64) (int, *Fault) {
	if _, fault := End(data, at, trailer); fault != nil {
		return 0, fault
	}
	return len(data) - int(trailer), nil
}
