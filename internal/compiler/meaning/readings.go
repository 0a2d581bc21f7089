package meaning

import (
	"cmp"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// stamp is what a struct's readings get from the structs around it.
type stamp struct {
	time      model.Term
	channel   value
	auxiliary bool
	// timeIsStated is false while the time is the default, that of reception.
	timeIsStated bool
}

// declareReadings checks the readings of a struct, and gives a message its program.
func (c *checker) declareReadings(st *model.Struct) {
	own := c.sources[st].Readings
	if st.Message == nil && own == nil && !st.Recursive || !c.hasReadings(st) {
		return
	}
	if st.Recursive || st.Calendar != nil {
		c.errorf(st.Pos, "%s is a calendar or can contain itself, so neither it nor a struct in it can have readings", st.Name)
		return
	}
	s := c.newProgram(st)
	s.at = &syntax.Formula{Pos: st.Pos, Source: st.Name}
	s.attempt(func() { s.readingsOf(s.self, stamp{time: &model.Input{}, channel: words("")}, nil) })
	if st.Message != nil {
		st.Message.Readings = s.finish()
	}
}

// describe lists the entries of st for people. Those of a group take on what the group states.
func (c *checker) describe(st *model.Struct, entries []*syntax.Reading, group model.Reading) {
	joined := func(outer, separator, inner string) string {
		if outer == "" || inner == "" {
			return outer + inner
		}
		return outer + separator + inner
	}
	for _, src := range sound(entries) {
		r := &model.Reading{
			Pos: src.Pos, Doc: cmp.Or(src.Doc, group.Doc), Struct: st, Auxiliary: src.Auxiliary || group.Auxiliary,
			Each: joined(group.Each, ", ", src.Each.String()), If: joined(group.If, ", and ", src.If.String()),
			Channel: joined(group.Channel, "/", src.Channel.String()), Time: cmp.Or(src.Time.String(), group.Time),
			From: src.From.String(), Value: src.Value.String(), StatedUnit: src.Unit.String(), Interval: src.Interval.String(),
		}
		switch {
		case src.From != nil:
			st.ReadingSources = append(st.ReadingSources, r)
		case src.Quantity != nil:
			r.Quantity, c.readings[src] = meterwire.Quantity(src.Quantity.Text), r
			st.Readings = append(st.Readings, r)
		default:
			c.describe(st, src.Group, *r)
		}
	}
}

func sound(entries []*syntax.Reading) []*syntax.Reading {
	return slices.DeleteFunc(slices.Clone(entries), func(src *syntax.Reading) bool { return src.Broken })
}

// hasReadings reports whether st, or a struct in it, declares readings.
func (c *checker) hasReadings(st *model.Struct) bool {
	has, known := c.givesReadings[st]
	if !known {
		st.Reach(func(inner *model.Struct) { has = has || len(c.sources[inner].Readings) > 0 })
		c.givesReadings[st] = has
	}
	return has
}

// paths lead from a struct, by the names of fields and cases, to the parts whose readings an entry with "from" gives.
type paths [][]string

// below returns the rest of the paths that start with name, and whether one ends there.
func (p paths) below(name string) (rest paths, ends bool) {
	for _, path := range p {
		if len(path) > 0 && path[0] == name {
			rest, ends = append(rest, path[1:]), ends || len(path) == 1
		}
	}
	return rest, ends
}

// pathOf returns the names along f, in which "item" stands for the given path.
func pathOf(f *syntax.Formula, item []string) []string {
	switch {
	case f.Form == syntax.MemberForm:
		return append(slices.Clip(pathOf(f.Args[0], item)), f.Name)
	case f.Form == syntax.IndexForm:
		return pathOf(f.Args[0], item)
	case f.Name == "item" && item != nil:
		return item
	case f.Name == "self":
		return nil
	}
	return []string{f.Name}
}

// claims returns the path of each "from" among the entries of st.
func (c *checker) claims(st *model.Struct, entries []*syntax.Reading, outerItem []string) (claimed paths) {
	for _, src := range sound(entries) {
		item := outerItem
		if src.Each != nil {
			item = pathOf(src.Each, item)
		}
		if claimed = append(claimed, c.claims(st, src.Group, item)...); src.From == nil {
			continue
		}
		path := pathOf(src.From, item)
		if len(path) == 0 || !c.hasMember(st, path[0]) {
			c.errorf(src.From.Pos, `"from" names a field of %s, or a part of one`, st.Name)
			src.Broken = true
		}
		claimed = append(claimed, path)
	}
	return claimed
}

// readingsOf lowers the readings of the structs in r, but for those at the claimed paths, and then its own.
func (b *builder) readingsOf(r *record, outer stamp, claimed paths) {
	if r.st.Recursive || r.st.Calendar != nil {
		return // reported at the struct
	}
	own := b.sources[r.st].Readings
	claimed = slices.Concat(claimed, b.claims(r.st, own, nil))
	for _, f := range r.st.Kept() {
		if rest, ends := claimed.below(f.Name); !ends && slices.ContainsFunc(f.Structs(), b.hasReadings) {
			b.inBlock(func() { b.readingsIn(b.field(r, f), outer, rest) })
		}
	}
	b.scopeOf(r).entries(own, outer)
}

func (s scope) entries(entries []*syntax.Reading, outer stamp) {
	for _, src := range sound(entries) {
		// If a name from outside ends the attempt, the entry is checked within the structs that hold this one.
		s.attempt(func() { s.entry(src, outer) })
	}
}

// readingsIn lowers the readings of a nested value, and reports whether it can have any.
func (b *builder) readingsIn(v value, outer stamp, claimed paths) (has bool) {
	switch v.kind {
	case listKind:
		b.forEach(v.list, func(index value) { has = b.readingsIn(v.list.at(index), outer, claimed) })
	case unionKind:
		for _, st := range v.place.Field().Structs() {
			if rest, ends := claimed.below(st.Name); !ends && b.hasReadings(st) {
				b.inBlock(func() { has = b.readingsIn(b.enter(v.record, v.place, st, b.depth()), outer, rest) })
			}
		}
	case structKind:
		b.spend(1)
		b.readingsOf(v.record, outer, claimed)
		return b.hasReadings(v.record.st)
	case externalKind:
		b.top().add(&model.Delegate{Place: v.place, Stamp: outer.terms()})
		return true
	case numberKind, truthKind, textKind, timeKind:
	}
	return has
}

func (t stamp) terms() model.Stamp {
	return model.Stamp{Time: t.time, Channel: t.channel.term, Auxiliary: t.auxiliary}
}

func (s scope) entry(src *syntax.Reading, outer stamp) {
	once := func(s scope) {
		switch s = s.where(src.If); {
		case src.Quantity != nil:
			s.emit(src, outer)
		case src.From == nil:
			s.entries(src.Group, s.stamp(src, outer))
		case !s.readingsIn(s.lower(src.From), s.stamp(src, outer), nil):
			panic(s.failf(src.From.Pos, "%s has no readings to give", quote(src.From)))
		}
	}
	if s.at = cmp.Or(src.Each, src.From, src.Value, s.at); src.Each == nil {
		once(s)
		return
	}
	l := s.repeats(src.Each)
	s.forEach(l, func(index value) { once(s.atItem(l, index)) })
}

func (s scope) stamp(src *syntax.Reading, t stamp) stamp {
	t.auxiliary = t.auxiliary || src.Auxiliary
	if src.Channel != nil {
		s.hint = "channel"
		t.channel = s.inChannel(t.channel, s.lower(src.Channel))
	}
	if src.Time != nil {
		s.hint, t.timeIsStated = "at", true
		t.time = s.orElse(s.hint, model.NoTime, func() model.Term { return s.as(timeKind, src.Time).term })
	}
	return t
}

// orElse returns a term that is fallback where the lowered one is absent.
func (b *builder) orElse(name string, fallback model.Term, lower func() model.Term) (t model.Term) {
	home := b.top()
	b.inBlock(func() {
		if t = lower(); b.top() != home {
			result := home.declare(name, fallback)
			b.top().add(assign(result, t))
			t = result
		}
	})
	return t
}

func (s scope) emit(src *syntax.Reading, outer stamp) {
	r := s.readings[src]
	v := s.scalar(src.Value)
	s.classify(r, src, v)
	if v = s.measured(src, v); r.Alarm {
		v = s.either("raised", v.term, integer(1), integer(0))
	}
	r.Unit = meterwire.Unit(v.unit)
	stmt := &model.Emit{Reading: r, Stamp: s.stamp(src, outer).terms(), Value: nearest(v), Interval: model.IntConst(0)}
	if src.Interval != nil {
		if src.Time == nil && !outer.timeIsStated && s.program.Self.Struct.Message != nil {
			s.warnf(src.Pos, `"time" is the start of an interval, so this one would lie after the packet was received; did you mean "time: received_at - %s"?`, src.Interval)
		}
		stmt.Interval = s.orElse("millis", model.IntConst(0), func() model.Term {
			millis := floor(scaled(s.seconds(src.Interval, s.scalar(src.Interval)), rat(1000)))
			if millis.high.Sign() <= 0 {
				panic(s.failf(src.Interval.Pos, "%s is never a millisecond or more", quote(src.Interval)))
			}
			return s.within("millis", millis, rat(0), rat(model.MaxIntervalMillis)).steps(one)
		})
	}
	s.top().add(stmt)
}

// measured returns the value of a reading in the unit of its quantity.
func (s scope) measured(src *syntax.Reading, v value) value {
	if src.Unit == nil {
		if v.kind == truthKind {
			return v
		}
		return s.inReadingUnit(src, v)
	}
	s.hint = "unit"
	unit := s.keep(s.hint, s.lower(src.Unit))
	if unit.options == nil {
		panic(s.failf(src.Unit.Pos, "a unit is written out, or comes from a table or a choice of texts"))
	}
	if len(unit.options) == 1 {
		return s.inReadingUnit(src, s.stated(src.Value, v, unit.options[0]))
	}
	v = s.keep("value", v)
	arms := make([]arm, len(unit.options))
	for i, name := range unit.options {
		arms[i] = arm{equality(unit.term, model.Eq, model.TextConst(name)), given(s.inReadingUnit(src, s.stated(src.Value, v, name)))}
	}
	arms[len(arms)-1].cond, s.at = always, src.Unit
	return s.choose("value", arms...)
}
