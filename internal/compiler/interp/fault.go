package interp

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// noOffset is the offset of a fault in JSON or a parameter, which is not in a packet.
const noOffset = -1

// place is a field's path and its offset in the packet.
type place struct {
	path   string
	offset int
}

// fault is an error that does not yet know its message.
type fault struct {
	place
	kind   error
	reason string
}

func (p place) fail(kind error, format string, args ...any) *fault {
	return &fault{p, kind, fmt.Sprintf(format, args...)}
}

func (p place) short(need int64, have int) *fault {
	return p.fail(meterwire.ErrShort, "need %s, have %d", plural(big.NewInt(need), "byte"), have)
}

func (p place) tooDeep() *fault {
	return p.fail(meterwire.ErrRange, "nested more than %d deep", model.MaxDepth)
}

func (f *fault) in(spec *model.Spec, message string) error {
	return f.named(spec.Package + "." + message)
}

func (f *fault) named(message string) error {
	return &meterwire.Error{Message: message, Field: f.path, Offset: f.offset, Reason: f.reason, Err: f.kind}
}

// Kind returns the kind of an error as a vector spells it. It returns
// [model.NoError] for nil and for errors of other kinds.
func Kind(err error) model.ErrorKind {
	for kind, sentinel := range map[model.ErrorKind]error{
		model.ShortError:    meterwire.ErrShort,
		model.TrailingError: meterwire.ErrTrailing,
		model.ConstantError: meterwire.ErrConstant,
		model.ChecksumError: meterwire.ErrChecksum,
		model.RangeError:    meterwire.ErrRange,
		model.UnknownError:  meterwire.ErrUnknownMessage,
	} {
		if errors.Is(err, sentinel) {
			return kind
		}
	}
	return model.NoError
}

// Join returns the path of a field in the struct at path.
func Join(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}

// Index returns the path of an item in the list at path.
func Index(path string, i int) string { return path + "[" + strconv.Itoa(i) + "]" }

func plural(n *big.Int, noun string) string {
	if n.IsInt64() && n.Int64() == 1 {
		return "1 " + noun
	}
	return n.String() + " " + noun + "s"
}

func countOf(n int, noun string) string { return plural(big.NewInt(int64(n)), noun) }
