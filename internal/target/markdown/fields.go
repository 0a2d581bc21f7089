package markdown

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func (p *page) fieldTable(entries []entry) {
	var rows [][]string
	row := func(e entry, at, size, bits string) {
		name := code(e.path())
		if !e.Kept() {
			name = "*" + name + "*"
		}
		rows = append(rows, []string{at, size, bits, name, p.typeName(e.Field), text(e.Unit), p.notes(e.Field)})
	}
	for _, e := range entries {
		group, ok := e.Type.(*model.Group)
		if !ok {
			row(e, e.at.String(), fieldSize(e.Field), "")
			continue
		}
		at, size := e.at.String(), strconv.Itoa(group.Size)
		for _, member := range group.Members {
			row(entry{Field: member, prefix: e.prefix}, at, size, memberBits(group, member))
			at, size = "", "" // the members share the group's bytes
		}
	}
	p.table([]string{"Offset", "Size", "Bits", "Field", "Type", "Unit", "Description"}, rows)
}

const varies = "varies"

func fieldSize(f *model.Field) string {
	t, isInt := f.Type.(*model.Int)
	switch {
	case f.WireSize != model.Varies:
		return strconv.Itoa(f.WireSize)
	case f.List != nil:
		return describeList(f).size
	case f.Size != nil && f.Size.Terminator == nil:
		return extent(f.Size)
	case isInt && t.IsVarint():
		return fmt.Sprintf("1 to %d", t.MaxBytes())
	}
	return varies
}

func extent(e *model.Extent) string {
	if _, constant := e.Constant(); constant || e.Rest {
		return describe.Extent(e)
	}
	return code(describe.Extent(e))
}

// memberBits gives a container's bit numbers, or a packed stream's bit positions.
func memberBits(g *model.Group, member *model.Field) string {
	t := member.Type.(*model.Int)
	if t.BitRanges != nil {
		return describe.BitRanges(t.BitRanges)
	}
	if member.BitMask == 0 {
		width := t.Bits
		if n, ok := member.List.FixedCount(); ok {
			width *= n
		}
		return span(member.BitOffset, member.BitOffset+width-1)
	}
	var runs []string
	for bit := 0; bit < g.Size*8; bit++ {
		first := bit
		for bit < 64 && member.BitMask>>bit&1 == 1 {
			bit++
		}
		if bit > first {
			runs = append(runs, span(first, bit-1))
		}
	}
	return strings.Join(runs, ", ")
}

func span(from, to int) string {
	if from == to {
		return strconv.Itoa(from)
	}
	return fmt.Sprintf("%d-%d", from, to)
}

func (p *page) typeName(f *model.Field) string {
	if f.Role == model.Reserved {
		return "reserved"
	}
	var name, order string
	switch t := f.Type.(type) {
	case *model.Int:
		if name, _ = coding(t); hasOrder(f, t) {
			order = orderName(t.Order)
		}
	case *model.Float:
		name, order = fmt.Sprintf("f%d", t.Bits), orderName(t.Order)
	case *model.Bytes, *model.External:
		name = "bytes"
	case *model.Text:
		name = "text"
	case *model.Union:
		name = "union"
	case *model.Struct:
		if name = "struct"; !p.inline[t] {
			name = p.link(t.Name)
		}
	case *model.Group: // its members have the rows
	}
	if f.List != nil {
		name = describeList(f).typePrefix + name
	}
	return join(", ", name, order)
}

