package check

import (
	"math/big"
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// selectByValues tells apart messages that no constant does: by the supported values of a
// field, or else by their lengths. It returns nil if neither helps.
func (c *checker) selectByValues(candidates []*signature, from int, where string) *model.Selector {
	branch := func(test *model.Selector, valuesOf func(*signature) model.Ranges) *model.Selector {
		groups := separate(candidates, valuesOf)
		if len(groups) < 2 {
			return nil
		}
		for _, g := range groups {
			test.Branches = append(test.Branches, model.Branch{Values: g.values, Next: c.selector(g.members, from, where)})
		}
		return test
	}
	for _, probe := range hints(candidates) {
		test := &model.Selector{
			Field: probe.Name, Offset: probe.Offset, Size: probe.Size, Order: probe.Order, Mask: uint32((uint64(1)<<probe.Bits - 1) << probe.Shift),
		}
		if test = branch(test, func(s *signature) model.Ranges { return s.valuesAt(probe) }); test != nil {
			return test
		}
	}
	return branch(&model.Selector{}, (*signature).lengths)
}

// valueGroup is messages that share no value with those of another group.
type valueGroup struct {
	values  model.Ranges
	members []*signature
}

// separate divides messages into as many groups as their values allow. It returns nil if one has any value.
func separate(candidates []*signature, valuesOf func(*signature) model.Ranges) []valueGroup {
	var groups []valueGroup
	for _, s := range candidates {
		values := valuesOf(s)
		if values == nil {
			return nil
		}
		var joined valueGroup
		groups = slices.DeleteFunc(groups, func(g valueGroup) bool {
			shares := overlap(g.values, values)
			if shares {
				joined = valueGroup{append(joined.values, g.values...), append(joined.members, g.members...)}
			}
			return shares
		})
		groups = append(groups, valueGroup{merged(append(joined.values, values...)), append(joined.members, s)})
	}
	slices.SortFunc(groups, func(a, b valueGroup) int { return a.values[0].Min.Cmp(b.values[0].Min) })
	return groups
}

// valuesAt returns what the bits of a probe can be in the message, not shifted down, or nil if anything.
func (s *signature) valuesAt(probe model.Probe) model.Ranges {
	for _, id := range s.identifiers {
		if probe.Name = id.Probe.Name; id.Probe != probe {
			continue
		}
		t := id.Field.Type.(*model.Int)
		values := merged(slices.Concat(t.Supported, t.Absent()))
		for i, v := range values {
			values[i] = model.Interval{Min: new(big.Int).Lsh(v.Min, uint(probe.Shift)), Max: new(big.Int).Lsh(v.Max, uint(probe.Shift))}
		}
		return values
	}
	var value int64
	for bit := probe.Shift; bit < probe.Shift+probe.Bits; bit++ {
		b := s.at(probe.Offset + probe.Order.WireIndex(bit/8, probe.Size))
		if b.mask>>(bit%8)&1 == 0 {
			return nil
		}
		value |= int64(b.value>>(bit%8)&1) << bit
	}
	return model.Ranges{between(value, value)}
}

// lengths returns the lengths that a packet of the message can have.
func (s *signature) lengths() model.Ranges {
	st, most := s.message, model.NoLimit
	if st.Size != model.Varies {
		most = st.Size
	} else if st.Message.MaxSize > 0 {
		most = st.Message.MaxSize
	}
	return model.Ranges{between(int64(max(st.MinSize, st.Message.MinSize)), int64(most))}
}
