// Package simulator is an Outpour unit in software, for testing a server with no
// pump on the desk.
//
// A [Unit] has a clock that the caller advances. It takes hourly volumes and
// commands, and gives the uplinks that firmware 2.1 would send. A [Script] drives a
// unit from text, and a [Fleet] makes up many pumps, some of which break.
//
// Sensing by the pads, the flash memory and the modem are not simulated. The pad
// figures of a log are zero, every message arrives, and a firmware upgrade only
// reboots the unit.
package simulator
