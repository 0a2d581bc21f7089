package mbus

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire"
)

// maxExtensions is how many DIFEs, and how many VIFEs, the standard allows a record.
const maxExtensions = 10

const (
	extensionBit = 0x80
	codeMask     = 0x7f

	difCodingMask        = 0x0f
	difVariableLength    = 0x0d
	difSpecial           = 0x0f
	difManufacturerData  = 0x0f
	difMoreRecordsFollow = 0x1f
	difFiller            = 0x2f
)

// parser cuts bytes into records.
type parser struct {
	data    []byte
	at      int
	base    int // where data starts in the telegram
	records []Record
}

// parseRecords returns records that share the memory of data.
func parseRecords(data []byte, base int) ([]Record, error) {
	p := parser{data: data, base: base}
	for p.at < len(data) {
		switch dif := data[p.at]; {
		case dif == difFiller:
			p.at++
		case dif == difManufacturerData:
			return append(p.records, p.manufacturerData(quantityManufacturerData)), nil
		case dif == difMoreRecordsFollow:
			return append(p.records, p.manufacturerData(quantityMoreRecordsFollow)), nil
		case dif&difCodingMask == difSpecial:
			return nil, p.fail("dif", meterwire.ErrRange, "DIF %#02x has no meaning in an answer, so its length is not known", dif)
		default:
			record, err := p.record()
			if err != nil {
				return nil, err
			}
			p.records = append(p.records, record)
		}
	}
	return p.records, nil
}

func (p *parser) manufacturerData(quantity string) Record {
	dif, data := p.data[p.at:p.at+1], slices.Clip(p.data[p.at+1:])
	return Record{Quantity: quantity, Value: Bytes(data), DIF: slices.Clip(dif), Data: data}
}

func (p *parser) record() (r Record, err error) {
	start := p.at
	p.at++
	if _, err = p.extensions("dif", p.data[start]); err != nil {
		return r, err
	}
	r.DIF, start = p.since(start), p.at
	r.readDIF()

	m, err := p.valueInformation()
	if err != nil {
		return r, err
	}
	r.VIF, start = p.since(start), p.at

	data, err := p.field(r.DIF[0] & difCodingMask)
	if err != nil {
		return r, err
	}
	r.Data = p.since(start)
	r.interpret(m, data)
	return r, nil
}

// extensions reads the chain of DIFEs or VIFEs that first announces.
func (p *parser) extensions(part string, first byte) ([]byte, error) {
	start := p.at
	for last := first; last&extensionBit != 0; {
		if p.at-start == maxExtensions {
			return nil, p.fail(part, meterwire.ErrRange, "more than %d extension bytes", maxExtensions)
		}
		var err error
		if last, err = p.next(part); err != nil {
			return nil, err
		}
	}
	return p.since(start), nil
}

func (p *parser) valueInformation() (meaning, error) {
	vif, err := p.next("vif")
	if err != nil {
		return meaning{}, err
	}
	if vif&codeMask == vifPlainText {
		return p.plainText(vif)
	}
	vifes, err := p.extensions("vif", vif)
	if err != nil {
		return meaning{}, err
	}
	return lookUp(vif, vifes), nil
}

// plainText reads a unit that is spelt out. The standard puts the text after the
// VIFEs and most meters put it before them, so the text must show where it is.
func (p *parser) plainText(vif byte) (meaning, error) {
	ahead := *p
	vifes, err := ahead.extensions("vif", vif)
	textLast := err == nil && !p.atPrintableText() && ahead.atPrintableText()
	if textLast {
		p.at = ahead.at
	}
	size, err := p.next("vif")
	if err != nil {
		return meaning{}, err
	}
	text, err := p.take("vif", int(size))
	if err != nil {
		return meaning{}, err
	}
	if !textLast {
		if vifes, err = p.extensions("vif", vif); err != nil {
			return meaning{}, err
		}
	}
	return measured(quantityPlainText, readText(text), 0).extend(vifes), nil
}

// atPrintableText reports whether a length comes next, and then that many printable characters.
func (p *parser) atPrintableText() bool {
	rest := p.data[p.at:]
	if len(rest) == 0 || int(rest[0]) >= len(rest) {
		return false
	}
	return !slices.ContainsFunc(rest[1:1+int(rest[0])], func(c byte) bool { return c&codeMask < ' ' })
}

// field reads the data that the low four bits of a DIF describe.
func (p *parser) field(code byte) (field, error) {
	format := fixedFormats[code]
	if code == difVariableLength {
		lvar, err := p.next("data")
		if err != nil {
			return field{}, err
		}
		var known bool
		if format, known = variableFormat(lvar); !known {
			p.at--
			return field{}, p.fail("data", meterwire.ErrRange, "the length code %#02x is reserved", lvar)
		}
	}
	data, err := p.take("data", format.size)
	return field{coding: format.coding, bytes: data, variable: code == difVariableLength}, err
}

func (p *parser) next(part string) (byte, error) {
	b, err := p.take(part, 1)
	if err != nil {
		return 0, err
	}
	return b[0], nil
}

func (p *parser) take(part string, size int) ([]byte, error) {
	if left := len(p.data) - p.at; size > left {
		noun := "bytes"
		if size == 1 {
			noun = "byte"
		}
		return nil, p.fail(part, meterwire.ErrShort, "need %d %s, have %d", size, noun, left)
	}
	p.at += size
	return p.since(p.at - size), nil
}

func (p *parser) since(start int) []byte { return p.data[start:p.at:p.at] }

func (p *parser) fail(part string, kind error, format string, args ...any) error {
	return &meterwire.Error{
		Message: messageName,
		Field:   fmt.Sprintf("records[%d].%s", len(p.records), part),
		Offset:  p.base + p.at,
		Reason:  fmt.Sprintf(format, args...),
		Err:     kind,
	}
}
