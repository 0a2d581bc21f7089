package mbus

import (
	"bytes"
	"fmt"
	"slices"
	"sync"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

// frameFormat is the DIF and VIF bytes of each record of a full frame, after a
// byte that counts them.
type frameFormat string

const (
	// maxFrame is more than any frame carries.
	maxFrame = 256
	// formatsPerGeneration bounds a formatStore to twice as many formats.
	formatsPerGeneration = 2048
	// formatsPerSignature lets formats whose 16-bit signatures collide be known together.
	formatsPerSignature = 4
)

// formatStore finds formats by their signatures. When its recent generation is
// full, it forgets the formats that were not seen or used during it.
type formatStore struct {
	mu          sync.Mutex
	recent, old map[uint16][]frameFormat
	size        int
}

// hasFullFormat reports whether the telegram's records are all that it holds, as a meter would compact them.
func (p *pass) hasFullFormat() bool {
	t := &p.t
	return t.Unread == "" && !t.isFixedData() && !p.highByteFirst && len(p.region.data) < 2*maxFrame
}

func (s *formatStore) learn(records []Record) {
	if len(records) == 0 {
		return
	}
	format, signed := make([]byte, 0, maxFrame), make([]byte, 0, maxFrame)
	for i := range records {
		r := &records[i]
		size := len(r.DIF) + len(r.VIF)
		if size == 0 || len(signed)+size >= maxFrame {
			return
		}
		signed = append(append(signed, r.DIF...), r.VIF...)
		format = append(append(format, byte(size)), signed[len(signed)-size:]...)
	}
	signature := uint16(linkCRC.Sum(signed))

	s.mu.Lock()
	defer s.mu.Unlock()
	known := s.recent[signature]
	if slices.ContainsFunc(known, func(f frameFormat) bool { return string(f) == string(format) }) {
		return
	}
	if s.recent == nil || s.size == formatsPerGeneration {
		s.recent, s.old, s.size, known = map[uint16][]frameFormat{}, s.recent, 0, nil
	}
	s.size++
	s.recent[signature] = append([]frameFormat{frameFormat(format)}, known[:min(len(known), formatsPerSignature-1)]...)
}

func (s *formatStore) lookUp(signature uint16) []frameFormat {
	if s == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	formats := slices.Concat(s.recent[signature], s.old[signature])
	slices.Sort(formats)
	return slices.Compact(formats)
}

// expand puts the DIFs and VIFs before the data that they describe.
func (f frameFormat) expand(data []byte) (records, rest []byte, ok bool) {
	p := parser{data: data}
	for len(f) > 0 {
		header := f[1 : 1+int(f[0])]
		f = f[1+len(header):]
		start := p.at
		if dif := header[0]; dif&difCodingMask == difSpecial {
			p.at = len(data)
		} else if _, err := p.field(dif & difCodingMask); err != nil {
			return nil, nil, false
		}
		records = append(append(records, header...), p.since(start)...)
	}
	return records, data[p.at:], true
}

// readCompact reads records that come without their DIFs and VIFs.
func (p *pass) readCompact(at int) error {
	if configuration(p.t.Configuration.Value).mode() != modeNone && bytes.HasPrefix(p.data[at:], plainStart) {
		p.show(at, "", part{"(filler)", len(plainStart), showText("")})
		at += len(plainStart)
	}
	p.show(at, "compact.", compactParts...)
	var frame wmbus.Compact
	if err := frame.UnmarshalBinary(p.data[at:]); err != nil {
		return within("compact.", at, err)
	}
	formats := p.formats.lookUp(frame.Signature)
	if len(formats) == 0 {
		p.leaveData(p.startOf(frame.Data), fmt.Sprintf("this is a compact frame, and no full frame of its format %04x has been seen yet", frame.Signature))
		return nil
	}
	var matches int
	var stray []byte
	for _, format := range formats {
		records, rest, ok := format.expand(frame.Data)
		if rest = bytes.TrimLeft(rest, string(rune(difFiller))); ok && len(rest) <= maxStray && uint16(linkCRC.Sum(records)) == frame.RecordsCRC {
			matches++
			p.region, stray = region{data: records, at: p.startOf(frame.Data), compact: true}, rest
		}
	}
	if matches != 1 {
		p.region = region{}
		return fail("compact.records_crc", at+2, meterwire.ErrChecksum, "the data matches %d of the %d known formats with the signature %04x", matches, len(formats), frame.Signature)
	}
	if len(stray) > 0 {
		p.t.Trailing = stray
	}
	parser := p.region.parser()
	var err error
	p.t.Records, err = parser.all(true)
	return err
}
