package mbus

import (
	"fmt"

	"github.com/meterwire/meterwire"
	layout "github.com/meterwire/meterwire/hayen/mbus/internal/mbus"
)

const messageName = "mbus.Telegram"

// Telegram is one answer of a meter. What its kind of header lacks is empty or absent.
type Telegram struct {
	// Control and Address are from the long frame, if there is one.
	Control, Address meterwire.Optional[uint8]
	// CI is the kind of header: 0x72 long, 0x7a short, 0x78 none, 0x73 fixed data or 0x70 an error.
	CI uint8

	// ID is the meter's number: eight digits, which on a few meters include A to F.
	ID string
	// Manufacturer is a code of three letters, such as "KAM".
	Manufacturer string
	Version      meterwire.Optional[uint8]
	Medium       meterwire.Optional[Medium]

	AccessNumber meterwire.Optional[uint8]
	Status       meterwire.Optional[Status]
	// Configuration gives the encryption mode. Older editions call it the signature.
	Configuration meterwire.Optional[uint16]

	// ApplicationError is why the meter sent no data, such as "busy".
	ApplicationError string
	// Encrypted is the data that cannot be read without a key.
	Encrypted []byte
	// Records are in wire order. Filler bytes are left out.
	Records []Record
}

// Medium is what a device measures or does.
type Medium uint8

// String returns a name such as "water" or "heat_outlet", or else "Medium(64)".
func (m Medium) String() string { return layout.Medium(m).String() }

// Status is the status byte of a header. Its top three bits are the manufacturer's.
type Status uint8

// The alarms in a [Status].
const (
	StatusPowerLow       Status = 1 << 2
	StatusPermanentError Status = 1 << 3
	StatusTemporaryError Status = 1 << 4
)

// Decode reads a long frame (68 L L 68 ... 16), or application data that starts at
// the CI field. It keeps no reference to data. An error is a [*meterwire.Error].
//
// A record with an unknown code or an invalid value is not an error, and neither
// is encrypted data. A record whose end cannot be found is one.
func Decode(data []byte) (*Telegram, error) {
	const frameTrailer = 2 // checksum and stop byte
	var wire layout.Telegram
	if err := wire.UnmarshalBinary(data); err != nil {
		return nil, err
	}
	t, end := new(Telegram), len(data)
	var content any = wire.Content // a case of either of two unions
	if frame, ok := content.(*layout.LongFrame); ok {
		t.Control, t.Address = meterwire.Some(frame.Control), meterwire.Some(frame.Address)
		content, end = frame.Content, end-frameTrailer
	}
	if err := t.readContent(content, end); err != nil {
		return nil, err
	}
	return t, nil
}

// readContent reads what follows the CI field, which ends at end.
func (t *Telegram) readContent(content any, end int) (err error) {
	var records []byte
	switch c := content.(type) {
	case *layout.ApplicationError:
		t.CI, t.ApplicationError = 0x70, layout.ErrorCodeUnspecified.String()
		if len(c.Codes) > 0 {
			t.ApplicationError = c.Codes[0].String()
		}
		return nil
	case *layout.FixedData:
		t.CI = 0x73
		return t.readFixed(c, end)
	case *layout.LongHeaderData:
		t.CI, t.ID, t.Manufacturer = 0x72, formatID(c.ID), formatManufacturer(c.Manufacturer)
		t.Version, t.Medium = meterwire.Some(c.Version), meterwire.Some(Medium(c.Medium))
		records = t.readState(c.State, c.Records)
	case *layout.ShortHeaderData:
		t.CI = 0x7a
		records = t.readState(c.State, c.Records)
	case *layout.HeaderlessData:
		t.CI, records = 0x78, c.Records
	}
	t.Records, err = parseRecords(records, end-len(records))
	return err
}

// readState returns the part of data that is not encrypted.
func (t *Telegram) readState(state layout.State, data []byte) []byte {
	t.AccessNumber, t.Status = meterwire.Some(state.AccessNumber), meterwire.Some(Status(state.Status))
	t.Configuration = meterwire.Some(state.Configuration)
	size := encryptedSize(state.Configuration, len(data))
	if size > 0 {
		t.Encrypted = data[:size:size]
	}
	return data[size:]
}

func encryptionMode(configuration uint16) int { return int(configuration >> 8 & 0x1f) }

// encryptedSize returns how many of the size bytes after a header are encrypted.
func encryptedSize(configuration uint16, size int) int {
	const (
		modeAESCBC = 5
		// Higher modes are not assigned. Old meters with plain data have such signatures.
		lastMode  = 15
		blockSize = 16
		allBlocks = 15
	)
	switch mode, blocks := encryptionMode(configuration), int(configuration>>4&0x0f); {
	case mode == 0, mode > lastMode:
		return 0
	case mode == modeAESCBC && blocks > 0 && blocks < allBlocks:
		return min(blocks*blockSize, size)
	}
	return size
}

// MoreRecordsFollow reports whether the meter has further records for the next request.
func (t *Telegram) MoreRecordsFollow() bool {
	return len(t.Records) > 0 && t.Records[len(t.Records)-1].Quantity == quantityMoreRecordsFollow
}

func formatID(id [4]byte) string { return fmt.Sprintf("%X", reversed(id[:])) }

func formatManufacturer(code uint16) string {
	letter := func(shift int) byte { return '@' + byte(code>>shift&0x1f) }
	return string([]byte{letter(10), letter(5), letter(0)})
}
