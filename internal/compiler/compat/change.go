package compat

import (
	"fmt"
	"strings"

	"github.com/meterwire/meterwire/internal/text/diag"
)

// Breaks is a set of the things that a change can break.
type Breaks uint8

const (
	// Decoding means that a packet that was valid may be refused.
	Decoding Breaks = 1 << iota
	// Meaning means that a packet may decode to something else than it did, or give other readings.
	Meaning
	// Go means that code written for the old package may not compile, or not work.
	Go
	// JSON means that the JSON form has other keys, names or types.
	JSON
)

func (b Breaks) String() string {
	var names []string
	for bit, name := range []string{"decoding", "meaning", "Go", "JSON"} {
		if b&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// when returns b if the condition holds, and otherwise nothing.
func (b Breaks) when(condition bool) Breaks {
	if condition {
		return b
	}
	return 0
}

// Change is one breaking difference.
type Change struct {
	// Old and New are its places in the two specs. For something that was added or
	// removed, one of them is the place of what holds it.
	Old, New diag.Pos
	Breaks   Breaks
	// Subject is what changed, such as "DailyLog.volume".
	Subject string
	Detail  string
}

func (c Change) String() string {
	return fmt.Sprintf("%s: %s: %s (breaks %s; was at %s)", c.New, c.Subject, c.Detail, c.Breaks, c.Old)
}

// site is something that both specs have, and the means to report on it.
type site struct {
	changes  *[]Change
	subject  string
	old, new diag.Pos
}

func (s site) report(breaks Breaks, format string, args ...any) {
	*s.changes = append(*s.changes, Change{s.old, s.new, breaks, s.subject, fmt.Sprintf(format, args...)})
}

// changed reports a property that has another value.
func (s site) changed(breaks Breaks, property, was, now string) {
	s.report(breaks, "%s was %s, is now %s", property, orNone(was), orNone(now))
}

// compare reports a property if it is spelled differently.
func (s site) compare(breaks Breaks, property, was, now string) {
	if was != now {
		s.changed(breaks, property, was, now)
	}
}

func orNone(value string) string {
	if value == "" {
		return "none"
	}
	return value
}
