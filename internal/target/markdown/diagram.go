package markdown

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// diagram draws the bits of a group or a packed list, with a line for each field.
func (p *page) diagram(e entry) {
	group, isGroup := e.Type.(*model.Group)
	switch {
	case isGroup && group.Packing == model.Container:
		kind := fmt.Sprintf("a u%d", group.Size*8)
		if group.Size > 1 {
			kind += ", " + orderName(group.Order)
		}
		p.paragraph("Bits at offset " + e.at.String() + " (" + kind + "):")
		p.doc(e.Doc)
		p.fenced("text", containerLines(group, e))
	case isGroup:
		p.stream(e, group.Packing, group.Members)
	case isPacked(e.List):
		p.stream(e, e.List.Packing, []*model.Field{e.Field})
	}
}

// byteLabel names a byte of an entry by its offset in the struct, if that is constant.
func byteLabel(e entry, index int) string {
	if e.at.base != "" {
		return "+" + strconv.Itoa(index)
	}
	return strconv.Itoa(e.at.bytes + index)
}

// containerLines draws the container as a number, with its top bit on the left.
func containerLines(g *model.Group, e entry) []string {
	byteLine, bitLine := "byte ", "bit  "
	for i := range g.Size {
		byteLine += fmt.Sprintf(" %-8s", byteLabel(e, g.Order.Fixed.WireIndex(g.Size-1-i, g.Size)))
		low := (g.Size - 1 - i) * 8
		bitLine += fmt.Sprintf(" %-4d%4d", low+7, low)
	}
	lines := []string{strings.TrimRight(byteLine, " "), bitLine}
	if g.Order.BigIf != nil {
		lines = lines[1:]
	}
	for _, member := range g.Members {
		name, t := e.prefix+member.Name, member.Type.(*model.Int)
		if member.BitMask != 0 {
			lines = append(lines, containerLine(g, name, member.BitMask, func(int) byte { return 'x' }))
		}
		below := t.Bits
		for _, r := range t.BitRanges {
			below -= r.Width
			mask := ^uint64(0) >> (64 - r.Width) << r.Low
			lines = append(lines, containerLine(g, name+partOf(t.Bits, below, r.Width), mask, func(bit int) byte {
				return mark(member, below+bit-r.Low)
			}))
		}
	}
	return lines
}

// containerLine draws the bits of a mask.
func containerLine(g *model.Group, label string, mask uint64, mark func(bit int) byte) string {
	line := []byte("     ")
	for bit := g.Size*8 - 1; bit >= 0; bit-- {
		if bit%8 == 7 {
			line = append(line, ' ')
		}
		if mask>>bit&1 == 1 {
			line = append(line, mark(bit))
		} else {
			line = append(line, '.')
		}
	}
	return string(line) + "  " + label
}

// partOf names n bits of a value from bit low up, unless they are its whole width.
func partOf(width, low, n int) string {
	switch n {
	case width:
		return ""
	case 1:
		return fmt.Sprintf(", bit %d", low)
	}
	return ", bits " + span(low, low+n-1)
}

// mark shows one bit of a field: its value if it is constant.
func mark(f *model.Field, bit int) byte {
	if f.Role != model.Const {
		return 'x'
	}
	if (f.ConstBits()>>bit&1 == 1) != f.Type.(*model.Int).Inverted {
		return '1'
	}
	return '0'
}

// itemsDrawn is how many items at the start of a packed list are enough to show its pattern.
const itemsDrawn = 3

// stream draws packed fields byte by byte.
func (p *page) stream(e entry, packing model.Packing, members []*model.Field) {
	first := "most"
	if packing == model.LSBFirst {
		first = "least"
	}
	p.paragraph("Bits from offset " + e.at.String() + " (one stream, " + first + " significant bit first; " + code(describe.Packing(packing)) + "):")
	if e.Name == "" {
		p.doc(e.Doc)
	}
	d := streamDrawing{entry: e, packing: packing, lines: []string{"byte  7      0"}, lastByte: -1}
	for _, f := range members {
		if f.List == nil {
			d.value(f, f.Name, f.BitOffset)
			continue
		}
		item := func(i int) { d.value(f, fmt.Sprintf("%s[%d]", f.Name, i), f.BitOffset+i*f.Type.(*model.Int).Bits) }
		count, fixed := f.List.FixedCount()
		if !fixed {
			count = itemsDrawn
		}
		for i := range min(count, itemsDrawn) {
			item(i)
		}
		if !fixed || count > itemsDrawn+1 {
			d.lines = append(d.lines, "(and so on)")
		}
		if count > itemsDrawn {
			item(count - 1)
		}
	}
	p.fenced("text", d.lines)
}

type streamDrawing struct {
	entry    entry
	packing  model.Packing
	lines    []string
	lastByte int
}

// value adds a line for each byte that holds part of the value at a stream position.
func (d *streamDrawing) value(f *model.Field, name string, start int) {
	width := f.Type.(*model.Int).Bits
	for done := 0; done < width; {
		index, used := (start+done)/8, (start+done)%8
		n := min(8-used, width-done)
		// low is the lowest bit of the value in this byte, and shift its place there.
		low, shift := done, used
		if d.packing == model.MSBFirst {
			low, shift = width-done-n, 8-used-n
		}
		cells := slices.Repeat([]byte{'.'}, 8)
		for i := range n {
			cells[7-shift-i] = mark(f, low+i)
		}
		label := ""
		if index != d.lastByte {
			label = byteLabel(d.entry, index)
		}
		d.lines = append(d.lines, fmt.Sprintf("%-5s %s  %s%s%s", label, cells, d.entry.prefix, name, partOf(width, low, n)))
		d.lastByte, done = index, done+n
	}
}
