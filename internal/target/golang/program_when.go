package golang

import (
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// when writes a chain of conditions, as a switch if they all compare one value.
func (w *programWriter) when(first *model.When) {
	chain := []*model.When{first}
	for last := first; len(last.Else) == 1; chain = append(chain, last) {
		if last, _ = last.Else[0].(*model.When); last == nil {
			break
		}
	}
	subject, cases := w.switchOf(chain)
	if cases != nil {
		w.Linef("switch %s {", subject)
	}
	for i, s := range chain {
		switch {
		case cases != nil:
			w.Linef("case %s:", cases[i])
		case i == 0:
			w.Linef("if %s {", w.code(s.Cond).text)
		default:
			w.Linef("} else if %s {", w.code(s.Cond).text)
		}
		w.statements(s.Then)
	}
	if rest := chain[len(chain)-1].Else; len(rest) > 0 {
		if cases != nil {
			w.Linef("default:")
		} else {
			w.Linef("} else {")
		}
		w.statements(rest)
	}
	w.Linef("}")
}

// switchOf returns the value that every condition compares, and for each the constants that it
// looks for. There are no cases unless the chain has several conditions, all of that form.
func (w *programWriter) switchOf(chain []*model.When) (subject string, cases []string) {
	var (
		constants []string
		collect   func(cond model.Term) bool
	)
	collect = func(cond model.Term) bool {
		o, _ := cond.(*model.Operation)
		switch {
		case o != nil && o.Op == model.Or:
			return collect(o.X) && collect(o.Y)
		case o == nil || o.Op != model.Eq || isLiteral(o.X) || !isLiteral(o.Y):
			return false
		}
		left, right := w.code(o.X).text, w.code(o.Y).text
		fits := (subject == "" || left == subject) && !slices.Contains(constants, right)
		subject, constants = left, append(constants, right)
		return fits
	}
	for _, s := range chain {
		before := len(constants)
		if len(chain) == 1 || !collect(s.Cond) {
			return "", nil
		}
		cases = append(cases, strings.Join(constants[before:], ", "))
	}
	return subject, cases
}
