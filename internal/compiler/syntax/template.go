package syntax

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

// Format says how text shows a number. The zero value is plain digits.
type Format struct {
	Width, Places int
	// Verb is "x" or "X" for hex digits, "c" for a character, or empty.
	Verb   string
	Rounds bool
}

var (
	insertForm = regexp.MustCompile(`^\{((?:[^{}']|'[^']*')*?)(?::([^{}':]*))?\}`)
	formatForm = regexp.MustCompile(`^(?:c|(?:0([1-9][0-9]?))?(?:[xX]|\.([0-9]))?)$`)
)

// template reads text with formulas in braces.
func (p *parser) template(n *yamltree.Node) *Formula {
	if n.Kind == yamltree.Mapping {
		p.errorf(n.Pos, "expected text, found a mapping; put quotes around text that starts with {")
		return nil
	}
	return p.read(newFormulaParser(n), "text", (*formulaParser).template)
}

func (x *formulaParser) template(start, end int) *Formula {
	text := x.node.Text[:end]
	f := &Formula{Pos: x.node.PosAt(start), Source: text[start:], Form: TemplateForm}
	for at := start; at < end && x.fault == nil; {
		part, rest := &Formula{Pos: x.node.PosAt(at), Form: WordsForm}, text[at:]
		switch plain := strings.IndexAny(rest+"{", "{}"); {
		case len(f.Args) == maxExprTokens:
			x.failAt(at, "the text has more parts than the limit of "+strconv.Itoa(maxExprTokens))
		case plain > 0:
			part.Name, part.Source = rest[:plain], rest[:plain]
		case strings.HasPrefix(rest, "{{"), strings.HasPrefix(rest, "}}"):
			part.Name, part.Source = rest[:1], rest[:2]
		default:
			x.insert(part, at, rest)
		}
		f.Args, at = append(f.Args, part), at+len(part.Source)
	}
	return f
}

func (x *formulaParser) insert(f *Formula, at int, text string) {
	m := insertForm.FindStringSubmatch(text)
	if m == nil {
		x.failAt(at, "this brace has no partner; write it twice to mean the brace itself")
		return
	}
	f.Form, f.Source, f.Args = InsertForm, m[0], []*Formula{x.whole(at+1, at+1+len(m[1]))}
	format := formatForm.FindStringSubmatch(m[2])
	if format == nil {
		x.failAt(at+2+len(m[1]), "expected a format such as 08, x, 04X, .2 or c, found "+printable.Quote(m[2]))
		return
	}
	f.Format.Width, _ = strconv.Atoi(format[1])
	f.Format.Places, _ = strconv.Atoi(format[2])
	f.Format.Verb, f.Format.Rounds = strings.TrimLeft(m[2], "0123456789."), format[2] != ""
}
