// Package readout turns the tables of an ANSI C12.19 meter into readings: energy by
// direction and tier, demand with its time, voltage, current, alarms and the load
// profile.
//
// [Read] takes the tables from a meter, or from [Tables] in memory. It works out the
// layout of each table from the others, and never writes. Over the air, send the
// requests of [Programs] to the meter's endpoint, and give each answer to [ReadResponse].
//
// Nothing is guessed. A value whose unit or worth the meter does not state comes as a
// [RawValue], with the reason. [Options.Sources] and [Options.Multiplier] supply
// what is missing.
//
// Only the layouts of tables 0, 23 and 28 have been checked against bytes from a real
// meter, and the last two only in part. The manual's page c1219-read.md lists what is assumed.
package readout
