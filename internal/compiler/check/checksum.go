package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const maxChecksums = 64

func (c *checker) resolveChecksums(st *model.Struct) {
	var checksums []*model.Field
	for _, f := range st.Fields {
		if f.Role != model.Checksummed {
			continue
		}
		if checksums = append(checksums, f); len(checksums) > maxChecksums {
			c.Errorf(f.Pos, "%s has more than the limit of %d checksums", st.Name, maxChecksums)
			return
		}
		f.Checksum = &model.Checksum{}
		if !(scope{checker: c, st: st, field: f}).checksum(c.written[f].Checksum) {
			c.structs[st].faulty = true
		}
	}
	// Those that cover no checksum still to be filled in go first.
	for len(checksums) > 0 {
		next := slices.IndexFunc(checksums, func(f *model.Field) bool {
			return !slices.ContainsFunc(checksums, func(other *model.Field) bool { return c.checksumCovers(st, f, other) })
		})
		if next < 0 {
			c.Errorf(checksums[0].Pos, "the checksums of %s cover each other, so none can be computed first", st.Name)
			return
		}
		st.Checksums = append(st.Checksums, checksums[next])
		checksums = slices.Delete(checksums, next, next+1)
	}
}

func (c *checker) checksumCovers(st *model.Struct, checksum, f *model.Field) bool {
	return slices.ContainsFunc(checksum.Checksum.Variants, func(v model.ChecksumVariant) bool {
		return slices.ContainsFunc(v.Spans, func(span model.Span) bool { return c.spanHolds(st, span, f) })
	})
}

func (c *checker) spanHolds(st *model.Struct, span model.Span, f *model.Field) bool {
	place := c.structs[st].place
	return place[span.First] <= place[f] && place[f] <= place[span.Last]
}

func (s scope) checksum(src *syntax.Checksum) bool {
	if src.Switch == nil {
		return s.checksumVariant(src, model.EnumValue{})
	}
	param := lookUp(s.checker, s.params, "parameter", *src.Switch)
	if param == nil {
		return false
	}
	enum := param.Type.Enum
	if enum == nil {
		s.Errorf(src.Switch.Pos, "a checksum can switch only on a parameter that has an enum")
		return false
	}
	s.field.Checksum.Param = param
	cases := map[string]*syntax.Checksum{}
	for _, written := range src.Cases {
		if s.namedValue(enum, written.Key) == nil {
			return false
		}
		cases[written.Key.Text] = written.Checksum
	}
	sound := true
	for _, value := range enum.Values {
		if cases[value.Name] == nil {
			s.Errorf(src.At("cases"), "the checksum needs a case for %s", value.Name)
			return false
		}
		sound = s.checksumVariant(cases[value.Name], value) && sound
	}
	return sound
}

func (s scope) checksumVariant(src *syntax.Checksum, when model.EnumValue) bool {
	variant := model.ChecksumVariant{When: when, Algorithm: s.algorithm(src, s.field.Type.(*model.Int).Bits)}
	for _, written := range src.Over {
		first, last := s.member(s.st, written.First), s.member(s.st, written.Last)
		if first == nil || last == nil {
			return false
		}
		span, place := model.Span{First: holder(first), Last: holder(last)}, s.structs[s.st].place
		switch {
		case place[span.First] > place[span.Last]:
			s.Errorf(written.First.Pos, "%s comes after %s; write the first field first", first.Name, last.Name)
			return false
		case s.spanHolds(s.st, span, s.field):
			s.Errorf(written.First.Pos, "the checksum %s cannot cover itself; list the spans on either side of it", s.field.Name)
			return false
		}
		variant.Spans = append(variant.Spans, span)
	}
	s.field.Checksum.Variants = append(s.field.Checksum.Variants, variant)
	return true
}

func (c *checker) algorithm(src *syntax.Checksum, width int) model.Algorithm {
	parameter := func(n *syntax.Number) uint32 {
		if value := c.rawValue(n, &model.Int{Bits: width}); value != nil {
			return uint32(value.Uint64())
		}
		return 0
	}
	if src.Init != nil && (src.CRC != nil || algorithms[src.Algorithm.Text].Poly != 0) {
		c.Errorf(src.At("init"), `a CRC has "init" among its parameters, as in "algorithm: {poly: 0x1021, init: 0xffff}"`)
	}
	if crc := src.CRC; crc != nil {
		if crc.Poly.Value.Bit(0) == 0 {
			c.Errorf(crc.Poly.Pos, "a CRC's polynomial is odd; write it unreflected and without its top bit, as in 0x8005")
		}
		return model.Algorithm{
			Width: width, Poly: parameter(crc.Poly), Init: parameter(crc.Init), XorOut: parameter(crc.XorOut),
			ReflectIn: crc.ReflectIn, ReflectOut: crc.ReflectOut,
		}
	}
	name := src.Algorithm
	a, known := algorithms[name.Text]
	switch {
	case !known:
		c.Errorf(name.Pos, "unknown algorithm %s%s", printable.Quote(name.Text), c.algorithmAdvice(name.Text))
	case a.Width == 0:
		a.Width = width
	case a.Width != width:
		c.Errorf(name.Pos, "%s has %d bits, and the field %d", name.Text, a.Width, width)
	}
	if src.Init != nil {
		a.Init = parameter(src.Init)
	}
	return a
}
