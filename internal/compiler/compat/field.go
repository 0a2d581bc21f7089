package compat

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// structs compares an old struct with one that stands in its place, once.
func (c *comparison) structs(was, now *model.Struct) {
	key := [2]*model.Struct{was, now}
	if c.compared[key] {
		return
	}
	c.compared[key] = true

	s := c.at(was.Name, was.Pos, now.Pos)
	p := c.pair(was, now)
	c.structPairs = append(c.structPairs, p)
	switch a, b := was.Calendar, now.Calendar; {
	case a == nil && b == nil:
	case a == nil || b == nil:
		s.changed(Go.when(b == nil)|JSON, "calendar", describe.Calendar(a), describe.Calendar(b))
	case a.BaseYear != b.BaseYear || a.Pivot != b.Pivot || !c.sameExpr(p, a.Valid, b.Valid):
		s.changed(Meaning, "calendar", describe.Calendar(a), describe.Calendar(b))
	}

	if now.Recursive && !was.Recursive && was.ReachesRecursive {
		s.report(Decoding, "can now contain itself, so it counts towards the depth of %d", model.MaxDepth)
	}

	for _, f := range was.Members() {
		if partner := p.partner[f]; partner != nil {
			c.field(p, f, partner)
		} else {
			c.removed(p, f)
		}
	}
	for _, f := range now.Members() {
		if p.partner[f] == nil && !p.isExtension(f) {
			c.added(p, f)
		}
	}
	c.moves(p)
}

func (c *comparison) member(p *pairing, was, now *model.Field) site {
	return c.at(p.was.Name+"."+was.Name, was.Pos, now.Pos)
}

// sameSize reports whether fields can only have traded bytes among themselves.
func (p *pairing) sameSize() bool { return p.was.Size != model.Varies && p.was.Size == p.now.Size }

func (c *comparison) removed(p *pairing, f *model.Field) {
	breaks := Decoding
	if p.sameSize() || f.Group != nil {
		breaks = Meaning
	}
	c.at(p.was.Name+"."+f.Name, f.Pos, p.now.Pos).report(breaks|(Go|JSON).when(f.Kept()), "removed")
}

func (c *comparison) added(p *pairing, f *model.Field) {
	s := c.at(p.was.Name+"."+f.Name, p.was.Pos, f.Pos)
	required := JSON.when(f.Role == model.Stored && f.If == nil)
	if p.sameSize() {
		s.report(Meaning|Decoding.when(!f.Kept())|required, "added, in bits that old packets use otherwise or leave reserved")
	} else {
		s.report(Decoding|required, "added")
	}
}

func (c *comparison) field(p *pairing, was, now *model.Field) {
	s := c.member(p, was, now)
	switch {
	case !was.Kept() || !now.Kept():
	case was.Name != now.Name:
		s.report(JSON|Go.when(was.CamelName() != now.CamelName()), "renamed to %s", now.Name)
	default:
		s.compare(Go, "Go name", was.CamelName(), now.CamelName())
	}
	if was.Unit != "" {
		s.compare(Meaning, "unit", strconv.Quote(was.Unit), strconv.Quote(now.Unit))
	}
	c.role(s, p, was, now)
	c.condition(s, p, was.If, now.If)
	c.list(s, p, was.List, now.List)
	if kind(was.Type) != kind(now.Type) {
		s.changed(Meaning|Decoding.when(was.WireSize != now.WireSize)|(Go|JSON).when(was.Kept()), "type", typeName(was.Type), typeName(now.Type))
		return
	}
	c.size(s, p, was, now)
	c.arguments(s, p, was, now)
	c.value(s, p, was, now)
}

// arguments compares the values that two fields give to the parameters of their structs.
func (c *comparison) arguments(s site, p *pairing, was, now *model.Field) {
	given := map[string][]model.Expr{}
	for _, arg := range now.Args {
		given[arg.Param.Name] = append(given[arg.Param.Name], arg.Value)
	}
	reported := map[string]bool{}
	for _, arg := range was.Args {
		name := arg.Param.Name
		// A parameter that is gone is reported where the struct used it.
		if i := slices.IndexFunc(given[name], func(e model.Expr) bool { return !c.sameExpr(p, arg.Value, e) }); i >= 0 && !reported[name] {
			reported[name] = true
			s.changed(Decoding|Meaning, "argument "+name, model.Describe(arg.Value), model.Describe(given[name][i]))
		}
	}
}

var roleNames = map[model.Role]string{
	model.Stored:      "a value that the caller sets",
	model.Reserved:    "reserved",
	model.Const:       "a constant",
	model.Filled:      "filled in on encode",
	model.Equals:      "computed by equals",
	model.Checksummed: "a checksum",
}

func (c *comparison) role(s site, p *pairing, was, now *model.Field) {
	switch {
	case was.Role != now.Role:
		checked := now.Role == model.Const || now.Role == model.Equals || now.Role == model.Checksummed
		breaks := Decoding.when(checked) | Go.when(was.Kept() != now.Kept()) | JSON.when(was.Kept() || now.Kept())
		if breaks == 0 {
			breaks = Meaning
		}
		s.report(breaks, "was %s, is now %s", roleNames[was.Role], roleNames[now.Role])
	case was.Role == model.Const:
		s.compare(Decoding, "constant", constant(was), constant(now))
	case was.Role == model.Equals && !c.sameExpr(p, was.Equals, now.Equals):
		s.changed(Decoding, "equals", model.Describe(was.Equals), model.Describe(now.Equals))
	case was.Role == model.Checksummed:
		checksum(s, p, was.Checksum, now.Checksum)
	}
}

