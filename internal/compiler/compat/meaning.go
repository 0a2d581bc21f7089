package compat

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// indirect is the report on a formula that reads as it did.
const indirect = "is worked out differently, because something that it depends on has changed"

// meaning compares the computed fields and readings of all the structs that were compared.
// It goes by their programs, which also show a change to a table, a unit or another formula.
func (c *comparison) meaning() {
	for _, p := range c.structPairs {
		for _, f := range p.was.Members() {
			if partner := p.partner[f]; partner != nil && partner.Name != f.Name {
				c.formerNames[partner] = f.Name
			}
		}
	}
	reported := map[any]bool{}
	for _, p := range c.structPairs {
		c.computedFields(p.was, p.now)
		if p.was.Message != nil && p.now.Message != nil && p.was.Message.Readings != nil {
			c.readings(p.was, p.now, reported)
		}
	}
}

func (c *comparison) settings() {
	for _, was := range c.was.Settings {
		i := slices.IndexFunc(c.now.Settings, func(s *model.Setting) bool { return s.Name == was.Name })
		if i < 0 {
			c.at("setting "+was.Name, was.Pos, c.now.Pos).report(Meaning|Go, "removed")
			continue
		}
		now := c.now.Settings[i]
		s := c.at("setting "+was.Name, was.Pos, now.Pos)
		if was.Unit != "" {
			s.compare(Meaning, "unit", strconv.Quote(was.Unit), strconv.Quote(now.Unit))
		}
		switch {
		case was.Type != nil && now.Type != nil:
			c.paramTypes(s, was.Type, now.Type)
		case was.Type != now.Type:
			s.changed(Go, "type", paramType(was.Type), paramType(now.Type))
		case now.Min > was.Min || now.Max < was.Max:
			s.changed(Decoding, "range", fmt.Sprint(was.Min, "..", was.Max), fmt.Sprint(now.Min, "..", now.Max))
		}
	}
}

func (c *comparison) computedFields(wasStruct, nowStruct *model.Struct) {
	partners := map[string]*model.Computed{}
	for _, now := range nowStruct.Computed {
		partners[now.Name] = now
	}
	for _, was := range wasStruct.Computed {
		subject, now := wasStruct.Name+"."+was.Name, partners[was.Name]
		switch {
		case was.Program == nil:
			// It has neither a method nor a key, and shows only in the readings that use it.
		case now == nil:
			c.at(subject, was.Pos, nowStruct.Pos).report(Go|JSON.when(!was.Hidden), "the computed field was removed")
		case now.Program == nil:
			c.at(subject, was.Pos, now.Pos).report(Go|JSON.when(!was.Hidden), "now uses values from around its struct, so its method is gone")
		default:
			c.computed(c.at(subject, was.Pos, now.Pos), was, now)
		}
	}
}

func (c *comparison) computed(s site, was, now *model.Computed) {
	shown := !was.Hidden && !now.Hidden
	if now.Hidden && !was.Hidden {
		s.report(JSON, "is now hidden")
	}
	s.compare(Go, "Go name", cmp.Or(was.GoName, model.CamelCase(was.Name)), cmp.Or(now.GoName, model.CamelCase(now.Name)))
	if was.Unit != "" {
		s.compare(Meaning, "unit", strconv.Quote(was.Unit), strconv.Quote(now.Unit))
	}
	sameJSON := was.List == now.List && jsonSort(was) == jsonSort(now) && (was.Optional || !now.Optional) && (was.OptionalItems || !now.OptionalItems)
	s.compare(Go|JSON.when(shown && !sameJSON), "type", computedType(was), computedType(now))
	switch a, b := was.Program.NeedsContext(), now.Program.NeedsContext(); {
	case b && !a:
		s.report(Go|JSON.when(shown), "now needs a parameter or received_at")
	case a && !b:
		s.report(Go, "no longer needs a parameter or received_at")
	}
	switch {
	case slices.EqualFunc(c.outputs(was.Program), c.outputs(now.Program), func(a, b output) bool { return a.id == b.id }):
	case was.Formula != now.Formula:
		s.changed(Meaning, "formula", was.Formula, now.Formula)
	default:
		s.report(Meaning, indirect)
	}
}

