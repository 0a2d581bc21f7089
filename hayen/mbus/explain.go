package mbus

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/text/printable"
)

// Explanation lays out a telegram for people, as far as it could be read.
type Explanation struct {
	// Bytes is the telegram, with what was decrypted in place of its ciphertext.
	Bytes []byte
	// Decrypted is true if a key was used for that.
	Decrypted bool
	// Unread and Err are what Decode gives.
	Unread string
	Err    error

	pass *pass
}

// Explain is Decode for showing a telegram byte by byte. Its memory does not grow
// with the number of records.
func (d *Decoder) Explain(data []byte) *Explanation {
	opts := d.options()
	opts.explain = true
	return newExplanation(data, decode(data, opts))
}

func newExplanation(data []byte, p *pass) *Explanation {
	e := &Explanation{Bytes: slices.Clone(data), Decrypted: p.decrypted, Unread: p.t.Unread, Err: p.err, pass: p}
	if p.decrypted {
		for at, b := range p.data {
			e.Bytes[p.inFrame(at)] = b
		}
	}
	return e
}

// Spans calls yield for each field in order, until it returns false. Values are
// safe to print, and their wording may change. A field that a CRC interrupts
// comes in two spans, and the DIFs and VIFs of a compact frame have no size.
func (e *Explanation) Spans(yield func(path string, offset, size int, value, unit string) bool) {
	p, crcs, stopped := e.pass, e.pass.crcs, false
	inFrame := func(s span) {
		stopped = stopped || !yield(s.path, s.offset, s.size, s.value, s.unit)
	}
	// inData takes offsets in p.data, and puts each CRC after the bytes before it.
	inData := func(s span) bool {
		for first := true; first || s.size > 0; first = false {
			piece := s
			if piece.offset = p.inFrame(s.offset); len(crcs) > 0 {
				piece.size = min(s.size, max(crcs[0]-s.offset, 0))
			}
			inFrame(piece)
			s = span{path: s.path, offset: s.offset + piece.size, size: s.size - piece.size, value: "(continued)"}
			if len(crcs) > 0 && s.offset >= crcs[0] {
				at := p.inFrame(crcs[0]) - crcSize
				inFrame(span{"link.crc", at, crcSize, showBytes(e.Bytes[at : at+crcSize]), ""})
				crcs = crcs[1:]
			}
		}
		return !stopped
	}

	end := 0
	for _, s := range p.headers {
		inData(s)
		end = s.offset + s.size
	}
	end = max(end, p.region.spans(p.t.Records, inData))
	if rest := len(p.data) - end; rest > 0 && p.err == nil {
		inData(span{"trailing", end, rest, showBytes(p.data[end:]), ""})
	} else if rest > 0 && len(p.trailer)+len(crcs) > 0 {
		inData(span{path: "(not read)", offset: end, size: rest})
	}
	for _, s := range p.trailer {
		inFrame(s)
	}
}

// span is a field of a telegram.
type span struct {
	path         string
	offset, size int
	value, unit  string
}

// part is a field of a header, and how to show its bytes.
type part struct {
	name string
	size int
	show func([]byte) string
}

// show notes the fields of a header that starts at at, as far as there are bytes.
func (p *pass) show(at int, prefix string, parts ...part) {
	if p.explain {
		// An attempt that was given up may have noted these bytes.
		p.headers = slices.DeleteFunc(p.headers, func(s span) bool { return s.offset >= at })
		p.headers = appendSpans(p.headers, p.data, at, prefix, parts)
	}
}

// showTrailer is show for the fields at the end of frame.
func (p *pass) showTrailer(at int, frame []byte, parts ...part) {
	if p.explain {
		p.trailer = appendSpans(p.trailer, frame, at, "", parts)
	}
}

func (p *pass) showCI(at int) {
	name := "ci"
	if at == 0 {
		name = "start_or_ci"
	}
	p.show(at, "", part{name, 1, showNumber})
}

