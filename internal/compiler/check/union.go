package check

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// union defines a field with "switch". Its tags and their values are resolved later.
func (b *structBuilder) union(f *model.Field, src *syntax.Field) bool {
	b.allow(src, "a union", repeatKeys, []string{"switch", "cases", "default", "size", "args"})
	if len(src.Cases) == 0 || len(src.Cases) > maxCases {
		b.Errorf(src.At("cases"), `a union needs from 1 to %d entries in "cases"`, maxCases)
		return false
	}
	u, sound := &model.Union{Name: b.st.Name + f.CamelName()}, true
	f.Type = u
	// The cases that are written in place are known to this union alone.
	own := map[string]*model.Struct{}
	find := func(written syntax.Case) *model.Struct {
		if written.InPlace != nil {
			own[written.Struct.Text] = b.inPlace(f, written.InPlace)
		}
		if st := own[written.Struct.Text]; st != nil {
			return st
		}
		return lookUp(b.checker, b.named, "struct", written.Struct)
	}
	listed := map[*model.Struct]bool{}
	for _, written := range src.Cases {
		st := find(written)
		if sound = sound && st != nil; !listed[st] {
			listed[st], u.Cases = true, append(u.Cases, model.Case{Struct: st})
		}
	}
	if src.Default == nil {
		return sound
	}
	if u.Default = find(*src.Default); u.Default != nil && listed[u.Default] {
		b.Errorf(src.Default.Struct.Pos, "%s is the default, so it needs no case of its own", u.Default.Name)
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
	caseOf := map[string]*model.Case{}
	for i, c := range u.Cases {
		caseOf[c.Struct.Name] = &u.Cases[i]
	}
	var matches []model.Match
	var keys []syntax.Word
	for _, written := range src.Cases {
		more := s.matches(u.Tags, written.Key)
		if len(matches)+len(more) > maxCases {
			s.Errorf(written.Key.Pos, "the cases stand for more than the limit of %d ranges of values", maxCases)
			return false
		}
		overlaps := func(other model.Match) bool {
			return slices.ContainsFunc(more, func(m model.Match) bool { return intersect(m, other) })
		}
		if j := slices.IndexFunc(matches, overlaps); j >= 0 {
			s.Errorf(written.Key.Pos, "case %s overlaps case %s on line %d", printable.Quote(written.Key.Text), printable.Quote(keys[j].Text), keys[j].Pos.Line)
		}
		matches, keys = append(matches, more...), append(keys, slices.Repeat([]syntax.Word{written.Key}, len(more))...)
		c := caseOf[written.Struct.Text]
		c.Matches = append(c.Matches, more...)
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
	_, isInt := x.(model.IntLit)
	if _, isBool := x.(model.BoolLit); isInt || isBool {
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

// matches returns what the key of a case stands for: more than one if a name in it has several numbers.
func (s scope) matches(tags []model.Expr, key syntax.Word) []model.Match {
	entries := strings.Fields(key.Text)
	switch {
	case key.Text == "default" && (len(tags) > 1 || s.enumValue(enumOf(tags[0]), key.Text) == nil):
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
	s.doubtDecimal(key, entries)
	matches := []model.Match{nil}
	for i, entry := range entries {
		var longer []model.Match
		for _, r := range s.tagRanges(tags[i], syntax.Word{Pos: key.Pos, Text: entry}) {
			for _, match := range matches {
				if len(longer) <= maxCases {
					longer = append(longer, append(slices.Clip(match), r))
				}
			}
		}
		if matches = longer; matches == nil {
			break
		}
	}
	return matches
}

// doubtDecimal warns of a key such as "01 75", which is how datasheets write hex.
func (s scope) doubtDecimal(key syntax.Word, entries []string) {
	padded, differs := false, false
	for _, entry := range entries {
		if n, ok := syntax.ParseInt(entry); ok && !syntax.IsBitPattern(entry) {
			padded, differs = padded || len(entry) > 1 && entry[0] == '0', differs || n.Cmp(big.NewInt(9)) > 0
		}
	}
	if padded && differs {
		s.doubts.Warnf(key.Pos, "case %s is decimal; if it is hex, put 0x before each number", printable.Quote(key.Text))
	}
}

// tagRanges reads one entry of a case's key.
func (s scope) tagRanges(tag model.Expr, entry syntax.Word) []model.TagRange {
	if entry.Text == "_" {
		return []model.TagRange{{Any: true}}
	}
	var values model.Ranges
	if v := s.enumValue(enumOf(tag), entry.Text); v != nil && v.Several != nil {
		values = clipped(v.Several, bounds(tag))
	} else {
		first, last := syntax.CutSpan(entry.Text)
		low := s.valueOf(tag, syntax.Word{Pos: entry.Pos, Text: first})
		high := s.valueOf(tag, syntax.Word{Pos: entry.Pos, Text: last})
		if low == nil || high == nil {
			return nil
		}
		if low.Cmp(high) > 0 {
			s.Errorf(entry.Pos, "write the lowest value first: %s..%s", last, first)
			return nil
		}
		values = model.Ranges{{Min: low, Max: high}}
	}
	var ranges []model.TagRange
	for _, i := range values {
		if canBe(tag, i) {
			ranges = append(ranges, model.TagRange{Min: i.Min.Int64(), Max: i.Max.Int64()})
		}
	}
	if ranges == nil {
		s.Errorf(entry.Pos, "%s cannot be %s%s", model.Describe(tag), entry.Text, hexAdvice(entry.Text))
	}
	return ranges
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
	c.Errorf(word.Pos, "expected an integer, found %s%s", printable.Quote(word.Text), hexAdvice(word.Text))
	return nil
}

func (c *checker) namedValue(enum *model.Enum, name syntax.Word) *big.Int {
	switch v := c.enumValue(enum, name.Text); {
	case v == nil:
		advice := cmp.Or(c.Suggest(name.Text, slices.Values(enumNames(enum))), hexAdvice(name.Text))
		c.Errorf(name.Pos, "%s has no value %s%s", enum.Name, printable.Quote(name.Text), advice)
	case v.Several != nil:
		c.Errorf(name.Pos, "%s stands for several numbers, so it cannot be the end of a range", printable.Quote(name.Text))
	default:
		return v.Value
	}
	return nil
}

// canBe reports whether a tag can have one of the values, as far as its bounds and ranges tell.
func canBe(tag model.Expr, values model.Interval) bool {
	wanted := model.Ranges{values}
	if !covers(safeIntegers, values) || !overlap(wanted, model.Ranges{bounds(tag)}) {
		return false
	}
	t := model.TypeOf(tag)
	if t == nil || overlap(wanted, t.Absent()) {
		return true
	}
	return (t.Range == nil || overlap(wanted, t.Range)) && (t.Supported == nil || overlap(wanted, t.Supported))
}

// intersect reports whether some values match both.
func intersect(a, b model.Match) bool {
	for i := range b {
		if !a[i].Any && !b[i].Any && (a[i].Max < b[i].Min || b[i].Max < a[i].Min) {
			return false
		}
	}
	return true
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
