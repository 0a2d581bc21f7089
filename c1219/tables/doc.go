// Package tables decodes and encodes ANSI C12.19 standard tables. To turn them into
// energy, demand and voltage, use package readout.
//
//	0         GeneralConfig      how the other tables are written, and which there are
//	1         ManufacturerID     maker, model and serial number
//	3         ModeStatus         mode and alarms
//	5         DeviceID           the name that its owner gave the meter
//	7         ProcedureRequest   starts a procedure
//	8         ProcedureResponse  its result
//	10, 11    SourceCounts       the sizes of tables 12 and 16
//	12        Units              what sources measure
//	16        SourceLinks        which sources have a unit or constants
//	20, 21    RegisterCounts     the sizes of tables 22 to 28
//	22        RegisterSelection  the source of each register
//	23        Registers          totals and demands, by tier
//	27        PresentSelection   the source of each present value
//	28        PresentValues      what the meter measures at this moment
//	52        Clock              the date and time
//	60, 61    ProfileCounts      the sizes of tables 62 to 67
//	62        ProfileControl     what the load profile records
//	63        ProfileStatus      how far it is filled
//	64 to 67  ProfileData        its blocks, each a ProfileBlock
//
// Formats and sizes differ between meters, so UnmarshalWith and AppendWith take
// [Params]. Decode table 0 first, and start from [GeneralConfig.Params]. Methods such
// as [Params.WithRegisters] then add what a table of counts says.
//
// For the clock there are shortcuts, [ClockTime] and [SetClockParameters]. A
// meter's time has no zone: this package reads it as UTC, and writes the wall
// clock of a time in whatever location that has.
package tables

//go:generate go run ../../cmd/meterwire-gen --out . ../../spec/c1219-tables.yaml
