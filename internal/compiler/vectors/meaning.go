package vectors

import (
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// computed compares a computed field with what the struct around it, got, gives.
func (c *checker) computed(f *model.Computed, written *model.Literal, got *model.Record, path string) string {
	text := computedJSON(f.Sort, written)
	if got != nil {
		if form, same := c.codec.CompareComputed(got, f, c.vector.ReceivedAt, []byte(text)); !same {
			c.faultf(written.Pos, path, "wanted %s, got %s%s", shorten(text), shorten(form), c.hint(f.Program))
		}
	}
	return text
}

func computedJSON(sort model.Sort, l *model.Literal) string {
	switch l.Kind {
	case model.SequenceLiteral:
		items := make([]string, len(l.Items))
		for i, item := range l.Items {
			items[i] = computedJSON(sort, item)
		}
		return "[" + strings.Join(items, ",") + "]"
	case model.MappingLiteral:
		return "{}"
	case model.ScalarLiteral:
	}
	if sort == model.TextSort && !isNull(l) {
		return quote(l.Text)
	}
	return intJSON(&model.Int{Bool: sort == model.BoolSort}, l)
}

// hint names what a program reads and the vector does not give, which is the usual cause of a missing value.
func (c *checker) hint(p *model.Program) string {
	var lacks []string
	if p == nil {
		return ""
	}
	if p.ReceivedAt && c.vector.ReceivedAt.IsZero() {
		lacks = append(lacks, "received_at")
	}
	for _, s := range p.Settings {
		if _, given := c.vector.Settings[s]; !given {
			lacks = append(lacks, s.Name)
		}
	}
	if lacks == nil {
		return ""
	}
	return " (the vector gives no " + strings.Join(lacks, " and no ") + ")"
}

// readings compares those that a good vector states. It reports only the first difference, since the rest often follow from it.
func (c *checker) readings() {
	v := c.vector
	if !v.StatesReadings {
		return
	}
	var m engine.Message
	var got []meterwire.Reading
	m.Reset(c.codec, v.Message)
	err := m.UnmarshalBinary(v.Bytes)
	if err == nil {
		got, err = m.Readings(v.ReceivedAt, func(r *model.Reading) { c.shown[r] = true })
	}
	if err != nil {
		c.errorf(v.Pos, "the packet has no readings: %v", err)
		return
	}
	hint := c.hint(v.Message.Message.Readings)
	if hasDelegate(v.Message.Message.Readings) {
		c.ownReadings(got, hint)
		return
	}
	for i, want := range v.Readings {
		if i == len(got) {
			c.errorf(want.Pos, "readings[%d]: wanted %s, but the packet gives only %d%s", i, showReading(want.Reading), len(got), hint)
			return
		}
		if wanted, have := showReading(want.Reading), showReading(got[i]); wanted != have {
			c.errorf(want.Pos, "readings[%d]: wanted %s, got %s%s", i, wanted, have, hint)
			return
		}
	}
	if i := len(v.Readings); i < len(got) {
		c.errorf(v.Pos, "readings[%d] is missing; the packet gives %d, and that one is %s", i, len(got), showReading(got[i]))
	}
}

func hasDelegate(p *model.Program) (has bool) {
	if p != nil {
		p.Body.Walk(func(s model.Stmt) {
			_, delegates := s.(*model.Delegate)
			has = has || delegates
		}, nil)
	}
	return has
}

// ownReadings looks for the spec's own readings among the stated ones. The others are
// an external type's, which only the generated tests can run.
func (c *checker) ownReadings(own []meterwire.Reading, hint string) {
	stated := c.vector.Readings
	for _, r := range own {
		i := slices.IndexFunc(stated, func(want model.VectorReading) bool { return showReading(want.Reading) == showReading(r) })
		if i < 0 {
			c.errorf(c.vector.Pos, "the packet gives %s, which is missing from the readings or out of order%s", showReading(r), hint)
			return
		}
		stated = stated[i+1:]
	}
}

func showReading(r meterwire.Reading) string {
	text, err := r.AppendJSON(nil)
	if err != nil {
		return err.Error()
	}
	return string(text)
}

// warnOfReadings names each reading that a message can give and no vector states.
func warnOfReadings(spec *model.Spec, shown map[*model.Reading]bool, diags *diag.List) {
	// One entry of the spec can stand for several readings, as when its unit comes from a table.
	settled := map[diag.Pos]bool{}
	for r := range shown {
		settled[r.Pos] = true
	}
	for _, st := range spec.Messages() {
		if st.Message.Readings == nil {
			continue
		}
		st.Message.Readings.Body.Walk(func(s model.Stmt) {
			if emit, ok := s.(*model.Emit); ok && !settled[emit.Reading.Pos] {
				r := emit.Reading
				settled[r.Pos] = true
				diags.Warnf(r.Pos, "reading %s of %s is in the readings of no vector", r.Quantity, r.Struct.Name)
			}
		}, nil)
	}
}
