package compat

import (
	"math"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (c *comparison) union(s site, p *pairing, was, now *model.Union) {
	s.compare(Go, "Go type", was.Name, now.Name)
	olds, news := was.Structs(), now.Structs()
	for _, a := range olds {
		if b := findStruct(news, a.Name); b != nil {
			c.structs(a, b)
		}
	}
	if !slices.EqualFunc(was.Tags, now.Tags, func(a, b model.Expr) bool { return c.sameExpr(p, a, b) }) {
		s.changed(Decoding|Meaning, "switch", describe.Tags(was), describe.Tags(now))
		return
	}

	domain := tagDomain(was)
	after := regions(now, domain)
	reported := map[[2]*model.Struct]bool{}
	accounted := map[*model.Struct]bool{}
	for _, from := range regions(was, domain) {
		for _, to := range after {
			a, b := from.chosen, to.chosen
			tags, overlap := intersect(from.tags, to.tags)
			if a == nil || !overlap || b != nil && a.Name == b.Name || reported[[2]*model.Struct{a, b}] {
				continue
			}
			reported[[2]*model.Struct{a, b}], accounted[a] = true, true
			gone := findStruct(news, a.Name) == nil
			switch {
			case b == nil:
				s.report(Decoding|(Go|JSON).when(gone), "tag %s chose %s, is now unknown", describe.Match(was, tags), a.Name)
			case gone && findStruct(olds, b.Name) == nil:
				c.renamed[a.Name] = true
				s.report(Go|JSON, "case %s is now %s", a.Name, b.Name)
				c.structs(a, b)
			default:
				s.report(Meaning|(Go|JSON).when(gone), "tag %s chose %s, now chooses %s", describe.Match(was, tags), a.Name, b.Name)
			}
		}
	}
	// No packet could choose these, but Go code can name them.
	for _, a := range olds {
		if !accounted[a] && findStruct(news, a.Name) == nil {
			s.report(Go, "case %s was removed", a.Name)
		}
	}
}

// region is tag values that all choose one struct, or with nil none. No range in it is Any.
type region struct {
	tags   model.Match
	chosen *model.Struct
}

// tagDomain returns bounds on the values that a union's tags can have.
func tagDomain(u *model.Union) model.Match {
	domain := make(model.Match, len(u.Tags))
	for i, tag := range u.Tags {
		t := model.TypeOf(tag)
		switch {
		case model.IsBool(tag):
			domain[i] = model.TagRange{Min: 0, Max: 1}
		case t == nil || t.Bits >= 63:
			domain[i] = model.TagRange{Min: math.MinInt64, Max: math.MaxInt64}
		default:
			values := orAll(t, t.Range)
			if t.Absent() != nil {
				values = orAll(t, nil)
			}
			if zero := t.MinusZero(); zero != nil {
				values = model.Ranges{{Min: zero, Max: t.Limits().Max}}
			}
			values = slices.Concat(values, t.Fillers())
			domain[i] = model.TagRange{Min: values[0].Min.Int64(), Max: values[len(values)-1].Max.Int64()}
		}
	}
	return domain
}

// regions divides the domain by what the union chooses.
func regions(u *model.Union, domain model.Match) []region {
	var all []region
	unmatched := []model.Match{domain}
	for _, c := range u.Cases {
		for _, match := range c.Matches {
			tags, ok := intersect(domain, match)
			if !ok {
				continue
			}
			all = append(all, region{tags, c.Struct})
			var left []model.Match
			for _, box := range unmatched {
				left = appendDifference(left, box, tags)
			}
			unmatched = left
		}
	}
	for _, tags := range unmatched {
		all = append(all, region{tags, u.Default})
	}
	return all
}

// intersect returns the values that both match, if there are any. Only b may hold Any.
func intersect(a, b model.Match) (model.Match, bool) {
	both := slices.Clone(a)
	for i, r := range b {
		if !r.Any {
			both[i] = model.TagRange{Min: max(a[i].Min, r.Min), Max: min(a[i].Max, r.Max)}
		}
		if both[i].Min > both[i].Max {
			return nil, false
		}
	}
	return both, true
}

// appendDifference appends boxes that together hold what box has and hole has not.
func appendDifference(boxes []model.Match, box, hole model.Match) []model.Match {
	hole, overlap := intersect(box, hole)
	if !overlap {
		return append(boxes, box)
	}
	box = slices.Clone(box)
	for i, r := range hole {
		if box[i].Min < r.Min {
			below := slices.Clone(box)
			below[i].Max = r.Min - 1
			boxes = append(boxes, below)
		}
		if box[i].Max > r.Max {
			above := slices.Clone(box)
			above[i].Min = r.Max + 1
			boxes = append(boxes, above)
		}
		box[i] = r
	}
	return boxes
}
