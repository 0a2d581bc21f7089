package compat

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// pairing says which member of a new struct stands for which of an old one.
//
// A wrong guess makes a report less clear but hides nothing, because partners
// are compared in full, and members without one are reported.
type pairing struct {
	was, now *model.Struct
	// partner leads both ways.
	partner map[*model.Field]*model.Field
}

// pair matches members by name. It takes one that is left over as renamed if a
// new member of its kind follows the same predecessor.
func (c *comparison) pair(was, now *model.Struct) *pairing {
	key := [2]*model.Struct{was, now}
	if p := c.pairings[key]; p != nil {
		return p
	}
	p := &pairing{was: was, now: now, partner: map[*model.Field]*model.Field{}}
	c.pairings[key] = p

	olds, news := was.Members(), now.Members()
	index := make(map[string]int, len(news))
	for i, f := range news {
		index[f.Name] = i
	}
	for _, f := range olds {
		if i, ok := index[f.Name]; ok {
			p.partner[f], p.partner[news[i]] = news[i], f
		}
	}
	next := 0
	for _, f := range olds {
		if p.partner[f] == nil && next < len(news) && p.partner[news[next]] == nil && alike(f, news[next]) {
			p.partner[f], p.partner[news[next]] = news[next], f
		}
		if partner := p.partner[f]; partner != nil {
			next = index[partner.Name] + 1
		}
	}
	return p
}

func alike(a, b *model.Field) bool {
	return a.Role == b.Role && reflect.TypeOf(a.Type) == reflect.TypeOf(b.Type)
}

// isExtension reports whether a new field is absent from every old packet: it is a tail or
// is there only if bytes remain, and no old field would have taken those bytes.
func (p *pairing) isExtension(f *model.Field) bool {
	optional := f.If != nil && f.If.Remain && f.If.Required == nil && f.Role == model.Stored
	tail := f.Role == model.Reserved && takesRest(f)
	if p.partner[f] != nil || !optional && !tail {
		return false
	}
	at := slices.Index(p.now.Fields, f)
	for i, other := range p.now.Fields {
		padsList := tail && i == at-1 && other.List != nil
		if old := p.partner[other]; old != nil && (takesRest(old) && !padsList || i > at && old.If != nil && old.If.Remain) {
			return false
		}
	}
	return true
}

func takesRest(f *model.Field) bool {
	return slices.ContainsFunc(f.Extents(), func(e *model.Extent) bool { return e.Rest })
}

// sameExpr reports whether two expressions are the same but for renamed fields.
func (c *comparison) sameExpr(p *pairing, was, now model.Expr) bool {
	same := func(a, b model.Expr) bool { return c.sameExpr(p, a, b) }
	switch a := was.(type) {
	case *model.FieldRef:
		b, ok := now.(*model.FieldRef)
		return ok && c.samePath(p, a.Path, b.Path)
	case *model.ParamRef:
		b, ok := now.(*model.ParamRef)
		return ok && a.Param.Name == b.Param.Name
	case *model.ArgRef:
		b, ok := now.(*model.ArgRef)
		return ok && a.Param.Name == b.Param.Name
	case *model.ItemRef:
		b, ok := now.(*model.ItemRef)
		return ok && c.samePath(p, a.Path, b.Path)
	case *model.Unary:
		b, ok := now.(*model.Unary)
		return ok && a.Op == b.Op && same(a.X, b.X)
	case *model.Binary:
		b, ok := now.(*model.Binary)
		return ok && a.Op == b.Op && same(a.X, b.X) && same(a.Y, b.Y)
	case *model.Choice:
		b, ok := now.(*model.Choice)
		return ok && same(a.If, b.If) && same(a.Then, b.Then) && same(a.Else, b.Else)
	case model.IntLit, model.BoolLit:
	}
	return was == now // literals, or no expression
}

func (c *comparison) samePath(p *pairing, was, now []*model.Field) bool {
	if len(was) != len(now) || p.partner[was[0]] != now[0] {
		return false
	}
	return len(was) == 1 || c.samePath(c.pair(was[0].Type.(*model.Struct), now[0].Type.(*model.Struct)), was[1:], now[1:])
}

// sameExtent ignores a bound that was raised, and what a rest leaves for the fields after it. Those are compared themselves.
func (c *comparison) sameExtent(p *pairing, was, now *model.Extent) bool {
	if was == nil || now == nil {
		return was == now
	}
	shorter := now.Max > 0 && (was.Max == 0 || now.Max < was.Max)
	return was.Rest == now.Rest && !shorter && bytes.Equal(was.Terminator, now.Terminator) && (was.Rest || c.sameExpr(p, was.Expr, now.Expr))
}
