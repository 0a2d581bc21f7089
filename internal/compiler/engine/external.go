package engine

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// External is a pointer to a Go type that decodes the bytes of a field. Its JSON form
// is that of encoding/json, or of its AppendJSON method. It may also be a [Spanner].
type External interface {
	encoding.BinaryUnmarshaler
	encoding.BinaryAppender
}

// Spanner is an external type that can lay out its bytes, even those that do not decode.
type Spanner interface {
	// Spans calls yield for each innermost part of data, until that returns false.
	Spans(data []byte, yield func(path string, offset, size int, value, unit string) bool)
}

// Externals makes new values of external types. Its keys are as a spec names the
// types: "Body", or "example.com/meter/body.Request".
type Externals map[string]func() External

// ExternalName returns the key of a type in [Externals].
func ExternalName(t *model.External) string {
	if t.ImportPath == "" {
		return t.Name
	}
	return t.ImportPath + "." + t.Name
}

func (types Externals) find(t *model.External) func() External { return types[ExternalName(t)] }

// external is the value of an external field.
type external struct {
	owner *op
	value External
}

// addExternal returns a value for a field, and its cell. To decode into, the one
// that the last packet had in this place will do.
func (m *Message) addExternal(o *op, reuse bool) (External, uint64) {
	i := len(m.externals)
	if reuse && i < cap(m.externals) && m.externals[:i+1][i].owner == o {
		m.externals = m.externals[:i+1]
	} else {
		m.externals = append(m.externals, external{o, o.newExternal()})
	}
	return m.externals[i].value, uint64(i)
}

func (d *decoder) external(o *op) (uint64, *fault) {
	at, data := d.pos, d.m.data[d.pos:d.end:d.end]
	d.pos = d.end
	value, cell := d.m.addExternal(o, true)
	if d.m.Prepare != nil {
		d.m.Prepare(value)
	}
	if d.trace != nil {
		d.trace.external(o, value, at, data)
	}
	if err := value.UnmarshalBinary(data); err != nil {
		return 0, externalFault(at, err, meterwire.ErrRange)
	}
	return cell, nil
}

func appendExternal(dst []byte, value External) ([]byte, *fault) {
	start := len(dst)
	var err error
	if appender, ok := value.(interface{ AppendJSON([]byte) ([]byte, error) }); ok {
		dst, err = appender.AppendJSON(dst)
	} else {
		var text []byte
		text, err = json.Marshal(value)
		dst = append(dst, text...)
	}
	if err != nil {
		return nil, externalFault(noOffset, err, meterwire.ErrRange)
	}
	// Compact JSON has characters to escape only inside its strings.
	for i := start; i < len(dst); i++ {
		if dst[i] >= 0x7f {
			rest := string(dst[i:])
			dst = dst[:i]
			for _, r := range rest {
				dst = appendRune(dst, r)
			}
			break
		}
	}
	return dst, nil
}

// externalFault is the fault for an error from a type whose bytes start at at. An
// error of no kind gets the fallback.
func externalFault(at int, err, fallback error) *fault {
	f := fail(err, at, "%v", err)
	if inner, ok := err.(*meterwire.Error); ok { //nolint:errorlint // A wrapper's own words must not be dropped.
		f.path = inner.Field
		if inner.Reason != "" {
			f.reason = inner.Reason
		}
		if at != noOffset && inner.Offset > 0 {
			f.offset += inner.Offset
		}
	}
	if Kind(err) == model.NoError && !errors.Is(err, meterwire.ErrJSON) {
		f.kind = fmt.Errorf("%w: %w", fallback, err)
	}
	return f
}
