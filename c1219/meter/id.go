package meter

import (
	"fmt"
	"strconv"
	"strings"
)

// MaxNumber is the largest number of a table or procedure.
const MaxNumber = 2047

// manufacturerBit tells a manufacturer's id from a standard one on the wire.
const manufacturerBit = MaxNumber + 1

// Table names a table. Its text form is "ST1" for a standard table and "MT67"
// for a manufacturer's.
type Table struct {
	Manufacturer bool
	Number       uint16
}

// StandardTable returns the table that C12.19 defines under number.
func StandardTable(number uint16) Table { return Table{Number: number} }

// ManufacturerTable returns the manufacturer's own table of that number, counted from 0.
func ManufacturerTable(number uint16) Table { return Table{Manufacturer: true, Number: number} }

// ID returns the table's id on the wire, where the manufacturer's start at
// 2048. It fails if the number is above [MaxNumber].
func (t Table) ID() (uint16, error) { return id(t).wire(tableKind) }

func (t Table) String() string { return id(t).text(tableKind) }

// MarshalText returns the text form.
func (t Table) MarshalText() ([]byte, error) { return id(t).marshal(tableKind) }

// UnmarshalText reads the text form, in either letter case.
func (t *Table) UnmarshalText(text []byte) error { return (*id)(t).parse(tableKind, string(text)) }

// Procedure names a procedure. Its text form is "SP10" for a standard procedure
// and "MP3" for a manufacturer's.
type Procedure struct {
	Manufacturer bool
	Number       uint16
}

// StandardProcedure returns the procedure that C12.19 defines under number.
func StandardProcedure(number uint16) Procedure { return Procedure{Number: number} }

// ManufacturerProcedure returns the manufacturer's own procedure of that number, counted from 0.
func ManufacturerProcedure(number uint16) Procedure {
	return Procedure{Manufacturer: true, Number: number}
}

// ID returns the procedure's id on the wire, where the manufacturer's start at
// 2048. It fails if the number is above [MaxNumber].
func (p Procedure) ID() (uint16, error) { return id(p).wire(procedureKind) }

func (p Procedure) String() string { return id(p).text(procedureKind) }

// MarshalText returns the text form.
func (p Procedure) MarshalText() ([]byte, error) { return id(p).marshal(procedureKind) }

// UnmarshalText reads the text form, in either letter case.
func (p *Procedure) UnmarshalText(text []byte) error {
	return (*id)(p).parse(procedureKind, string(text))
}

// id is what tables and procedures have in common.
type id struct {
	Manufacturer bool
	Number       uint16
}

type idKind struct{ noun, standard, manufacturer string }

var (
	tableKind     = idKind{"table", "ST", "MT"}
	procedureKind = idKind{"procedure", "SP", "MP"}
)

func (i id) wire(kind idKind) (uint16, error) {
	switch {
	case i.Number > MaxNumber:
		return 0, fmt.Errorf("no %s %s: numbers end at %d", kind.noun, i.text(kind), MaxNumber)
	case i.Manufacturer:
		return i.Number | manufacturerBit, nil
	}
	return i.Number, nil
}

func (i id) text(kind idKind) string {
	if i.Manufacturer {
		return kind.manufacturer + strconv.Itoa(int(i.Number))
	}
	return kind.standard + strconv.Itoa(int(i.Number))
}

func (i id) marshal(kind idKind) ([]byte, error) {
	if _, err := i.wire(kind); err != nil {
		return nil, err
	}
	return []byte(i.text(kind)), nil
}

func (i *id) parse(kind idKind, text string) error {
	split := min(len(text), len(kind.standard))
	manufacturer := strings.EqualFold(text[:split], kind.manufacturer)
	number, err := strconv.ParseUint(text[split:], 10, 16)
	if err != nil || number > MaxNumber || !manufacturer && !strings.EqualFold(text[:split], kind.standard) {
		return fmt.Errorf("%q is not a %s: want %s (standard) or %s (manufacturer) and a number up to %d, such as %[3]s1",
			text, kind.noun, kind.standard, kind.manufacturer, MaxNumber)
	}
	*i = id{manufacturer, uint16(number)}
	return nil
}
