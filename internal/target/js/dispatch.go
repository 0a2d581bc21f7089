package js

import (
	"fmt"
	"slices"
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
	if s.Size == 0 {
		return append(branches(d, s, "packet.length"), "return "+call("failLength", "packet", s.Branches[0].Values[0].Min.String())+";")
	}
	args := []string{"packet", number(s.Offset), number(s.Size), quote(s.Field)}
	tag := call("tagAt", "packet", number(s.Offset), quote(s.Field))
	if s.Size > 1 {
		tag = call("longTagAt", append(args, byteOrder(s.Order))...)
	}
	if uint64(s.Mask) != 1<<(8*s.Size)-1 {
		if tag += fmt.Sprintf(" & 0x%02x", s.Mask); s.Size == 4 {
			tag = "(" + tag + ") >>> 0"
		}
	}
	if len(d.Hints) > 0 {
		hints := each(d.Hints, func(p model.Probe) string { return call("hint", "packet", quote(p.Name), slot(p)) + "," })
		args = append(args, block("[", hints, "]"))
	}
	return append(branches(d, s, tag), "return "+call("failTag", args...)+";")
}

// branches returns statements that go on only if no branch takes the tag.
func branches(d *model.Dispatch, s *model.Selector, tag string) []string {
	isSpan := func(i model.Interval) bool { return i.Min.Cmp(i.Max) != 0 }
	if !slices.ContainsFunc(s.Branches, func(b model.Branch) bool { return slices.ContainsFunc(b.Values, isSpan) }) {
		cases := each(s.Branches, func(b model.Branch) string {
			labels := each(b.Values, func(i model.Interval) string { return fmt.Sprintf("case 0x%02x:", i.Min) })
			return switchCase(strings.Join(labels, " "), selector(d, b.Next))
		})
		return []string{block("switch ("+tag+") {", cases, "}")}
	}
	return append([]string{"var tag = " + tag + ";"}, each(s.Branches, func(b model.Branch) string {
		tests := each(b.Values, func(i model.Interval) string {
			if isSpan(i) {
				return fmt.Sprintf("tag >= %d && tag <= %d", i.Min, i.Max)
			}
			return fmt.Sprintf("tag === %d", i.Min)
		})
		return block("if ("+strings.Join(tests, " || ")+") {", selector(d, b.Next), "}")
	})...)
}

func switchCase(labels string, statements []string) string {
	if len(statements) == 1 && len(labels)+len(statements[0]) < lineWidth {
		return labels + " " + statements[0]
	}
	return strings.TrimSuffix(block(labels, statements, ""), "\n")
}

func slot(p model.Probe) string {
	return call("slotAt", number(p.Offset), number(p.Size), byteOrder(p.Order), number(p.Shift), number(p.Bits))
}
