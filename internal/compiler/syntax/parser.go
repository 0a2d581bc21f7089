package syntax

import (
	"iter"
	"regexp"
	"strings"

	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// parser turns nodes into the tree.
type parser struct {
	Reporter
	// faults counts the errors that belong to the part being read.
	faults int
}

func (p *parser) errorf(pos diag.Pos, format string, args ...any) {
	p.faults++
	p.Errorf(pos, format, args...)
}

// apart runs read without counting its errors against the part around it.
func (p *parser) apart(read func()) {
	faults := p.faults
	read()
	p.faults = faults
}

// keys says how to read each key of a mapping.
type keys map[string]func(*yamltree.Node)

// part reads a mapping with fixed keys. It reports whether all its keys were known.
func (p *parser) part(n *yamltree.Node, part *Part, what string, known keys, required ...string) bool {
	faults, allKnown := p.faults, n.Kind == yamltree.Mapping
	part.Pos = n.Pos
	for key, value := range p.entries(n, what) {
		read, ok := known[key.Text]
		if !ok {
			p.errorf(key.Pos, "unknown key %s in %s%s", printable.Quote(key.Text), what, p.keyAdvice(key.Text, known))
			allKnown = false
			continue
		}
		part.Keys = append(part.Keys, wordOf(key))
		if value.IsEmpty() {
			value.Pos = key.Pos
		}
		read(value)
	}
	for _, key := range required {
		// An unknown key is likely the missing one, misspelt.
		if allKnown && !part.Has(key) {
			p.errorf(n.Pos, "%s needs %q", what, key)
		}
	}
	part.Broken = p.faults > faults
	return allKnown
}

func (p *parser) is(n *yamltree.Node, kind yamltree.Kind, want string) bool {
	if n.Kind == kind && !n.IsEmpty() {
		return true
	}
	p.expected(n, want)
	return false
}

func (p *parser) expected(n *yamltree.Node, want string) {
	found := printable.Quote(n.Text)
	switch {
	case n.Kind == yamltree.Sequence && len(n.Items) == 0:
		found = "an empty list"
	case n.Kind == yamltree.Sequence:
		found = "a list"
	case n.Kind == yamltree.Mapping:
		found = "a mapping"
	case n.IsEmpty():
		found = "nothing"
	}
	p.errorf(n.Pos, "expected %s, found %s", want, found)
}

func (p *parser) entries(n *yamltree.Node, what string) iter.Seq2[*yamltree.Node, *yamltree.Node] {
	return func(yield func(key, value *yamltree.Node) bool) {
		if !p.is(n, yamltree.Mapping, what+" as a mapping") {
			return
		}
		for i, key := range n.Keys {
			if !yield(key, n.Items[i]) {
				return
			}
		}
	}
}

func (p *parser) items(n *yamltree.Node, what string) []*yamltree.Node {
	if !p.is(n, yamltree.Sequence, "a list of "+what) {
		return nil
	}
	return n.Items
}

// oneOrMore returns the items of a list, or else the node itself.
func (p *parser) oneOrMore(n *yamltree.Node) []*yamltree.Node {
	if n.Kind != yamltree.Sequence {
		return []*yamltree.Node{n}
	}
	if len(n.Items) == 0 {
		p.expected(n, "at least one entry")
	}
	return n.Items
}

// into makes a key's reader that stores what read returns.
func into[T any](target *T, read func(*yamltree.Node) T) func(*yamltree.Node) {
	return func(n *yamltree.Node) { *target = read(n) }
}

func (p *parser) text(n *yamltree.Node) string {
	if n.Kind != yamltree.Scalar {
		p.expected(n, "text")
	}
	return strings.TrimSpace(n.Text)
}

func wordOf(n *yamltree.Node) Word { return Word{n.Pos, n.Text} }

func (p *parser) word(n *yamltree.Node) *Word {
	if !p.is(n, yamltree.Scalar, "a single value") {
		return nil
	}
	word := wordOf(n)
	return &word
}

func (p *parser) flag(n *yamltree.Node) bool {
	if n.Text != "true" && n.Text != "false" {
		p.expected(n, "true or false")
	}
	return n.Text == "true"
}

const maxNameLength = 100

// nameForm is a way to spell names.
type nameForm struct {
	pattern *regexp.Regexp
	rule    string
}

var (
	snakeCase   = nameForm{regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`), "a snake_case name, such as battery_mv"}
	camelCase   = nameForm{regexp.MustCompile(`^[A-Z][A-Za-z0-9]*$`), "a CamelCase name, such as DailyLog"}
	packageName = nameForm{regexp.MustCompile(`^[a-z][a-z0-9_]*$`), "a Go package name in lower case, such as sensor"}
)

func (p *parser) name(form nameForm) func(*yamltree.Node) *Word {
	return func(n *yamltree.Node) *Word {
		switch {
		case len(n.Text) > maxNameLength:
			p.errorf(n.Pos, "the name is longer than the limit of %d characters", maxNameLength)
		case !form.pattern.MatchString(n.Text):
			p.expected(n, form.rule)
		}
		if n.Kind != yamltree.Scalar {
			return nil
		}
		// Even a faulty name is kept, so that its uses are not reported as well.
		word := wordOf(n)
		return &word
	}
}
