package js

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// selectFunction returns the function that gives the name of the message that a packet is.
func selectFunction(d *model.Dispatch) string {
	var body []string
	if d.ByPort {
		var cases []string
		for _, route := range d.Routes {
			labels := each(route.Ports, func(port uint8) string { return "case " + number(port) + ":" })
			cases = append(cases, switchCase(strings.Join(labels, " "), selector(d, route.Selector)))
		}
		body = append(body, block("switch (port) {", cases, "}"), "return failPort(port);")
	} else {
		body = selector(d, d.Routes[0].Selector)
	}
	return "\n" + block("function select"+d.Direction.Title()+"(packet, port) {", body, "}\n")
}

// selector returns statements that return a name or fail.
func selector(d *model.Dispatch, s *model.Selector) []string {
	if s.Message != nil {
		return []string{"return " + quote(s.Message.Name) + ";"}
	}
	args := []string{"packet", number(s.Offset), quote(s.Field)}
	tag := call("tagAt", args...)
	if s.Mask != 0xff {
		tag += fmt.Sprintf(" & 0x%02x", s.Mask)
	}
	cases := each(s.Branches, func(b model.Branch) string {
		return switchCase(fmt.Sprintf("case 0x%02x:", b.Values[0].Min.Int64()), selector(d, b.Next))
	})
	if len(d.Hints) > 0 {
		hints := each(d.Hints, func(p model.Probe) string { return call("hint", "packet", quote(p.Name), slot(p)) + "," })
		args = append(args, block("[", hints, "]"))
	}
	return []string{block("switch ("+tag+") {", cases, "}"), "return " + call("failTag", args...) + ";"}
}

func switchCase(labels string, statements []string) string {
	if len(statements) == 1 && len(labels)+len(statements[0]) < lineWidth {
		return labels + " " + statements[0]
	}
	return strings.TrimSuffix(block(labels, statements, ""), "\n")
}

func slot(p model.Probe) string {
	return call("slotAt", number(p.Offset), number(p.Size), byteOrders[p.Order], number(p.Shift), number(p.Bits))
}
