package syntax

import "github.com/meterwire/meterwire/internal/text/yamltree"

func (p *parser) fields(n *yamltree.Node) []*Field {
	var fields []*Field
	for _, item := range p.items(n, "fields") {
		f := &Field{}
		p.apart(func() { p.part(item, &f.Part, "a field", p.fieldKeys(f)) })
		fields = append(fields, f)
	}
	return fields
}

func (p *parser) fieldKeys(f *Field) keys {
	return keys{
		"name":    into(&f.Name, p.name(snakeCase)),
		"go_name": into(&f.GoName, p.name(camelCase)),
		"doc":     into(&f.Doc, p.text),
		"unit":    into(&f.Unit, p.text),

		"type":       into(&f.Type, p.word),
		"fields":     p.fieldsInto(&f.Fields, &f.Computed),
		"readings":   into(&f.Readings, p.readings),
		"calendar":   into(&f.Calendar, p.calendar),
		"bits":       into(&f.Bits, p.word),
		"packed":     into(&f.Packed, p.word),
		"external":   into(&f.External, p.word),
		"normalizes": into(&f.Normalizes, p.flag),
		"switch":     into(&f.Switch, p.tags),
		"cases":      into(&f.Cases, p.cases),
		"default":    func(n *yamltree.Node) { f.Default = p.unionCase(Word{}, n) },
		"args": func(n *yamltree.Node) {
			for key, value := range p.entries(n, "args") {
				f.Args = append(f.Args, Argument{wordOf(key), p.expr(value)})
			}
		},

		"endian":    into(&f.Endian, p.expr),
		"pad":       into(&f.Pad, p.word),
		"format":    into(&f.Format, p.word),
		"scale":     into(&f.Scale, p.fraction),
		"offset":    into(&f.Offset, p.fraction),
		"enum":      into(&f.Enum, p.word),
		"epoch":     into(&f.Epoch, p.word),
		"range":     into(&f.Range, p.values),
		"supported": into(&f.Supported, p.values),
		"sentinel": func(n *yamltree.Node) {
			if n.Kind == yamltree.Mapping {
				f.Specials = p.enum(Word{n.Pos, "sentinel"}, n)
			} else {
				f.Sentinel = p.number(n)
			}
		},

		"const":    into(&f.Const, p.word),
		"equals":   into(&f.Equals, p.expr),
		"checksum": into(&f.Checksum, p.checksum),

		"at":     into(&f.BitRanges, p.bitRanges),
		"width":  into(&f.Width, p.number),
		"invert": into(&f.Invert, p.flag),
		"fill":   into(&f.Fill, p.flag),

		"size":       into(&f.Size, p.expr),
		"count":      into(&f.Count, p.expr),
		"total_size": into(&f.TotalSize, p.expr),
		"max_size":   into(&f.MaxSize, p.number),
		"while":      into(&f.While, p.expr),
		"terminator": into(&f.Terminator, p.hex),
		"if":         into(&f.If, p.expr),
	}
}

func (p *parser) calendar(n *yamltree.Node) *Calendar {
	c := &Calendar{}
	p.part(n, &c.Part, "a calendar", p.calendarKeys(c))
	return c
}

func (p *parser) calendarKeys(c *Calendar) keys {
	return keys{"base_year": into(&c.BaseYear, p.number), "pivot_year": into(&c.PivotYear, p.number), "valid": into(&c.Valid, p.expr)}
}

func (p *parser) tags(n *yamltree.Node) []*Expr {
	var tags []*Expr
	for _, item := range p.oneOrMore(n) {
		tags = append(tags, p.expr(item))
	}
	return tags
}

func (p *parser) cases(n *yamltree.Node) []Case {
	var cases []Case
	for key, value := range p.entries(n, "the cases") {
		if c := p.unionCase(wordOf(key), value); c != nil {
			cases = append(cases, *c)
		}
	}
	return cases
}

func (p *parser) unionCase(key Word, n *yamltree.Node) *Case {
	if n.Kind != yamltree.Mapping {
		if !p.is(n, yamltree.Scalar, "the name of a struct, or one written in place") {
			return nil
		}
		return &Case{Key: key, Struct: wordOf(n)}
	}
	s := &Struct{}
	p.part(n, &s.Part, "a case written in place", p.caseKeys(s), "name", "fields")
	return &Case{Key: key, Struct: s.Name, InPlace: s}
}

func (p *parser) caseKeys(s *Struct) keys {
	known := p.structKeys(s)
	delete(known, "calendar")
	delete(known, "params")
	known["name"] = func(n *yamltree.Node) {
		if name := p.name(camelCase)(n); name != nil {
			s.Name = *name
		}
	}
	return known
}

func (p *parser) checksum(n *yamltree.Node) *Checksum {
	for _, key := range n.Keys {
		if key.Text == "switch" || key.Text == "cases" {
			c := &Checksum{}
			p.part(n, &c.Part, "a checksum with cases", p.checksumSwitchKeys(c), "switch", "cases")
			return c
		}
	}
	return p.checksumVariant(n)
}

func (p *parser) checksumSwitchKeys(c *Checksum) keys {
	return keys{
		"switch": into(&c.Switch, p.word),
		"cases": func(n *yamltree.Node) {
			for key, value := range p.entries(n, "the cases") {
				c.Cases = append(c.Cases, ChecksumCase{wordOf(key), p.checksumVariant(value)})
			}
		},
	}
}

func (p *parser) checksumVariant(n *yamltree.Node) *Checksum {
	c := &Checksum{}
	p.part(n, &c.Part, "a checksum", p.checksumKeys(c), "algorithm", "over")
	return c
}

func (p *parser) checksumKeys(c *Checksum) keys {
	return keys{
		"algorithm": func(n *yamltree.Node) {
			if n.Kind != yamltree.Mapping {
				c.Algorithm = p.word(n)
				return
			}
			c.CRC = &CRC{}
			p.part(n, &c.CRC.Part, "a CRC", p.crcKeys(c.CRC), "poly")
		},
		"init": into(&c.Init, p.number),
		"over": func(n *yamltree.Node) {
			for _, item := range p.oneOrMore(n) {
				if p.is(item, yamltree.Scalar, "a field, or a span such as first..last") {
					first, last := CutSpan(item.Text)
					c.Over = append(c.Over, Span{Word{item.Pos, first}, Word{item.PosAt(len(item.Text) - len(last)), last}})
				}
			}
		},
	}
}

func (p *parser) crcKeys(c *CRC) keys {
	return keys{
		"poly":        into(&c.Poly, p.number),
		"init":        into(&c.Init, p.number),
		"xor_out":     into(&c.XorOut, p.number),
		"reflect_in":  into(&c.ReflectIn, p.flag),
		"reflect_out": into(&c.ReflectOut, p.flag),
	}
}
