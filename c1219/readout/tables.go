package readout

import (
	"bytes"
	"context"
	"encoding"
	"errors"
	"fmt"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// TableReader is the half of a [meter.Meter] that reads.
type TableReader interface {
	Read(ctx context.Context, table meter.Table) ([]byte, error)
	ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error)
}

// Tables is a [TableReader] of tables in memory.
type Tables map[meter.Table][]byte

// ErrNoTable says that a table is not in a [Tables] or a response.
var ErrNoTable = errors.New("it is not among the tables at hand")

// Read returns a whole table.
func (t Tables) Read(_ context.Context, table meter.Table) ([]byte, error) {
	data, ok := t[table]
	if !ok {
		return nil, fmt.Errorf("read %v: %w", table, ErrNoTable)
	}
	return bytes.Clone(data), nil
}

// ReadPartial returns length bytes from offset, or fewer if the table ends first.
func (t Tables) ReadPartial(_ context.Context, table meter.Table, offset, length int) ([]byte, error) {
	data, ok := t[table]
	if !ok {
		return nil, fmt.Errorf("read %v: %w", table, ErrNoTable)
	}
	return bytes.Clone(part(data, offset, length)), nil
}

func part(data []byte, offset, length int) []byte {
	data = data[min(max(offset, 0), len(data)):]
	return data[:min(max(length, 0), len(data))]
}

// MismatchError reports two tables that disagree, as when one is not as long as the
// counts in the other make it.
type MismatchError struct {
	Table, Other meter.Table
	Err          error
}

func (e *MismatchError) Error() string {
	return fmt.Sprintf("%v does not agree with %v: %v", e.Table, e.Other, e.Err)
}

// Unwrap returns e.Err.
func (e *MismatchError) Unwrap() error { return e.Err }

func mismatchf(table, other meter.Table, format string, args ...any) error {
	return &MismatchError{table, other, fmt.Errorf(format, args...)}
}

var (
	configTable            = meter.StandardTable(0)
	manufacturerTable      = meter.StandardTable(1)
	statusTable            = meter.StandardTable(3)
	deviceTable            = meter.StandardTable(5)
	sourceCountsTable      = meter.StandardTable(11)
	unitsTable             = meter.StandardTable(12)
	linksTable             = meter.StandardTable(16)
	registerCountsTable    = meter.StandardTable(21)
	registerSelectionTable = meter.StandardTable(22)
	registersTable         = meter.StandardTable(23)
	presentSelectionTable  = meter.StandardTable(27)
	presentValuesTable     = meter.StandardTable(28)
	clockTable             = meter.StandardTable(52)
	profileCountsTable     = meter.StandardTable(61)
	profileControlTable    = meter.StandardTable(62)
	profileStatusTable     = meter.StandardTable(63)
	firstProfileTable      = meter.StandardTable(64)
)

// limitsOf returns the table that holds where a meter lacks a table of counts.
func limitsOf(counts meter.Table) meter.Table { return meter.StandardTable(counts.Number - 1) }

var errNotListed = errors.New("ST0 does not list it")

// isAbsent reports whether a table is not to be had, as opposed to guarded or damaged.
func isAbsent(err error) bool {
	return errors.Is(err, errNotListed) || errors.Is(err, ErrNoTable) ||
		errors.Is(err, meter.ErrInappropriateAction) || errors.Is(err, meter.ErrOperationNotPossible)
}

// tableLoader fetches tables and decodes them.
type tableLoader struct {
	ctx    context.Context
	from   TableReader
	kept   Tables
	config tables.GeneralConfig
	params tables.Params
	// broken is a failure after which nothing more is asked, such as that of the link.
	broken error
}

type layout interface {
	UnmarshalWith(data []byte, p tables.Params) error
}

// fixedLayout is one that is the same in every meter.
type fixedLayout struct{ encoding.BinaryUnmarshaler }

