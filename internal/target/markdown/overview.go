package markdown

import (
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// overview lists the messages of each direction, and how a decoder tells them apart.
func (p *page) overview() {
	for _, d := range p.spec.Dispatches {
		p.heading(2, d.Direction.Title()+"s")
		var rows [][]string
		for _, route := range d.Routes {
			leaves(route.Selector, nil, func(st *model.Struct, tests []string) {
				rows = append(rows, []string{describe.Ports(route.Ports), strings.Join(tests, ", "), p.link(st.Name), structSize(st)})
			})
		}
		p.table([]string{"Port", "Chosen by", "Message", "Size"}, rows)
		p.examples(slices.DeleteFunc(slices.Clone(p.vectors[nil]), func(v *model.Vector) bool { return v.Direction != d.Direction }))
	}

	var rows [][]string
	for _, st := range p.spec.Messages() {
		if st.Message.Direction == model.FreeStanding {
			rows = append(rows, []string{p.link(st.Name), structSize(st)})
		}
	}
	if len(rows) > 0 {
		p.heading(2, "Free-standing messages")
		p.paragraph("The reader must know which of these to expect.")
		p.table([]string{"Message", "Size"}, rows)
	}
}

// leaves calls visit for each message under s, with the tests that lead to it.
func leaves(s *model.Selector, tests []string, visit func(*model.Struct, []string)) {
	if s.Message != nil {
		visit(s.Message, tests)
		return
	}
	for _, branch := range s.Branches {
		leaves(branch.Next, append(slices.Clip(tests), branchTest(s, branch.Values)), visit)
	}
}

// branchTest says which packets take a branch, such as "byte 0 = 0x01" or "length = 5..8".
func branchTest(s *model.Selector, values model.Ranges) string {
	describeValues, subject := hexRanges, fmt.Sprintf("byte %d", s.Offset)
	switch {
	case s.Size == 0:
		describeValues, subject = lengths, "length"
	case s.Size > 1:
		subject = fmt.Sprintf("bytes %s (%s)", span(s.Offset, s.Offset+s.Size-1), orderName(model.Order{Fixed: s.Order}))
	}
	if uint64(s.Mask) != 1<<(8*s.Size)-1 && s.Size > 0 {
		subject += fmt.Sprintf(" & 0x%02x", s.Mask)
	}
	choices := make([]string, len(values))
	for i := range values {
		choices[i] = describeValues(values[i : i+1])
	}
	return subject + " = " + strings.Join(choices, " or ")
}

func lengths(values model.Ranges) string {
	if values[0].Max.Int64() == model.NoLimit {
		return values[0].Min.String() + " or more"
	}
	return values.String()
}
