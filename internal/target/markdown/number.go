package markdown

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// coding returns the type of a whole number for the table, and a note on how to read it.
func coding(t *model.Int) (name, note string) {
	switch {
	case t.Bool:
		return "bool", ""
	case t.Flag:
		return "flag", "True if any of its bits is set."
	}
	switch t.Coding {
	case model.Unsigned, model.TwosComplement:
		name = describe.Int(t)
	case model.OnesComplement:
		name, note = fmt.Sprintf("%d-bit one's complement", t.Bits), "A negative number has all its bits inverted."
	case model.SignMagnitude:
		name, note = fmt.Sprintf("%d-bit sign and magnitude", t.Bits), "The top bit means minus."
	case model.BCD:
		name = fmt.Sprintf("%d-digit BCD", (t.Bits+3)/4)
	case model.SignedBCD:
		name, note = fmt.Sprintf("%d-digit signed BCD", t.Bits/4), "A top digit of F means minus."
	case model.Varint:
		name, note = "varint", sevenBits
	case model.Zigzag:
		name, note = "zigzag varint", sevenBits+" It counts 0, -1, 1, -2 and so on."
	case model.Digits:
		name, note = "digits", "ASCII text, as printf writes "+code(describe.Format(t))+"."
	}
	return name, note
}

const sevenBits = "Seven bits in each byte, whose top bit says that another follows."

// hasOrder reports whether the order of a field's own bytes matters.
func hasOrder(f *model.Field, t *model.Int) bool {
	return t.Bits > 8 && t.Coding != model.Digits && f.Group == nil && !isPacked(f.List)
}

func orderName(o model.Order) string {
	switch {
	case o.BigIf != nil:
		return "big-endian if " + code(model.Describe(o.BigIf)) + ", else little-endian"
	case o.Fixed == model.BigSwapped:
		return "byte order CDAB"
	case o.Fixed == model.LittleSwapped:
		return "byte order BADC"
	}
	return describe.Order(o) + "-endian"
}

func (p *page) numberNotes(f *model.Field, t *model.Int) []string {
	var notes []string
	switch {
	case t.Inverted:
		notes = append(notes, "True when the bit is clear.")
	case t.Enum != nil:
		notes = append(notes, "See "+p.link(t.Enum.Name)+".")
	case t.Scale != nil && t.Format.Places > 0:
		notes = append(notes, "Value = "+describe.Scale(t.Scale)+", where raw is the digits without the point.")
	case t.Scale != nil:
		notes = append(notes, scaleNote(t.Scale))
	case t.Clock != nil:
		notes = append(notes, "Counts "+describe.Clock(t.Clock)+".")
	}
	_, note := coding(t)
	notes = append(notes, note)
	if len(t.BitRanges) > 1 {
		notes = append(notes, "Its bits are listed from the most significant range down.")
	}
	if !t.Bool && f.Role != model.Const {
		notes = append(notes, rangeNote(t))
	}
	if t.Supported != nil {
		notes = append(notes, "Supported: "+describe.Values(t, t.Supported)+"; any other is an unknown message.")
	}
	if t.Sentinel != nil {
		notes = append(notes, "Raw "+rawValue(t, t.Sentinel)+" means absent.")
	}
	notes = append(notes, specialsNote(t))
	if t.ShowsRaw() && f.Kept() {
		notes = append(notes, "The JSON form has the number too, as "+code(f.Name+model.RawSuffix)+".")
	}
	return notes
}

func scaleNote(s *model.Scale) string {
	if s == nil {
		return ""
	}
	return "Value = " + describe.Scale(s) + "."
}

func rangeNote(t *model.Int) string {
	if t.Range == nil {
		return ""
	}
	return "Allowed: " + describe.Values(t, t.Range) + "."
}

func specialsNote(t *model.Int) string {
	if t.Specials == nil {
		return ""
	}
	parts := make([]string, len(t.Specials))
	for i, v := range t.Specials {
		if parts[i] = rawValue(t, v.Value); v.Several != nil {
			parts[i] = v.Several.String()
		}
		parts[i] += " means " + code(v.Name)
	}
	return "Raw " + strings.Join(parts, "; ") + "."
}

// rawValue adds the bit pattern of a negative number, which is how datasheets give it.
func rawValue(t *model.Int, n *big.Int) string {
	if zero := t.MinusZero(); zero != nil && zero.Cmp(n) == 0 {
		return describe.Raw(t, n) + " (minus zero)"
	}
	if n.Sign() >= 0 || t.IsBCD() || t.IsVarint() || t.Coding == model.Digits {
		return describe.Raw(t, n)
	}
	return fmt.Sprintf("%d (0x%x)", n, t.Pattern(n))
}

func (p *page) enums() {
	if len(p.spec.Enums) == 0 {
		return
	}
	p.heading(2, "Enums")
	p.paragraph("A value with no name is kept as a number, unless its field allows only some values.")
	for _, e := range p.spec.Enums {
		p.anchors[e.Name] = p.heading(3, text(e.Name))
		p.doc(e.Doc)
		var rows [][]string
		for _, v := range e.Values {
			hex := ""
			if last := e.Values[len(e.Values)-1].Value; v.Value.Sign() >= 0 && last.BitLen() > 4 {
				hex = hexRanges(v.Numbers())
			}
			rows = append(rows, []string{v.Numbers().String(), hex, code(v.Name)})
		}
		p.table([]string{"Value", "Hex", "Name"}, rows)
	}
}

func hexRanges(ranges model.Ranges) string {
	parts := make([]string, len(ranges))
	for n, i := range ranges {
		if parts[n] = fmt.Sprintf("0x%02x", i.Min); i.Min.Cmp(i.Max) != 0 {
			parts[n] += fmt.Sprintf("..0x%02x", i.Max)
		}
	}
	return strings.Join(parts, ", ")
}
