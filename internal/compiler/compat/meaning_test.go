package compat_test

import (
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/compat"
)

// metered returns an edit with a message M that has some fields of a meter, more fields and readings.
func metered(more, readings string, top ...string) string {
	return messages("M: {fields: [{name: n, type: u8}, {name: a, type: u8, sentinel: 0}, {name: steps, type: u8, count: 3}, "+more+"], readings: ["+readings+"]}", top...)
}

const (
	volume   = "{quantity: volume, kind: total, value: a, unit: L}, "
	hourly   = "{each: steps, quantity: volume, kind: total, channel: log, value: a + running_sum(item), unit: L}, "
	decimal  = "params: {k: {type: decimal, range: 1..10}}"
	indirect = "is worked out differently, because something that it depends on has changed [meaning]"
)

func TestChangesToMeaning(t *testing.T) {
	for _, c := range []struct{ name, edit, want string }{
		{"computed removed", metered("«{name: c, value: n + 1}→»", volume), "M.c: the computed field was removed [Go, JSON]"},
		{"formula", metered("{name: c, value: n + «1→2»}", volume), "M.c: formula was n + 1, is now n + 2 [meaning]"},
		{"hidden", metered("{name: c, value: n + 1«→, hidden: true»}", volume), "M.c: is now hidden [JSON]"},
		{"Go name", metered("{name: c, value: n + 1«→, go_name: Next»}", volume), "M.c: Go name was C, is now Next [Go]"},
		{"unit", metered("{name: c, value: n + 1, unit: «L→m3»}", volume), `M.c: unit was "L", is now "m3" [meaning]`},
		{"optional", metered("{name: c, value: «n→a»}", volume), "M.c: type was integer, is now optional integer [Go, JSON]\nM.c: formula was n, is now a [meaning]"},
		{"context", metered("{name: c, value: a * «n→p»}", volume, "params: {p: {type: u8}}"),
			"M.c: now needs a parameter or received_at [Go, JSON]\nM.c: formula was a * n, is now a * p [meaning]"},
		{"table", metered(`{name: c, value: "T[n]"}`, volume, "tables: {T: {0: 1, 1: «2→3»}}"), "M.c: " + indirect},

		{"setting removed", metered("", volume, "«"+decimal+"→»"), "setting k: removed [meaning, Go]"},
		{"setting narrowed", metered("", volume, "params: {k: {type: decimal, range: 1..«10→9»}}"), "setting k: range was 1..10, is now 1..9 [decoding]"},
		{"setting's type", metered("", volume, "params: {k: {type: «decimal→u8, optional: true»}}"), "setting k: type was decimal, is now u8 [Go]"},
		{"setting's unit", metered("", volume, "params: {k: {type: decimal, unit: «L→m3»}}"), `setting k: unit was "L", is now "m3" [meaning]`},

		{"all readings removed", messages("M: {" + aByte + "«, readings: [" + volume + "]→»}"), "M: no longer has readings [meaning, Go]"},
		{"reading removed", metered("", volume+"«"+hourly+"→»"), "M reading volume (log): removed [meaning]"},
		{"one of two alike removed", metered("", volume+"«"+volume+"→»"), "M reading volume: removed [meaning]"},
		{"quantity", metered("", "{quantity: «leak→tamper», value: n > 0}"), "M reading leak: quantity was leak, is now tamper [meaning]"},
		{"mark", metered("", "{quantity: pulses, kind: total, value: n«→, auxiliary: true»}"), "M reading pulses: auxiliary was false, is now true [meaning]"},
		{"condition", metered("", "{quantity: pulses, kind: total, value: n«→, if: n > 1»}"), "M reading pulses: condition was none, is now n > 1 [meaning]"},
		{"time", metered("", "{quantity: pulses, kind: total, value: n, time: received_at - hours(«1→2»)}"),
			"M reading pulses: time was received_at - hours(1), is now received_at - hours(2) [meaning]"},
		{"direction of a sum", metered("", "{each: steps, quantity: pulses, kind: total, value: «running→remaining»_sum(item)}"),
			"M reading pulses: value was running_sum(item), is now remaining_sum(item) [meaning]"},
		{"inside a sum", metered("", "{each: steps, quantity: pulses, kind: total, value: running_sum(item * «2→3»)}"),
			"M reading pulses: value was running_sum(item * 2), is now running_sum(item * 3) [meaning]"},
		{"unit of the value", metered("", "{quantity: volume, kind: total, value: n, unit: «L→m3»}"), "M reading volume: unit of the value was L, is now m3 [meaning]"},
		{"field gains a unit", metered("{name: b, type: u8«→, unit: m3»}", "{quantity: volume, kind: total, value: b, unit: L}"), "M reading volume: " + indirect},
		{"handed down", metered("{name: s, type: S}", "{from: s, channel: «x→y»}", "structs: {S: {"+aByte+", readings: ["+volume+"]}}"), "S reading volume: " + indirect},
		{"field renamed", metered("{name: «b→c», type: u8}", "{quantity: pulses, kind: total, value: «b→c»}"), "M.b: renamed to c [Go, JSON]"},
	} {
		t.Run(c.name, func(t *testing.T) { checkChanges(t, c.edit, c.want) })
	}
}

func TestHarmlessChangesToMeaning(t *testing.T) {
	nested := "structs: {S: {" + aByte + ", readings: [" + volume + "«→{quantity: leak, value: a > 0}»]}}"
	for name, edit := range map[string]string{
		"first readings":       messages("M: {" + aByte + "«→, readings: [" + volume + "]»}"),
		"readings added":       metered("", "«→"+hourly+"»"+volume+"«→{quantity: leak, value: a > 1}»"),
		"added in a list":      metered("{name: s, type: S, count: 2, if: n > 0}", volume, nested),
		"readings reordered":   metered("", "«"+hourly+"→»"+volume+"«→"+hourly+"»"),
		"computed added":       metered("«→{name: c, value: n + 1}»", volume),
		"setting added":        metered("", volume, "«→"+decimal+"»"),
		"formula respelled":    metered("{name: c, value: «n * 0.5→(n) / 2»}", volume),
		"formula given a name": metered("«→{name: c, value: a * 2, hidden: true}»", "{quantity: pulses, kind: total, value: «a * 2→c»}"),
		"doc added":            metered("", "{quantity: leak, value: n > 0«→, doc: Wet»}"),
	} {
		t.Run(name, func(t *testing.T) {
			for _, change := range compat.Compare(specs(t, edit)) {
				t.Error(change)
			}
		})
	}
}
