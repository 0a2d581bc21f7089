package mbus

import (
	"errors"
	"fmt"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

const messageName = "mbus.Telegram"

// options say how a telegram is to be read.
type options struct {
	keys    func(Identity) []byte
	framing Framing
	formats *formatStore // nil if there is no stream
	// explain collects the spans of headers, and keeps no records of a large telegram.
	explain bool
	// plaintext stands in for what the link carries. It is Telegram.Decrypted of an earlier pass.
	plaintext []byte
}

// pass is one attempt to read a telegram, layer by layer.
type pass struct {
	options
	t   Telegram
	err error

	// data is a copy of the telegram without its link's CRCs and trailer. It is
	// decrypted in place, and the records share it. Offsets count in data.
	data []byte
	// crcs are the offsets in data before which a CRC stood.
	crcs []int

	// sender is the link's address, and meter the long header's or else the same.
	sender, meter meterwire.Optional[wmbus.Address]
	// authentication is the header of the layer before the application's, if any.
	authentication meterwire.Optional[wmbus.AuthenticationHeader]
	decrypted      bool
	// lengthIsShort means that the link's length counts bytes that are not there.
	lengthIsShort bool
	highByteFirst bool
	compact       bool

	evidence evidence
	// headers, region and trailer are for explain.
	headers, trailer []span
	region           region
}

// run reads data from its outermost layer on.
func run(data []byte, opts options, outermost func(*pass, []byte) error) *pass {
	p := &pass{options: opts}
	p.err = outermost(p, data)
	if at := new(meterwire.Error); p.err != nil && errors.As(p.err, &at) {
		at.Offset = p.inFrame(at.Offset)
	}
	return p
}

func (p *pass) result() (*Telegram, error) {
	if p.err != nil {
		return nil, p.err
	}
	t := p.t // so that the pass can be freed
	return &t, nil
}

// inFrame turns an offset in p.data into one in the frame as it came.
func (p *pass) inFrame(offset int) int {
	before, _ := slices.BinarySearch(p.crcs, offset+1)
	return offset + crcSize*before
}

// startOf returns where the last field of a layer starts.
func (p *pass) startOf(rest []byte) int { return len(p.data) - len(rest) }

// from returns the data from an offset on, which an append cannot overwrite.
func (p *pass) from(at int) []byte { return slices.Clip(p.data[at:]) }

func fail(field string, at int, kind error, format string, args ...any) error {
	return &meterwire.Error{Message: messageName, Field: field, Offset: at, Reason: fmt.Sprintf(format, args...), Err: kind}
}

// within makes the error of a layer's codec one of the telegram. The layer starts at at.
func within(prefix string, at int, err error) error {
	if inner := new(meterwire.Error); errors.As(err, &inner) {
		inner.Message, inner.Offset = messageName, at+inner.Offset
		if inner.Field != "" {
			inner.Field = prefix + inner.Field
		}
	}
	return err
}
