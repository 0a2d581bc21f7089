package packetgen

import (
	"math/big"
	"math/bits"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// attempt is one try at a value of a struct. It makes the fields in wire order,
// following the expressions where it can; the engine has the last word.
type attempt struct {
	*Maker
	values map[*model.Field]model.Value
	args   map[*model.Param]int64
	// steering holds the fields that expressions use. They get small values.
	steering map[*model.Field]bool
}

// record returns a value of a struct and its bytes, or nil. Without args, the struct's Args are 0.
func (m *Maker) record(st *model.Struct, args []int64) (*model.Record, []byte) {
	if m.depth > 2*model.MaxDepth {
		return nil, nil
	}
	m.depth++
	defer func() { m.depth-- }()
	// Without this limit, tries within tries would multiply.
	for try := 0; try < 8 && m.budget > -2000; try++ {
		m.budget--
		a := attempt{m, map[*model.Field]model.Value{}, map[*model.Param]int64{}, steeringFields(st)}
		for i, arg := range args {
			a.args[st.Args[i]] = arg
		}
		if record := a.record(st); record != nil {
			if packet, err := m.codec.Encode(record, args...); err == nil {
				return record, packet
			}
		}
	}
	return nil, nil
}

func (a attempt) scope() engine.Scope {
	return engine.Scope{Codec: a.codec, Fields: a.values, Args: a.args}
}

// inner returns a value of one of a field's structs, and its bytes.
func (a attempt) inner(f *model.Field, st *model.Struct) (*model.Record, []byte) {
	var args []int64
	for _, value := range f.ArgsOf(st) {
		args = append(args, a.scope().Eval(value))
	}
	return a.Maker.record(st, args)
}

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
			record, _ := a.inner(f, f.Type.(*model.Struct))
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
	case c.Fills != nil:
		a.values[c.Fills] = model.Number{Int: big.NewInt(a.rand.Int64N(2))}
	case c.Remain:
		return (c.After == nil || a.values[c.After] != nil) && a.budget > 0 && a.chance(65)
	}
	return a.scope().Eval(c.Expr) != 0
}

// maxExtent is the longest list or data that an expression may ask for.
const maxExtent = 5000

// extent returns a size or count: the one that is given, or else a free choice.
func (a attempt) extent(e *model.Extent) int {
	if e.After != nil && a.values[e.After] == nil {
		return 0
	}
	if e.Rest || e.Fills != nil || e.Terminator != nil {
		n := pick(a.Maker, 0, 1, 1, 2, 2, 3, 4, 7)
		if a.budget < 0 {
			n = a.rand.IntN(2)
		}
		if e.Max > 0 {
			return n % (e.Max + 1)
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

// setExtent makes an extent equal n, by the field that it is or by a search among its fields' values.
func (a attempt) setExtent(e *model.Extent, n int) bool {
	if e == nil || e.Rest || e.Terminator != nil {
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
	free := &model.Extent{Rest: true}
	l, count := f.List, 0
	isFree := l.Extent == nil || l.Extent.Rest || l.Extent.Fills != nil
	switch {
	case l.End == model.AfterCount:
		count = a.extent(l.Extent)
	case l.End == model.AfterSize && f.ItemSize != model.Varies && !isFree:
		count = a.extent(l.Extent) / f.ItemSize
	default:
		count = a.extent(free)
	}
	if st, ok := f.Type.(*model.Struct); ok && st.Recursive && a.budget < 0 && (l.End != model.AfterCount || isFree) {
		count = 0
	}
	if l.End == model.AfterLastItem {
		return a.chain(f, count)
	}
	// The items may take the count as an argument.
	if count = max(count, 0); !a.setExtent(l.Count(), count) {
		return nil
	}
	items, total := model.Items{}, 0
	for range count {
		item, size := a.item(f)
		if item == nil {
			return nil
		}
		items, total = append(items, item), total+size
	}
	if !a.setExtent(l.TotalSize(), total) {
		return nil
	}
	return items
}

// chain returns about count items, of which each says rightly whether another follows.
func (a attempt) chain(f *model.Field, count int) model.Value {
	defer delete(a.values, f)
	var items model.Items
	for try := range 60 {
		item, _ := a.item(f)
		if item == nil {
			return nil
		}
		a.values[f] = item
		switch more, wanted := a.scope().Eval(f.List.More) != 0, len(items)+1 < count; {
		case more && wanted:
			items = append(items, item)
		case !more && (!wanted || try > 20):
			return append(items, item)
		}
	}
	return nil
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
		if t.IsVarint() {
			return model.Number{Int: raw}, max(bits.Len64(t.Pattern(raw))+6, 7) / 7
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
	case *model.Bytes, *model.Text, *model.External, *model.Group:
		size := a.extent(f.Size)
		if size < 0 || !a.setExtent(f.Size, size) {
			return nil, 0
		}
		return a.data(f, size), size + len(f.Size.Terminator)
	}
	record, packet := a.inner(f, st)
	if record == nil || !a.setExtent(f.Size, len(packet)) {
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
			if part = m.rand.Int64N(101); !c.Pivot {
				part += int64(max(0, 1950-c.BaseYear))
			}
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
		t := f.Type.(*model.Int)
		if t.Scale != nil {
			part = (part - t.Scale.Add) / t.Scale.Mul
		}
		if raw := big.NewInt(part); allows(t, raw) {
			record.Fields[f] = model.Number{Int: raw}
		}
	}
}
