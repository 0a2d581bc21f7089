// Package tables decodes and encodes the ANSI C12.19 standard tables that every
// meter has:
//
//	0   GeneralConfig      how the other tables are written, and which there are
//	1   ManufacturerID     maker, model and serial number
//	7   ProcedureRequest   starts a procedure
//	8   ProcedureResponse  its result
//	52  Clock              the date and time
//
// Byte order, time format and the form of serial numbers differ between meters.
// Decode table 0 first, and give its [Format.Params] to UnmarshalWith and
// AppendWith for the others.
//
// For the clock there are shortcuts, [ClockTime] and [SetClockParameters]. A
// meter's time has no zone: this package reads it as UTC, and writes the wall
// clock of a time in whatever location that has.
package tables

//go:generate go run ../../cmd/meterwire-gen --out . ../../spec/c1219-tables.yaml
