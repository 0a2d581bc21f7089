package c1218

import (
	"context"
	"errors"
	"fmt"
	"math/bits"

	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
	"github.com/meterwire/meterwire/c1219/meter"
)

const (
	// maxTableSize ends the reading of a table that seems to have no end.
	maxTableSize = 1 << 20

	// maxShortStart is the longest start of a table that is asked for as a part. A
	// higher limit mostly covers the table, which one full read then gets exactly.
	maxShortStart = 16 << 10

	// The bytes of a message that are not table data.
	readOverhead         = 4
	writeOverhead        = 6
	partialWriteOverhead = 9
)

// tableOf returns the table with a wire id. An id of 4096 or more, such as that
// of a pending table, gives a number that no meter.Meter accepts.
func tableOf(id uint16) meter.Table {
	if id > meter.MaxNumber {
		return meter.ManufacturerTable(id - meter.MaxNumber - 1)
	}
	return meter.StandardTable(id)
}

// Read returns a whole table. One that the meter will not send in a single
// response is read in parts, up to 1 MiB.
func (c *Client) Read(ctx context.Context, table meter.Table) ([]byte, error) {
	return c.access(ctx, "read", table, func(id uint16) ([]byte, error) { return c.readTable(ctx, id) })
}

// ReadAtMost returns the first limit bytes of a table, or all of a shorter one.
// Up to 16 KiB are asked for as a part, if the meter allows it. Otherwise it is
// [Client.Read], but asks for nothing more once it has limit bytes.
func (c *Client) ReadAtMost(ctx context.Context, table meter.Table, limit int) ([]byte, error) {
	return c.access(ctx, "read", table, func(id uint16) ([]byte, error) {
		if limit < 0 || limit > maxTableSize {
			return nil, fmt.Errorf("limit %d is not from 0 to %d", limit, maxTableSize)
		}
		if limit <= maxShortStart {
			if data, ok, err := c.readStart(ctx, id, max(limit, 1)); ok || err != nil {
				return data[:min(len(data), limit)], err
			}
		}
		data, err := c.readUntil(ctx, id, limit)
		return data[:min(len(data), limit)], err
	})
}

// ReadPartial returns length bytes from offset, or fewer if the table ends first.
func (c *Client) ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error) {
	return c.access(ctx, "read", table, func(id uint16) ([]byte, error) {
		if err := checkRange(offset, length); err != nil {
			return nil, err
		}
		return c.readParts(ctx, id, offset, length, []byte{})
	})
}

// Write replaces a whole table. Data too long for one message is sent as partial
// writes, so a failure can leave the start of it written.
func (c *Client) Write(ctx context.Context, table meter.Table, data []byte) error {
	_, err := c.access(ctx, "write", table, func(id uint16) ([]byte, error) {
		if err := checkRange(0, len(data)); err != nil {
			return nil, err
		}
		if err := c.ensureSession(ctx); err != nil {
			return nil, err
		}
		if len(data) > c.link.sizes.maxMessage()-writeOverhead && id != procedureRequestTableID {
			return nil, c.writeParts(ctx, id, 0, data)
		}
		return nil, c.writeTable(ctx, id, data)
	})
	return err
}

// WritePartial replaces the bytes from offset. It is a partial write on the wire
// even at offset 0, and several if the data is too long for one message.
func (c *Client) WritePartial(ctx context.Context, table meter.Table, offset int, data []byte) error {
	_, err := c.access(ctx, "write", table, func(id uint16) ([]byte, error) {
		if err := checkRange(offset, len(data)); err != nil {
			return nil, err
		}
		return nil, c.writeParts(ctx, id, offset, data)
	})
	return err
}

func (c *Client) access(ctx context.Context, verb string, table meter.Table, do func(id uint16) ([]byte, error)) ([]byte, error) {
	id, err := table.ID()
	if err != nil {
		return nil, err
	}
	data, err := inTurn(ctx, c, func() ([]byte, error) { return do(id) })
	if err != nil {
		return nil, fmt.Errorf("%s %v: %w", verb, table, err)
	}
	return data, nil
}

func checkRange(offset, length int) error {
	switch {
	case length < 0 || length > meter.MaxLength:
		return fmt.Errorf("length %d is not from 0 to %d", length, meter.MaxLength)
	case offset < 0 || offset > meter.MaxOffset:
		return fmt.Errorf("offset %d is not from 0 to %d", offset, meter.MaxOffset)
	}
	return nil
}

// maxRead is the most table data that one response holds.
func (s sizes) maxRead() int { return min(s.maxMessage()-readOverhead, meter.MaxLength) }

// refusedWith reports whether the request itself, and not the opening of a
// session for it, was refused with one of the codes.
func refusedWith(err error, codes ...error) bool {
	return isAny(err, codes...) && !errors.As(err, new(*openError))
}

