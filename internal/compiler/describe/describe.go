// Package describe writes parts of a model in the words of the spec language, for
// reference pages and for reports about specs.
package describe

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Order returns a byte order, such as "little" or "big if wide else little".
func Order(o model.Order) string {
	if o.BigIf != nil {
		return "big if " + model.Describe(o.BigIf) + " else little"
	}
	switch o.Fixed {
	case model.Little:
		return "little"
	case model.BigSwapped:
		return "big_swapped"
	case model.LittleSwapped:
		return "little_swapped"
	}
	return "big"
}

// Number returns an exact decimal if there is one, and otherwise a fraction.
func Number(r *big.Rat) string {
	if places, exact := r.FloatPrec(); exact {
		return r.FloatString(places)
	}
	return r.String()
}

// Scale returns the formula of a scale, such as "raw × 0.5 - 20".
func Scale(s *model.Scale) string {
	text := "raw"
	if s == nil {
		return text
	}
	if s.Mul != s.Div {
		text += " × " + Number(big.NewRat(s.Mul, s.Div))
	}
	switch {
	case s.Add > 0:
		text += " + " + Number(big.NewRat(s.Add, s.Div))
	case s.Add < 0:
		text += " - " + Number(big.NewRat(-s.Add, s.Div))
	}
	return text
}

// Clock returns what a time counts, such as "seconds since 1970-01-01T00:00:00Z".
func Clock(c *model.Clock) string {
	ticks, named := map[time.Duration]string{
		time.Nanosecond: "nanoseconds", time.Microsecond: "microseconds", time.Millisecond: "milliseconds",
		time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours", 24 * time.Hour: "days",
	}[c.Tick]
	if !named {
		ticks = "ticks of " + Number(big.NewRat(int64(c.Tick), int64(time.Second))) + " s"
	}
	return ticks + " since " + time.Unix(c.Epoch, 0).UTC().Format(time.RFC3339)
}

// Values returns raw ranges of t as a spec gives them: after scaling.
func Values(t *model.Int, ranges model.Ranges) string {
	if t.Scale == nil {
		return ranges.String()
	}
	parts := make([]string, len(ranges))
	for n, i := range ranges {
		low, high := t.Scale.Apply(i.Min), t.Scale.Apply(i.Max)
		if t.Scale.Mul < 0 {
			low, high = high, low
		}
		if parts[n] = Number(low); low.Cmp(high) != 0 {
			parts[n] += ".." + Number(high)
		}
	}
	if t.Scale.Mul < 0 {
		slices.Reverse(parts)
	}
	return strings.Join(parts, ", ")
}

// Raw returns a constant or sentinel of t: in hex where a datasheet would use that.
func Raw(t *model.Int, n *big.Int) string {
	if t.IsBCD() || t.Bits < 8 || n.Sign() < 0 {
		return n.String()
	}
	return fmt.Sprintf("0x%0*x", (t.Bits+3)/4, n)
}

// Extent returns a size or count: its expression, or "rest".
func Extent(e *model.Extent) string {
	if e.Rest {
		return "rest"
	}
	return model.Describe(e.Expr)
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
	if a.Name != "" {
		return a.Name
	}
	return CRC(a)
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
	var enum *model.Enum
	switch tag := tag.(type) {
	case *model.FieldRef:
		enum = tag.Field().Type.(*model.Int).Enum
	case *model.ParamRef:
		enum = tag.Param.Type.Enum
	}
	if name := EnumName(enum, big.NewInt(n)); name != "" {
		return name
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
