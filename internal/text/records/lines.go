package records

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// lineReader differs from bufio.Scanner in that it gives a line that is too long in pieces.
type lineReader struct {
	src    *bufio.Reader
	number int
	long   []byte // a line that does not fit in src's buffer
	// unfinished is set while the line has more pieces.
	unfinished bool
	// err ends the input. It is io.EOF unless reading has failed.
	err error
}

func newLineReader(r io.Reader) *lineReader {
	return &lineReader{src: bufio.NewReaderSize(r, 64<<10)}
}

// next returns a line without its end, valid until the next read. Of a line longer than
// MaxSize it may return only a first piece, which is still longer than that.
func (r *lineReader) next() (line []byte, ok bool) {
	for r.unfinished {
		r.piece()
	}
	if r.err != nil {
		return nil, false // a terminal would wait for a second end of input
	}
	if line = r.piece(); r.unfinished {
		for r.long = append(r.long[:0], line...); r.unfinished && len(r.long) <= MaxSize; {
			r.long = append(r.long, r.piece()...)
		}
		line = r.long
	}
	r.number++
	return line, r.err == nil || len(line) > 0 && errors.Is(r.err, io.EOF)
}

// piece reads more of the line.
func (r *lineReader) piece() []byte {
	text, err := r.src.ReadSlice('\n')
	if r.unfinished = err != nil && errors.Is(err, bufio.ErrBufferFull); !r.unfinished {
		r.err = err
	}
	return bytes.TrimSuffix(text, []byte("\n"))
}
