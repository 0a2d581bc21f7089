package engine

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// noOffset is the offset of a fault in JSON or a parameter, which is not in a packet.
const noOffset = -1

// fault is an error on its way out. It gathers its path as the calls return, so
// that success pays nothing for it. The wording follows that of generated code.
type fault struct {
	kind   error
	path   string
	offset int
	reason string
}

func fail(kind error, at int, format string, args ...any) *fault {
	return &fault{kind: kind, offset: at, reason: fmt.Sprintf(format, args...)}
}

func outOfRange(at int, format string, args ...any) *fault {
	return fail(meterwire.ErrRange, at, format, args...)
}

// in puts the name of a field before the path.
func (f *fault) in(name string) *fault {
	f.path = Join(name, f.path)
	return f
}

// item puts the index of an item before the path.
func (f *fault) item(i int) *fault { return f.in(Index("", i)) }

// of returns the error of a message, or nil if there is no fault.
func (f *fault) of(message string) error {
	if f == nil {
		return nil
	}
	return &meterwire.Error{Message: message, Field: f.path, Offset: f.offset, Reason: f.reason, Err: f.kind}
}

func short(at int, need int64, have int) *fault {
	return fail(meterwire.ErrShort, at, "need %s, have %d", counted(need, "byte"), have)
}

func negative(at int, extent int64) *fault {
	return outOfRange(at, "the size or count comes to %d", extent)
}

func tooDeep(at int) *fault { return outOfRange(at, "nested more than %d deep", model.MaxDepth) }

func tooManyValues(at int) *fault {
	return outOfRange(at, "the message has more than %d values, the limit at run time", maxCells)
}

func wrongExtent(at, have int, unit string, want int64) *fault {
	return outOfRange(at, "has %s, want %d", counted(int64(have), unit), want)
}

func counted(n int64, unit string) string {
	if n != 1 {
		unit += "s"
	}
	return strconv.FormatInt(n, 10) + " " + unit
}

var kinds = map[model.ErrorKind]error{
	model.ShortError:    meterwire.ErrShort,
	model.TrailingError: meterwire.ErrTrailing,
	model.ConstantError: meterwire.ErrConstant,
	model.ChecksumError: meterwire.ErrChecksum,
	model.RangeError:    meterwire.ErrRange,
	model.UnknownError:  meterwire.ErrUnknownMessage,
}

// Kind returns the kind of an error as a vector spells it. It returns
// [model.NoError] for nil and for errors of other kinds.
func Kind(err error) model.ErrorKind {
	for kind, sentinel := range kinds {
		if errors.Is(err, sentinel) {
			return kind
		}
	}
	return model.NoError
}

// Join returns the path of a field, or of an item such as "[3]", in the value at path.
func Join(path, name string) string {
	if path == "" || name == "" || name[0] == '[' {
		return path + name
	}
	return path + "." + name
}

// Index returns the path of an item in the list at path.
func Index(path string, i int) string { return path + "[" + strconv.Itoa(i) + "]" }
