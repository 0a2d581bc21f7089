package meterwire

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/webhookjson"
)

// bodyFormat says where one kind of JSON body keeps each part of an uplink. Its strings
// are paths as [webhookjson.Object] reads them, and are empty for what it does not have.
type bodyFormat struct {
	server NetworkServer
	// marks must all be in a body of this format.
	marks   []string
	isArray bool
	// refusal says why such a body is not read.
	refusal string

	// event names the kind of event. A body without it is taken for an uplink. If others
	// is not nil, a kind in neither list is an error when a payload comes with it.
	event           string
	uplinks, others []string

	// contents is a body, or an array of them, to read in place of this one.
	contents string
	// within is where the paths below start, if the body has it.
	within string

	// id stands in for a missing eui or, if it is the same path, for one that is malformed.
	eui, id     string
	euiPrefix   string
	euiInBase64 bool // as well as in hex

	port string
	// noPort is the number for "none" of a server that need not pass a port on.
	noPort           uint8
	counter          string
	omitsZeroCounter bool

	payload string
	bytes   func(webhookjson.Object, string) []byte
	// coding names the payload's coding, and comes before bytes if the body has it.
	coding string
	// When the payload is missing, these show that the frame had one.
	decoded, payloadSize, encryptedPayload string

	time  string
	clock func(webhookjson.Object, string) time.Time
	// timeOffset is seconds to add.
	timeOffset string

	encrypted, simulated, duplicate string
}

var errUnknownServer = errors.New("webhook: body is not from a known network server")

// visitJSON visits each event in a value, and returns false if visit does. If the value
// is one of several in an array, item is its number.
func visitJSON(body webhookjson.Object, item int, visit visitor) bool {
	uplink, err := Uplink{}, errUnknownServer
	switch format := formatOf(body); {
	case format != nil:
		if uplink, err = format.read(body); err == nil && format.contents != "" {
			return visitJSON(body.Member(format.contents), item, visit)
		}
	case body.Kind() == jsonscan.Array:
		several := body.First().Next().Kind() != jsonscan.Missing
		for number, next := 1, body.First(); next.Kind() != jsonscan.Missing; number, next = number+1, next.Next() {
			if several {
				item = number
			}
			if !visitJSON(next, item, visit) {
				return false
			}
		}
		return true
	case body.Kind() != jsonscan.Object:
		err = fmt.Errorf("webhook: %w", webhookjson.ErrNotObject)
	}
	if err != nil && item > 0 {
		err = fmt.Errorf("item %d: %w", item, err)
	}
	return visit(uplink, err)
}

func formatOf(body webhookjson.Object) *bodyFormat {
	for i := range bodyFormats {
		f := &bodyFormats[i]
		if f.isArray == (body.Kind() == jsonscan.Array) && !slices.ContainsFunc(f.marks, func(mark string) bool { return !body.Has(mark) }) {
			return f
		}
	}
	return nil
}

// read returns a body's uplink. Of a body with contents, it only checks that they are to be read.
func (f *bodyFormat) read(body webhookjson.Object) (Uplink, error) {
	uplink, err := Uplink{}, f.checkEvent(body)
	if err == nil && f.contents != "" {
		body.Require(f.contents)
	} else if err == nil {
		uplink, err = f.readFrame(body)
	}
	// A malformed port reads as none, which must not pass for "not an uplink".
	if fault := body.Err(); fault != nil {
		err = fault
	}
	return f.server.from(uplink, err)
}

func (f *bodyFormat) checkEvent(body webhookjson.Object) error {
	if f.refusal != "" {
		return errors.New(f.refusal)
	}
	event := body.Text(f.event)
	is := func(name string) bool { return name == string(event) }
	if len(event) == 0 || slices.ContainsFunc(f.uplinks, is) {
		return nil
	}
	if f.others != nil && !slices.ContainsFunc(f.others, is) && body.IsSet(f.payload) {
		// Passing over it could lose a reading.
		body.Fail(f.event, `"`+strings.Join(slices.Concat(f.uplinks, f.others), `" or "`)+`"`)
	}
	return ErrNotUplink
}

