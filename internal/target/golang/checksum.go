package golang

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// spanBoundaries lists the offsets that any variant of a checksum needs, each once.
func spanBoundaries(c *model.Checksum) []boundary {
	var boundaries []boundary
	for _, v := range c.Variants {
		for _, span := range v.Spans {
			for _, e := range []boundary{{field: span.First}, {span.Last, true}} {
				if !slices.Contains(boundaries, e) {
					boundaries = append(boundaries, e)
				}
			}
		}
	}
	return boundaries
}

// crcsOf lists the CRC algorithms of a struct, each once.
func crcsOf(st *model.Struct) []model.Algorithm {
	var crcs []model.Algorithm
	for _, f := range st.Checksums {
		for _, v := range f.Checksum.Variants {
			if v.Algorithm.Kind == model.CRC && !slices.Contains(crcs, v.Algorithm) {
				crcs = append(crcs, v.Algorithm)
			}
		}
	}
	return crcs
}

func checksumType(f *model.Field) intType { return rawType(f.Type.(*model.Int)) }

// sum returns the code that computes one variant of a checksum over the slice packet.
func sum(st *model.Struct, f *model.Field, v model.ChecksumVariant, packet string, offsets marks) operand {
	parts := make([]string, len(v.Spans))
	for i, span := range v.Spans {
		parts[i] = fmt.Sprintf("%s[%s:%s]", packet, offsets[boundary{field: span.First}], offsets[boundary{span.Last, true}])
	}
	a, covered := v.Algorithm, strings.Join(parts, ", ")
	start := func(op string) string {
		if a.Init == 0 {
			return ""
		}
		return fmt.Sprintf(" %s %#x", op, a.Init)
	}
	code := map[model.AlgorithmKind]string{
		model.CRC:        fmt.Sprintf("%s%s[%d].Sum(%s)", crcsPrefix, st.Name, slices.Index(crcsOf(st), a), covered),
		model.XOR:        "wire.XOR(" + covered + ")" + start("^"),
		model.Sum:        "wire.Sum(" + covered + ")" + start("+"),
		model.NegatedSum: "-wire.Sum(" + covered + ")" + start("-"),
	}[a.Kind]
	return operand{code, uint32Type}.as(checksumType(f))
}

// variantMethod returns the name of the method that computes any variant of a checksum.
func variantMethod(st *model.Struct, f *model.Field) string {
	name := "sum" + f.CamelName()
	if slices.ContainsFunc(st.Checksums, func(other *model.Field) bool { return other != f && other.CamelName() == f.CamelName() }) {
		name += "At" + strconv.Itoa(slices.Index(st.Fields, f))
	}
	return name
}

// checksum returns the code that computes a checksum, in the given variant if it has several.
func (fn *function) checksum(f *model.Field, variant, packet string, offsets marks) operand {
	if f.Checksum.Param == nil {
		return sum(fn.st, f, f.Checksum.Variants[0], packet, offsets)
	}
	args := []string{variant, packet}
	for _, e := range spanBoundaries(f.Checksum) {
		args = append(args, offsets[e])
	}
	return operand{"m." + variantMethod(fn.st, f) + "(" + strings.Join(args, ", ") + ")", checksumType(f)}
}

// chosenVariant returns the code for the parameter that picks a checksum's variant.
func chosenVariant(f *model.Field) string {
	if f.Checksum.Param == nil {
		return ""
	}
	return "p." + goname.Param(f.Checksum.Param)
}

// checksumSupport writes the CRC tables and variant methods of a struct.
func (f *file) checksumSupport(st *model.Struct) {
	for _, field := range st.Checksums {
		if field.Checksum.Param != nil {
			f.checksumVariants(st, field)
		}
	}
	crcs := crcsOf(st)
	if crcs == nil {
		return
	}
	f.block("var "+crcsPrefix+st.Name+" = [...]wire.CRC", func() {
		for _, a := range crcs {
			f.comment(a.Name)
			f.Linef("{Width: %d, Poly: %#x, Init: %#x, XorOut: %#x, ReflectIn: %t, ReflectOut: %t},",
				a.Width, a.Poly, a.Init, a.XorOut, a.ReflectIn, a.ReflectOut)
		}
	})
	f.blank()
}

func (f *file) checksumVariants(st *model.Struct, field *model.Field) {
	c, names, offsets := field.Checksum, f.newNamer(), marks{}
	var params []string
	for _, e := range spanBoundaries(c) {
		params = append(params, offsets.want(names, e))
	}
	f.block(fmt.Sprintf("func (*%s) %s(variant %s, data []byte, %s int) %s",
		st.Name, variantMethod(st, field), c.Param.Type.Enum.Name, strings.Join(params, ", "), checksumType(field).name), func() {
		f.block("switch variant", func() {
			for _, v := range c.Variants[1:] {
				f.Linef("case %s:", goname.EnumValue(c.Param.Type.Enum, v.When))
				f.Linef("return %s", sum(st, field, v, "data", offsets).code)
			}
			f.Linef("case %s:", goname.EnumValue(c.Param.Type.Enum, c.Variants[0].When))
		})
		f.Linef("return %s", sum(st, field, c.Variants[0], "data", offsets).code)
	})
	f.blank()
}
