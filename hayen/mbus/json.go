package mbus

import (
	"math/big"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/wire"
)

// The keys that reading JSON knows too.
const (
	keyLink          = "link"
	keyAuthenticated = "authenticated"
	keyDecrypted     = "decrypted"
	keyRecords       = "records"
)

// MarshalJSON leaves out what the layers lack. The key records is always there.
func (t Telegram) MarshalJSON() ([]byte, error) {
	return wire.Close(t.appendMembers(nil), 0, "{}"), nil
}

// appendMembers puts a comma before each member, as do the functions below.
func (t *Telegram) appendMembers(dst []byte) []byte {
	dst = appendOptional(dst, "control", t.Control)
	dst = appendOptional(dst, "address", t.Address)
	if link, ok := t.Link.Get(); ok {
		dst = appendKey(dst, keyLink)
		start := len(dst)
		dst = link.Sender.appendMembers(dst)
		dst = appendText(dst, "crc", string(link.CRC))
		dst = wire.Close(appendHex(dst, "receiver_bytes", link.ReceiverBytes), start, "{}")
	}
	dst = wire.AppendInt(appendKey(dst, "ci"), t.CI)
	dst = t.identity().appendMembers(dst)
	dst = appendOptional(dst, "access_number", t.AccessNumber)
	dst = appendOptional(dst, "status", t.Status)
	dst = appendOptional(dst, "configuration", t.Configuration)
	if mode := configuration(t.Configuration.Value).mode(); t.Link.Present || t.ID != "" && (mode == modeFixedKey || mode == modeDerivedKey) {
		dst = wire.AppendBool(appendKey(dst, keyAuthenticated), t.Authenticated)
	}
	dst = appendText(dst, "application_error", t.ApplicationError)
	dst = appendText(dst, "unread", t.Unread)
	dst = appendText(dst, "key_needed", t.KeyNeeded)
	dst = appendHex(dst, "encrypted", t.Encrypted)
	dst = appendHex(dst, "data", t.Data)
	return appendHex(t.appendRecords(dst), keyDecrypted, t.Decrypted)
}

func (t *Telegram) appendRecords(dst []byte) []byte {
	const usualRecordText = 160
	dst = slices.Grow(dst, usualRecordText*len(t.Records))
	dst = appendList(appendKey(dst, keyRecords), t.Records, (*Record).appendJSON)
	return appendHex(dst, "trailing", t.Trailing)
}

func (i Identity) appendMembers(dst []byte) []byte {
	dst = appendText(dst, "id", i.ID)
	dst = appendText(dst, "manufacturer", i.Manufacturer)
	dst = appendOptional(dst, "version", i.Version)
	if medium, ok := i.Medium.Get(); ok {
		dst = medium.appendJSON(appendKey(dst, "medium"))
	}
	return dst
}

// MarshalJSON writes the name, or the number if there is none.
func (m Medium) MarshalJSON() ([]byte, error) { return m.appendJSON(nil), nil }

func (m Medium) appendJSON(dst []byte) []byte {
	if name := m.String(); !strings.HasSuffix(name, ")") {
		return wire.AppendText(dst, name)
	}
	return wire.AppendInt(dst, m)
}

// MarshalJSON writes an [Invalid] value as null, with the reason under the key invalid.
func (r Record) MarshalJSON() ([]byte, error) { return r.appendJSON(nil), nil }

func (r *Record) appendJSON(dst []byte) []byte {
	start := len(dst)
	dst = wire.AppendText(appendKey(dst, "quantity"), r.Quantity)
	dst = appendText(dst, "of", r.Of)
	if len(r.Qualifiers) > 0 {
		dst = appendList(appendKey(dst, "qualifiers"), r.Qualifiers, func(q *string, dst []byte) []byte { return wire.AppendText(dst, *q) })
	}
	dst = appendValue(dst, r.Unit, r.Value)
	dst = appendText(dst, "digits", r.Digits)
	if len(r.Profile) > 0 {
		dst = appendList(appendKey(dst, "profile"), r.Profile, (*Sample).appendJSON)
	}
	dst = appendText(dst, "function", string(r.Function))
	dst = wire.AppendInt(appendKey(dst, "storage"), r.Storage)
	dst = wire.AppendInt(appendKey(dst, "tariff"), r.Tariff)
	dst = wire.AppendInt(appendKey(dst, "subunit"), r.Subunit)
	dst = appendHex(appendHex(dst, "dif", r.DIF), "vif", r.VIF)
	return wire.Close(wire.AppendHex(appendKey(dst, "data"), r.Data), start, "{}")
}

// MarshalJSON writes the value as a [Record] does, and leaves out a time that is not known.
func (s Sample) MarshalJSON() ([]byte, error) { return s.appendJSON(nil), nil }

func (s *Sample) appendJSON(dst []byte) []byte {
	start := len(dst)
	if s.Time.HasDate {
		dst = appendText(dst, "time", s.Time.String())
	}
	return wire.Close(appendValue(dst, s.Unit, s.Value), start, "{}")
}

func appendValue(dst []byte, unit string, value Value) []byte {
	dst = appendKey(wire.AppendText(appendKey(dst, "unit"), unit), "value")
	switch v := value.(type) {
	case nil:
		return append(dst, "null"...)
	case Invalid:
		return appendText(append(dst, "null"...), "invalid", string(v))
	case Decimal:
		if v.isJSONNumber() {
			return append(dst, v...)
		}
	case Time, Text, Bytes:
	}
	return wire.AppendText(dst, value.String())
}

// isJSONNumber is false for a whole number that many JSON readers would round.
func (d Decimal) isJSONNumber() bool {
	const safeDigits, float64Bits = 15, 53
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(string(d), "-"), ".")
	if whole == "" || !isDigits(whole) || !isDigits(fraction) {
		return false
	}
	if hasPoint || len(whole) <= safeDigits {
		return true
	}
	number, _ := new(big.Int).SetString(whole, 10)
	return number.BitLen() <= float64Bits
}

func appendKey(dst []byte, key string) []byte {
	return append(append(append(dst, ',', '"'), key...), '"', ':')
}

func appendList[T any](dst []byte, items []T, appendItem func(*T, []byte) []byte) []byte {
	start := len(dst)
	for i := range items {
		dst = appendItem(&items[i], append(dst, ','))
	}
	return wire.Close(dst, start, "[]")
}

// appendOptional, appendText and appendHex leave out what is absent or empty.
func appendOptional[T wire.Integer](dst []byte, key string, number meterwire.Optional[T]) []byte {
	if !number.Present {
		return dst
	}
	return wire.AppendInt(appendKey(dst, key), number.Value)
}

func appendText(dst []byte, key, text string) []byte {
	if text == "" {
		return dst
	}
	return wire.AppendText(appendKey(dst, key), text)
}

func appendHex(dst []byte, key string, data []byte) []byte {
	if len(data) == 0 {
		return dst
	}
	return wire.AppendHex(appendKey(dst, key), data)
}
