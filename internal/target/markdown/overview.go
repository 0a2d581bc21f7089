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
	subject := fmt.Sprintf("byte %d", s.Offset)
	if s.Mask != 0xff {
		subject += fmt.Sprintf(" & 0x%02x", s.Mask)
	}
	for _, branch := range s.Branches {
		leaves(branch.Next, append(slices.Clip(tests), fmt.Sprintf("%s = 0x%02x", subject, branch.Values[0].Min.Int64())), visit)
	}
}
