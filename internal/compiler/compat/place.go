package compat

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// place is where a field, or the group that holds it, starts.
type place struct {
	// after is the last field before it whose size is not taken for granted, or nil.
	after *model.Field
	// offset counts bytes from the end of that field, or from the start of the struct.
	offset int
	// absolute is the offset in the struct, or [model.Varies].
	absolute int
}

// places finds the members of either struct of a pairing.
//
// Offsets start anew after a struct or union, because a change of its size is
// reported inside it, and may be harmless: a new case can make a size vary.
func (p *pairing) places(st *model.Struct) map[*model.Field]place {
	varies := func(f *model.Field) bool { return f != nil && (f.WireSize == model.Varies || f.If != nil) }
	places := map[*model.Field]place{}
	var at place
	for _, f := range st.Fields {
		places[f] = at
		if g, ok := f.Type.(*model.Group); ok {
			for _, member := range g.Members {
				places[member] = at
			}
		}
		if st == p.now && p.isExtension(f) {
			continue
		}
		if varies(f) || at.absolute == model.Varies {
			at.absolute = model.Varies
		} else {
			at.absolute += f.WireSize
		}
		if partner := p.partner[f]; varies(f) || varies(partner) || partner != nil && isComposite(f) && isComposite(partner) {
			at.after, at.offset = f, 0
		} else {
			at.offset += f.WireSize
		}
	}
	return places
}

func isComposite(f *model.Field) bool {
	switch f.Type.(type) {
	case *model.Struct, *model.Union:
		return true
	}
	return false
}

// describe says where a member is, for a report.
func (at place) describe(f *model.Field) string {
	text := "byte " + strconv.Itoa(at.absolute)
	switch {
	case at.absolute == model.Varies && at.offset == 0:
		text = "just after " + at.after.Name
	case at.absolute == model.Varies:
		text = describe.Count(at.offset, "byte") + " after " + at.after.Name
	}
	if f.Group == nil {
		return text
	}
	g := holder(f)
	within := describe.Packing(g.Packing) + " stream"
	switch {
	case g.Packing == model.Container && g.Size == 1:
		within = "u8"
	case g.Packing == model.Container:
		within = fmt.Sprintf("u%d %s", g.Size*8, describe.Order(g.Order))
	}
	return fmt.Sprintf("%s (bit %d of %s)", text, f.BitOffset, within)
}

// holder returns the group of an integer. One that is in none is its own container.
func holder(f *model.Field) *model.Group {
	if f.Group != nil {
		return f.Group.Type.(*model.Group)
	}
	t := f.Type.(*model.Int)
	return &model.Group{Size: (t.Bits + 7) / 8, Order: t.Order}
}

// wireBits returns where each bit of a group's member or of a lone integer is,
// lowest first, as 8*byte + bit from the start of the group or field. It makes
// layouts comparable that are written differently. An order that a parameter
// chooses counts as big.
func wireBits(f *model.Field) []int {
	t, g := f.Type.(*model.Int), holder(f)
	bits := make([]int, t.Bits)
	for i := range bits {
		switch n := f.BitOffset + i; g.Packing {
		case model.Container:
			bits[i] = 8*wireByte(g, n/8) + n%8
		case model.LSBFirst:
			bits[i] = n
		case model.MSBFirst:
			bits[i] = (f.BitOffset + t.Bits - 1 - i) ^ 7
		}
	}
	return bits
}

// wireByte returns where a container's n-th least significant byte is.
func wireByte(g *model.Group, n int) int {
	if g.Order.BigIf == nil {
		switch g.Order.Fixed {
		case model.Little:
			return n
		case model.BigSwapped:
			return n ^ 1
		case model.LittleSwapped:
			return n ^ 2
		}
	}
	return g.Size - 1 - n
}

// shift returns by how many bytes a member has moved from its anchor, and false
// if its bits are also arranged in another way.
func shift(was, now *model.Field, from, to place) (int, bool) {
	bytes := to.offset - from.offset
	a, wasInt := was.Type.(*model.Int)
	b, nowInt := now.Type.(*model.Int)
	if was.Group == nil && now.Group == nil || !wasInt || !nowInt {
		return bytes, true
	}
	if a.Bits != b.Bits {
		return bytes, was.BitOffset == now.BitOffset
	}
	before, after := wireBits(was), wireBits(now)
	distance := after[0] - before[0]
	return bytes + distance/8, distance%8 == 0 && slices.EqualFunc(before, after, func(x, y int) bool { return y-x == distance })
}

// moves reports the members that are in another place. Those that only follow
// the one before them are counted in its report.
func (c *comparison) moves(p *pairing) {
	type displacement struct {
		from, to *model.Field
		bytes    int
	}
	type move struct {
		was, now  *model.Field
		by        displacement
		followers int
	}
	var moves []move
	following := false
	before, after := p.places(p.was), p.places(p.now)
	for _, was := range p.was.Members() {
		now := p.partner[was]
		if now == nil {
			continue
		}
		from, to := before[was], after[now]
		bytes, whole := shift(was, now, from, to)
		by := displacement{from.after, to.after, bytes}
		sameAnchor := from.after == nil && to.after == nil || to.after != nil && p.partner[from.after] == to.after
		switch {
		case whole && bytes == 0 && sameAnchor:
			following = false
		case whole && following && moves[len(moves)-1].by == by:
			moves[len(moves)-1].followers++
		default:
			moves, following = append(moves, move{was: was, now: now, by: by}), whole
		}
	}
	for _, m := range moves {
		from, to := before[m.was].describe(m.was), after[m.now].describe(m.now)
		detail := "moved from " + from + " to " + to
		if from == to {
			detail = "follows other fields than it did"
		}
		if m.followers > 0 {
			detail += ", with " + describe.Count(m.followers, "field") + " after it"
		}
		c.member(p, m.was, m.now).report(Meaning, "%s", detail)
	}
}
