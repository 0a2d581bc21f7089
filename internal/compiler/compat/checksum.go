package compat

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func checksum(s site, p *pairing, was, now *model.Checksum) {
	if was.Param != nil && now.Param != nil && was.Param.Name == now.Param.Name {
		for _, a := range was.Variants {
			// A variant that is gone is reported with its enum value.
			i := slices.IndexFunc(now.Variants, func(b model.ChecksumVariant) bool { return a.When.Value.Cmp(b.When.Value) == 0 })
			if i >= 0 {
				checksumVariant(s, p, "checksum "+a.When.Name, a, now.Variants[i])
			}
		}
		return
	}
	if was.Param != nil {
		s.report(Decoding, "the checksum no longer switches on %s", was.Param.Name)
		return
	}
	// Callers that know nothing of a parameter leave it at 0.
	for _, b := range now.Variants {
		if now.Param == nil || b.When.Value.Sign() == 0 {
			checksumVariant(s, p, "checksum", was.Variants[0], b)
		}
	}
}

func checksumVariant(s site, p *pairing, what string, was, now model.ChecksumVariant) {
	a, b := was.Algorithm, now.Algorithm
	a.Name, b.Name = "", ""
	if a != b {
		s.changed(Decoding, what, describe.Algorithm(was.Algorithm), describe.Algorithm(now.Algorithm))
	}
	if !slices.EqualFunc(p.covered(p.was, was.Spans), p.covered(p.now, now.Spans), func(a, b *model.Field) bool { return p.partner[a] == b }) {
		s.report(Decoding, "%s was over %s, is now over %s", what, describe.Spans(was.Spans), describe.Spans(now.Spans))
	}
}

// covered returns the members under a checksum that both structs have, in the order in which it reads them.
func (p *pairing) covered(st *model.Struct, spans []model.Span) []*model.Field {
	var members []*model.Field
	for _, span := range spans {
		for _, f := range st.Fields[slices.Index(st.Fields, span.First) : slices.Index(st.Fields, span.Last)+1] {
			if g, ok := f.Type.(*model.Group); ok {
				members = append(members, slices.SortedFunc(slices.Values(g.Members), func(a, b *model.Field) int {
					return slices.Min(wireBits(a)) - slices.Min(wireBits(b))
				})...)
			} else {
				members = append(members, f)
			}
		}
	}
	return slices.DeleteFunc(members, func(f *model.Field) bool { return p.partner[f] == nil })
}
