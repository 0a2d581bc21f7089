package lua

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

// table is the entries of a table constructor.
type table []string

func (t table) String() string { return "{" + strings.Join(t, ", ") + "}" }

// set adds an entry whose value is Lua source, or prints as that.
func (t *table) set(key string, value any) { *t = append(*t, fmt.Sprintf("%s = %v", key, value)) }

// flag adds an entry only if it is true.
func (t *table) flag(key string, on bool) {
	if on {
		t.set(key, true)
	}
}

// text adds a user's text as one printable line, if there is any.
func (t *table) text(key, text string) {
	if line := emit.OneLine(text); line != "" {
		t.set(key, quote(line))
	}
}

// quote returns any bytes as a string literal in ASCII.
func quote(s string) string {
	out := []byte{'"'}
	for _, b := range []byte(s) {
		switch {
		case b == '"' || b == '\\':
			out = append(out, '\\', b)
		case b < ' ' || b > '~':
			out = fmt.Appendf(out, `\x%02x`, b)
		default:
			out = append(out, b)
		}
	}
	return string(append(out, '"'))
}

var (
	identifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	// "global" is a keyword from Lua 5.5 on.
	keywords = strings.Fields(`and break do else elseif end false for function global goto if in local nil not or
		repeat return then true until while`)
)

// index returns the suffix that looks up a name in a table.
func index(name string) string {
	if identifier.MatchString(name) && !slices.Contains(keywords, name) {
		return "." + name
	}
	return "[" + quote(name) + "]"
}

var maxExactDouble = big.NewInt(1 << 53)

// integer returns n in the form that runtime/exact.lua gives it.
func integer(n *big.Int) string {
	if n.CmpAbs(maxExactDouble) > 0 {
		return quote(n.String())
	}
	return n.String()
}

// numberMap collects a map for exact.look_up. What has just one number stands under that key.
type numberMap struct{ singles, spans table }

func (m *numberMap) add(numbers model.Ranges, value string) {
	if len(numbers) == 1 && numbers[0].Min.Cmp(numbers[0].Max) == 0 {
		m.singles.set("["+integer(numbers[0].Min)+"]", value)
		return
	}
	for _, i := range numbers {
		m.spans = append(m.spans, table{integer(i.Min), integer(i.Max), value}.String())
	}
}

func (m *numberMap) table() table {
	t := m.singles
	if m.spans != nil {
		t.set("spans", m.spans)
	}
	return t
}

func ranges(intervals model.Ranges) table {
	var t table
	for _, i := range intervals {
		t = append(t, table{integer(i.Min), integer(i.Max)}.String())
	}
	return t
}
