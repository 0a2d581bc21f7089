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
	if rows != nil {
		p.paragraph("These fields take no bytes. Each is worked out by its formula, and converted if it has another unit.")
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
				readingValue(r), readingTime(emit.Stamp, r.Time), code(r.Interval), readingNotes(r, emit.Auxiliary))
		} else if d, ok := s.(*model.Delegate); ok {
			f := d.Place.Field()
			add("those of "+code(describe.External(f.Type.(*model.External))), "", "", channel(d.Stamp, ""), origin(d.Place.Of.Struct),
				code(f.Name), readingTime(d.Stamp, ""), "", readingNotes(&model.Reading{}, d.Auxiliary))
		}
	}, nil)
	if rows != nil {
		p.paragraph("The message gives these readings, each converted to its unit:")
	}
	p.table([]string{"Reading", "Kind", "Unit", "Channel", "From", "Value", "Time", "Interval", "Description"}, rows)
}

// readingSources adds the table of what a struct hands down to the readings of its fields.
func (p *page) readingSources(st *model.Struct) {
	var rows [][]string
	for _, r := range st.ReadingSources {
		if notes := readingNotes(r, r.Auxiliary); r.Channel+r.Time+notes != "" {
			rows = append(rows, []string{code(r.From), code(r.Channel), code(r.Time), notes})
		}
	}
	p.table([]string{"Handed down to the readings of", "Channel", "Time", "Description"}, rows)
}

func (p *page) lookupTables() {
	if len(p.spec.Tables) == 0 {
		return
	}
	p.heading(2, "Tables")
	p.paragraph("Formulas look values up in these. A key that a table does not list gives an absent value.")
	for _, t := range p.spec.Tables {
		p.heading(3, text(t.Name))
		var rows [][]string
		for _, e := range t.Entries {
			rows = append(rows, []string{text(e.Key), text(e.Value)})
		}
		p.table([]string{"Key", "Value"}, rows)
	}
}

// readingValue adds the unit that the spec states for the value, unless the reading stays in it.
func readingValue(r *model.Reading) string {
	if r.StatedUnit == "" || r.StatedUnit == string(r.Unit) {
		return code(r.Value)
	}
	return code(r.Value) + " in " + code(r.StatedUnit)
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

func readingNotes(r *model.Reading, auxiliary bool) string {
	notes := []string{sentence(r.Doc)}
	if r.Each != "" {
		notes = append(notes, "One for each of "+code(r.Each)+".")
	}
	if r.If != "" {
		notes = append(notes, "Only if "+code(r.If)+".")
	}
	if auxiliary {
		notes = append(notes, "Auxiliary: not to be added up or billed.")
	}
	return join(" ", notes...)
}
