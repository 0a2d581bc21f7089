// Package compat finds the differences between two versions of a spec that
// break packets, Go code or JSON made for the older one.
//
// It compares layouts and does not prove things about them, so it reports some
// rewrites that happen to be equivalent. It must never miss a real break.
package compat

import (
	"cmp"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Compare returns the breaking changes from one spec to the next, in the order
// of their places in the newer one.
func Compare(was, now *model.Spec) []Change {
	c := comparison{
		was: was, now: now,
		pairings: map[[2]*model.Struct]*pairing{},
		compared: map[[2]*model.Struct]bool{},
		enums:    map[[2]*model.Enum]bool{},
		renamed:  map[string]bool{},

		ids:         ids{},
		formerNames: map[*model.Field]string{},
	}
	c.file()
	c.params()
	c.settings()
	c.messages()
	c.types()
	c.meaning()
	slices.SortStableFunc(c.changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(a.New.Line, b.New.Line), cmp.Compare(a.New.Column, b.New.Column))
	})
	return c.changes
}

type comparison struct {
	was, now *model.Spec
	changes  []Change
	// The keys of these three are an old type, then a new one that stands in its place.
	pairings map[[2]*model.Struct]*pairing
	compared map[[2]*model.Struct]bool
	enums    map[[2]*model.Enum]bool
	// renamed holds the old types whose other name has been reported.
	renamed map[string]bool
	// structPairs lists the keys of compared in their order.
	structPairs []*pairing

	ids ids
	// formerNames has the old name of each new field that was renamed.
	formerNames map[*model.Field]string
}

func (c *comparison) at(subject string, was, now diag.Pos) site {
	return site{&c.changes, subject, was, now}
}

func (c *comparison) file() {
	s := c.at("the spec", c.was.Pos, c.now.Pos)
	s.compare(Go, "package", c.was.Package, c.now.Package)
	hasMeaning := slices.ContainsFunc(c.was.Structs, func(st *model.Struct) bool {
		return st.Message != nil && st.Message.Readings != nil ||
			slices.ContainsFunc(st.Computed, func(f *model.Computed) bool { return f.Program != nil && f.Program.NeedsContext() })
	})
	if len(c.was.Dispatches) > 0 || len(c.was.Params) > 0 || hasMeaning {
		s.compare(Go, "prefix", c.was.Prefix, c.now.Prefix)
	}
	if c.was.Medium == model.Water {
		// The normalized payload of a script loses its fields for water.
		s.compare(JSON, "medium", c.was.Medium, c.now.Medium)
	}
	for _, was := range c.was.Dispatches {
		now := c.now.Dispatch(was.Direction)
		if now == nil || was.ByPort == now.ByPort {
			continue
		}
		s := c.at("Decode"+goname.Interface(c.was, was), was.Messages[0].Pos, now.Messages[0].Pos)
		if now.ByPort {
			s.report(Decoding|Go, "now takes a port")
		} else {
			s.report(Go, "no longer takes a port")
		}
	}
}

func (c *comparison) params() {
	for _, was := range c.was.Params {
		i := slices.IndexFunc(c.now.Params, func(p *model.Param) bool { return p.Name == was.Name })
		if i < 0 {
			c.at("parameter "+was.Name, was.Pos, c.now.Pos).report(Go, "removed")
			continue
		}
		now := c.now.Params[i]
		c.paramTypes(c.at("parameter "+was.Name, was.Pos, now.Pos), was.Type, now.Type)
	}
}

func (c *comparison) paramTypes(s site, was, now *model.Int) {
	if was.Enum != nil && now.Enum != nil {
		c.enumUse(s, was.Enum, now.Enum)
		return
	}
	s.compare(Go, "type", paramType(was), paramType(now))
	narrowed(s, "range", was, was.Range, now, now.Range)
}

// paramType takes nil for a decimal setting.
func paramType(t *model.Int) string {
	switch {
	case t == nil:
		return "decimal"
	case t.Enum != nil:
		return t.Enum.Name
	}
	return describe.Int(t)
}

