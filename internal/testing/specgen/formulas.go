package specgen

import (
	"slices"
	"strconv"
	"strings"
)

// formulas writes formulas that the checker can prove safe, from the names of one struct.
type formulas struct {
	*generator
	// octet is a u8, small is from 0 to 7, and list is a list of numbers.
	octet, small, list            string
	numbers, truths, times, texts []string
	// inLoop is set in an entry that is for each item of the list.
	mayLoop, inLoop bool
}

// expand picks a form and replaces each # in it with a number, ? with a truth value, @ with a
// time and ~ with a whole number that is not negative. At depth 0 it picks among the leaves.
func (f formulas) expand(depth int, leaves []string, forms ...string) string {
	if depth <= 0 || f.chance(20) {
		return pick(f.generator, leaves...)
	}
	parts := map[rune]func(int) string{'#': f.number, '?': f.truth, '@': f.moment, '~': f.whole}
	var text strings.Builder
	for _, r := range pick(f.generator, forms...) {
		if part := parts[r]; part != nil {
			text.WriteString(part(depth - 1))
		} else {
			text.WriteRune(r)
		}
	}
	return text.String()
}

func (f formulas) number(depth int) string {
	leaves := slices.Concat(f.numbers, f.numbers, []string{f.octet, pick(f.generator, "0.1", "3", "1000.001"), f.list + "[" + f.small + "]"})
	if f.inLoop {
		leaves = append(leaves, "item", "item", "item", "index", "count", "running_sum(item)", "remaining_sum(item)")
	} else {
		leaves = append(leaves, pick(f.generator, "sum", "min", "first", "last")+"("+f.list+")", "max(one for one in "+f.list+" if present(one))",
			"set_bits("+f.octet+")["+f.small+"]", "little_endian(["+f.octet+", "+f.small+"])")
	}
	return f.expand(depth, leaves, "(# + #)", "(# - #)", "(# * #)", "(# / (abs(#) + 1))", "(# / 0.007)", "(-(#))", "abs(#)", "round(#)", "round(#, 2)",
		"floor(#)", "ceil(#, 1)", "min(#, #)", "max(#, #)", "(# * pow10("+f.small+" - 3))", "(# if ? else #)", "(# if ?)", "(# otherwise #)", "~")
}

func (f formulas) whole(depth int) string {
	leaves := []string{f.small, f.octet, "count(" + f.list + ")", "ones(" + f.octet + ")", "(" + f.octet + " & 6)"}
	return f.expand(depth, leaves, "(~ + ~)", "(~ * ~)", "(~ % 5)", "(round(abs(#)) % 1000)",
		"(~ >> "+f.small+")", "(~ << 3)", "(floor(#) & 0xf0)", "bcd("+f.octet+")", "abs(signed(~, "+f.small+"))", "day(@)", "(year(@) * month(@))")
}

func (f formulas) truth(depth int) string {
	leaves := append([]string{"bit(" + f.octet + ", " + f.small + ")"}, f.truths...)
	return f.expand(depth, leaves, "(# < #)", "(# >= #)", "(# == #)", "(? and ?)", "(? or ?)", "(not ?)", "present(#)", "(@ <= @)", "(# in [0, 2..50])")
}

func (f formulas) moment(depth int) string {
	leaves := slices.Concat(f.times, f.times, []string{"received_at", "2024-02-29T12:00:00Z"})
	return f.expand(depth, leaves, "(@ + minutes(~))", "(@ - seconds(~ / 4))", "floor(@, hours(1))", "max(@, @)", "(@ otherwise @)", "(@ if ? else @)",
		"(@ - months(~))", "floor(@, months(3))", "date(2020 + "+f.small+", 2, "+f.octet+" % 32)")
}

// text returns a quoted template.
func (f formulas) text() string {
	return strconv.Quote(pick(f.generator, "", "v", "{{\"%d*/ ", "水 ") + pick(f.generator,
		"{"+f.whole(1)+pick(f.generator, "", ":08", ":x", ":04x", ":02X", ":c")+"}", "{"+f.number(1)+":.2}", "{"+pick(f.generator, f.texts...)+"}-{"+f.small+"}"))
}
