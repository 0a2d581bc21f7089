package markdown

import (
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// computedFields adds the table of a struct's computed fields. It has the hidden ones too, since formulas name them.
func (p *page) computedFields(st *model.Struct) {
	var rows [][]string
	for _, c := range st.Computed {
		notes := []string{sentence(c.Doc)}
		switch {
		case c.Hidden:
			notes = append(notes, "Not part of the JSON form.")
		case c.Optional && c.OptionalItems:
			notes = append(notes, "The list can be absent, and so can an item.")
		case c.Optional:
			notes = append(notes, "It can be absent.")
		case c.OptionalItems:
			notes = append(notes, "An item can be absent.")
		}
		kind := ""
		if c.Program != nil {
			kind = describe.ComputedType(c)
		}
		rows = append(rows, []string{code(c.Name), kind, text(c.Unit), code(c.Formula), join(" ", notes...)})
	}
	p.table([]string{"Computed field", "Type", "Unit", "Formula", "Description"}, rows)
}

// readings adds the table of all that a message gives, its nested structs included.
func (p *page) readings(st *model.Struct) {
	if st.Message == nil || st.Message.Readings == nil {
		return
	}
	var rows [][]string
	seen := map[string]bool{}
	add := func(row ...string) {
		if key := strings.Join(row, "|"); !seen[key] {
			rows, seen[key] = append(rows, row), true
		}
	}
	origin := func(declaring *model.Struct) string {
		if declaring == st {
			return ""
		}
		return p.link(declaring.Name)
	}
	st.Message.Readings.Body.Walk(func(s model.Stmt) {
		if emit, ok := s.(*model.Emit); ok {
			r := emit.Reading
			add(code(string(r.Quantity)), readingKind(r), text(string(r.Unit)), channel(emit.Stamp, r.Channel), origin(r.Struct),
				code(r.Value), readingTime(emit.Stamp, r.Time), code(r.Interval), readingNotes(r, emit.Stamp))
		} else if d, ok := s.(*model.Delegate); ok {
			f := d.Place.Field()
			add("those of "+code(describe.External(f.Type.(*model.External))), "", "", channel(d.Stamp, ""), origin(d.Place.Of.Struct),
				code(f.Name), readingTime(d.Stamp, ""), "", readingNotes(&model.Reading{}, d.Stamp))
		}
	}, nil)
	p.table([]string{"Reading", "Kind", "Unit", "Channel", "From", "Value", "Time", "Interval", "Description"}, rows)
}

func readingKind(r *model.Reading) string {
	if r.Alarm {
		return "alarm"
	}
	return string(r.Kind)
}

// channel returns the whole channel if it is constant, and otherwise what the reading itself declares.
func channel(stamp model.Stamp, declared string) string {
	if constant, ok := stamp.Channel.(model.TextConst); ok {
		return code(string(constant))
	}
	if declared == "" {
		return handedDown
	}
	return code(declared)
}

const handedDown = "handed down"

func readingTime(stamp model.Stamp, declared string) string {
	if declared != "" {
		return code(declared)
	}
	if _, received := stamp.Time.(*model.Input); received {
		return code("received_at")
	}
	return handedDown
}

func readingNotes(r *model.Reading, stamp model.Stamp) string {
	notes := []string{sentence(r.Doc)}
	if r.Each != "" {
		notes = append(notes, "One for each of "+code(r.Each)+".")
	}
	if r.If != "" {
		notes = append(notes, "Only if "+code(r.If)+".")
	}
	if stamp.Auxiliary {
		notes = append(notes, "Auxiliary: not to be added up or billed.")
	}
	return join(" ", notes...)
}
