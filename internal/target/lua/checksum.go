package lua

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// positions has the place of each field in its struct, counting from 1.
type positions map[*model.Field]int

func positionsIn(st *model.Struct) positions {
	p := make(positions, len(st.Fields))
	for i, f := range st.Fields {
		p[f] = i + 1
	}
	return p
}

func (p positions) of(fields ...*model.Field) table {
	var t table
	for _, f := range fields {
		t = append(t, strconv.Itoa(p[f]))
	}
	return t
}

var algorithmKinds = map[model.AlgorithmKind]string{
	model.CRC:        `"crc"`,
	model.XOR:        `"xor"`,
	model.Sum:        `"sum"`,
	model.NegatedSum: `"negated_sum"`,
}

func checksum(places positions, c *model.Checksum) table {
	var variants table
	if c.Param != nil {
		variants.set("param", quote(c.Param.Name))
	}
	for _, v := range c.Variants {
		var t, spans table
		if c.Param != nil {
			t.set("when", integer(v.When.Value))
			t.set("name", quote(v.When.Name))
		}
		a := v.Algorithm
		t.set("kind", algorithmKinds[a.Kind])
		t.set("width", a.Width)
		t.set("init", fmt.Sprintf("%#x", a.Init))
		if a.Kind == model.CRC {
			t = append(t, fmt.Sprintf("poly = %#x, xor_out = %#x", a.Poly, a.XorOut))
			t.flag("reflect_in", a.ReflectIn)
			t.flag("reflect_out", a.ReflectOut)
		}
		for _, span := range v.Spans {
			spans = append(spans, places.of(span.First, span.Last).String())
		}
		t.set("over", spans)
		variants = append(variants, t.String())
	}
	return variants
}
