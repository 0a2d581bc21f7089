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
	return f.Structs() != nil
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
	if ranges := f.Type.(*model.Int).BitRanges; len(ranges) > 1 {
		return fmt.Sprintf("%s (bits %s of %s)", text, describe.BitRanges(ranges), within)
	}
	return fmt.Sprintf("%s (bit %d of %s)", text, firstBit(f), within)
}

// firstBit returns the bit of its container that holds a member's lowest, or where it starts in a stream.
func firstBit(f *model.Field) int {
	if t := f.Type.(*model.Int); t.BitRanges != nil {
		return t.ContainerBit(0)
	}
	return f.BitOffset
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
		switch g.Packing {
		case model.Container:
			n := t.ContainerBit(i)
			bits[i] = 8*g.Order.Fixed.WireIndex(n/8, g.Size) + n%8
		case model.LSBFirst:
			bits[i] = f.BitOffset + i
		case model.MSBFirst:
			bits[i] = (f.BitOffset + t.Bits - 1 - i) ^ 7
		}
	}
	return bits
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
		return bytes, firstBit(was) == firstBit(now)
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