// readStart reads the start of a table in parts. It reports false if only a full
// read can tell what the table holds.
func (c *Client) readStart(ctx context.Context, id uint16, length int) (data []byte, ok bool, err error) {
	data, err = c.readParts(ctx, id, 0, length, nil)
	switch {
	case refusedWith(err, tooLarge...):
		return nil, false, nil
	case err != nil || len(data) == 0:
		return nil, false, err
	case data[len(data)-1] != 0x00 && data[len(data)-1] != 0xff:
		return data, true, nil
	}
	// Some meters pad a part that reaches past the end. The last byte is the table's
	// own if the meter gives it alone, and gives none from where no table reaches.
	if ok, err = c.hasByte(ctx, id, len(data)-1); !ok {
		return nil, false, err
	}
	pads, err := c.hasByte(ctx, id, maxTableSize)
	return data, !pads, err
}

// hasByte reports whether the meter gives the byte at offset.
func (c *Client) hasByte(ctx context.Context, id uint16, offset int) (bool, error) {
	data, err := c.readOnce(ctx, &psem.ReadPartial{Table: id, Offset: uint32(offset), Count: 1}, 1)
	if refusedWith(err, tooLarge...) {
		return false, nil
	}
	return len(data) > 0, err
}

func (c *Client) readTable(ctx context.Context, id uint16) ([]byte, error) {
	data, err := c.readUntil(ctx, id, maxTableSize+1)
	if len(data) > maxTableSize {
		return nil, fmt.Errorf("the table has more than %d bytes", maxTableSize)
	}
	return data, err
}

// readUntil makes a full read, and goes on in parts until the table ends or it has enough bytes.
func (c *Client) readUntil(ctx context.Context, id uint16, enough int) ([]byte, error) {
	data, err := c.readOnce(ctx, &psem.Read{Table: id}, meter.MaxLength)
	switch {
	case err == nil && (len(data) != c.link.sizes.maxRead() || len(data) >= enough):
		return data, nil
	case err == nil:
		// The meter may have cut the table to what a response holds.
		if more, err := c.hasByte(ctx, id, len(data)); !more {
			return data, err
		}
	case refusedWith(err, tooLarge...):
		// If even one byte is refused, size was not the reason.
		first, probe := c.readOnce(ctx, &psem.ReadPartial{Table: id, Count: 1}, 1)
		if isRefusal(probe) || probe == nil && len(first) == 0 {
			return nil, err
		} else if probe != nil {
			return nil, probe
		}
	default:
		return nil, err
	}
	return c.readParts(ctx, id, 0, enough, data)
}

var (
	// tooLarge are the codes with which meters refuse to send a whole table.
	tooLarge = []error{
		meter.ErrOperationNotPossible, meter.ErrInappropriateAction, meter.ErrRejected,
		meter.ErrServiceNotSupported, meter.ErrRenegotiate,
	}
	// pastTheEnd are those for a part that reaches beyond the table.
	pastTheEnd = []error{meter.ErrOperationNotPossible, meter.ErrInappropriateAction}
)

// readParts adds to data, which starts at offset, until it has length bytes or
// the table ends. Some meters cut a part at the end of the table. Others refuse
// it, and then smaller and smaller parts find the end.
func (c *Client) readParts(ctx context.Context, id uint16, offset, length int, data []byte) ([]byte, error) {
	step, wasCut := meter.MaxLength, false
	for len(data) < length {
		if err := c.ensureSession(ctx); err != nil {
			return nil, err
		}
		count := min(step, c.link.sizes.maxRead(), length-len(data))
		part, err := c.readOnce(ctx, &psem.ReadPartial{Table: id, Offset: uint32(offset + len(data)), Count: uint16(count)}, count)
		switch {
		case err == nil && len(part) == 0, wasCut && refusedWith(err, tooLarge...):
			return data, nil
		case err == nil:
			data, wasCut = append(data, part...), len(part) < count
		case !refusedWith(err, pastTheEnd...), count == 1 && len(data) == 0:
			return nil, err
		case count == 1:
			return data, nil
		default:
			// Powers of two also suit a meter that sends only whole words.
			step = 1 << (bits.Len(uint(count-1)) - 1)
		}
	}
	return data, nil
}

func (c *Client) readOnce(ctx context.Context, read psem.Downlink, limit int) ([]byte, error) {
	var contents psem.TableData
	err := c.askInSession(ctx, request{message: read, body: func(body []byte) error {
		if err := contents.UnmarshalBinary(body); err != nil {
			return err
		}
		if len(contents.Data) > limit {
			return fmt.Errorf("it has %d bytes, and %d were asked for", len(contents.Data), limit)
		}
		return nil
	}})
	if err != nil {
		return nil, err
	}
	return contents.Data, nil
}

func (c *Client) writeTable(ctx context.Context, id uint16, data []byte) error {
	return c.askInSession(ctx, request{message: &psem.Write{Table: id, Contents: psem.TableData{Data: data}}, changesMeter: true})
}

func (c *Client) writeParts(ctx context.Context, id uint16, offset int, data []byte) error {
	for done := 0; ; {
		err := c.ensureSession(ctx)
		part := data[done:min(len(data), done+c.link.sizes.maxMessage()-partialWriteOverhead)]
		if err == nil {
			write := &psem.WritePartial{Table: id, Offset: uint32(offset + done), Contents: psem.TableData{Data: part}}
			err = c.askInSession(ctx, request{message: write, changesMeter: true})
		}
		if err != nil && done > 0 {
			return fmt.Errorf("after %d of %d bytes: %w", done, len(data), err)
		}
		if done += len(part); err != nil || done == len(data) {
			return err
		}
	}
}
