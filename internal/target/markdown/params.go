package markdown

import (
	"math"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// params lists the spec's parameters, and then its settings.
func (p *page) params() {
	if len(p.spec.Params)+len(p.spec.Settings) == 0 {
		return
	}
	p.heading(2, "Parameters")
	p.paragraph("These are facts that the packet does not carry.")
	var rows [][]string
	for _, param := range p.spec.Params {
		initial, note := paramValue(param.Type, 0), ""
		if param.Type.Enum != nil {
			initial = code(initial)
		}
		if param == p.spec.PortParam() {
			note = "Dispatch by port sets it."
		}
		kind, allowed := p.paramType(param.Type)
		rows = append(rows, []string{code(param.Name), kind, "", initial, join(" ", sentence(param.Doc), allowed, note)})
	}
	for _, s := range p.spec.Settings {
		kind, allowed := "decimal", decimalRange(s)
		if s.Type != nil {
			kind, allowed = p.paramType(s.Type)
		}
		rows = append(rows, []string{code(s.Name), kind, text(s.Unit), "unset", join(" ", sentence(s.Doc), allowed)})
	}
	p.table([]string{"Parameter", "Type", "Unit", "Default", "Description"}, rows)
	if len(p.spec.Settings) > 0 {
		p.paragraph("Whatever is worked out from a parameter that is unset is absent.")
	}
}

// paramType returns the type of a parameter, and a note on its range.
func (p *page) paramType(t *model.Int) (name, note string) {
	if t.Enum != nil {
		return p.link(t.Enum.Name), ""
	}
	if name, _ = coding(t); t.Bool {
		return name, ""
	}
	return name, rangeNote(t)
}

func decimalRange(s *model.Setting) string {
	return "Allowed: " + decimal(s.Min) + ".." + decimal(s.Max) + "."
}

func decimal(f float64) string {
	if math.Abs(f) >= 1e15 {
		return strconv.FormatFloat(f, 'g', -1, 64)
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}

// structArgs lists the values that a struct takes from the field that holds it.
func (p *page) structArgs(st *model.Struct) {
	var rows [][]string
	for _, arg := range st.Args {
		kind, allowed := p.paramType(arg.Type)
		rows = append(rows, []string{code(arg.Name), kind, join(" ", sentence(arg.Doc), allowed)})
	}
	p.table([]string{"Value from outside", "Type", "Description"}, rows)
}

// argsNote says what a field gives to its structs.
func argsNote(f *model.Field) string {
	var parts []string
	seen := map[string]bool{}
	for _, arg := range f.Args {
		part := arg.Param.Name
		if value := model.Describe(arg.Value); value != part {
			part += " = " + value
		}
		if !seen[part] {
			parts, seen[part] = append(parts, code(part)), true
		}
	}
	if parts == nil {
		return ""
	}
	return "It is given " + strings.Join(parts, ", ") + "."
}
