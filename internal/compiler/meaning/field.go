package meaning

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// record is one value of a struct.
type record struct {
	st *model.Struct
	// place leads to the struct. Its Path is empty if a variable stands for the struct itself.
	place model.Place
	// origin is the struct's place in holder. The program's own struct has neither.
	origin model.Place
	holder *record
	// depth is the outermost level at which the struct is known to be there.
	depth int
	// within lists the loops of whose items the struct is a part.
	within []*loop
}

func (r *record) placeOf(f *model.Field) model.Place {
	return model.Place{Of: r.place.Of, Path: append(slices.Clip(r.place.Path), f)}
}

func read(what model.Fact, p model.Place) model.Term { return &model.Read{Place: p, What: what} }

func (c *checker) memberNames(st *model.Struct) []string {
	var names []string
	defer func() { c.specSteps += len(names) / namesPerStep }()
	for _, f := range st.Members() {
		names = append(names, f.Name)
	}
	for _, src := range c.sources[st].Computed {
		if src.Name != nil {
			names = append(names, src.Name.Text)
		}
	}
	return names
}

func (c *checker) hasMember(st *model.Struct, name string) bool {
	return slices.Contains(c.memberNames(st), name)
}

// member lowers the field or computed field of r that f names.
func (b *builder) member(r *record, f *syntax.Formula) value {
	b.spend((len(r.st.Fields) + len(b.sources[r.st].Computed)) / namesPerStep)
	for _, field := range r.st.Members() {
		if field.Name == f.Name {
			return b.field(r, field)
		}
	}
	for _, src := range b.sources[r.st].Computed {
		if src.Name != nil && src.Name.Text == f.Name {
			return b.computed(r, src)
		}
	}
	if b.namesLost {
		panic(abandon{})
	}
	panic(b.failf(f.Pos, "%s has no field %s%s", r.st.Name, printable.Quote(f.Name), b.Suggest(f.Name, slices.Values(b.memberNames(r.st)))))
}

func (b *builder) field(r *record, f *model.Field) value {
	b.spend(1)
	if !f.Kept() {
		return b.meant(b.unkept(r, f), f)
	}
	place, depth := r.placeOf(f), r.depth
	if f.If != nil {
		b.require(read(model.ReadPresent, place))
		key := b.key(read(model.ReadPresent, place))
		depth = max(depth, slices.IndexFunc(b.levels, func(l *level) bool { return l.guard == key }))
	}
	if f.List == nil {
		return b.single(r, place, depth)
	}
	return value{kind: listKind, list: &list{count: itemCount(place), depth: depth, within: r.within, at: func(index value) value {
		item := place
		item.Index = index.steps(one)
		return b.single(r, item, b.depth())
	}}}
}

func itemCount(place model.Place) value {
	f := place.Field()
	if n, fixed := f.List.FixedCount(); fixed {
		return integer(int64(n))
	}
	most := rat(maxItems)
	for _, e := range []*model.Extent{f.List.Count(), f.List.TotalSize()} {
		switch {
		case e == nil, e.Rest:
		case e.Fills != nil:
			most = least(most, plus(times(whole(e.Fills.Field.Type.(*model.Int).Limits().Max), rat(e.Fills.Mul)), rat(e.Fills.Add)))
		case model.TypeOf(e.Expr) != nil:
			most = least(most, whole(model.TypeOf(e.Expr).Limits().Max))
		}
	}
	return number(read(model.ReadCount, place), one, rat(0), utmost(most, one))
}

// single lowers one value of a field of r, which is known to be there from the level depth on.
func (b *builder) single(r *record, place model.Place, depth int) value {
	f := place.Field()
	switch t := f.Type.(type) {
	case *model.Int:
		if t.Bool && t.Sentinel == nil {
			return truth(read(model.ReadBool, place))
		}
		return b.meant(raw(place, t), f)
	case *model.Float:
		b.require(read(model.ReadValid, place))
		v := applyScale(number(read(model.ReadFloat, place), one, minus(floatLimit), floatLimit), t.Scale)
		v.unit = f.Unit
		return v
	case *model.Text:
		b.require(read(model.ReadValid, place))
		return value{kind: textKind, term: read(model.ReadText, place)}
	case *model.Bytes:
		return value{kind: textKind, term: read(model.ReadText, place)}
	case *model.Struct:
		return b.enter(r, place, t, depth)
	case *model.Union:
		return value{kind: unionKind, record: r, place: place}
	case *model.External, *model.Group: // no group has a name
	}
	return value{kind: externalKind, record: r, place: place}
}