func (f *bodyFormat) readFrame(body webhookjson.Object) (Uplink, error) {
	if body.Has(f.within) {
		body = body.Object(f.within)
	}
	uplink := Uplink{Port: body.Uint8(f.port)}
	if uplink.Port == 0 && body.Has(f.port) {
		return Uplink{}, ErrNotUplink
	}
	if uplink.Port == f.noPort {
		uplink.Port = 0
	}
	if body.Has(f.payload) {
		uplink.Payload = f.readPayload(body)
	}
	switch {
	case len(uplink.Payload) > 0:
	case body.IsSet(f.encryptedPayload):
		return Uplink{}, ErrEncrypted
	case body.Has(f.decoded) || body.IsSet(f.payloadSize):
		body.Require(f.payload)
	}
	if uplink.Port == 0 && len(uplink.Payload) == 0 {
		return Uplink{}, ErrNotUplink
	}
	if body.IsSet(f.encrypted) {
		return Uplink{}, ErrEncrypted
	}
	if f.omitsZeroCounter || body.Has(f.counter) {
		uplink.Counter = Some(body.Uint32(f.counter))
	}
	uplink.ReceivedAt = f.readTime(body)
	uplink.Simulated, uplink.Duplicate = body.IsSet(f.simulated), body.IsSet(f.duplicate)
	if uplink.Device = f.readEUI(body); uplink.Device == "" {
		uplink.Device = string(body.Text(f.id))
	}
	switch {
	case uplink.Device == "":
		return Uplink{}, fmt.Errorf("body names no device: want %s", body.Name(strings.Trim(f.eui+"|"+f.id, "|")))
	case uplink.Port == 0 && f.noPort == 0:
		return uplink, fmt.Errorf("%s: %w", body.Name(f.port), ErrNoPort)
	}
	return uplink, nil
}

func (f *bodyFormat) readPayload(body webhookjson.Object) []byte {
	switch strings.ToLower(string(body.Text(f.coding))) {
	case "":
		return f.bytes(body, f.payload)
	case "hexa", "hexstring":
		return body.Hex(f.payload)
	case "base64":
		return body.Base64(f.payload)
	}
	body.Fail(f.coding, "the name of hex or base64")
	return nil
}

func (f *bodyFormat) readTime(body webhookjson.Object) time.Time {
	t := f.clock(body, f.time)
	switch offset, ok := body.Number(f.timeOffset); {
	case !body.Has(f.timeOffset):
		return t
	case t.IsZero():
		return f.clock(body, f.timeOffset)
	case !ok || math.Abs(offset) > math.MaxInt32:
		body.Fail(f.timeOffset, "a number of seconds")
		return t
	default:
		return t.Add(time.Duration(math.Round(offset*1e6)) * time.Microsecond)
	}
}

const euiSize = 8

// readEUI returns the EUI in lower case, or "" if there is none.
func (f *bodyFormat) readEUI(body webhookjson.Object) string {
	text := body.Text(f.eui)
	if len(text) == 0 {
		return ""
	}
	if n := len(f.euiPrefix); n > 0 && len(text) > n && strings.EqualFold(string(text[:n]), f.euiPrefix) {
		text = bytes.TrimSuffix(text[n:], []byte(":"))
	}
	if eui, ok := hexEUI(text); ok {
		return eui
	}
	if f.id == f.eui {
		return ""
	}
	if !f.euiInBase64 || len(text) == 2*euiSize {
		body.Fail(f.eui, strings.TrimPrefix(f.euiPrefix+" and ", " and ")+"16 hex digits")
		return ""
	}
	eui := body.Base64(f.eui)
	if len(eui) != euiSize {
		body.Fail(f.eui, "8 bytes in hex or base64")
	}
	return hex.EncodeToString(eui)
}

// hexEUI checks 16 hex digits, which may have dashes or colons between them, and returns
// them alone in lower case.
func hexEUI(text []byte) (string, bool) {
	digits := make([]byte, 0, 2*euiSize)
	for _, c := range text {
		switch lower := c | 0x20; {
		case '0' <= c && c <= '9', 'a' <= lower && lower <= 'f':
			digits = append(digits, lower)
		case c != '-' && c != ':':
			return "", false
		}
	}
	return string(digits), len(digits) == 2*euiSize
}
