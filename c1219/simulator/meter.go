package simulator

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"sync"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// Meter is a simulated meter. It is safe for concurrent use.
//
// It refuses a table that it lacks, a read that starts past a table's end and a
// write to a read-only table with [meter.ErrInappropriateAction], and a write
// that reaches past the end with [meter.ErrOperationNotPossible].
type Meter struct {
	format     tables.Format
	procedures map[meter.Procedure]Procedure
	clock      *clock // nil if the meter has none
	// hasLoad is set if the meter has the default registers and load profile.
	hasLoad bool

	running  sync.Mutex // held for the whole of a procedure, and taken before mu
	sequence uint8      // of the last procedure

	mu     sync.Mutex
	tables map[meter.Table]Table
}

var _ meter.Meter = (*Meter)(nil)

// New returns a meter with its own copy of the tables.
func New(config Config) (*Meter, error) {
	if err := config.check(); err != nil {
		return nil, err
	}
	format, err := config.format()
	if err != nil {
		return nil, err
	}
	m := &Meter{format: format, procedures: map[meter.Procedure]Procedure{}}
	if m.tables, err = defaultTables(format.Params()); err != nil {
		return nil, err
	}
	if m.hasLoad = config.wantsLoad(); m.hasLoad {
		for id := range loadTables {
			m.tables[id] = Table{ReadOnly: true}
		}
		m.tables[statusTable] = Table{Data: meteringStatus(format.Params()), ReadOnly: true}
	}
	for id, table := range config.Tables {
		m.tables[id] = Table{Data: bytes.Clone(table.Data), ReadOnly: table.ReadOnly}
	}
	if start, given := config.Tables[clockTable]; given || format.TimeFormat != tables.TimeFormatNone {
		m.clock = newClock(format.Params(), config.Now)
		if given {
			if err := m.clock.startAt(start.Data); err != nil {
				return nil, &tableError{clockTable, err}
			}
		}
		m.tables[clockTable] = Table{ReadOnly: true}
		m.procedures[setClockProcedure] = m.clock.set
	}
	maps.Copy(m.procedures, config.Procedures)

	// Table 0 is read-only, because a write could not change the format.
	general, given := m.tables[configTable]
	general.ReadOnly = true
	m.tables[configTable] = general
	if !given {
		if general.Data, err = m.describe(); err != nil {
			return nil, err
		}
		m.tables[configTable] = general
	}
	return m, nil
}

// Format returns the format that table 0 states.
func (m *Meter) Format(ctx context.Context) (meter.Format, error) {
	return meter.Format{BigEndian: m.format.BigEndian, Time: meter.TimeFormat(m.format.TimeFormat)}, ctx.Err()
}

// Read returns a whole table.
func (m *Meter) Read(ctx context.Context, table meter.Table) ([]byte, error) {
	return m.read(ctx, table, func(data []byte) ([]byte, error) { return data, nil })
}

// ReadPartial returns length bytes from offset, or fewer if the table ends first.
func (m *Meter) ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error) {
	return m.read(ctx, table, func(data []byte) ([]byte, error) {
		if offset < 0 || length < 0 || offset >= len(data) {
			return nil, meter.ErrInappropriateAction
		}
		return data[offset:][:min(length, len(data)-offset)], nil
	})
}

func (m *Meter) read(ctx context.Context, id meter.Table, part func([]byte) ([]byte, error)) ([]byte, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	table, err := m.table(ctx, id)
	if err == nil && id == clockTable {
		table.Data, err = m.clock.table()
	}
	if build, ok := loadTables[id]; err == nil && ok && m.hasLoad {
		table.Data, err = m.loadTable(build)
	}
	if err == nil {
		table.Data, err = part(table.Data)
	}
	if err != nil {
		return nil, fmt.Errorf("read %v: %w", id, err)
	}
	return append([]byte{}, table.Data...), nil
}

// Write replaces a table. Data shorter than the table replaces its start,
// because some clients send a partial write at offset 0 as a full one.
func (m *Meter) Write(ctx context.Context, table meter.Table, data []byte) error {
	return m.WritePartial(ctx, table, 0, data)
}

// WritePartial replaces the bytes from offset. A refused write changes nothing.
func (m *Meter) WritePartial(ctx context.Context, table meter.Table, offset int, data []byte) error {
	var err error
	switch {
	case table != requestTable:
		err = m.write(ctx, table, offset, data)
	case offset != 0:
		err = meter.ErrOperationNotPossible
	default:
		err = m.writeRequest(ctx, data)
	}
	if err != nil {
		return fmt.Errorf("write %v: %w", table, err)
	}
	return nil
}

func (m *Meter) write(ctx context.Context, id meter.Table, offset int, data []byte) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch table, err := m.table(ctx, id); {
	case err != nil:
		return err
	case table.ReadOnly:
		return meter.ErrInappropriateAction
	case offset < 0 || offset > len(table.Data)-len(data):
		return meter.ErrOperationNotPossible
	default:
		copy(table.Data[offset:], data)
		return nil
	}
}

func (m *Meter) table(ctx context.Context, id meter.Table) (Table, error) {
	table, ok := m.tables[id]
	if err := ctx.Err(); err != nil || ok {
		return table, err
	}
	return table, meter.ErrInappropriateAction
}