func jsonSort(c *model.Computed) model.Sort {
	if c.Sort == model.IntSort {
		return model.FloatSort
	}
	return c.Sort
}

func computedType(c *model.Computed) string {
	name := describe.ComputedType(c)
	if c.OptionalItems {
		name += " with absent items"
	}
	if c.Optional {
		return "optional " + name
	}
	return name
}

// readings reports each reading of a message that the new one does not give alike. More readings
// and another order are no break. What is in reported was found through another message.
func (c *comparison) readings(wasMessage, nowMessage *model.Struct, reported map[any]bool) {
	if nowMessage.Message.Readings == nil {
		c.at(wasMessage.Name, wasMessage.Pos, nowMessage.Pos).report(Meaning|Go, "no longer has readings")
		return
	}
	olds, news := c.outputs(wasMessage.Message.Readings), c.outputs(nowMessage.Message.Readings)
	lost, gained := difference(olds, news), difference(news, olds)
	for _, o := range lost {
		if d, ok := o.stmt.(*model.Delegate); ok && !reported[d.Place.Field()] {
			f := d.Place.Field()
			reported[f] = true
			c.at(wasMessage.Name+" readings of "+f.Name, f.Pos, nowMessage.Pos).report(Meaning, "removed, or given another time, channel, mark or condition")
		}
		if was, ok := o.stmt.(*model.Emit); ok && !reported[was.Reading] {
			reported[was.Reading] = true
			subject := was.Reading.Struct.Name + " reading " + string(was.Reading.Quantity)
			if was.Reading.Channel != "" {
				subject += " (" + was.Reading.Channel + ")"
			}
			if i := successor(was.Reading, gained); i >= 0 {
				now := gained[i].stmt.(*model.Emit).Reading
				gained = slices.Delete(gained, i, i+1)
				reading(c.at(subject, was.Reading.Pos, now.Pos), was.Reading, now)
			} else {
				c.at(subject, was.Reading.Pos, nowMessage.Pos).report(Meaning, "removed")
			}
		}
	}
}

// difference returns the outputs that have no like among the others, each of which counts once.
func difference(outputs, others []output) []output {
	count := map[id]int{}
	for _, o := range others {
		count[o.id]++
	}
	return slices.DeleteFunc(slices.Clone(outputs), func(o output) bool {
		count[o.id]--
		return count[o.id] >= 0
	})
}

// successor returns the place of the new reading that is most like an old one, or -1.
// A wrong guess only changes the wording.
func successor(was *model.Reading, candidates []output) int {
	best, fewest := -1, 0
	for i, o := range candidates {
		emit, ok := o.stmt.(*model.Emit)
		if !ok || emit.Reading.Struct.Name != was.Struct.Name || emit.Reading.Quantity != was.Quantity && emit.Reading.Value != was.Value {
			continue
		}
		if n := len(changedKeys(was, emit.Reading)); best < 0 || n < fewest {
			best, fewest = i, n
		}
		if fewest == 0 {
			break
		}
	}
	return best
}

// changedKey is a key of a reading with its two values.
type changedKey struct{ name, was, now string }

func changedKeys(was, now *model.Reading) []changedKey {
	return slices.DeleteFunc([]changedKey{
		{"quantity", string(was.Quantity), string(now.Quantity)},
		{"kind", string(was.Kind), string(now.Kind)},
		{"unit", string(was.Unit), string(now.Unit)},
		{"channel", was.Channel, now.Channel},
		{"value", was.Value, now.Value},
		{"unit of the value", was.StatedUnit, now.StatedUnit},
		{"time", was.Time, now.Time},
		{"interval", was.Interval, now.Interval},
		{"each", was.Each, now.Each},
		{"condition", was.If, now.If},
		{"auxiliary", strconv.FormatBool(was.Auxiliary), strconv.FormatBool(now.Auxiliary)},
	}, func(k changedKey) bool { return k.was == k.now })
}

func reading(s site, was, now *model.Reading) {
	keys := changedKeys(was, now)
	for _, k := range keys {
		s.changed(Meaning, k.name, k.was, k.now)
	}
	if len(keys) == 0 {
		s.report(Meaning, indirect)
	}
}