// notes returns the field's doc and everything about it that the other columns do not say.
func (p *page) notes(f *model.Field) string {
	notes := []string{sentence(f.Doc), presenceNote(f.If), roleNote(f)}
	switch t := f.Type.(type) {
	case *model.Int:
		notes = append(notes, p.numberNotes(f, t)...)
	case *model.Float:
		notes = append(notes, scaleNote(t.Scale))
	case *model.Text:
		if t.Padded && f.Role != model.Const {
			notes = append(notes, fmt.Sprintf("Padded at the end with 0x%02x.", t.Pad))
		}
	case *model.Union:
		notes = append(notes, "Chosen by "+code(describe.Tags(t))+", see below.")
	case *model.External:
		notes = append(notes, "Decoded in Go by "+code(describe.External(t))+".")
		if t.Normalizes {
			notes = append(notes, "It may encode back to other, equivalent bytes.")
		}
	case *model.Struct:
		if p.inline[t] {
			if t.Doc != f.Doc {
				notes = append(notes, sentence(t.Doc))
			}
			notes = append(notes, calendarNote(t))
		}
	case *model.Bytes, *model.Group:
	}
	if f.Size != nil && f.Size.Terminator != nil {
		notes = append(notes, fmt.Sprintf("A value ends with `% x`.", f.Size.Terminator))
	}
	if f.List != nil {
		notes = append(notes, describeList(f).note)
	}
	notes = append(notes, argsNote(f))
	return join(" ", notes...)
}

func presenceNote(c *model.Condition) string {
	switch {
	case c == nil:
		return ""
	case c.Required != nil:
		return "Present if bytes remain for it, and required if " + code(model.Describe(c.Required)) + "."
	case c.Remain:
		return "Present if bytes remain for it."
	}
	return "Present if " + code(describe.Condition(c)) + "."
}

func roleNote(f *model.Field) string {
	switch f.Role {
	case model.Const:
		if t, ok := f.Type.(*model.Int); ok {
			return "Always " + describe.Raw(t, f.ConstInt) + "."
		}
		if _, ok := f.Type.(*model.Text); ok {
			return fmt.Sprintf("Always %s (`% x`).", text(strconv.Quote(string(f.ConstBytes))), f.ConstBytes)
		}
		return fmt.Sprintf("Always `% x`.", f.ConstBytes)
	case model.Equals:
		return "Equals " + code(model.Describe(f.Equals)) + "."
	case model.Checksummed:
		if param := f.Checksum.Param; param != nil {
			return "A checksum chosen by parameter " + code(param.Name) + ", see below."
		}
		v := f.Checksum.Variants[0]
		return algorithmName(v.Algorithm) + " over " + code(describe.Spans(v.Spans)) + "."
	case model.Reserved:
		if f.Size != nil && f.Size.Rest {
			return "Any bytes that are left. They are kept, and have no meaning."
		}
	case model.Stored, model.Filled:
	}
	return ""
}

func algorithmName(a model.Algorithm) string {
	terms := "the bytes"
	if a.Init != 0 {
		terms = fmt.Sprintf("%#x and the bytes", a.Init)
	}
	switch {
	case a.Kind == model.XOR:
		return "XOR of " + terms
	case a.Kind == model.Sum:
		return "Sum of " + terms
	case a.Kind == model.NegatedSum:
		return "Two's complement of the sum of " + terms
	case a.Name == "":
		return fmt.Sprintf("CRC-%d %s", a.Width, code(describe.CRC(a)))
	}
	return text(a.Name) + " " + code(describe.CRC(a))
}

// cases adds the table of a union.
func (p *page) cases(e entry) {
	u, ok := e.Type.(*model.Union)
	if !ok {
		return
	}
	var rows [][]string
	for _, c := range u.Cases {
		keys := make([]string, len(c.Matches))
		for i, match := range c.Matches {
			keys[i] = code(describe.Match(u, match))
		}
		rows = append(rows, []string{strings.Join(keys, " or "), p.link(c.Struct.Name), structSize(c.Struct)})
	}
	if u.Default != nil {
		rows = append(rows, []string{"any other", p.link(u.Default.Name), structSize(u.Default)})
	}
	p.paragraph("Cases of " + code(e.path()) + ":")
	p.table([]string{code(describe.Tags(u)), "Case", "Size"}, rows)
}

// checksumVariants adds the table of a checksum that a parameter chooses.
func (p *page) checksumVariants(e entry) {
	if e.Checksum == nil || e.Checksum.Param == nil {
		return
	}
	var rows [][]string
	for _, v := range e.Checksum.Variants {
		rows = append(rows, []string{code(v.When.Name), algorithmName(v.Algorithm), code(describe.Spans(v.Spans))})
	}
	p.paragraph("Variants of " + code(e.path()) + ":")
	p.table([]string{code(e.Checksum.Param.Name), "Algorithm", "Over"}, rows)
}