func (c *comparison) messages() {
	olds, news := c.was.Messages(), c.now.Messages()
	added := slices.DeleteFunc(slices.Clone(news), func(st *model.Struct) bool { return findStruct(olds, st.Name) != nil })
	for _, was := range olds {
		now := findStruct(news, was.Name)
		if now == nil {
			c.renamed[was.Name] = true
			i := slices.IndexFunc(added, func(st *model.Struct) bool { return takesOver(was, st) })
			if i < 0 {
				c.at(was.Name, was.Pos, c.now.Pos).report(Decoding|Go|JSON, "the message was removed")
				continue
			}
			now = added[i]
			added = slices.Delete(added, i, i+1)
			c.at(was.Name, was.Pos, now.Pos).report(Go|JSON, "renamed to %s", now.Name)
		}
		c.message(was, now)
		c.structs(was, now)
	}
}

// takesOver reports whether a message looks like an old one under another name.
func takesOver(was, now *model.Struct) bool {
	return was.Message.Direction == now.Message.Direction && slices.Equal(was.Message.Ports, now.Message.Ports) &&
		slices.EqualFunc(was.Members(), now.Members(), func(a, b *model.Field) bool {
			return a.Name == b.Name && constant(a) == constant(b)
		})
}

func (c *comparison) message(wasStruct, nowStruct *model.Struct) {
	s := c.at(wasStruct.Name, wasStruct.Pos, nowStruct.Pos)
	was, now := wasStruct.Message, nowStruct.Message
	if was.Direction != model.FreeStanding {
		s.compare(Decoding|Go, "direction", string(was.Direction), string(now.Direction))
	}
	lost := slices.ContainsFunc(was.Ports, func(port uint8) bool { return !slices.Contains(now.Ports, port) })
	switch {
	case lost:
		s.report(Decoding|Go.when(len(was.Ports) == 1 && len(now.Ports) != 1), "ports were %s, are now %s", describe.Ports(was.Ports), orNone(describe.Ports(now.Ports)))
	case len(was.Ports) == 1 && len(now.Ports) > 1:
		s.report(Go, "has several ports now, so the constant %sPort is gone", wasStruct.Name)
	}

	longest := was.MaxSize
	if wasStruct.Size != model.Varies {
		longest = wasStruct.Size
	}
	unlimited := was.MaxSize == 0 && wasStruct.Size == model.Varies
	if now.MaxSize > 0 && now.MaxSize != was.MaxSize && (unlimited || now.MaxSize < longest) {
		s.changed(Decoding, "max_size", maxSize(was), maxSize(now))
	}
	if now.MinSize > max(was.MinSize, wasStruct.MinSize) {
		s.changed(Decoding, "the least size", describe.Count(max(was.MinSize, wasStruct.MinSize), "byte"), describe.Count(now.MinSize, "byte"))
	}
	if was.Scan && !now.Scan {
		s.report(Go, "no longer has scan, so Scan%s is gone", wasStruct.Name)
	}
	if wasStruct.UsesParams && !nowStruct.UsesParams {
		s.report(Go, "no longer uses parameters, so UnmarshalWith and AppendWith are gone")
	}
}

func maxSize(m *model.Message) string {
	if m.MaxSize == 0 {
		return ""
	}
	return describe.Count(m.MaxSize, "byte")
}

// types compares the structs and enums by name. Go code can use those that no message does.
func (c *comparison) types() {
	for _, was := range c.was.Structs {
		if now := findStruct(c.now.Structs, was.Name); now != nil {
			c.structs(was, now)
		}
	}
	for _, was := range c.was.Structs {
		if findStruct(c.now.Structs, was.Name) == nil && !c.renamed[was.Name] {
			c.at(was.Name, was.Pos, c.now.Pos).report(Go, "the struct was removed")
		}
	}
	for _, was := range c.was.Enums {
		if i := slices.IndexFunc(c.now.Enums, func(e *model.Enum) bool { return e.Name == was.Name }); i >= 0 {
			c.enum(was, c.now.Enums[i])
		} else if !c.renamed[was.Name] {
			c.at(was.Name, was.Pos, c.now.Pos).report(Go, "the enum was removed")
		}
	}
}

func findStruct(structs []*model.Struct, name string) *model.Struct {
	if i := slices.IndexFunc(structs, func(st *model.Struct) bool { return st.Name == name }); i >= 0 {
		return structs[i]
	}
	return nil
}
