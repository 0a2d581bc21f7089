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

// maxStray is how many bytes may follow the last record: a CRC, or signal strength.
const maxStray = 2

// parser cuts bytes into records, which share their memory.
type parser struct {
	data          []byte
	base          int // where data starts in the telegram
	highByteFirst bool
	// doubtful is how many bytes at the start are weighed as evidence, or 0 for all.
	doubtful                      int
	strayNeedsRecord, refuseStray bool

	at       int
	count    int // the records so far
	stray    []byte
	evidence evidence
}

// all reads to the end. Unless keep is set, it only checks the records.
func (p *parser) all(keep bool) (records []Record, err error) {
	room := 0
	if keep {
		room = p.roomForRecords()
	}
	var profiles []pendingProfile
	for p.skipFillers(); p.at < len(p.data); p.skipFillers() {
		start := p.at
		record, m, err := p.next()
		if err != nil {
			if len(p.data)-start > maxStray || p.refuseStray || p.strayNeedsRecord && p.count == 0 {
				return nil, err
			}
			if p.stray = p.data[start:]; p.isDoubtful(start) {
				p.evidence.points += strayPoints
			}
			break
		}
		if !keep {
			continue
		}
		if m.profile != noProfile && record.Quantity == quantityProfile && m.fault == "" && record.DIF[0]&difCodingMask == difVariableLength && !p.highByteFirst {
			profiles = append(profiles, pendingProfile{len(records), m})
		}
		if records == nil {
			records = make([]Record, 0, room)
		}
		records = append(records, record)
	}
	if len(profiles) > 0 {
		expandProfiles(records, profiles)
	}
	return records, nil
}

// roomForRecords guesses for a frame. It counts in longer data, where a list that
// grew step by step would take several times its final size.
func (p *parser) roomForRecords() int {
	const usualRecordSize = 5
	if len(p.data) <= maxFrame {
		return len(p.data)/usualRecordSize + 1
	}
	trial := *p
	_, _ = trial.all(false) // the caller meets the same fault
	return trial.count
}

func (p *parser) isDoubtful(at int) bool { return p.doubtful == 0 || at < p.doubtful }

func (p *parser) skipFillers() (count int) {
	for ; p.at < len(p.data) && p.data[p.at] == difFiller; p.at++ {
		if count++; p.isDoubtful(p.at) {
			p.evidence.points += fillerPoints
		}
	}
	return count
}

// next reads the record at p.at, and returns the meaning of its VIF too.
func (p *parser) next() (r Record, m meaning, err error) {
	switch dif := p.data[p.at]; {
	case dif == difManufacturerData:
		r = p.manufacturerData(quantityManufacturerData)
	case dif == difMoreRecordsFollow:
		r = p.manufacturerData(quantityMoreRecordsFollow)
	case dif&difCodingMask == difSpecial:
		err = p.fail("dif", meterwire.ErrRange, "DIF %#02x has no meaning in an answer, so its length is not known", dif)
	default:
		m, err = p.record(&r)
	}
	if err == nil {
		p.count++
	}
	return r, m, err
}

func (p *parser) manufacturerData(quantity string) Record {
	dif, data := p.data[p.at:p.at+1], slices.Clip(p.data[p.at+1:])
	p.at = len(p.data)
	return Record{Quantity: quantity, Value: Bytes(data), DIF: slices.Clip(dif), Data: data}
}

func (p *parser) record(r *Record) (m meaning, err error) {
	start, doubtful := p.at, p.isDoubtful(p.at)
	p.at++
	if _, err = p.extensions("dif", p.data[start]); err != nil {
		return m, err
	}
	r.DIF, start = p.since(start), p.at
	r.readDIF()

	if m, err = p.valueInformation(); err != nil {
		return m, err
	}
	r.VIF, start = p.since(start), p.at

	data, err := p.field(r.DIF[0] & difCodingMask)
	if err != nil {
		return m, err
	}
	r.Data = p.since(start)
	r.interpret(m, data)
	if doubtful {
		p.evidence.weigh(r, data)
	}
	return m, nil
}

// extensions reads the chain of DIFEs or VIFEs that first announces.
func (p *parser) extensions(part string, first byte) ([]byte, error) {
	start := p.at
	for last := first; last&extensionBit != 0; {
		if p.at-start == maxExtensions {
			return nil, p.fail(part, meterwire.ErrRange, "more than %d extension bytes", maxExtensions)
		}
		var err error
		if last, err = p.nextByte(part); err != nil {
			return nil, err
		}
	}
	return p.since(start), nil
}

func (p *parser) valueInformation() (meaning, error) {
	vif, err := p.nextByte("vif")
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
	size, err := p.nextByte("vif")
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
	if p.highByteFirst {
		text = reversed(text)
	}
	return measured(quantityPlainText, readText(text), 0).extend(vifes), nil
}

// atPrintableText reports whether a length comes next, and then that many printable characters.
func (p *parser) atPrintableText() bool {
	rest := p.data[p.at:]
	if len(rest) == 0 || int(rest[0]) >= len(rest) {
		return false
	}
	return isPrintable(rest[1 : 1+int(rest[0])])
}

func isPrintable(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c&codeMask < ' ' })
}

// field reads the data that the low four bits of a DIF describe.
func (p *parser) field(code byte) (field, error) {
	format := fixedFormats[code]
	if code == difVariableLength {
		lvar, err := p.nextByte("data")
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
	f := field{coding: format.coding, bytes: data, sent: data, variable: code == difVariableLength}
	if p.highByteFirst {
		f.bytes = reversed(data)
	}
	return f, err
}

func (p *parser) nextByte(part string) (byte, error) {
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
	return fail(fmt.Sprintf("records[%d].%s", p.count, part), p.base+p.at, kind, format, args...)
}
