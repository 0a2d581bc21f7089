package mbus

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	layout "github.com/meterwire/meterwire/hayen/mbus/internal/mbus"
)

// Telegram is one answer of a meter. What its layers lack is empty or absent.
type Telegram struct {
	// Control is from a wired or a radio frame, and Address from a wired one.
	Control, Address meterwire.Optional[uint8]
	// Link is from a radio frame.
	Link meterwire.Optional[Link]
	// CI is the kind of the innermost header that could be read, such as 0x72 long,
	// 0x7a short, 0x78 none, 0x73 fixed data or 0x70 an error.
	CI uint8

	// ID is the meter's number: eight digits, which on a few meters include A to F.
	// It and the next three are from a long header, or else from the link.
	ID string
	// Manufacturer is a code of three letters, such as "KAM".
	Manufacturer string
	Version      meterwire.Optional[uint8]
	Medium       meterwire.Optional[Medium]

	AccessNumber meterwire.Optional[uint8]
	Status       meterwire.Optional[Status]
	// Configuration gives the encryption mode. Older editions call it the signature.
	Configuration meterwire.Optional[uint16]

	// Authenticated is true if a MAC was checked with the meter's key. Data that
	// was only decrypted is not authenticated.
	Authenticated bool
	// Decrypted is the telegram from its first CI field on, as it reads after
	// decryption. It is empty if no key was used.
	Decrypted []byte

	// ApplicationError is why the meter sent no data, such as "busy".
	ApplicationError string
	// Unread says why Encrypted or Data gave no records. The wording may change.
	Unread string
	// KeyNeeded is the ID of the meter whose key would decrypt Encrypted.
	KeyNeeded string
	// Encrypted is the data that is encrypted or scrambled.
	Encrypted []byte
	// Data is what follows the header if that is in a manufacturer's own format, or
	// a compact frame whose format is not known yet.
	Data []byte

	// Records are in wire order. Filler bytes are left out.
	Records []Record
	// Trailing is one or two bytes after the last record that are no whole record.
	Trailing []byte
}

// Link is the link layer of a radio frame.
type Link struct {
	// Sender is the meter, or the radio module that sends for it.
	Sender Identity
	// CRC says which CRCs the frame had. They were right.
	CRC LinkCRC
	// ReceiverBytes were after the frame's end, where receivers put signal strength.
	ReceiverBytes []byte
}

// LinkCRC says where a radio frame has its CRCs.
type LinkCRC string

// Most receivers check the CRCs and remove them.
const (
	LinkCRCNone    LinkCRC = "none"
	LinkCRCFormatA LinkCRC = "format_a"
	LinkCRCFormatB LinkCRC = "format_b"
)

// Identity names a device. Its fields are like those of a [Telegram].
type Identity struct {
	ID           string
	Manufacturer string
	Version      meterwire.Optional[uint8]
	Medium       meterwire.Optional[Medium]
}

// Medium is what a device measures or does.
type Medium uint8

// String returns a name such as "water" or "heat_outlet", or else "Medium(64)".
func (m Medium) String() string { return layout.Medium(m).String() }

// Status is the status byte of a header. Its top three bits are the manufacturer's.
type Status uint8

// The alarms in a [Status]. In fixed data, bit 1 has another meaning.
const (
	// StatusErrorOrAlarm is set in two of the four states that bits 0 and 1 give: an
	// error of the application, and an abnormal condition such as a leak.
	StatusErrorOrAlarm   Status = 1 << 1
	StatusPowerLow       Status = 1 << 2
	StatusPermanentError Status = 1 << 3
	StatusTemporaryError Status = 1 << 4
)

// MoreRecordsFollow reports whether the meter has further records for the next request.
func (t *Telegram) MoreRecordsFollow() bool {
	return len(t.Records) > 0 && t.Records[len(t.Records)-1].Quantity == quantityMoreRecordsFollow
}

func (t *Telegram) identity() Identity { return Identity{t.ID, t.Manufacturer, t.Version, t.Medium} }

func (t *Telegram) setIdentity(i Identity) {
	t.ID, t.Manufacturer, t.Version, t.Medium = i.ID, i.Manufacturer, i.Version, i.Medium
}

// formatDigits gives BCD that is sent low byte first, with any digits A to F.
func formatDigits(bcd []byte) string { return strings.ToUpper(hex.EncodeToString(reversed(bcd))) }

func formatManufacturer(code uint16) string {
	letter := func(shift int) byte { return '@' + byte(code>>shift&0x1f) }
	return string([]byte{letter(10), letter(5), letter(0)})
}

func isLetters(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < 'A' || r > 'Z' })
}

func isDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func reversed(data []byte) []byte {
	data = slices.Clone(data)
	slices.Reverse(data)
	return data
}
