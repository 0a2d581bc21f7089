package mbus

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/wire"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// Frame is a telegram as a field of a spec: a wired frame, a radio frame, or
// application data from its CI field on.
//
//	{name: meter, external: github.com/meterwire/meterwire/hayen/mbus.Frame, size: rest}
//
// One value can be coded in many ways, so a Frame keeps its bytes, and encodes to
// just those. Its JSON form is that of a [Telegram], with the bytes under "raw".
type Frame struct {
	// Decoder, if it is set before decoding, gives keys and the formats of compact frames.
	Decoder *Decoder
	// Zone is as in [ReadingOptions].
	Zone *time.Location

	content content
}

// Records is data records with no CI field or header, as a field of a spec.
//
//	{name: meter, external: github.com/meterwire/meterwire/hayen/mbus.Records, size: rest}
//
// Like a [Frame], it encodes to the bytes that it was decoded from. Its JSON form
// has the keys "records" and "raw".
type Records struct {
	// Zone is as in [ReadingOptions].
	Zone *time.Location

	content content
}

// content is the bytes of a field, and what they say.
type content struct {
	raw      []byte
	telegram Telegram
}

// set keeps nothing of a pass that failed.
func (c *content) set(data []byte, p *pass) error {
	if p.err != nil {
		*c = content{}
		return p.err
	}
	*c = content{append([]byte(nil), data...), p.t}
	return nil
}

// Telegram returns what was decoded. Changing it does not change the bytes.
func (f *Frame) Telegram() *Telegram { return &f.content.telegram }

// List returns the records in wire order. Changing them does not change the bytes.
func (r *Records) List() []Record { return r.content.telegram.Records }

// UnmarshalBinary is [Decoder.Decode].
func (f *Frame) UnmarshalBinary(data []byte) error {
	return f.content.set(data, decode(data, f.Decoder.options()))
}

// UnmarshalBinary reads records up to the end of data.
func (r *Records) UnmarshalBinary(data []byte) error {
	return r.content.set(data, run(data, options{}, (*pass).readRecordsAlone))
}

func (p *pass) readRecordsAlone(data []byte) error {
	p.data = slices.Clone(data)
	return p.readData(0, 0)
}

// AppendBinary appends the bytes that were decoded.
func (f *Frame) AppendBinary(dst []byte) ([]byte, error) {
	if len(f.content.raw) == 0 {
		return dst, fail("", -1, meterwire.ErrShort, "the frame is empty: give it its bytes with UnmarshalBinary")
	}
	return append(dst, f.content.raw...), nil
}

// AppendBinary appends the bytes that were decoded.
func (r *Records) AppendBinary(dst []byte) ([]byte, error) { return append(dst, r.content.raw...), nil }

// AppendReadings appends what [Readings] gives. They take their device, time and
// mark from base, and its channel goes before theirs.
func (f *Frame) AppendReadings(dst []meterwire.Reading, base meterwire.Reading) ([]meterwire.Reading, error) {
	t := f.Telegram()
	if base.Device != "" {
		// A gateway may carry several meters, and a new meter starts a new total.
		base.Channel = joinChannel(base.Channel, t.ID)
	}
	return appendReadings(dst, t, base, f.Zone)
}

// AppendReadings appends what [Readings] gives. They take their device, time and
// mark from base, and its channel goes before theirs.
func (r *Records) AppendReadings(dst []meterwire.Reading, base meterwire.Reading) ([]meterwire.Reading, error) {
	return appendReadings(dst, &r.content.telegram, base, r.Zone)
}

// Spans lays out data as [Explanation.Spans] does.
func (f *Frame) Spans(data []byte, yield func(path string, offset, size int, value, unit string) bool) {
	f.Decoder.Explain(data).Spans(yield)
}

// Spans lays out data as [Explanation.Spans] does.
func (*Records) Spans(data []byte, yield func(path string, offset, size int, value, unit string) bool) {
	newExplanation(data, run(data, options{explain: true}, (*pass).readRecordsAlone)).Spans(yield)
}

// AppendJSON appends the JSON form.
func (f *Frame) AppendJSON(dst []byte) ([]byte, error) {
	return f.content.appendJSON(dst, (*Telegram).appendMembers), nil
}

// AppendJSON appends the JSON form.
func (r *Records) AppendJSON(dst []byte) ([]byte, error) {
	return r.content.appendJSON(dst, (*Telegram).appendRecords), nil
}