func (f fixedLayout) UnmarshalWith(data []byte, _ tables.Params) error {
	return f.UnmarshalBinary(data)
}

func (l *tableLoader) loadConfig() error {
	data, err := l.from.Read(l.ctx, configTable)
	if err != nil {
		return err
	}
	l.kept[configTable] = data
	if err := l.config.UnmarshalBinary(data); err != nil {
		return fmt.Errorf("%v: %w", configTable, err)
	}
	if l.params = l.config.Params(); l.params.TimeFormat > tables.TimeFormatSeconds {
		return fmt.Errorf("%v: time format %d is not defined: %w", configTable, uint8(l.params.TimeFormat), meterwire.ErrUnknownMessage)
	}
	return nil
}

// ask makes one request for a table, unless there is no point in it.
func (l *tableLoader) ask(table meter.Table, request func() ([]byte, error)) ([]byte, error) {
	if l.broken == nil {
		l.broken = l.ctx.Err()
	}
	switch {
	case l.broken != nil:
		return nil, l.broken
	case !l.config.Has(table):
		return nil, fmt.Errorf("read %v: %w", table, errNotListed)
	}
	data, err := request()
	if err != nil && !isAbsent(err) && !errors.As(err, new(meter.ResponseCode)) {
		l.broken = err
	}
	return data, err
}

func (l *tableLoader) fetch(table meter.Table) ([]byte, error) {
	return l.ask(table, func() ([]byte, error) { return l.from.Read(l.ctx, table) })
}

// load reads a table whose size follows from another.
func (l *tableLoader) load(table meter.Table, into layout, params tables.Params, sizedBy meter.Table) error {
	data, err := l.fetch(table)
	if err != nil {
		return err
	}
	l.kept[table] = data
	return decode(table, data, into, params, sizedBy)
}

// loadCounts reads a table of counts, or else that of the limits, and says which it was.
func (l *tableLoader) loadCounts(table meter.Table, into layout) (meter.Table, error) {
	err := l.load(table, into, l.params, configTable)
	if !isAbsent(err) {
		return table, err
	}
	if limitsErr := l.load(limitsOf(table), into, l.params, configTable); !isAbsent(limitsErr) {
		return limitsOf(table), limitsErr
	} else if errors.Is(err, errNotListed) && !errors.Is(limitsErr, errNotListed) {
		err = limitsErr
	}
	return table, err
}

func decode(table meter.Table, data []byte, into layout, params tables.Params, sizedBy meter.Table) error {
	switch err := into.UnmarshalWith(data, params); {
	case err == nil:
		return nil
	case errors.Is(err, meterwire.ErrUnknownMessage):
		return fmt.Errorf("%v needs the layout of %s, which %v states and no public source describes: %w", table, unknownFormats(params, err), configTable, err)
	case errors.Is(err, meterwire.ErrShort), errors.Is(err, meterwire.ErrTrailing):
		return mismatchf(table, sizedBy, "the sizes given do not make %d bytes: %w", len(data), err)
	default:
		return &MismatchError{table, sizedBy, err}
	}
}

// unknownFormats names the formats of table 0 that may have caused err.
func unknownFormats(p tables.Params, err error) string {
	var fault *meterwire.Error
	if errors.As(err, &fault) && strings.Contains(fault.Field, "time_remaining") {
		return fmt.Sprintf("a time of day in time format %d (%v)", uint8(p.TimeFormat), p.TimeFormat)
	}
	var names []string
	for i, format := range []tables.NumberFormat{p.NumberFormat1, p.NumberFormat2} {
		if !format.Known() && (i == 0 || format != p.NumberFormat1) {
			names = append(names, fmt.Sprintf("number format %d (%v)", uint8(format), format))
		}
	}
	if p.SignFormat == tables.SignFormatUndefined {
		names = append(names, fmt.Sprintf("integer format %d", uint8(p.SignFormat)))
	}
	return strings.Join(names, " or ")
}
