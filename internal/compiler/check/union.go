package check

import (
	"math/big"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// union defines a field with "switch". Its tags and their values are resolved later.
func (b *structBuilder) union(f *model.Field, src *syntax.Field) bool {
	b.allow(src, "a union", repeatKeys, []string{"switch", "cases", "default", "size"})
	if len(src.Cases) == 0 || len(src.Cases) > maxCases {
		b.Errorf(src.At("cases"), `a union needs from 1 to %d entries in "cases"`, maxCases)
		return false
	}
	u, sound := &model.Union{Name: b.st.Name + f.CamelName()}, true
	f.Type = u
	listed := map[*model.Struct]bool{}
	for _, written := range src.Cases {
		st := lookUp(b.checker, b.named, "struct", written.Struct)
		if sound = sound && st != nil; !listed[st] {
			listed[st], u.Cases = true, append(u.Cases, model.Case{Struct: st})
		}
	}
	if src.Default == nil {
		return sound
	}
	if u.Default = lookUp(b.checker, b.named, "struct", *src.Default); u.Default != nil && listed[u.Default] {
		b.Errorf(src.Default.Pos, "%s is the default, so it needs no case of its own", u.Default.Name)
	}
	return sound && u.Default != nil
}

// tags resolves a union's tags and the values of its cases.
func (s scope) tags(u *model.Union, src *syntax.Field) bool {
	for _, e := range src.Switch {
		u.Tags = append(u.Tags, s.tag(e))
	}
	if slices.Contains(u.Tags, nil) {
		return false
	}
	caseOf := map[*model.Struct]*model.Case{}
	for i := range u.Cases {
		caseOf[u.Cases[i].Struct] = &u.Cases[i]
	}
	matches := make([]model.Match, len(src.Cases))
	for i, written := range src.Cases {
		if matches[i] = s.match(u.Tags, written.Key); matches[i] == nil {
			continue
		}
		if j := slices.IndexFunc(matches[:i], func(other model.Match) bool { return intersect(matches[i], other) }); j >= 0 {
			s.Errorf(written.Key.Pos, "case %s overlaps case %s on line %d", printable.Quote(written.Key.Text), printable.Quote(src.Cases[j].Key.Text), src.Cases[j].Key.Pos.Line)
		}
		c := caseOf[s.named[written.Struct.Text]]
		c.Matches = append(c.Matches, matches[i])
	}
	return true
}

func (s scope) tag(e *syntax.Expr) model.Expr {
	var x model.Expr
	if s.isAhead(e) {
		x = s.fieldRef(e)
		if ref, ok := x.(*model.FieldRef); ok {
			ref.Ahead = &model.Probe{} // placed with the layout
		}
	} else {
		x = s.expr(e, nil)
	}
	switch x.(type) {
	case model.IntLit, model.BoolLit:
		s.Errorf(e.Pos, "the tag is always %s", model.Describe(x))
		return nil
	}
	return x
}

// isAhead reports whether e is just a field that comes after the union.
func (s scope) isAhead(e *syntax.Expr) bool {
	if e.Path == nil || s.knows(e.Path[0]) {
		return false
	}
	f := s.structs[s.st].members[e.Path[0]]
	return f != nil && f != s.field
}

func (s scope) match(tags []model.Expr, key syntax.Word) model.Match {
	entries := strings.Fields(key.Text)
	switch {
	case key.Text == "default" && (len(tags) > 1 || enumValue(enumOf(tags[0]), key.Text) == nil):
		s.Errorf(key.Pos, `"default" is a key beside "cases", not one of them`)
		return nil
	case strings.ContainsAny(key.Text, ",|"):
		s.Errorf(key.Pos, "case %s: give each value a key of its own, and separate the entries for several tags by spaces", printable.Quote(key.Text))
		return nil
	case len(entries) > 1 && len(tags) == 1:
		s.Errorf(key.Pos, "case %s has several entries, and the union one tag; a range has no spaces, as in 3..5", printable.Quote(key.Text))
		return nil
	case len(entries) != len(tags):
		s.Errorf(key.Pos, "case %s needs one entry for each of the union's %d tags, separated by spaces", printable.Quote(key.Text), len(tags))
		return nil
	}
	match := make(model.Match, len(tags))
	for i, entry := range entries {
		if entry == "_" {
			match[i].Any = true
			continue
		}
		first, last := syntax.CutSpan(entry)
		low := s.valueOf(tags[i], syntax.Word{Pos: key.Pos, Text: first})
		high := s.valueOf(tags[i], syntax.Word{Pos: key.Pos, Text: last})
		if low == nil || high == nil {
			return nil
		}
		if low.Cmp(high) > 0 {
			s.Errorf(key.Pos, "write the lowest value first: %s..%s", last, first)
			return nil
		}
		if !canBe(tags[i], model.Interval{Min: low, Max: high}) {
			s.Errorf(key.Pos, "%s cannot be %s", model.Describe(tags[i]), entry)
			return nil
		}
		match[i] = model.TagRange{Min: low.Int64(), Max: high.Int64()}
	}
	return match
}

// valueOf reads one of the values of e: true or false, a number, or a name from its enum.
func (c *checker) valueOf(e model.Expr, word syntax.Word) *big.Int {
	if model.IsBool(e) {
		if n := slices.Index([]string{"false", "true"}, word.Text); n >= 0 {
			return big.NewInt(int64(n))
		}
		c.Errorf(word.Pos, "expected true or false, found %s", printable.Quote(word.Text))
		return nil
	}
	if n, ok := syntax.ParseInt(word.Text); ok {
		return n
	}
	if enum := enumOf(e); enum != nil {
		return c.namedValue(enum, word)
	}
	c.Errorf(word.Pos, "expected an integer, found %s", printable.Quote(word.Text))
	return nil
}

func (c *checker) namedValue(enum *model.Enum, name syntax.Word) *big.Int {
	n := enumValue(enum, name.Text)
	if n == nil {
		c.Errorf(name.Pos, "%s has no value %s%s", enum.Name, printable.Quote(name.Text), c.Suggest(name.Text, slices.Values(enumNames(enum))))
	}
	return n
}

// canBe reports whether a tag can have one of the values, as far as its bounds and ranges tell.
func canBe(tag model.Expr, values model.Interval) bool {
	wanted := model.Ranges{values}
	if !covers(safeIntegers, values) || !overlap(wanted, model.Ranges{bounds(tag)}) {
		return false
	}
	t := typeOf(tag)
	if t == nil || (t.Sentinel != nil && values.Contains(t.Sentinel)) {
		return true
	}
	return (t.Range == nil || overlap(wanted, t.Range)) && (t.Supported == nil || overlap(wanted, t.Supported))
}

// intersect reports whether some values match both. A nil b matches none.
func intersect(a, b model.Match) bool {
	for i := range b {
		if !a[i].Any && !b[i].Any && (a[i].Max < b[i].Min || b[i].Max < a[i].Min) {
			return false
		}
	}
	return b != nil
}

// checkCases refuses the structs whose JSON form has no room for the name of the case.
func (c *checker) checkCases(f *model.Field, u *model.Union) {
	for _, st := range u.Structs() {
		if named := c.structs[st].members[model.CaseKey]; named != nil && named.Kept() {
			c.Errorf(named.Pos, "%s is a case of a union, whose JSON form uses the key %q; rename the field", st.Name, model.CaseKey)
		}
		if st.Calendar != nil {
			c.Errorf(f.Pos, "the calendar time %s cannot be a case; put it in a struct", st.Name)
		}
	}
}
