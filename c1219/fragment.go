package c1219

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/meterwire/meterwire"
)

// FragmentSize is the most bytes of a message that one radio fragment carries.
const FragmentSize = 458

// Fragment is a piece of an encoded message. How it is framed is up to the transport.
type Fragment struct {
	// Transfer tells one message's fragments from another's: give each message that
	// is sent a new number. Use 0 if the transport has no such number. A duplicate
	// that comes after its message is complete then counts as the start of the next.
	Transfer uint32
	// Offset is where Data starts in the message.
	Offset int
	Data   []byte
	// Last is whether Data ends the message.
	Last bool
}

// Split cuts an encoded message into fragments, which refer to packet.
func Split(transfer uint32, packet []byte) []Fragment {
	return appendFragments(nil, Fragment{Transfer: transfer, Data: packet, Last: true})
}

func appendFragments(dst []Fragment, whole Fragment) []Fragment {
	done := 0
	for data := range slices.Chunk(whole.Data, FragmentSize) {
		offset := whole.Offset + done
		done += len(data)
		dst = append(dst, Fragment{whole.Transfer, offset, data, whole.Last && done == len(whole.Data)})
	}
	return dst
}

// rememberedTransfers is for how many ended transfers late fragments are recognized.
const rememberedTransfers = 16

// Reassembler joins the fragments of one message at a time, in any order and with
// any duplicates. It holds at most [MaxMessageSize] bytes of data. The zero value is ready to use.
type Reassembler struct {
	transfer uint32
	data     []byte
	have     []bool // for each byte of data
	missing  int    // bytes of data that have not come
	ends     bool   // data reaches the end of the message
	ended    []uint32
}

// Add takes a copy of f and returns the message once it is complete, or else nil.
//
// A fragment of a new transfer drops the incomplete one. Fragments of the last 16
// transfers that were completed, dropped or flushed are ignored. A fragment that is
// empty, lies beyond the limit or contradicts an earlier one is a
// [meterwire.ErrRange], and changes nothing.
func (r *Reassembler) Add(f Fragment) ([]byte, error) {
	if len(f.Data) == 0 || f.Offset < 0 || f.Offset > MaxMessageSize-len(f.Data) {
		return nil, fragmentError(f, "a fragment of %d bytes at offset %d does not fit a message of 1 to %d", len(f.Data), f.Offset, MaxMessageSize)
	}
	if slices.Contains(r.ended, f.Transfer) {
		return nil, nil
	}
	if len(r.data) > 0 && f.Transfer != r.transfer {
		r.Flush(r.transfer)
	}
	if err := r.checkAgreement(f); err != nil {
		return nil, err
	}
	end := f.Offset + len(f.Data)
	if grow := end - len(r.data); grow > 0 {
		r.data = append(r.data, make([]byte, grow)...)
		r.have = append(r.have, make([]bool, grow)...)
		r.missing += grow
	}
	copy(r.data[f.Offset:], f.Data)
	for i := f.Offset; i < end; i++ {
		if !r.have[i] {
			r.have[i] = true
			r.missing--
		}
	}
	r.transfer, r.ends = f.Transfer, r.ends || f.Last
	if !r.ends || r.missing > 0 {
		return nil, nil
	}
	packet := r.data
	r.Flush(f.Transfer)
	return packet, nil
}

func (r *Reassembler) checkAgreement(f Fragment) error {
	end := f.Offset + len(f.Data)
	if r.ends && end > len(r.data) || f.Last && end < len(r.data) {
		return fragmentError(f, "fragments disagree on whether the message ends at byte %d", min(end, len(r.data)))
	}
	for i := f.Offset; i < min(end, len(r.data)); i++ {
		if r.have[i] && r.data[i] != f.Data[i-f.Offset] {
			return fragmentError(f, "an earlier fragment has another value for byte %d", i)
		}
	}
	return nil
}

func fragmentError(f Fragment, format string, args ...any) error {
	return &meterwire.Error{Message: "c1219.Fragment", Offset: max(f.Offset, -1), Reason: fmt.Sprintf(format, args...), Err: meterwire.ErrRange}
}

// Flush ends a transfer: it drops what has come of it, and what may still come.
func (r *Reassembler) Flush(transfer uint32) {
	if transfer == r.transfer {
		*r = Reassembler{ended: r.ended}
	}
	if transfer != 0 && !slices.Contains(r.ended, transfer) {
		r.ended = append(r.ended[max(0, len(r.ended)+1-rememberedTransfers):], transfer)
	}
}

// State returns copies of the fragments held, and the transfers that are remembered
// as ended. To go on after a restart, flush those and add these to a new Reassembler.
func (r *Reassembler) State() (held []Fragment, ended []uint32) {
	for start := 0; start < len(r.data); {
		end := start + 1
		for end < len(r.data) && r.have[end] == r.have[start] {
			end++
		}
		if r.have[start] {
			held = appendFragments(held, Fragment{r.transfer, start, bytes.Clone(r.data[start:end]), r.ends && end == len(r.data)})
		}
		start = end
	}
	return held, slices.Clone(r.ended)
}
