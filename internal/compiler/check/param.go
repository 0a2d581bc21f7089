package check

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func (c *checker) declareParams() {
	for _, src := range c.file.Params {
		if src.IsSetting() {
			c.declareSetting(src)
			continue
		}
		c.params[src.Name.Text] = nil
		if p := c.param(src, c.paramType); p != nil {
			c.params[p.Name] = p
			c.spec.Params = append(c.spec.Params, p)
		}
	}
}

// param makes a parameter of the spec or of a struct. It returns nil for one that has a fault.
func (c *checker) param(src *syntax.Param, typeOf func(*syntax.Param) *model.Int) *model.Param {
	if src.Broken {
		return nil
	}
	if src.IsSetting() || src.Has("unit") {
		c.Errorf(src.Name.Pos, `only a parameter of the spec can be a decimal or optional, and only such a one has a "unit"`)
		return nil
	}
	t := typeOf(src)
	switch {
	case t == nil:
		return nil
	case src.Range != nil && (t.Bool || t.Enum != nil):
		c.Errorf(src.At("range"), `"range" does not apply to a parameter that is a bool or has an enum`)
		return nil
	case src.Range != nil:
		if t.Range = c.ranges(src.Range, t, big.NewRat(1, 1), new(big.Rat)); t.Range == nil {
			return nil
		}
	}
	return &model.Param{Pos: src.Name.Pos, Name: src.Name.Text, Doc: src.Doc, Type: t}
}

func (c *checker) paramType(src *syntax.Param) *model.Int {
	if (src.Type == nil) == (src.Enum == nil) {
		c.Errorf(src.Name.Pos, `parameter %s needs either "type" or "enum"`, src.Name.Text)
		return nil
	}
	if src.Type != nil {
		bits := map[string]int{"bool": 1, "u8": 8, "u16": 16, "u32": 32}[src.Type.Text]
		if bits == 0 {
			c.Errorf(src.Type.Pos, "a parameter's type is bool, u8, u16, u32 or decimal, which can be negative too, not %s", printable.Quote(src.Type.Text))
			return nil
		}
		return &model.Int{Bits: bits, Bool: bits == 1}
	}
	e := lookUp(c, c.enums, "enum", *src.Enum)
	if e == nil {
		return nil
	}
	if e.Span.Min.Sign() != 0 || e.Span.Max.BitLen() > 32 {
		c.Errorf(src.Enum.Pos, "the values of %s must start at 0, the parameter's default, and fit in 32 bits", e.Name)
		return nil
	}
	if e.HasSeveral {
		c.Errorf(src.Enum.Pos, "a name in %s has several numbers, so it would not say which the parameter is", e.Name)
		return nil
	}
	t := smallestInt(e.Span)
	t.Enum, t.Range = e, enumRanges(e, t.Limits())
	return t
}

// smallestInt returns the first type of 8, 16, 32 or 64 bits that holds the values, or nil.
func smallestInt(values model.Interval) *model.Int {
	for bits := 8; bits <= 64; bits *= 2 {
		if t := model.Plain(bits, values.Min.Sign() < 0); covers(t.Limits(), values) {
			return t
		}
	}
	return nil
}

// listCheckedParams says which parameters a message holds against their ranges. One whose range
// leaves out the default must not trouble the messages that do not use it.
func (c *checker) listCheckedParams(message *model.Struct) {
	if message.Message == nil || !message.UsesParams {
		return
	}
	used := map[*model.Param]bool{}
	if slices.ContainsFunc(c.spec.Params, func(p *model.Param) bool { return p.Type.Enum == nil && p.Type.Range != nil }) {
		message.Reach(func(st *model.Struct) {
			for _, f := range slices.Concat(st.Fields, st.Members()) {
				eachName(func(ref *model.ParamRef) { used[ref.Param] = true }, f.Expressions()...)
			}
		})
	}
	for _, p := range c.spec.Params {
		if p.Type.Enum != nil || p.Type.Range != nil && used[p] {
			message.CheckedParams = append(message.CheckedParams, p)
		}
	}
}