func appendSpans(spans []span, data []byte, at int, prefix string, parts []part) []span {
	for _, part := range parts {
		if at+part.size > len(data) {
			break
		}
		if part.size > 0 {
			spans = append(spans, span{prefix + part.name, at, part.size, part.show(data[at : at+part.size]), ""})
		}
		at += part.size
	}
	return spans
}

// region is where the records of a telegram are.
type region struct {
	data []byte
	at   int
	// compact means that data has DIFs and VIFs that the telegram lacks.
	compact, highByteFirst bool
}

func (r region) parser() parser {
	return parser{data: r.data, base: r.at, highByteFirst: r.highByteFirst}
}

// spans parses the records again, up to a fault, and returns where they end.
// Kept holds them if there are few, and has what one record alone does not say.
func (r region) spans(kept []Record, yield func(span) bool) (end int) {
	p, end, goOn := r.parser(), r.at, true
	add := func(path string, size int, value, unit string) {
		goOn = goOn && yield(span{path, end, size, value, unit})
		end += size
	}
	for goOn {
		if fillers := p.skipFillers(); fillers > 0 {
			add("(filler)", fillers, "", "")
		}
		if p.at == len(p.data) {
			break
		}
		i := p.count
		record, _, err := p.next()
		if err != nil {
			break
		}
		path, dif, vif := "records["+strconv.Itoa(i)+"].", len(record.DIF), len(record.VIF)
		if r.compact {
			dif, vif = 0, 0
		}
		if len(record.VIF) == 0 {
			add(path+"dif", dif, record.Quantity, "")
		} else {
			add(path+"dif", dif, describeDIF(&record), "")
			add(path+"vif", vif, describeVIF(&record), "")
		}
		switch {
		case i < len(kept) && len(kept[i].Profile) > 0:
			samples := kept[i].Profile
			add(path+"spacing", profileHeader, showBytes(record.Data[:profileHeader]), "")
			for n, sample := range samples {
				value := showValue(sample.Value)
				if sample.Time.HasDate {
					value = sample.Time.String() + ": " + value
				}
				add(fmt.Sprintf("%sprofile[%d]", path, n), (len(record.Data)-profileHeader)/len(samples), value, sample.Unit)
			}
		case record.Digits != "":
			add(path+"data", len(record.Data), record.Digits, "")
		case len(record.Data) > 0:
			add(path+"data", len(record.Data), showValue(record.Value), printable.Text(record.Unit))
		}
	}
	return end
}

func describeDIF(r *Record) string {
	text := string(r.Function)
	if r.Storage != 0 {
		text += fmt.Sprint(", storage ", r.Storage)
	}
	if r.Tariff != 0 {
		text += fmt.Sprint(", tariff ", r.Tariff)
	}
	if r.Subunit != 0 {
		text += fmt.Sprint(", subunit ", r.Subunit)
	}
	return text
}

func describeVIF(r *Record) string {
	quantity := r.Quantity
	if r.Of != "" {
		quantity += " of " + r.Of
	}
	return strings.Join(append([]string{quantity}, r.Qualifiers...), ", ")
}

func showValue(value Value) string {
	switch v := value.(type) {
	case Bytes:
		return showBytes(v)
	case Text:
		return `"` + printable.Text(string(v)) + `"`
	case Invalid:
		return "null (" + string(v) + ")"
	case Decimal, Time:
	}
	return value.String()
}

// showBytes does not repeat what takes several rows of hex.
func showBytes(b []byte) string {
	const row = 8
	if len(b) == 0 || len(b) > row {
		return fmt.Sprintf("(%d bytes)", len(b))
	}
	return Bytes(b).String()
}

func showNumber(b []byte) string { return strconv.FormatUint(littleEndian(b), 10) }
func showMedium(b []byte) string { return Medium(b[0]).String() }

func showManufacturer(b []byte) string { return formatManufacturer(binary.LittleEndian.Uint16(b)) }

func showText(text string) func([]byte) string { return func([]byte) string { return text } }
