package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// noCase is the index of the struct for tags that select none.
const noCase = -1

// union is a compiled [model.Union].
type union struct {
	*model.Union
	// layouts has the struct of each case, then the default. names finds them.
	layouts []*layout
	names   map[string]int
	tags    []tag
	fills   []*op
	// single holds the matches that want one value of the first tag, in the order of
	// that value, and spread the others.
	single, spread []match
	firsts         []int64 // that value, for each of single
	otherwise      int
}

// tag is one of the values that select a case. Its slot holds it while the union is read.
type tag struct {
	expr  expr
	ahead *model.Probe
	slot  int
}

type match struct {
	wants model.Match
	index int
}

func (c *compiler) union(l *layout, t *model.Union) *union {
	u := &union{Union: t, names: map[string]int{}, otherwise: noCase}
	for i, st := range t.Structs() {
		u.names[st.Name], u.layouts = i, append(u.layouts, c.layouts[st])
	}
	if t.Default != nil {
		u.otherwise = len(t.Cases)
	}
	for _, e := range t.Tags {
		compiled := tag{expr: c.expr(l, e), slot: l.newSlot()}
		if ref, isField := e.(*model.FieldRef); isField {
			compiled.ahead = ref.Ahead
		}
		u.tags = append(u.tags, compiled)
	}
	for _, f := range t.Fills {
		u.fills = append(u.fills, c.ops[f])
	}
	for i, option := range t.Cases {
		for _, wants := range option.Matches {
			if first := wants[0]; !first.Any && first.Min == first.Max {
				u.single = append(u.single, match{wants, i})
			} else {
				u.spread = append(u.spread, match{wants, i})
			}
		}
	}
	slices.SortFunc(u.single, func(a, b match) int { return cmp.Compare(a.wants[0].Min, b.wants[0].Min) })
	for _, m := range u.single {
		u.firsts = append(u.firsts, m.wants[0].Min)
	}
	return u
}

// tagCells returns the slots of the tags, which follow each other.
func (u *union) tagCells(m *Message, frame int) []uint64 {
	return m.cells[frame+u.tags[0].slot:][:len(u.tags)]
}

// choose returns the index of the struct that the tags select, or noCase.
func (u *union) choose(tags []uint64) int {
	first := int64(tags[0])
	i, _ := slices.BinarySearch(u.firsts, first)
	for ; i < len(u.firsts) && u.firsts[i] == first; i++ {
		if u.single[i].holds(tags) {
			return u.single[i].index
		}
	}
	for i := range u.spread {
		if u.spread[i].holds(tags) {
			return u.spread[i].index
		}
	}
	return u.otherwise
}

func (m *match) holds(tags []uint64) bool {
	for i, want := range m.wants {
		if tag := int64(tags[i]); !want.Any && (tag < want.Min || tag > want.Max) {
			return false
		}
	}
	return true
}

// hexHint points out a case that would match tags if its key, such as 75, had been written as 0x75.
func (u *union) hexHint(tags []uint64) string {
	// The try with no index takes all tags for such, and the others just one.
	for only := -1; only < len(tags); only++ {
		misread := slices.Clone(tags)
		var advice []string
		for i, tag := range tags {
			if digits, ok := fromBCD(tag); ok && digits != tag && (only < 0 || only == i) {
				misread[i], advice = digits, append(advice, fmt.Sprintf("0x%d for %[1]d", digits))
			}
		}
		if index := u.choose(misread); index != noCase {
			return fmt.Sprintf("; if the key of case %s is meant as hex, write %s", u.layouts[index].Name, strings.Join(advice, " and "))
		}
	}
	return ""
}

// showTags returns the tags with their values, such as "channel, kind = 0x03, 0x75".
func (u *union) showTags(tags []uint64) string {
	names, values := make([]string, len(tags)), make([]string, len(tags))
	for i, e := range u.Tags {
		names[i], values[i] = model.Describe(e), fmt.Sprintf("%#02x", int64(tags[i]))
	}
	return strings.Join(names, ", ") + " = " + strings.Join(values, ", ")
}
