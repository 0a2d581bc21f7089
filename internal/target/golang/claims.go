package golang

import (
	"fmt"
	"maps"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// A decoder reuses the memory of a slot: a slice, a union's value or an external
// value. After an edit, two slots can have the same memory. This file finds the
// slots for which the Go types allow that, so that only those pay for a wire.Claims.

// census counts, up to many, the places in one value that a slot could point to.
// The keys are the Go types of such slots, such as "*Battery" and "[]uint8".
type census map[string]int

const many = 2

const byteSlice = "[]uint8"

func (c census) add(other census, times int) {
	for key, n := range other {
		c[key] = min(c[key]+n*times, many)
	}
}

// sharing is what a spec's decoders must claim.
type sharing struct {
	*goPackage
	// slotTypes holds the keys that matter.
	slotTypes map[string]bool
	// inside counts the places in a struct's own memory, and within those in all that it leads to.
	inside, within map[*model.Struct]census
	// claimed holds the struct of each slot that is claimed, and claimers the structs whose decode takes claims.
	claimed  map[slot]*model.Struct
	claimers map[*model.Struct]bool
	// nested holds the keys of the cases that can be a part of something larger, or have a place inside.
	nested map[string]bool
	// belowRoot holds the structs that a root can contain. A root is a struct whose decoder starts
	// the claims, and contested holds for each the keys of which it has many places.
	belowRoot map[*model.Struct]bool
	contested map[*model.Struct]census
}

// slot is a field's list, or with a key other than the list's, one value of it.
type slot struct {
	field *model.Field
	key   string
}

func (p *goPackage) findSharing() *sharing {
	s := &sharing{
		goPackage: p, slotTypes: map[string]bool{}, inside: map[*model.Struct]census{}, within: map[*model.Struct]census{},
		claimed: map[slot]*model.Struct{}, claimers: map[*model.Struct]bool{}, contested: map[*model.Struct]census{}, nested: map[string]bool{},
		belowRoot: map[*model.Struct]bool{},
	}
	users := map[*model.Struct][]*model.Struct{}
	for _, st := range p.spec.Structs {
		for _, f := range st.Fields {
			s.eachSlot(f, func(key string, _ func() census) { s.slotTypes[key] = true })
			for _, inner := range f.Structs() {
				users[inner] = append(users[inner], st)
			}
		}
	}
	for _, st := range p.spec.Structs {
		own := caseKey(st)
		s.nested[own] = s.nested[own] || st.Message != nil || len(s.placesInside(st)) > 1
		for _, f := range st.Fields {
			if inner, ok := f.Type.(*model.Struct); ok {
				s.nested[caseKey(inner)] = true
			}
		}
	}
	visited := map[*model.Struct]bool{}
	for _, message := range p.spec.Messages() {
		s.findRoots(message, visited)
	}
	var leadsToClaims func(*model.Struct)
	leadsToClaims = func(st *model.Struct) {
		if s.belowRoot[st] && !s.claimers[st] {
			s.claimers[st] = true
			for _, user := range users[st] {
				leadsToClaims(user)
			}
		}
	}
	for _, st := range s.claimed {
		leadsToClaims(st)
	}
	return s
}

// findRoots looks for the innermost structs that hold all the slots that can
// share memory with each other. The other cases of a union then pay nothing.
func (s *sharing) findRoots(st *model.Struct, visited map[*model.Struct]bool) {
	if visited[st] {
		return
	}
	visited[st] = true
	contested := maps.Clone(s.placesWithin(st))
	maps.DeleteFunc(contested, func(_ string, n int) bool { return n < many })
	switch {
	case len(contested) == 0:
	case st.Recursive || s.meetIn(st):
		s.addRoot(st, contested)
	default:
		for _, f := range st.Fields {
			for _, inner := range f.Structs() {
				s.findRoots(inner, visited)
			}
		}
	}
}

// meetIn reports whether places of one type come from several parts of st, and not from just one of its structs.
func (s *sharing) meetIn(st *model.Struct) bool {
	parts := census{}
	s.countOwn(parts, st, 1)
	for _, f := range st.Fields {
		for key := range s.placesInStructsOf(f) {
			s.count(parts, key, valuesOf(f))
		}
	}
	return slices.Contains(slices.Collect(maps.Values(parts)), many)
}

func (s *sharing) addRoot(root *model.Struct, contested census) {
	s.contested[root] = contested
	root.Reach(func(st *model.Struct) {
		for _, f := range st.Fields {
			for _, inner := range f.Structs() {
				s.belowRoot[inner] = true
			}
			s.eachSlot(f, func(key string, holds func() census) {
				if contested[key] > 0 || overlaps(holds(), contested) {
					s.claimed[slot{f, key}] = st
				}
			})
		}
	})
}

func overlaps(a, b census) bool {
	for key := range a {
		if b[key] > 0 {
			return true
		}
	}
	return false
}

// eachSlot calls visit for the slots of a field, with a way to count the places in their memory.
func (s *sharing) eachSlot(f *model.Field, visit func(key string, holds func() census)) {
	if !f.Kept() {
		return
	}
	if isSlice(f) {
		visit(s.listKey(f), func() census { return s.placesInItem(f) })
	}
	if u, ok := f.Type.(*model.Union); ok {
		for _, st := range u.Structs() {
			visit(caseKey(st), func() census { return s.placesInside(st) })
		}
	} else if key := s.valueKey(f); key != "" && !flatItem(f) {
		visit(key, func() census { return nil })
	}
}

func isSlice(f *model.Field) bool {
	_, fixed := f.List.FixedCount()
	return f.List != nil && !fixed
}

func caseKey(st *model.Struct) string { return "*" + st.Name }

func (p *goPackage) listKey(f *model.Field) string { return "[]" + p.itemType(f) }

// valueKey returns the key of bytes or an external value, and otherwise "".
func (p *goPackage) valueKey(f *model.Field) string {
	if t, ok := f.Type.(*model.External); ok {
		return p.externalType(t)
	}
	if _, ok := f.Type.(*model.Bytes); ok {
		return byteSlice
	}
	return ""
}

func (s *sharing) count(c census, key string, n int) {
	if s.slotTypes[key] {
		c[key] = min(c[key]+n, many)
	}
}

// placesInItem counts the places in the own memory of one value of a field.
func (s *sharing) placesInItem(f *model.Field) census {
	if st, ok := f.Type.(*model.Struct); ok {
		return s.placesInside(st)
	}
	c := census{}
	if flatItem(f) {
		s.count(c, s.valueKey(f), 1)
	}
	return c
}

func (s *sharing) placesInside(st *model.Struct) census {
	if c, known := s.inside[st]; known {
		return c
	}
	c := census{}
	s.count(c, caseKey(st), 1)
	for _, f := range st.Kept() {
		if isSlice(f) {
			continue
		}
		if f.List != nil {
			s.count(c, s.listKey(f), 1)
		}
		c.add(s.placesInItem(f), 1)
	}
	s.inside[st] = c
	return c
}

func (s *sharing) placesWithin(st *model.Struct) census {
	if c, known := s.within[st]; known {
		return c
	}
	c := census{}
	s.within[st] = c
	if st.Recursive {
		st.Reach(func(inner *model.Struct) { s.countOwn(c, inner, many) })
		return c
	}
	s.countOwn(c, st, 1)
	for _, f := range st.Fields {
		c.add(s.placesInStructsOf(f), valuesOf(f))
	}
	return c
}

// placesInStructsOf counts the places in one value of a struct or union, which holds only one of its cases.
func (s *sharing) placesInStructsOf(f *model.Field) census {
	c := census{}
	for _, inner := range f.Structs() {
		for key, n := range s.placesWithin(inner) {
			c[key] = max(c[key], n)
		}
	}
	return c
}

// countOwn counts a struct and its fields, but not the structs in those.
func (s *sharing) countOwn(c census, st *model.Struct, times int) {
	s.count(c, caseKey(st), times)
	for _, f := range st.Kept() {
		if f.List != nil {
			s.count(c, s.listKey(f), times)
		}
		s.count(c, s.valueKey(f), times*valuesOf(f))
	}
}

func valuesOf(f *model.Field) int {
	if f.List != nil {
		return many
	}
	return 1
}

// withClaims runs body with claims of its own, if the struct is a root and is given none.
func (d *decoder) withClaims(body func()) {
	contested := d.sharing.contested[d.st]
	start := func(name string) {
		d.Linef("var %s wire.Claims", name)
		if overlaps(d.sharing.placesInside(d.st), contested) {
			d.Linef("wire.Claim(&%s, m)", name)
		}
	}
	switch {
	case contested == nil:
		body()
	case d.claims == noClaims:
		d.claims = "&claims"
		start("claims")
		body()
		d.Linef("claims.Release()")
	default:
		d.block("if claims == nil", func() {
			start("v")
			d.Linef("defer v.Release()\nclaims = &v")
		})
		body()
	}
}

func (d *decoder) mustClaim(f *model.Field, key string) bool {
	return d.claims != noClaims && d.sharing.claimed[slot{f, key}] != nil
}

// reusable returns the code for the slice in target if it may be overwritten, and otherwise nil.
func (d *decoder) reusable(f *model.Field, key, target string) string {
	if d.mustClaim(f, key) {
		return fmt.Sprintf("wire.ClaimSlice(%s, %s)", d.claims, target)
	}
	return target
}

// reuseCase sets v and target to a case to decode into: the one that is there if it may be overwritten.
func (d *decoder) reuseCase(f *model.Field, st *model.Struct, target string) {
	if !d.mustClaim(f, caseKey(st)) || len(st.Kept()) == 0 {
		d.Linef("v := wire.Reuse[%s](%s)\n%[2]s = v", st.Name, target)
		return
	}
	claim := "claims.Case(v)"
	if d.sharing.nested[caseKey(st)] {
		claim = "wire.Claim(" + d.claims + ", v)"
	}
	d.Linef("v, _ := %s.(*%s)", target, st.Name)
	d.Linef("if v == nil || !%s {\nv = new(%s)\n%s = v\n}", claim, st.Name, target)
}

// noClaims is the argument of a decoder that is in no root.
const noClaims = "nil"

// claimsArg returns the last argument or parameter of a struct's decode, if it takes claims.
func (p *goPackage) claimsArg(st *model.Struct, claims string) string {
	if p.sharing.claimers[st] {
		return ", " + claims
	}
	return ""
}
