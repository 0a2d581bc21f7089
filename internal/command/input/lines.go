package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/meterwire/meterwire"
)

// MaxSize bounds a line, a JSON body and a raw packet.
const MaxSize = meterwire.MaxWebhookBody

func tooLongError(what string) error {
	return fmt.Errorf("the %s is longer than the limit of %d MiB", what, MaxSize>>20)
}

// lineReader differs from bufio.Scanner in that it goes on after a line that is too long.
type lineReader struct {
	src    *bufio.Reader
	number int
	long   []byte // a line that does not fit in src's buffer
}

func newLineReader(r io.Reader) *lineReader {
	return &lineReader{src: bufio.NewReaderSize(r, 64<<10)}
}

// next returns a line without its end, valid until the next call. A line longer
// than MaxSize comes back cut, but still longer than that.
func (r *lineReader) next() ([]byte, error) {
	line, err := r.src.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		r.long = append(r.long[:0], line...)
		for errors.Is(err, bufio.ErrBufferFull) {
			line, err = r.src.ReadSlice('\n')
			if len(r.long) <= MaxSize {
				r.long = append(r.long, line...)
			}
		}
		line = r.long
	}
	if err != nil && (len(line) == 0 || !errors.Is(err, io.EOF)) {
		return nil, err
	}
	if err != nil {
		// A terminal would wait for a second end of input.
		r.src = bufio.NewReaderSize(bytes.NewReader(nil), 0)
	}
	r.number++
	return bytes.TrimSuffix(line, []byte("\n")), nil
}

// flushingReader flushes before every read, because that is when the command may
// have to wait. Input that is at hand comes in large reads, so it costs little.
type flushingReader struct {
	src   io.Reader
	flush func() error
}

func (r flushingReader) Read(p []byte) (int, error) {
	if err := r.flush(); err != nil {
		return 0, err
	}
	n, err := r.src.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("reading input: %w", err)
	}
	return n, err
}