func constant(f *model.Field) string {
	if f.Role != model.Const {
		return ""
	}
	if t, ok := f.Type.(*model.Int); ok {
		return describe.Raw(t, f.ConstInt)
	}
	return fmt.Sprintf("%x", f.ConstBytes)
}

func (c *comparison) condition(s site, p *pairing, was, now *model.Condition) {
	switch {
	case was == nil && now == nil:
	case was == nil:
		s.changed(Decoding.when(!now.Remain)|Go, "condition", "", describe.Condition(now))
	case now == nil:
		s.changed(Decoding|Go|JSON, "condition", describe.Condition(was), "")
	case was.Remain != now.Remain || !was.Remain && !c.sameExpr(p, was.Expr, now.Expr):
		s.changed(Decoding|Meaning, "condition", describe.Condition(was), describe.Condition(now))
	case now.Required != nil && !c.sameExpr(p, was.Required, now.Required):
		s.changed(Decoding|JSON, "condition", describe.Condition(was), describe.Condition(now))
	}
}

func (c *comparison) list(s site, p *pairing, was, now *model.List) {
	_, wasArray := was.FixedCount()
	_, nowArray := now.FixedCount()
	switch {
	case was == nil && now == nil:
	case was == nil || now == nil:
		s.changed(Decoding|Go|JSON, "list", describe.List(was), describe.List(now))
	case was.End != now.End || was.Least != now.Least || !bytes.Equal(was.Terminator, now.Terminator) ||
		!c.sameExtent(p, was.Extent, now.Extent) || !c.sameExpr(p, was.More, now.More):
		s.changed(Decoding|Go.when(wasArray || nowArray), "list", describe.List(was), describe.List(now))
	default:
		s.compare(Meaning, "packing", describe.Packing(was.Packing), describe.Packing(now.Packing))
	}
}

func (c *comparison) size(s site, p *pairing, was, now *model.Field) {
	a, b := bound(was), bound(now)
	if c.sameExtent(p, a, b) || was.ItemSize != model.Varies && was.ItemSize == now.ItemSize {
		return
	}
	_, wasConstant := a.Constant()
	_, nowConstant := b.Constant()
	_, isBytes := was.Type.(*model.Bytes)
	spelled := func(e *model.Extent) string {
		if e == nil {
			return ""
		}
		return describe.Extent(e)
	}
	s.changed(Decoding|Go.when(isBytes && was.Kept() && (wasConstant || nowConstant)), "size", spelled(was.Size), spelled(now.Size))
}

// bound returns a field's size, or nil for a struct or union that takes the rest.
// In a valid packet, the rest is just what its fields take.
func bound(f *model.Field) *model.Extent {
	if f.Size != nil && f.Size.Rest && isComposite(f) {
		return nil
	}
	return f.Size
}

// value compares the types of two fields, which are of the same kind.
func (c *comparison) value(s site, p *pairing, was, now *model.Field) {
	switch a := was.Type.(type) {
	case *model.Int:
		c.integer(s, p, was, now)
	case *model.Float:
		b := now.Type.(*model.Float)
		s.compare(Decoding|Meaning|Go, "type", typeName(a), typeName(b))
		c.order(s, p, a.Order, b.Order)
		s.compare(Meaning|Go.when(a.Scale == nil || b.Scale == nil), "value", describe.Scale(a.Scale), describe.Scale(b.Scale))
	case *model.Text:
		if was.Role != model.Const {
			s.compare(Meaning, "pad", padding(a), padding(now.Type.(*model.Text)))
		}
	case *model.External:
		b := now.Type.(*model.External)
		s.compare(Decoding|Go|JSON, "external type", describe.External(a), describe.External(b))
		if b.Normalizes && !a.Normalizes {
			s.report(Meaning, "now normalizes, so it may encode to other bytes")
		}
	case *model.Struct:
		b := now.Type.(*model.Struct)
		if a.Name != b.Name {
			c.renamed[a.Name] = true
			s.changed(Go, "Go type", a.Name, b.Name)
		}
		c.structs(a, b)
	case *model.Union:
		c.union(s, p, a, now.Type.(*model.Union))
	case *model.Bytes, *model.Group:
	}
}

func padding(t *model.Text) string {
	if !t.Padded {
		return ""
	}
	return fmt.Sprintf("0x%02x", t.Pad)
}

func kind(t model.Type) string {
	switch t.(type) {
	case *model.Int:
		return "integer"
	case *model.Float:
		return "float"
	case *model.Bytes:
		return "bytes"
	case *model.Text:
		return "text"
	case *model.External:
		return "external"
	case *model.Union:
		return "union"
	case *model.Struct, *model.Group:
	}
	return "struct"
}

func typeName(t model.Type) string {
	switch t := t.(type) {
	case *model.Int:
		return describe.Int(t)
	case *model.Float:
		return "f" + strconv.Itoa(t.Bits)
	case *model.Struct:
		return t.Name
	case *model.Bytes, *model.Text, *model.Group, *model.Union, *model.External:
	}
	return kind(t)
}
