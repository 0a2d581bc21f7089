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

// Int returns the type of a whole number, such as "u16", "bcd of 3 bytes" or "digits %05u".
func Int(t *model.Int) string {
	width := Count(t.Bits/8, "byte")
	if t.Bits%8 != 0 {
		width = Count(t.Bits, "bit")
	}
	switch {
	case t.Bool && t.Bits == 1:
		return "bool (one bit)"
	case t.Bool:
		return "bool"
	case t.Flag:
		return "flag of " + width
	}
	text := Coding(t.Coding)
	switch t.Coding {
	case model.Unsigned:
		text = "u" + strconv.Itoa(t.Bits)
	case model.TwosComplement:
		text = "i" + strconv.Itoa(t.Bits)
	case model.OnesComplement, model.SignMagnitude, model.BCD, model.SignedBCD:
		text += " of " + width
	case model.Varint, model.Zigzag:
		text += " of up to " + Count(t.MaxBytes(), "byte")
	case model.Digits:
		text += " " + Format(t)
	}
	return text
}

// Coding returns the name of a coding, which is its type in a spec if it has one of its own.
func Coding(c model.Coding) (name string) {
	switch c {
	case model.Unsigned:
		name = "unsigned"
	case model.TwosComplement:
		name = "twos_complement"
	case model.OnesComplement:
		name = "ones_complement"
	case model.SignMagnitude:
		name = "sign_magnitude"
	case model.BCD:
		name = "bcd"
	case model.SignedBCD:
		name = "signed_bcd"
	case model.Varint:
		name = "varint"
	case model.Zigzag:
		name = "zigzag"
	case model.Digits:
		name = "digits"
	}
	return name
}

// Format returns the format of a number that is written as text, such as "%08.3f".
func Format(t *model.Int) string {
	f, flags, verb := t.Format, "%", "u"
	if f.Plus {
		flags += "+"
	}
	if f.ZeroPad {
		flags += "0"
	}
	switch {
	case f.Places > 0:
		verb = "." + strconv.Itoa(f.Places) + "f"
	case f.Signed:
		verb = "d"
	case f.Upper:
		verb = "X"
	case f.Hex:
		verb = "x"
	}
	return flags + strconv.Itoa(t.Bits/8) + verb
}

// BitRanges returns where a member of a container is, such as "0-3" or "28-31, 21-23".
func BitRanges(ranges []model.BitRange) string {
	parts := make([]string, len(ranges))
	for i, r := range ranges {
		if parts[i] = strconv.Itoa(r.Low); r.Width > 1 {
			parts[i] += "-" + strconv.Itoa(r.Low+r.Width-1)
		}
	}
	return strings.Join(parts, ", ")
}

// Sentinel returns the value of "sentinel", or "" if there is none.
func Sentinel(t *model.Int) string {
	if t.Sentinel != nil {
		return Raw(t, t.Sentinel)
	}
	if t.Specials == nil {
		return ""
	}
	parts := make([]string, len(t.Specials))
	for i, v := range t.Specials {
		if parts[i] = Raw(t, v.Value); v.Several != nil {
			parts[i] = v.Several.String()
		}
		parts[i] += ": " + v.Name
	}
	return "{" + strings.Join(parts, ", ") + "}"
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
	if zero := t.MinusZero(); zero != nil && zero.Cmp(n) == 0 {
		n = new(big.Int).SetUint64(t.Pattern(n))
	} else if t.IsBCD() && !t.IsFiller(n) || t.Coding == model.Digits || t.Bits < 8 || n.Sign() < 0 {
		return n.String()
	}
	return fmt.Sprintf("0x%0*x", (t.Bits+3)/4, n)
}
