package lua

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// dispatch writes the selector trees as one list of steps that name each other
// by position, because Lua limits how deep tables may be written.
func (w *writer) dispatch(d *model.Dispatch) {
	var (
		steps                 []*model.Selector
		ports, hints, entries table
	)
	add := func(s *model.Selector) int {
		steps = append(steps, s)
		return len(steps)
	}
	for _, route := range d.Routes {
		first := add(route.Selector)
		for _, port := range route.Ports {
			ports.set(fmt.Sprintf("[%d]", port), first)
		}
	}
	if d.ByPort {
		entries.set("ports", ports)
	}
	for _, p := range d.Hints {
		hints = append(hints, probe(p))
	}
	if len(hints) > 0 {
		entries.set("hints", hints)
	}
	w.Linef("")
	w.block("spec.directions."+string(d.Direction)+" = ", entries, "steps", func() {
		for i := 0; i < len(steps); i++ {
			s := steps[i]
			if s.Message != nil {
				w.Linef("{message = %s},", quote(s.Message.Name))
				continue
			}
			var branches numberMap
			for _, b := range s.Branches {
				branches.add(b.Values, strconv.Itoa(add(b.Next)))
			}
			if s.Size == 0 {
				w.Linef("{least = %d, branches = %s},", s.Branches[0].Values[0].Min, branches.table())
				continue
			}
			word := model.Probe{Name: s.Field, Offset: s.Offset, Size: s.Size, Order: s.Order, Bits: 8 * s.Size}
			w.Linef("{probe = %s, mask = 0x%02x, branches = %s},", probe(word), s.Mask, branches.table())
		}
	}, "")
}
