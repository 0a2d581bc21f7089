package simulator

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// Config is what a meter has beyond, or in place of, the defaults.
type Config struct {
	// Format is the byte order and time format; without a time format,
	// [meter.TimeBinary]. Leave it zero if Tables has ST0, which then decides.
	Format meter.Format
	// Tables may have any table but ST7 and ST8. ST52 gives the time at which the
	// clock starts. Unless ST0 is given, it is made to list the other tables.
	// With ST0, or any of ST10 to ST29 and ST60 to ST69, the meter has no default
	// alarms, registers or load profile, since those would not agree with it.
	Tables map[meter.Table]Table
	// Procedures may also replace SP10.
	Procedures map[meter.Procedure]Procedure
	// Now drives the clock, which shows its wall time until it is set. By default
	// it is the present time in UTC. A constant gives a clock that stands still.
	Now func() time.Time
}

// Table is the first contents of a table. Its size never changes.
type Table struct {
	Data     []byte
	ReadOnly bool
}

// Procedure runs a procedure. It may read and write the meter's tables, other than ST7.
type Procedure func(parameters []byte) (result meter.ProcedureResult, data []byte)

var (
	configTable   = meter.StandardTable(0)
	identityTable = meter.StandardTable(1)
	statusTable   = meter.StandardTable(3)
	deviceTable   = meter.StandardTable(5)
	requestTable  = meter.StandardTable(7)
	responseTable = meter.StandardTable(8)
	clockTable    = meter.StandardTable(52)

	setClockProcedure = meter.StandardProcedure(10)
)

// tableError is a fault in one table of a Config.
type tableError struct {
	table meter.Table
	err   error
}

func (e *tableError) Error() string { return fmt.Sprintf("table %v: %v", e.table, e.err) }
func (e *tableError) Unwrap() error { return e.err }

func (c Config) check() error {
	for table := range c.Tables {
		if _, err := table.ID(); err != nil {
			return err
		}
		if table == requestTable || table == responseTable {
			return &tableError{table, errors.New("it belongs to the procedures and cannot be given")}
		}
	}
	for id, run := range c.Procedures {
		if _, err := id.ID(); err != nil {
			return err
		}
		if run == nil {
			return fmt.Errorf("procedure %v is nil", id)
		}
	}
	return nil
}

// wantsLoad reports whether the default registers and load profile would agree with the tables given.
func (c Config) wantsLoad() bool {
	for id := range c.Tables {
		if decade := id.Number / 10; !id.Manufacturer && (id == configTable || decade == 1 || decade == 2 || decade == 6) {
			return false
		}
	}
	return true
}

// format returns the format that the meter's table 0 states.
func (c Config) format() (tables.Format, error) {
	given, ok := c.Tables[configTable]
	if !ok {
		if c.Format.Time > meter.TimeSeconds {
			return tables.Format{}, fmt.Errorf("time format %d is not defined", c.Format.Time)
		}
		format := tables.Format{BigEndian: c.Format.BigEndian, CharFormat: 1, AccessMethod: 1, TimeFormat: tables.TimeFormatBinary}
		if c.Format.Time != meter.TimeNone {
			format.TimeFormat = tables.TimeFormat(c.Format.Time)
		}
		return format, nil
	}
	if c.Format != (meter.Format{}) {
		return tables.Format{}, &tableError{configTable, errors.New("it states the byte order and time format, so those cannot be given as well")}
	}
	var start tables.ConfigStart
	if err := start.UnmarshalBinary(given.Data); err != nil {
		return tables.Format{}, &tableError{configTable, err}
	}
	return start.Format, nil
}

func defaultTables(params tables.Params) (map[meter.Table]Table, error) {
	identity := tables.ManufacturerID{Manufacturer: "MWIR", Model: "SIM", HardwareVersion: 1, FirmwareVersion: 1}
	device := fmt.Appendf(nil, "%-20s", "SIMULATED METER")
	if params.BCDSerial {
		identity.SerialDigits.Present, identity.SerialDigits.Value = true, [8]byte{7: 1}
		device = make([]byte, 10)
	} else {
		identity.Serial.Present, identity.Serial.Value = true, "00000001"
	}
	identityData, identityErr := identity.AppendWith(nil, params)
	request, requestErr := new(tables.ProcedureRequest).AppendWith(nil, params)
	response, responseErr := new(tables.ProcedureResponse).AppendWith(nil, params)
	ramp := make([]byte, 256)
	for i := range ramp {
		ramp[i] = byte(i)
	}
	return map[meter.Table]Table{
		identityTable:              {Data: identityData, ReadOnly: true},
		deviceTable:                {Data: device},
		requestTable:               {Data: request},
		responseTable:              {Data: response, ReadOnly: true},
		meter.ManufacturerTable(0): {Data: ramp},
	}, errors.Join(identityErr, requestErr, responseErr)
}

// describe returns a table 0 that lists the meter's tables and procedures.
func (m *Meter) describe() ([]byte, error) {
	config := tables.GeneralConfig{
		Format: m.format, DeviceClass: [4]byte([]byte("MWIR")), Nameplate: tables.NameplateElectric,
		MaxProcedureParams: 255, MaxProcedureResponse: 255, Version: 1,
	}
	if m.hasLoad {
		const standardStatusSize = 4
		config.ManufacturerStatusSize = uint8(min(max(len(m.tables[statusTable].Data)-standardStatusSize, 0), 255))
	}
	config.StandardTables, config.WritableStandardTables = m.tableSets(false)
	config.ManufacturerTables, config.WritableManufacturerTables = m.tableSets(true)
	config.StandardProcedures = procedureSet(maps.Keys(m.procedures), false)
	config.ManufacturerProcedures = procedureSet(maps.Keys(m.procedures), true)
	return config.MarshalBinary()
}

func (m *Meter) tableSets(manufacturer bool) (present, writable []byte) {
	for id, table := range m.tables {
		if id.Manufacturer == manufacturer {
			present = withBit(present, id.Number, true)
			writable = withBit(writable, id.Number, !table.ReadOnly)
		}
	}
	return present, writable
}

func procedureSet(ids iter.Seq[meter.Procedure], manufacturer bool) (set []byte) {
	for id := range ids {
		if id.Manufacturer == manufacturer {
			set = withBit(set, id.Number, true)
		}
	}
	return set
}

// withBit makes room for a number in a set, and adds it if member is true. A set
// has at most 255 bytes, so table 0 cannot list the numbers from 2040.
func withBit(set []byte, number uint16, member bool) []byte {
	index := int(number / 8)
	if index >= 255 {
		return set
	}
	set = append(set, make([]byte, max(0, index+1-len(set)))...)
	if member {
		set[index] |= 1 << (number % 8)
	}
	return set
}