// MarshalJSON returns the JSON form.
func (f Frame) MarshalJSON() ([]byte, error) { return f.AppendJSON(nil) }

// MarshalJSON returns the JSON form.
func (r Records) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil) }

const keyRaw = "raw"

func (c *content) appendJSON(dst []byte, members func(*Telegram, []byte) []byte) []byte {
	start := len(dst)
	dst = wire.AppendHex(appendKey(members(&c.telegram, dst), keyRaw), c.raw)
	return wire.Close(dst, start, "{}")
}

// UnmarshalJSON reads the JSON form, or just the bytes as a string of hex. It
// refuses a field that disagrees with the bytes, so that an edit is never ignored.
// It needs no key, and no earlier frame.
func (f *Frame) UnmarshalJSON(text []byte) error {
	given, raw, err := readJSON(text)
	if err != nil {
		return err
	}
	if len(given) == 0 {
		return f.UnmarshalBinary(raw)
	}
	// The line itself says what the bytes decrypt to, and which format they have.
	opts := options{plaintext: hexIn(given, keyDecrypted), formats: new(formatStore)}
	opts.formats.learn(recordHeadersIn(given))
	delete(given, keyDecrypted)
	delete(given, keyAuthenticated)
	p := chooseFraming(raw, opts)
	if _, isRadio := given[keyLink]; p.err != nil || isRadio != p.t.Link.Present {
		if opts.framing = FramingApplication; isRadio {
			opts.framing = FramingWireless
		}
		if told := chooseFraming(raw, opts); told.err == nil {
			p = told
		}
	}
	return f.content.setIfAsGiven(raw, p, given, (*Telegram).appendMembers)
}

// UnmarshalJSON is like that of a [Frame].
func (r *Records) UnmarshalJSON(text []byte) error {
	given, raw, err := readJSON(text)
	if err != nil {
		return err
	}
	return r.content.setIfAsGiven(raw, run(raw, options{}, (*pass).readRecordsAlone), given, (*Telegram).appendRecords)
}

// object is JSON that is only compared.
type object = map[string]any

// readJSON returns the bytes, and the other members.
func readJSON(text []byte) (given object, raw []byte, err error) {
	digits, ok := "", true
	if json.Unmarshal(text, &given) == nil {
		digits, ok = given[keyRaw].(string)
		delete(given, keyRaw)
	} else if json.Unmarshal(text, &digits) != nil {
		return nil, nil, jsonError("the fields of an M-Bus telegram must be an object")
	}
	if raw, err = hex.AppendDecode(nil, bytes.Join(bytes.Fields([]byte(digits)), nil)); !ok || err != nil {
		return nil, nil, jsonError("an M-Bus telegram is encoded from %q, which must hold its bytes in hex", keyRaw)
	}
	return given, raw, nil
}

func jsonError(format string, args ...any) error {
	return &meterwire.Error{Offset: -1, Reason: fmt.Sprintf(format, args...), Err: meterwire.ErrJSON}
}

// hexIn returns nil for a member that is not hex. The comparison then finds the fault.
func hexIn(given object, key string) []byte {
	digits, _ := given[key].(string)
	data, _ := hex.AppendDecode(nil, []byte(digits))
	return data
}

func recordHeadersIn(given object) []Record {
	list, _ := given[keyRecords].([]any)
	records := make([]Record, len(list))
	for i, item := range list {
		record, _ := item.(object)
		records[i] = Record{DIF: hexIn(record, "dif"), VIF: hexIn(record, "vif")}
	}
	return records
}

func (c *content) setIfAsGiven(raw []byte, p *pass, given object, members func(*Telegram, []byte) []byte) error {
	var decoded content
	var actual object
	if err := decoded.set(raw, p); err != nil {
		return err
	}
	if err := json.Unmarshal(decoded.appendJSON(nil, members), &actual); err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if value, known := actual[key]; !known || !agrees(given[key], value) {
			return jsonError("%s is not what %q holds: an M-Bus telegram cannot be edited", printable.Quote(key), keyRaw)
		}
	}
	*c = decoded
	return nil
}

// agrees reports whether all that given says is so in actual. It may say less, as
// a line from an earlier release does.
func agrees(given, actual any) bool {
	switch given := given.(type) {
	case object:
		actual, ok := actual.(object)
		for key, value := range given {
			other, known := actual[key]
			ok = ok && known && agrees(value, other)
		}
		return ok
	case []any:
		actual, ok := actual.([]any)
		return ok && slices.EqualFunc(given, actual, agrees)
	}
	return given == actual
}
