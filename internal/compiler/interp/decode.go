package interp

import (
	"bytes"
	"math/big"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// decoder reads data from pos up to end, the end of the packet or of the current part.
type decoder struct {
	params   model.Params
	data     []byte
	pos, end int
	depth    int
	// cutOff is set once flat fields are known not to fit. The decoder then reads
	// on, judging no values, only to find the innermost field that is cut off.
	cutOff bool

	tracing bool
	trace   []Entry
}

func (d *decoder) left() int { return d.end - d.pos }

func (d *decoder) take(size int, path string) ([]byte, *fault) {
	if size > d.left() {
		return nil, place{path, d.pos}.short(int64(size), d.left())
	}
	d.pos += size
	return d.data[d.pos-size : d.pos], nil
}

// finished reports bytes that are left in the packet or part.
func (d *decoder) finished(path string) *fault {
	if d.left() > 0 {
		return place{path, d.pos}.fail(meterwire.ErrTrailing, "%s left over", countOf(d.left(), "byte"))
	}
	return nil
}

// part runs read on just the bytes of an extent, which it must use up.
func (d *decoder) part(s *scope, extent *model.Extent, path string, read func() (model.Value, *fault)) (model.Value, *fault) {
	at, size := place{path, d.pos}, s.eval(extent.Expr)
	if extent.Rest {
		if size > int64(d.left()) {
			return nil, at.short(size, d.left())
		}
		size = int64(d.left()) - size
	}
	switch {
	case size < 0:
		return nil, at.fail(meterwire.ErrRange, "size %d is negative", size)
	case size > int64(d.left()):
		return nil, at.short(size, d.left())
	}
	outer := d.end
	d.end = d.pos + int(size)
	value, err := read()
	if err == nil {
		err = d.finished(path)
	}
	d.end = outer
	return value, err
}

func (d *decoder) record(st *model.Struct, path string) (*model.Record, *fault) {
	if st.Recursive {
		if d.depth == model.MaxDepth {
			return nil, place{path, d.pos}.tooDeep()
		}
		d.depth++
		defer func() { d.depth-- }()
	}
	s := newScope(d.params, path)
	for _, step := range st.Steps {
		if step.IsRun() && step.Size > d.left() {
			d.cutOff = true
		}
		for _, f := range step.Fields {
			s.start[f] = d.pos
			if err := d.field(s, f); err != nil {
				return nil, err
			}
			s.end[f] = d.pos
		}
		for _, f := range step.Verifies {
			if err := s.verify(f, d.data); err != nil {
				return nil, err
			}
		}
	}
	record := &model.Record{Struct: st, Fields: map[*model.Field]model.Value{}}
	for f, value := range s.values {
		if f.Kept() {
			record.Fields[f] = value
		}
	}
	return record, nil
}

func (d *decoder) field(s *scope, f *model.Field) (err *fault) {
	if g, ok := f.Type.(*model.Group); ok {
		return d.group(s, g)
	}
	switch path := Join(s.path, f.Name); {
	case !d.present(s, f.If):
	case f.List != nil:
		s.values[f], err = d.list(s, f, path)
	default:
		s.values[f], err = d.item(s, f, path)
	}
	return err
}

func (d *decoder) present(s *scope, c *model.Condition) bool {
	switch {
	case c == nil:
		return true
	case c.Remain:
		return int64(d.left()) > s.eval(c.Expr) || s.requires(c)
	}
	return s.holds(c.Expr)
}

func (d *decoder) list(s *scope, f *model.Field, path string) (model.Value, *fault) {
	at := place{path, d.pos}
	if f.List.TotalSize() != nil {
		return d.part(s, f.List.TotalSize(), path, func() (model.Value, *fault) {
			if f.ItemSize != model.Varies && d.left()%f.ItemSize != 0 {
				if !f.HasFlatItems() {
					return nil, at.fail(meterwire.ErrShort, "need a multiple of %d bytes, have %d", f.ItemSize, d.left())
				}
				d.cutOff = true
			}
			return d.items(s, f, path, func(int) bool { return d.left() > 0 })
		})
	}
	count := s.eval(f.List.Count().Expr)
	if count < 0 {
		return nil, at.fail(meterwire.ErrRange, "count %d is negative", count)
	}
	if f.List.Packing != model.Container {
		return d.packedList(s, f, count, path)
	}
	need := new(big.Int).Mul(big.NewInt(count), big.NewInt(int64(f.ItemMinSize)))
	if need.Cmp(big.NewInt(int64(d.left()))) > 0 {
		if !f.HasFlatItems() {
			return nil, at.fail(meterwire.ErrShort, "need at least %s, have %d", plural(need, "byte"), d.left())
		}
		d.cutOff = true
	}
	return d.items(s, f, path, func(read int) bool { return int64(read) < count })
}

func (d *decoder) items(s *scope, f *model.Field, path string, more func(read int) bool) (model.Value, *fault) {
	items := model.Items{}
	for more(len(items)) {
		item, err := d.item(s, f, Index(path, len(items)))
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

func (d *decoder) item(s *scope, f *model.Field, path string) (model.Value, *fault) {
	if u, ok := f.Type.(*model.Union); ok {
		if err := d.lookAhead(s, u, path); err != nil {
			return nil, err
		}
	}
	read := func() (model.Value, *fault) { return d.value(s, f, path) }
	if f.Size != nil {
		return d.part(s, f.Size, path, read)
	}
	return read()
}

// lookAhead reads the tags that come after their union.
func (d *decoder) lookAhead(s *scope, u *model.Union, path string) *fault {
	for _, tag := range u.Tags {
		ref, ok := tag.(*model.FieldRef)
		if !ok || ref.Ahead == nil {
			continue
		}
		p := *ref.Ahead
		if s.ahead[ref], ok = probe(p, d.data[d.pos:d.end]); !ok {
			return place{path, d.pos}.short(int64(p.Offset+p.Size), d.left())
		}
	}
	return nil
}

// value reads one value of a field's type. If the field has a Size, that is all that is left.
func (d *decoder) value(s *scope, f *model.Field, path string) (model.Value, *fault) {
	at := place{path, d.pos}
	switch t := f.Type.(type) {
	case *model.Int:
		b, err := d.take(t.Bits/8, path)
		if err != nil {
			return nil, err
		}
		return d.number(s, f, readUint(b, s.order(t.Order)), at, Entry{Offset: at.offset, Size: len(b)})
	case *model.Float:
		b, err := d.take(t.Bits/8, path)
		if err != nil {
			return nil, err
		}
		value := model.Number{Int: readUint(b, s.order(t.Order))}
		d.note(Entry{Offset: at.offset, Size: len(b)}, f, path, func() string { return show(f, value) })
		return value, nil
	case *model.Struct:
		return d.record(t, path)
	case *model.Union:
		st := s.chosen(t)
		if st == nil {
			return nil, at.fail(meterwire.ErrUnknownMessage, "no case for %s", s.showTags(t))
		}
		return d.record(st, path)
	}
	return d.bytes(f, at)
}

func (d *decoder) bytes(f *model.Field, at place) (model.Value, *fault) {
	b := d.data[d.pos:d.end]
	d.pos = d.end
	value := append(model.Data{}, b...)
	if t, ok := f.Type.(*model.Text); ok && t.Padded {
		for len(value) > 0 && value[len(value)-1] == t.Pad {
			value = value[:len(value)-1]
		}
	}
	d.note(Entry{Offset: at.offset, Size: len(b)}, f, at.path, func() string { return show(f, value) })
	if f.Role == model.Const && !d.cutOff && !bytes.Equal(b, f.ConstBytes) {
		return nil, at.fail(meterwire.ErrConstant, "have %x, want %x", b, f.ConstBytes)
	}
	return value, nil
}

// number turns the bits of an Int into its raw value, and judges that.
func (d *decoder) number(s *scope, f *model.Field, pattern *big.Int, at place, entry Entry) (model.Value, *fault) {
	t := f.Type.(*model.Int)
	raw, valid := rawOf(t, pattern)
	value := model.Number{Int: raw}
	d.note(entry, f, at.path, func() string {
		if !valid || f.Role == model.Checksummed || f.Role == model.Reserved || f.Role == model.Const && t.Enum == nil {
			return hexadecimal(t, pattern)
		}
		return show(f, value)
	})
	switch {
	case d.cutOff:
		return value, nil
	case !valid:
		return nil, at.fail(meterwire.ErrRange, "%s is not a BCD number", hexadecimal(t, pattern))
	case f.Role == model.Const && raw.Cmp(f.ConstInt) != 0:
		return nil, at.fail(meterwire.ErrConstant, "have %s, want %s", hexadecimal(t, pattern), hexadecimal(t, patternOf(t, f.ConstInt)))
	}
	if err := checkInt(t, raw, at); err != nil {
		return nil, err
	}
	if f.Role == model.Equals {
		if want := big.NewInt(s.eval(f.Equals)); raw.Cmp(want) != 0 {
			return nil, at.fail(meterwire.ErrConstant, "have %s, want %s (%s)", raw, want, model.Describe(f.Equals))
		}
	}
	return value, nil
}
