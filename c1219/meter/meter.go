// Package meter is what a C12.19 program needs from a meter: its tables, its
// procedures, and the ways in which an access can fail.
//
// Package c1218 has a [Meter] that talks over an optical port or a socket.
// Implement the interface yourself to run programs over another link.
package meter

import (
	"context"
	"fmt"
)

// Meter gives access to the tables and procedures of one meter.
//
// Calls come one at a time, with pauses of any length between them, so an
// implementation whose session times out opens a new one by itself. It keeps no
// reference to the slices that it is given, and the caller owns those it returns.
//
// A refusal by the meter is, or wraps, a [ResponseCode]; a procedure that did
// not complete a [*ProcedureError]; and a failure to talk to the meter a
// [*LinkError]. A call that its context ends returns an error that wraps the
// context's.
type Meter interface {
	// Read returns a whole table.
	Read(ctx context.Context, table Table) ([]byte, error)
	// ReadPartial returns length bytes from offset, or fewer if the table ends first.
	ReadPartial(ctx context.Context, table Table, offset, length int) ([]byte, error)
	// Write replaces a whole table.
	Write(ctx context.Context, table Table, data []byte) error
	// WritePartial replaces the bytes from offset, even 0, and leaves the others alone.
	WritePartial(ctx context.Context, table Table, offset int, data []byte) error
	// Call runs a procedure, waits for it to finish, and returns its response data.
	Call(ctx context.Context, procedure Procedure, parameters []byte) ([]byte, error)
	// Format tells how the meter lays out values, as its table 0 states.
	Format(ctx context.Context) (Format, error)
}

// LimitedReader is a [Meter] that can stop reading a table early, which counts on a slow line.
type LimitedReader interface {
	Meter
	// ReadAtMost returns the first limit bytes of what Read would return.
	ReadAtMost(ctx context.Context, table Table, limit int) ([]byte, error)
}

// ReadAtMost returns the first limit bytes of a table, or all of a shorter one.
// Unless m is a [LimitedReader], it reads the whole table to get them.
func ReadAtMost(ctx context.Context, m Meter, table Table, limit int) ([]byte, error) {
	if limit < 0 {
		return nil, fmt.Errorf("read %v: limit %d is negative", table, limit)
	}
	if limited, ok := m.(LimitedReader); ok {
		return limited.ReadAtMost(ctx, table, limit)
	}
	data, err := m.Read(ctx, table)
	return data[:min(len(data), limit)], err
}

// The largest values that an access can state.
const (
	// MaxOffset is the largest offset of a partial access.
	MaxOffset = 1<<24 - 1
	// MaxLength is the most bytes that one access reads or writes.
	MaxLength = 1<<16 - 1
)

// Format is how a meter lays out the values in its tables.
type Format struct {
	// BigEndian is whether the most significant byte of a number comes first.
	BigEndian bool
	// Time is the layout of a date and time.
	Time TimeFormat
}

// TimeFormat is a layout of a date and time, numbered as in table 0.
type TimeFormat uint8

// The time formats.
const (
	TimeNone    TimeFormat = 0 // the meter has no clock
	TimeBCD     TimeFormat = 1 // year, month, day, hour, minute and second, a BCD byte each
	TimeBinary  TimeFormat = 2 // the same six parts, a binary byte each
	TimeMinutes TimeFormat = 3 // minutes since 1970 in four bytes, then seconds in one
	TimeSeconds TimeFormat = 4 // seconds since 1970 in four bytes
)
