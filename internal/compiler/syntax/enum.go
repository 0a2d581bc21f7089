package syntax

import (
	"strings"

	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// Enum is an entry of "enums", or the named values of a "sentinel".
type Enum struct {
	Name   Word
	Doc    string
	Values []EnumValue
	Broken bool
}

// EnumValue is a name and the numbers that have it.
type EnumValue struct {
	Numbers []NumberSpan
	Name    Word
}

// NumberSpan is the integers from First to Last, which may be the same.
type NumberSpan struct{ First, Last Number }

func (p *parser) enum(name Word, n *yamltree.Node) *Enum {
	e, faults := &Enum{Name: name}, p.faults
	for key, value := range p.entries(n, "an enum") {
		if key.Text == "doc" {
			e.Doc = p.text(value)
		} else if numbers := p.numberSpans(key); numbers != nil {
			if name := p.name(snakeCase)(value); name != nil {
				e.Values = append(e.Values, EnumValue{numbers, *name})
			}
		}
	}
	e.Broken = p.faults > faults
	return e
}

// numberSpans reads a key such as "1", "4..7" or "1, 4..7".
func (p *parser) numberSpans(key *yamltree.Node) []NumberSpan {
	var spans []NumberSpan
	for entry := range strings.SplitSeq(key.Text, ",") {
		first, last := CutSpan(entry)
		low, lowOK := ParseInt(first)
		high, highOK := ParseInt(last)
		if !lowOK || !highOK {
			p.expected(key, `a number to name, as in "1: low", or "doc"`)
			return nil
		}
		spans = append(spans, NumberSpan{Number{Word{key.Pos, first}, low}, Number{Word{key.Pos, last}, high}})
	}
	return spans
}
