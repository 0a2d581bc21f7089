package input

import (
	"bufio"
	"bytes"
	"io"
	"iter"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/chirpevent"
	"github.com/meterwire/meterwire/internal/text/records"
	"github.com/meterwire/meterwire/internal/text/textin"
)

// MaxSize bounds a line, a JSON body and a raw packet.
const MaxSize = records.MaxSize

// Record is one item of the input: a line of text, a body or a row of a table.
type Record struct {
	records.Record
	// IsProtobuf is set for an event from ChirpStack.
	IsProtobuf bool
	// Row is set for a row of CSV. Any part of it may be zero.
	Row *meterwire.Uplink
}

// source yields records, and last an error if it cannot go on.
type source = iter.Seq2[Record, error]

func textRecords(r io.Reader) source {
	return func(yield func(Record, error) bool) {
		for record, err := range records.Split(textin.NewReader(r)) {
			if !yield(Record{Record: record}, err) {
				return
			}
		}
	}
}

// packetRecords tells from the start of r whether it is protobuf, CSV or other text.
func packetRecords(r io.Reader, encoding string) source {
	return func(yield func(Record, error) bool) {
		head, r := peekLine(r)
		switch event, _ := chirpevent.Parse(head); {
		case event.Version != 0:
			body, err := readAll(r, "body")
			yield(Record{Record: records.Record{Text: body}, IsProtobuf: true}, err)
		case hasHeader(head):
			tableRecords(r, encoding)(yield)
		default:
			textRecords(r)(yield)
		}
	}
}

// peekLine returns what has come by the end of the first line, and a reader of all of r.
// It waits for no more, so that a live stream is not held up.
func peekLine(r io.Reader) (head []byte, all io.Reader) {
	head = make([]byte, 0, bufio.MaxScanTokenSize)
	for fresh := head; len(head) < cap(head) && !bytes.ContainsAny(fresh, "\r\n"); {
		fresh = head[len(head):cap(head)]
		n, err := r.Read(fresh)
		if head, fresh = head[:len(head)+n], fresh[:n]; err != nil {
			r = readerFunc(func([]byte) (int, error) { return 0, err })
			break
		}
	}
	return head, io.MultiReader(bytes.NewReader(head), r)
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func readAll(r io.Reader, what string) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err == nil && len(data) > MaxSize {
		return nil, records.TooLong(what)
	}
	return data, err
}
