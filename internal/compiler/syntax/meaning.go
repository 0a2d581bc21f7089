package syntax

import (
	"maps"
	"math/big"
	"slices"
	"time"

	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// Meaning is the computed fields and readings of a struct.
type Meaning struct {
	Computed []*Computed
	Readings []*Reading
}

// Computed is an entry of "fields" that has "value" or "text".
type Computed struct {
	Part
	Name, GoName    *Word
	Doc, Unit       string
	Value, If, Each *Formula
	Hidden          bool
}

// Reading is an entry of "readings".
type Reading struct {
	Part
	Doc            string
	Quantity, Kind *Word
	// From is set in place of Quantity.
	From, Value, If, Each *Formula
	Time, Interval        *Formula
	Channel, Unit         *Formula
	Auxiliary             bool
	// Group is set in place of Quantity too. Its entries share the keys of this one.
	Group []*Reading
}

// IsSetting reports whether the parameter may be unset.
func (p *Param) IsSetting() bool { return p.Optional || p.Type != nil && p.Type.Text == "decimal" }

// Table is an entry of "tables".
type Table struct {
	Name    Word
	Entries []TableEntry
	Broken  bool
}

// TableEntry gives a number or text for a key. Number is nil for text.
type TableEntry struct {
	Key, Value Word
	Number     *Fraction
}

// Moment is a time.
type Moment struct {
	Word
	Value time.Time
}

// StatedReading is an entry of a vector's "readings".
type StatedReading struct {
	Part
	Quantity, Kind  *Word
	Channel, Unit   string
	Time            *Moment
	Value, Interval *Fraction
	Auxiliary       bool
}

// isComputed reports whether an entry of "fields" is a computed field.
func isComputed(n *yamltree.Node) bool {
	// With a type, "value" is more likely meant as "const".
	return hasKey(n, "value", "text", "each", "hidden") && !hasKey(n, "type", "at", "width")
}

func hasKey(n *yamltree.Node, names ...string) bool {
	return slices.ContainsFunc(n.Keys, func(key *yamltree.Node) bool { return slices.Contains(names, key.Text) })
}

// fieldsInto returns the reader of "fields", which sets the computed ones apart.
func (p *parser) fieldsInto(fields *[]*Field, computed *[]*Computed) func(*yamltree.Node) {
	return func(n *yamltree.Node) {
		stored := *n
		stored.Items = slices.DeleteFunc(slices.Clone(n.Items), isComputed)
		*fields = p.fields(&stored)
		for _, item := range n.Items {
			if n.Kind == yamltree.Sequence && isComputed(item) {
				p.apart(func() { *computed = append(*computed, p.computed(item)) })
			}
		}
	}
}

func (p *parser) computed(n *yamltree.Node) *Computed {
	c := &Computed{}
	p.part(n, &c.Part, "a computed field", p.computedKeys(c), "name")
	if !c.Broken && c.Has("value") == c.Has("text") {
		p.errorf(c.At("text"), `a computed field has either "value" or "text"`)
		c.Broken = true
	}
	return c
}

func (p *parser) computedKeys(c *Computed) keys {
	return keys{
		"name":    into(&c.Name, p.name(snakeCase)),
		"go_name": into(&c.GoName, p.name(camelCase)),
		"doc":     into(&c.Doc, p.text),
		"unit":    into(&c.Unit, p.text),
		"value":   into(&c.Value, p.formula),
		"text":    into(&c.Value, p.template),
		"if":      into(&c.If, p.formula),
		"each":    into(&c.Each, p.formula),
		"hidden":  into(&c.Hidden, p.flag),
	}
}

func (p *parser) readings(n *yamltree.Node) []*Reading {
	var readings []*Reading
	for _, item := range p.items(n, "readings") {
		r := &Reading{}
		p.apart(func() {
			switch {
			case hasKey(item, "readings"):
				p.part(item, &r.Part, `an entry with "readings"`, p.sharedKeys(r, keys{"readings": into(&r.Group, p.readings)}))
			case hasKey(item, "from"):
				p.part(item, &r.Part, `an entry with "from"`, p.sharedKeys(r, keys{"from": into(&r.From, p.formula)}))
			default:
				p.part(item, &r.Part, "a reading", p.readingKeys(r), "quantity", "value")
			}
		})
		readings = append(readings, r)
	}
	return readings
}

// sharedKeys adds the keys that every entry of "readings" can have.
func (p *parser) sharedKeys(r *Reading, known keys) keys {
	maps.Copy(known, keys{
		"doc":       into(&r.Doc, p.text),
		"if":        into(&r.If, p.formula),
		"each":      into(&r.Each, p.formula),
		"time":      into(&r.Time, p.formula),
		"channel":   into(&r.Channel, p.template),
		"auxiliary": into(&r.Auxiliary, p.flag),
	})
	return known
}

func (p *parser) readingKeys(r *Reading) keys {
	return p.sharedKeys(r, keys{
		"quantity": into(&r.Quantity, p.name(snakeCase)),
		"kind":     into(&r.Kind, p.word),
		"value":    into(&r.Value, p.formula),
		"unit":     into(&r.Unit, p.template),
		"interval": into(&r.Interval, p.formula),
	})
}

func (p *parser) table(name Word, n *yamltree.Node) *Table {
	t, faults := &Table{Name: name}, p.faults
	for key, value := range p.entries(n, "a table") {
		if word := p.word(value); word != nil {
			entry := TableEntry{Key: wordOf(key), Value: *word}
			if number, ok := parseFraction(word.Text); ok && !value.Quoted {
				entry.Number = &Fraction{*word, number}
			}
			t.Entries = append(t.Entries, entry)
		}
	}
	t.Broken = p.faults > faults
	return t
}

func (p *parser) moment(n *yamltree.Node) *Moment {
	value, err := time.Parse(time.RFC3339, n.Text)
	if year := value.UTC().Year(); err != nil || year < 1 || year > 9999 {
		p.expected(n, "a time such as 2024-08-02T20:00:00Z")
		return nil
	}
	return &Moment{wordOf(n), value.UTC()}
}

func (p *parser) statedReadings(n *yamltree.Node) []*StatedReading {
	var readings []*StatedReading
	for _, item := range p.items(n, "readings") {
		r := &StatedReading{}
		p.part(item, &r.Part, "a vector's reading", p.statedReadingKeys(r), "quantity", "value", "kind")
		readings = append(readings, r)
	}
	return readings
}

func (p *parser) statedReadingKeys(r *StatedReading) keys {
	return keys{
		"time":             into(&r.Time, p.moment),
		"channel":          into(&r.Channel, p.text),
		"quantity":         into(&r.Quantity, p.word),
		"value":            into(&r.Value, p.fraction),
		"unit":             into(&r.Unit, p.text),
		"kind":             into(&r.Kind, p.word),
		"interval_seconds": into(&r.Interval, p.fraction),
		"auxiliary":        into(&r.Auxiliary, p.flag),
	}
}

// ParseNumber reads an integer, a decimal or a fraction.
func ParseNumber(text string) (*big.Rat, bool) { return parseFraction(text) }