// floatLimit is a little above every float that a formula takes, whichever way it is printed.
var floatLimit = times(decimal(math.MaxFloat32), big.NewRat(1001, 1000))

// decimal returns the number that f prints as.
func decimal(f float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'g', -1, 64))
	return r
}

// enter returns the struct at a place in r. For a union, it requires that case.
func (b *builder) enter(r *record, place model.Place, st *model.Struct, depth int) value {
	if b.sources[st].Faulty {
		panic(abandon{})
	}
	key := fmt.Sprintf("%p %s", st, b.key(read(model.ReadValid, place)))
	if m, ok := b.recall(key); ok {
		return m.value
	}
	inner := &record{st: st, place: place, origin: place, holder: r, depth: depth, within: r.within}
	if _, isUnion := place.Field().Type.(*model.Union); isUnion || place.Index != nil {
		name := "item"
		if isUnion {
			name = strings.ToLower(st.Name)
		}
		stmt := &model.Enter{Var: &model.Var{Name: name, Of: model.StructSort, Struct: st}, Place: place}
		b.open(stmt, &stmt.Body)
		inner.place, inner.depth = model.Place{Of: stmt.Var}, b.depth()
		if l := b.loopOf(place.Index); l != nil {
			inner.within = append(slices.Clip(r.within), l)
		}
	}
	v := value{kind: structKind, record: inner}
	b.levels[inner.depth].known[key] = maybe{v, always}
	return v
}

func raw(place model.Place, t *model.Int) value {
	if limits := t.Limits(); fitsInt(plus(whole(limits.Min), rat(-1))) && fitsInt(whole(limits.Max)) {
		return rawNumber(read(model.ReadInt, place), t)
	}
	return rawNumber(read(model.ReadWide, place), t)
}

// rawNumber bounds a raw value by its type, with the values that stand for absence.
func rawNumber(term model.Term, t *model.Int) value {
	span := allowed(t)
	low, high := whole(span.Min), whole(span.Max)
	for _, absent := range t.Absent() {
		low, high = least(low, whole(absent.Min)), utmost(high, whole(absent.Max))
	}
	v := number(term, one, low, high).withIntegral(true)
	v.enum = t.Enum
	return v
}

// allowed returns the span of the raw values that the ranges of t allow.
func allowed(t *model.Int) model.Interval {
	span := t.Limits()
	if t.Bool {
		span.Max = big.NewInt(1)
	}
	for _, ranges := range []model.Ranges{t.Supported, t.Range} {
		if ranges != nil {
			span = model.Interval{Min: ranges[0].Min, Max: ranges[len(ranges)-1].Max}
		}
	}
	return span
}

// present requires that a raw value stands for no absence.
func (b *builder) present(raw value, t *model.Int) value {
	v, span := raw, allowed(t)
	low, high := whole(span.Min), whole(span.Max)
	for _, absent := range t.Absent() {
		b.require(not(between(raw, whole(absent.Min), whole(absent.Max))))
		if absent.Contains(low.Num()) {
			low = plus(whole(absent.Max), one)
		}
		if absent.Contains(high.Num()) {
			high = plus(whole(absent.Min), rat(-1))
		}
	}
	v = v.narrowed(low, high)
	v.nonzero = v.nonzero || t.IsAbsent(new(big.Int)) || !t.Range.Allows(new(big.Int))
	return v
}

// meant returns what the raw value of an integer field stands for.
func (b *builder) meant(raw value, f *model.Field) value {
	t := f.Type.(*model.Int)
	if raw.kind == truthKind {
		return raw
	}
	v := b.present(raw, t)
	switch {
	case t.Bool, t.Flag:
		return truth(compare(v, model.Ne, integer(0)))
	case t.Clock != nil:
		return b.shift(timeAt(t.Clock.Epoch), scaled(v, big.NewRat(int64(t.Clock.Tick), int64(time.Second))))
	}
	v = applyScale(v, t.Scale)
	v.unit, v.enum = f.Unit, t.Enum
	return v
}

func applyScale(raw value, s *model.Scale) value {
	if s == nil {
		return raw
	}
	return add(scaled(raw, big.NewRat(s.Mul, s.Div)), constant(big.NewRat(s.Add, s.Div)))
}
