// Package simulator is a C12.19 meter in memory, for trying programs and testing
// head-ends without hardware.
//
// A [Meter] is a [meter.Meter]; give it to c1218.Serve to put it on a stream.
// With the zero [Config] it has these tables, and procedure SP10, which sets
// its clock:
//
//	ST0   read-only  general configuration: little-endian, binary times
//	ST1   read-only  manufacturer, model and serial number
//	ST3   read-only  mode and alarms: metering, with none raised
//	ST5              identification, 20 bytes of text
//	ST7              starts a procedure when written
//	ST8   read-only  the last procedure's result
//	ST52  read-only  the clock
//	MT0              256 bytes, at first 00 to ff
//
// It also meters a household with solar panels, whose every day is the same. The
// registers (ST11, ST12, ST16, ST21 to ST23, ST27 and ST28) and 40 days of load
// profile (ST61 to ST64) follow the clock by quarters of an hour, and always agree.
//
// A Config adds and replaces tables and procedures. [ParseConfig] reads one from
// YAML, and [FormatTables] writes such a file.
package simulator
