// Package describe writes parts of a model in the words of the spec language, for
// reference pages and for reports about specs.
package describe

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Order returns a byte order, such as "little" or "big if wide else little".
func Order(o model.Order) string {
	if o.BigIf != nil {
		return "big if " + model.Describe(o.BigIf) + " else little"
	}
	return map[model.ByteOrder]string{
		model.Big: "big", model.Little: "little", model.BigSwapped: "big_swapped", model.LittleSwapped: "little_swapped",
	}[o.Fixed]
}

// Extent returns a size or count: its expression, "rest", or its terminator.
func Extent(e *model.Extent) string {
	switch {
	case e.Terminator != nil:
		return fmt.Sprintf("up to %x", e.Terminator)
	case e.Max > 0:
		return "rest, at most " + strconv.Itoa(e.Max)
	case e.Rest:
		return "rest"
	}
	return model.Describe(e.Expr)
}

// List returns the key that ends a list and its value, such as "count n", or "" for nil.
func List(l *model.List) string {
	if l == nil {
		return ""
	}
	var text string
	switch l.End {
	case model.AfterCount:
		text = "count " + Extent(l.Extent)
	case model.AfterSize:
		text = "total_size " + Extent(l.Extent)
	case model.AfterLastItem:
		text = "while " + model.Describe(l.More)
	case model.AtTerminator:
		text = fmt.Sprintf("terminator %x", l.Terminator)
	case model.WhenFewRemain:
		text = "while bytes_remain >= " + strconv.Itoa(l.Least)
	}
	return text
}

// Calendar returns the keys of a calendar, or "" for nil.
func Calendar(c *model.Calendar) string {
	if c == nil {
		return ""
	}
	text := "{base_year: "
	if c.Pivot {
		text = "{pivot_year: "
	}
	if text += strconv.Itoa(c.BaseYear); c.Valid != nil {
		text += ", valid: " + model.Describe(c.Valid)
	}
	return text + "}"
}

// Condition returns what follows "if".
func Condition(c *model.Condition) string {
	switch {
	case c.Required != nil:
		return "bytes_remain or " + model.Describe(c.Required)
	case c.Remain:
		return "bytes_remain"
	}
	return model.Describe(c.Expr)
}

// Algorithm returns the name of a checksum function, or else its parameters.
func Algorithm(a model.Algorithm) string {
	switch {
	case a.Name == "":
		return CRC(a)
	case a.Kind != model.CRC && a.Init != 0:
		return fmt.Sprintf("%s from %#x", a.Name, a.Init)
	}
	return a.Name
}

// CRC returns the parameters of a CRC.
func CRC(a model.Algorithm) string {
	digits := a.Width / 4
	return fmt.Sprintf("{poly: 0x%0*x, init: 0x%0*x, reflect_in: %t, reflect_out: %t, xor_out: 0x%0*x}",
		digits, a.Poly, digits, a.Init, a.ReflectIn, a.ReflectOut, digits, a.XorOut)
}

// Spans returns what a checksum covers, such as "start..data, tail".
func Spans(spans []model.Span) string {
	parts := make([]string, len(spans))
	for i, span := range spans {
		first, last := span.First, span.Last
		if g, ok := first.Type.(*model.Group); ok {
			first = g.Members[0]
		}
		if g, ok := last.Type.(*model.Group); ok {
			last = g.Members[len(g.Members)-1]
		}
		if parts[i] = first.Name; first != last {
			parts[i] += ".." + last.Name
		}
	}
	return strings.Join(parts, ", ")
}

// Match returns the key of a union's case, with the names that the tags' enums give.
func Match(u *model.Union, match model.Match) string {
	parts := make([]string, len(match))
	for i, r := range match {
		switch {
		case r.Any:
			parts[i] = "_"
		case r.Min != r.Max:
			parts[i] = fmt.Sprintf("%d..%d", r.Min, r.Max)
		case model.IsBool(u.Tags[i]):
			parts[i] = strconv.FormatBool(r.Min != 0)
		default:
			parts[i] = tagValue(u.Tags[i], r.Min)
		}
	}
	return strings.Join(parts, " ")
}

func tagValue(tag model.Expr, n int64) string {
	if t := model.TypeOf(tag); t != nil {
		if name := EnumName(t.Enum, big.NewInt(n)); name != "" {
			return name
		}
	}
	if n > 9 {
		return fmt.Sprintf("0x%02x", n)
	}
	return strconv.FormatInt(n, 10)
}

// EnumName returns the name of n, or "" if it has none or e is nil.
func EnumName(e *model.Enum, n *big.Int) string {
	if e == nil {
		return ""
	}
	if e.HasSeveral {
		return model.NameOf(e.Values, n)
	}
	i, found := slices.BinarySearchFunc(e.Values, n, func(v model.EnumValue, n *big.Int) int { return v.Value.Cmp(n) })
	if !found {
		return ""
	}
	return e.Values[i].Name
}

// Tags returns what a union switches on.
func Tags(u *model.Union) string {
	parts := make([]string, len(u.Tags))
	for i, tag := range u.Tags {
		parts[i] = model.Describe(tag)
	}
	return strings.Join(parts, ", ")
}

// Packing returns "msb_first", "lsb_first", or "" for whole bytes and containers.
func Packing(p model.Packing) string {
	return map[model.Packing]string{model.MSBFirst: "msb_first", model.LSBFirst: "lsb_first"}[p]
}

// Ports returns port numbers separated by commas.
func Ports(ports []uint8) string {
	parts := make([]string, len(ports))
	for i, port := range ports {
		parts[i] = strconv.Itoa(int(port))
	}
	return strings.Join(parts, ", ")
}

// External returns the Go type of an external field.
func External(t *model.External) string {
	if t.ImportPath == "" {
		return t.Name
	}
	return t.ImportPath + "." + t.Name
}

// Count returns n and a noun that is plural if need be.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
