package packetgen

import (
	"math/big"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// attempt is one try at a value of a struct. It makes the fields in wire order,
// following the expressions where it can; the engine has the last word.
type attempt struct {
	*Maker
	values map[*model.Field]model.Value
	// steering holds the fields that expressions use. They get small values.
	steering map[*model.Field]bool
}

// record returns a value of a struct and its bytes, or nil.
func (m *Maker) record(st *model.Struct) (*model.Record, []byte) {
	if m.depth > 2*model.MaxDepth {
		return nil, nil
	}
	m.depth++
	defer func() { m.depth-- }()
	// Without this limit, tries within tries would multiply.
	for try := 0; try < 8 && m.budget > -2000; try++ {
		m.budget--
		a := attempt{m, map[*model.Field]model.Value{}, steeringFields(st)}
		if record := a.record(st); record != nil {
			if packet, err := m.codec.Encode(record); err == nil {
				return record, packet
			}
		}
	}
	return nil, nil
}

func (a attempt) scope() engine.Scope { return engine.Scope{Codec: a.codec, Fields: a.values} }

func steeringFields(st *model.Struct) map[*model.Field]bool {
	fields := map[*model.Field]bool{}
	for _, f := range st.Members() {
		for _, e := range f.Expressions() {
			model.Walk(e, func(e model.Expr) {
				if ref, ok := e.(*model.FieldRef); ok {
					fields[ref.Field()] = true
				}
			})
		}
	}
	return fields
}

func (a attempt) record(st *model.Struct) *model.Record {
	for _, f := range st.Fields {
		if u, ok := f.Type.(*model.Union); ok && !a.chooseTags(u) {
			return nil
		}
	}
	record := &model.Record{Struct: st, Fields: map[*model.Field]model.Value{}}
	for _, f := range st.Kept() {
		if a.values[f] == nil && a.present(f.If) {
			value := a.field(f)
			if value == nil {
				return nil
			}
			a.values[f] = value
		}
	}
	for f, value := range a.values {
		if f.Kept() {
			record.Fields[f] = value
		}
	}
	if st.Calendar != nil && a.chance(70) {
		a.makeReal(record)
	}
	return record
}

// chooseTags sets the tags that are plain fields to the values of a random case.
func (a attempt) chooseTags(u *model.Union) bool {
	if len(u.Cases) == 0 {
		return true
	}
	c := pick(a.Maker, u.Cases...)
	for try := 0; try < 10 && a.budget < 0 && c.Struct.ReachesRecursive; try++ {
		c = pick(a.Maker, u.Cases...)
	}
	useDefault := u.Default != nil && a.rand.IntN(len(u.Cases)+1) == 0
	for i, want := range pick(a.Maker, c.Matches...) {
		ref, ok := u.Tags[i].(*model.FieldRef)
		if !ok {
			continue
		}
		t := ref.Field().Type.(*model.Int)
		raw := a.within(model.Interval{Min: big.NewInt(want.Min), Max: big.NewInt(want.Max)})
		if want.Any || useDefault || !allows(t, raw) {
			raw = a.integer(t, a.chance(50))
		}
		if !a.set(ref, raw) {
			return false
		}
	}
	return true
}

// set gives a field a value, first making the structs that it is in.
func (a attempt) set(ref *model.FieldRef, raw *big.Int) bool {
	values := a.values
	for _, f := range ref.Path[:len(ref.Path)-1] {
		if values[f] == nil {
			record, _ := a.Maker.record(f.Type.(*model.Struct))
			if record == nil {
				return false
			}
			values[f] = record
		}
		values = values[f].(*model.Record).Fields
	}
	values[ref.Field()] = model.Number{Int: raw}
	return true
}

func (a attempt) present(c *model.Condition) bool {
	switch {
	case c == nil:
		return true
	case c.Required != nil && a.scope().Eval(c.Required) != 0:
		return true
	case c.Remain:
		return (c.After == nil || a.values[c.After] != nil) && a.budget > 0 && a.chance(65)
	}
	return a.scope().Eval(c.Expr) != 0
}

// maxExtent is the longest list or data that an expression may ask for.
const maxExtent = 5000

// extent returns a size or count: the one that is given, or else a free choice.
func (a attempt) extent(e *model.Extent) int {
	if e.Rest || e.Fills != nil {
		n := pick(a.Maker, 0, 1, 1, 2, 2, 3, 4, 7)
		if a.budget < 0 {
			n = a.rand.IntN(2)
		}
		if fill := e.Fills; fill != nil {
			return int(max(fill.Add, (fill.Add%fill.Mul+fill.Mul)%fill.Mul) + int64(n)*fill.Mul)
		}
		return n
	}
	n := a.scope().Eval(e.Expr)
	if n > maxExtent {
		return -1
	}
	return int(max(n, -1))
}

// settle makes an extent equal n, by the field that it is or by a search among its fields' values.
func (a attempt) settle(e *model.Extent, n int) bool {
	if e == nil || e.Rest {
		return true
	}
	if fill := e.Fills; fill != nil {
		raw := big.NewInt((int64(n) - fill.Add) / fill.Mul)
		a.values[fill.Field] = model.Number{Int: raw}
		return allows(fill.Field.Type.(*model.Int), raw)
	}
	agrees := func() bool { return a.scope().Eval(e.Expr) == int64(n) }
	model.Walk(e.Expr, func(x model.Expr) {
		ref, ok := x.(*model.FieldRef)
		for raw := int64(0); ok && raw < int64(n)+64 && !agrees(); raw++ {
			if t := ref.Field().Type.(*model.Int); allows(t, big.NewInt(raw)) && (!t.Bool || raw < 2) {
				a.set(ref, big.NewInt(raw))
			}
		}
	})
	return agrees()
}

func (a attempt) field(f *model.Field) model.Value {
	if f.List == nil {
		value, _ := a.item(f)
		return value
	}
	extent, count := f.List.Count(), 0
	switch {
	case extent != nil:
		count = a.extent(extent)
	case f.ItemSize != model.Varies && !f.List.TotalSize().Rest && f.List.TotalSize().Fills == nil:
		count = a.extent(f.List.TotalSize()) / f.ItemSize
	default:
		count = a.extent(&model.Extent{Rest: true})
	}
	if st, ok := f.Type.(*model.Struct); ok && st.Recursive && a.budget < 0 && (extent == nil || extent.Fills != nil) {
		count = 0
	}
	items, total := model.Items{}, 0
	for range count {
		item, size := a.item(f)
		if item == nil {
			return nil
		}
		items, total = append(items, item), total+size
	}
	if !a.settle(extent, len(items)) || !a.settle(f.List.TotalSize(), total) {
		return nil
	}
	return items
}

// item returns one value of a field and its size in bytes, or nil.
func (a attempt) item(f *model.Field) (model.Value, int) {
	var st *model.Struct
	switch t := f.Type.(type) {
	case *model.Int:
		raw := a.integer(t, a.steering[f])
		if f.BitMask != 0 {
			raw = new(big.Int).And(raw, new(big.Int).SetUint64(f.BitMask))
		}
		if f.Role == model.Reserved && a.chance(50) {
			raw = new(big.Int)
		}
		return model.Number{Int: raw}, t.Bits / 8
	case *model.Float:
		return model.Number{Int: new(big.Int).SetUint64(a.float(t.Bits))}, t.Bits / 8
	case *model.Struct:
		st = t
	case *model.Union:
		if st = a.scope().Case(f); st == nil {
			return nil, 0
		}
	default:
		size := a.extent(f.Size)
		if size < 0 || !a.settle(f.Size, size) {
			return nil, 0
		}
		return a.data(f, size), size
	}
	record, packet := a.Maker.record(st)
	if record == nil || !a.settle(f.Size, len(packet)) {
		return nil, 0
	}
	return record, len(packet)
}

// makeReal turns a calendar's parts into ones that are, or nearly are, a real time.
func (m *Maker) makeReal(record *model.Record) {
	c := record.Struct.Calendar
	for _, f := range record.Struct.Kept() {
		var part int64
		switch f {
		case c.Year:
			part = m.rand.Int64N(100) + int64(max(0, 1950-c.BaseYear))
		case c.Month:
			part = 1 + m.rand.Int64N(12)
		case c.Day:
			part = pick(m, 1+m.rand.Int64N(28), 28+m.rand.Int64N(4))
		case c.Hour:
			part = m.rand.Int64N(25)
		case c.Minute, c.Second:
			part = m.rand.Int64N(61)
		default:
			continue
		}
		if raw := big.NewInt(part); allows(f.Type.(*model.Int), raw) {
			record.Fields[f] = model.Number{Int: raw}
		}
	}
}
