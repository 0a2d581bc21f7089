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

func fieldSize(f *model.Field) string {
	switch {
	case f.WireSize != model.Varies:
		return strconv.Itoa(f.WireSize)
	case f.List == nil && f.Size != nil:
		return extent(f.Size)
	case f.List != nil && f.List.TotalSize() != nil:
		return extent(f.List.TotalSize())
	case f.List != nil && f.ItemSize > 0:
		return fmt.Sprintf("%s × %d", extent(f.List.Count()), f.ItemSize)
	}
	return "varies"
}

func extent(e *model.Extent) string {
	if _, constant := e.Constant(); constant || e.Rest {
		return describe.Extent(e)
	}
	return code(describe.Extent(e))
}

// memberBits gives a container's bit numbers, or a packed stream's bit positions.
func memberBits(g *model.Group, member *model.Field) string {
	if member.BitMask == 0 {
		width := member.Type.(*model.Int).Bits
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
		name = intName(t)
		if t.Bits > 8 && f.Group == nil && (f.List == nil || f.List.Packing == model.Container) {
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
	}
	switch {
	case f.List != nil && f.List.Count() != nil:
		name = extent(f.List.Count()) + " × " + name
	case f.List != nil:
		name = "list of " + name
	}
	return join(", ", name, order)
}

func intName(t *model.Int) string {
	switch {
	case t.Bool:
		return "bool"
	case t.IsBCD() && t.Signed():
		return fmt.Sprintf("%d-digit signed BCD", t.Bits/4)
	case t.IsBCD():
		return fmt.Sprintf("%d-digit BCD", t.Bits/4)
	case t.Signed():
		return fmt.Sprintf("i%d", t.Bits)
	}
	return fmt.Sprintf("u%d", t.Bits)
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

// notes returns the field's doc and everything about it that the other columns do not say.
func (p *page) notes(f *model.Field) string {
	notes := []string{sentence(f.Doc), presenceNote(f.If), roleNote(f)}
	switch t := f.Type.(type) {
	case *model.Int:
		notes = append(notes, p.numberNotes(t, f.Role == model.Const)...)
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
	}
	if f.List != nil && f.List.Packing != model.Container {
		notes = append(notes, "Bits after the last item are zero.")
	}
	if size, constant := f.Size.Constant(); constant && f.List != nil {
		notes = append(notes, "Each item takes "+describe.Count(size, "byte")+".")
	}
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
	}
	return ""
}

func algorithmName(a model.Algorithm) string {
	switch {
	case a.Kind == model.XOR:
		return "XOR of the bytes"
	case a.Kind == model.Sum:
		return "Sum of the bytes"
	case a.Kind == model.NegatedSum:
		return "Two's complement of the sum of the bytes"
	case a.Name == "":
		return fmt.Sprintf("CRC-%d %s", a.Width, code(describe.CRC(a)))
	}
	return text(a.Name) + " " + code(describe.CRC(a))
}

func (p *page) numberNotes(t *model.Int, constant bool) []string {
	var notes []string
	switch {
	case t.Inverted:
		notes = append(notes, "True when the bit is clear.")
	case t.Enum != nil:
		notes = append(notes, "See "+p.link(t.Enum.Name)+".")
	case t.Scale != nil:
		notes = append(notes, "Value = "+describe.Scale(t.Scale)+".")
	case t.Clock != nil:
		notes = append(notes, "Counts "+describe.Clock(t.Clock)+".")
	}
	if t.IsBCD() && t.Signed() {
		notes = append(notes, "A top digit of F means minus.")
	}
	if t.Range != nil && !t.Bool && !constant {
		notes = append(notes, "Allowed: "+describe.Values(t, t.Range)+".")
	}
	if t.Supported != nil {
		notes = append(notes, "Supported: "+describe.Values(t, t.Supported)+"; any other is an unknown message.")
	}
	if t.Sentinel != nil {
		notes = append(notes, "Raw "+sentinel(t)+" means absent.")
	}
	return notes
}

// sentinel adds the bit pattern of a negative one, which is how datasheets give it.
func sentinel(t *model.Int) string {
	if t.Sentinel.Sign() >= 0 || t.IsBCD() {
		return describe.Raw(t, t.Sentinel)
	}
	return fmt.Sprintf("%d (0x%x)", t.Sentinel, uint64(t.Sentinel.Int64())<<(64-t.Bits)>>(64-t.Bits))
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
