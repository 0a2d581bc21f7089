package check

import (
	"fmt"
	"maps"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (c *checker) buildDispatches() {
	for _, direction := range []model.Direction{model.Uplink, model.Downlink} {
		d := &model.Dispatch{Direction: direction}
		var signatures []*signature
		for _, st := range c.spec.Messages() {
			if st.Message.Direction != direction {
				continue
			}
			d.Messages = append(d.Messages, st)
			d.ByPort = d.ByPort || st.Message.Ports != nil
			if !c.structs[st].faulty {
				signatures = append(signatures, signatureOf(st))
			}
		}
		if d.Messages == nil {
			continue
		}
		c.spec.Dispatches = append(c.spec.Dispatches, d)
		d.Hints = hints(signatures)
		if d.ByPort {
			c.routeByPort(d, signatures)
		} else if signatures != nil {
			d.Routes = []model.Route{{Selector: c.selector(signatures, 0, "")}}
		}
	}
}

func hints(signatures []*signature) []model.Probe {
	var all []model.Probe
	seen := map[model.Probe]bool{}
	for _, s := range signatures {
		for _, id := range s.identifiers {
			place := id.Probe
			if place.Name = ""; !seen[place] {
				seen[place], all = true, append(all, id.Probe)
			}
		}
	}
	return all
}

func (c *checker) routeByPort(d *model.Dispatch, signatures []*signature) {
	if param := c.params["port"]; param != nil && c.spec.PortParam() == nil {
		c.Errorf(param.Pos, "dispatch by port sets the parameter port, so its type must be u8")
	}
	carried := map[uint8][]*signature{}
	for _, s := range signatures {
		if s.message.Message.Ports == nil {
			c.Errorf(s.message.Pos, "%s needs ports, as the other %ss have them", s.message.Name, d.Direction)
		}
		for _, port := range s.message.Message.Ports {
			carried[port] = append(carried[port], s)
		}
	}
	for _, port := range slices.Sorted(maps.Keys(carried)) {
		i := slices.IndexFunc(d.Routes, func(r model.Route) bool { return slices.Equal(carried[r.Ports[0]], carried[port]) })
		if i >= 0 {
			d.Routes[i].Ports = append(d.Routes[i].Ports, port)
			continue
		}
		d.Routes = append(d.Routes, model.Route{Ports: []uint8{port}, Selector: c.selector(carried[port], 0, fmt.Sprintf(" on port %d", port))})
	}
}

// selector tells messages apart. The constants that they share before the
// offset from have been tested already.
func (c *checker) selector(candidates []*signature, from int, where string) *model.Selector {
	if len(candidates) == 1 {
		return &model.Selector{Message: candidates[0].message}
	}
	for offset := range candidates[0].bytes {
		test, groups := split(candidates, offset)
		if len(groups) < 2 {
			continue
		}
		for _, value := range slices.Sorted(maps.Keys(groups)) {
			next := c.selector(groups[value], max(from, offset+1), where)
			if len(groups[value]) == 1 {
				next = restOfTag(groups[value], offset, next)
			}
			test.Branches = append(test.Branches, model.Branch{Values: model.Ranges{between(int64(value), int64(value))}, Next: next})
		}
		// What all have in common before the tag is part of it.
		for shared := offset - 1; shared >= from; shared-- {
			test = require(candidates, shared, test)
		}
		return test
	}
	if test := c.selectByValues(candidates, from, where); test != nil {
		return test
	}
	first := candidates[0].message
	for _, other := range candidates[1:] {
		c.Errorf(other.message.Pos, "%s cannot be told from %s%s: they need different constants or supported values at the same fixed offset, in the first %d bytes, or different lengths (see min_size and max_size)",
			other.message.Name, first.Name, where, maxTagOffset)
	}
	return &model.Selector{Message: first}
}

// split groups messages by the bits of a byte that are constant in all of them.
func split(candidates []*signature, offset int) (*model.Selector, map[byte][]*signature) {
	test := &model.Selector{Field: candidates[0].at(offset).field, Offset: offset, Size: 1, Mask: 0xff}
	for _, s := range candidates {
		test.Mask &= uint32(s.at(offset).mask)
	}
	groups := map[byte][]*signature{}
	for _, s := range candidates {
		value := s.at(offset).value & byte(test.Mask)
		groups[value] = append(groups[value], s)
	}
	return test, groups
}

// require puts before next a test of the bits at offset on which all the candidates agree, if any.
func require(candidates []*signature, offset int, next *model.Selector) *model.Selector {
	test, _ := split(candidates, offset)
	if test.Mask == 0 {
		return next
	}
	value := int64(candidates[0].at(offset).value & byte(test.Mask))
	test.Branches = []model.Branch{{Values: model.Ranges{between(value, value)}, Next: next}}
	return test
}

// restOfTag tests the later bytes of the constant whose byte at offset singled a message out.
func restOfTag(only []*signature, offset int, leaf *model.Selector) *model.Selector {
	end := offset
	for only[0].at(end+1).field == only[0].at(offset).field {
		end++
	}
	for ; end > offset; end-- {
		leaf = require(only, end, leaf)
	}
	return leaf
}
