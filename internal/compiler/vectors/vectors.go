// Package vectors checks a spec's example packets against the engine.
package vectors

import (
	"bytes"
	"errors"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// MaxOpenSize is the longest good vector, in bytes, of a message that reads to
// the end of its packet. Each of its prefixes has to be decoded.
const MaxOpenSize = 4096

// Check runs every vector in both directions and through dispatch, and fills in
// its Value, JSON and ValidPrefixes. It warns of what no vector covers.
func Check(spec *model.Spec) diag.List {
	var report syntax.Reporter
	codec, shown := engine.New(spec), map[*model.Reading]bool{}
	for _, v := range spec.Vectors {
		c := checker{vector: v, codec: codec.With(v.Params).WithSettings(v.Settings), report: &report, shown: shown}
		switch {
		case v.Error == model.NoError:
			c.good()
		case v.NoBytes:
			c.refusedOnEncode()
		default:
			c.refusedOnDecode()
		}
	}
	// A vector that is wrong may be the one that covers the rest.
	if !report.HasErrors() {
		warnOfGaps(spec, &report.List)
		warnOfReadings(spec, shown, &report.List)
	}
	return report.List
}

// checker checks one vector.
type checker struct {
	vector *model.Vector
	codec  *engine.Codec
	report *syntax.Reporter
	failed bool
	// shown collects the readings that vectors state.
	shown map[*model.Reading]bool
}

func (c *checker) errorf(pos diag.Pos, format string, args ...any) {
	c.failed = true
	c.report.Errorf(pos, "vector %s: "+format, append([]any{printable.Quote(c.vector.Name)}, args...)...)
}

func (c *checker) good() {
	v := c.vector
	record, err := c.codec.Decode(v.Message, v.Bytes)
	if err != nil {
		c.errorf(v.Pos, "the packet does not decode: %v", err)
	} else {
		c.dispatch()
	}
	c.record(v.Message, v.Written, record, "", false)
	if c.failed {
		return
	}
	v.Value, v.JSON = record, string(c.codec.AppendJSON(nil, record))
	switch packet, err := c.encode(v.JSON); {
	case err != nil:
		c.errorf(v.Pos, "the value does not encode: %v", err)
	case !bytes.Equal(packet, v.Bytes):
		c.errorf(v.Pos, "the value encodes to other bytes: wanted %x, got %x", v.Bytes, packet)
	}
	c.readings()
	c.findValidPrefixes()
}

func (c *checker) encode(text string) ([]byte, error) {
	record, err := c.codec.ReadJSON(c.vector.Message, []byte(text))
	if err != nil {
		return nil, err
	}
	return c.codec.Encode(record)
}

func (c *checker) dispatch() {
	v := c.vector
	direction := v.Message.Message.Direction
	if direction == model.FreeStanding {
		return
	}
	switch message, _, err := c.codec.Select(direction, v.Port, v.Bytes); {
	case err != nil:
		c.errorf(v.Pos, "dispatch refuses the packet: %v", err)
	case message != v.Message:
		c.errorf(v.Pos, "dispatch picks %s, not %s", message.Name, v.Message.Name)
	}
}

func (c *checker) findValidPrefixes() {
	v := c.vector
	v.ValidPrefixes = nil
	// A message that ends by itself would read the same bytes again, and lack some.
	if !v.Message.Open {
		return
	}
	if len(v.Bytes) > MaxOpenSize {
		c.errorf(v.Pos, "the packet has %d bytes; the limit is %d for a message that reads to the end", len(v.Bytes), MaxOpenSize)
		return
	}
	var m engine.Message
	m.Reset(c.codec, v.Message)
	for size := v.Message.MinSize; size < len(v.Bytes); size++ {
		if m.Accepts(v.Bytes[:size]) {
			v.ValidPrefixes = append(v.ValidPrefixes, size)
		}
	}
}

func (c *checker) refusedOnDecode() {
	v := c.vector
	message, codec := v.Message, c.codec
	if message == nil {
		var err error
		if message, codec, err = codec.Select(v.Direction, v.Port, v.Bytes); err != nil {
			c.wantError(err, "")
			return
		}
	}
	_, err := codec.Decode(message, v.Bytes)
	c.wantError(err, "the packet decodes as "+message.Name)
}

func (c *checker) refusedOnEncode() {
	v := c.vector
	text := c.record(v.Message, v.Written, nil, "", false)
	if c.failed {
		return
	}
	v.JSON = text
	_, err := c.encode(text)
	c.wantError(err, "the value encodes")
}

// wantError compares err with the vector's. If it is nil, success says what happened instead.
func (c *checker) wantError(err error, success string) {
	v := c.vector
	var fault *meterwire.Error
	switch {
	case !errors.As(err, &fault):
		c.errorf(v.Pos, "wanted error %s, but %s", v.Error, success)
	case engine.Kind(err) != v.Error:
		c.errorf(v.Pos, "wanted error %s, got %s: %v", v.Error, engine.Kind(err), err)
	case v.ErrorField != "" && v.ErrorField != fault.Field:
		c.errorf(v.Pos, "wanted the error at field %s, got: %v", v.ErrorField, err)
	}
}
