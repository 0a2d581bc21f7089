package mbus

// evidence weighs whether bytes are a meter's records or noise that happens to
// parse, as much of it does. A point is about one bit: it doubles the odds for records.
type evidence struct {
	points int
	// size counts the bytes of the standard records that were weighed.
	size int
	// odd is set by a record of a kind that meters seldom send.
	odd bool
}

const (
	fillerPoints = 4
	strayPoints  = -4
)

// leanProof is the points that size bytes need if they are likely to be records,
// and firmProof if they are as likely to be noise.
func leanProof(size int) int { return min((size+1)/2, 12) }
func firmProof(size int) int { return min(size*3/2, 20) }

func (e *evidence) weigh(r *Record, data field) {
	const leastOfUsual = 2
	points := difPoints(r) + vifPoints(r) + dataPoints(r, data)
	e.size += len(r.DIF) + len(r.VIF) + len(r.Data)
	e.odd = e.odd || points < leastOfUsual || r.Quantity == quantityUnknown
	e.points += points
}

// difPoints favours what meters mostly send: instantaneous values, with few and plain DIFEs.
func difPoints(r *Record) int {
	points := -2
	if r.Function == FunctionInstantaneous {
		points = 3
	}
	for _, dife := range r.DIF[1:] {
		if code := dife & codeMask; code&0x0f != 0 && code&0x70 != 0 {
			points -= 3
		}
	}
	return points
}

func vifPoints(r *Record) int {
	switch {
	case r.Quantity == quantityUnknown:
		return -4
	case r.VIF[0] == vifTableFB || r.VIF[0] == vifTableFD || r.VIF[0]&codeMask == vifManufacturer:
		return 3
	case len(r.VIF) > 1:
		return -2
	}
	return 0
}

// dataPoints favours numbers with leading zeros, and digits, dates and text that are valid.
func dataPoints(r *Record, data field) int {
	b, points := data.bytes, 0
	if len(b) == 0 {
		return -6
	}
	if top := b[len(b)-1]; top == 0 && len(b) > 1 {
		points = 7
	}
	switch value := r.Value.(type) {
	case Decimal:
		if data.coding.isBCD() {
			points += len(b) * 4 / 3
		}
	case Time:
		points += len(b)
	case Text:
		if isPrintable(b) {
			points += len(value) / 3
		}
	case Invalid:
		if top := b[len(b)-1]; top == 0xff || top == 0x80 { // the usual marks of an unset value
			return 3
		}
		return points - 3
	case Bytes:
	}
	return points
}
