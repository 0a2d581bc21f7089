// Package outpour decodes and encodes the messages of Outpour, the hand-pump
// sensor of charity: water, and has the rules that a server needs around them.
//
// [DecodeUplink] gives a message. [Readings] turns a [DailyLog] into hourly
// litres and the red flag. [NewClockUpdateFrom] and [NewStorageAlignment] work out
// the two commands that set up a unit, and [OTAReply.Answers] matches replies to
// commands. [RedFlagModel] repeats on the server how a unit notices a failing pump.
//
// Package [github.com/meterwire/meterwire/outpour/bodytrace] carries the messages
// to and from the units' modems, and package
// [github.com/meterwire/meterwire/outpour/simulator] is a unit to test a server with.
//
// Only product 0 is supported. Its successor, product 3, gives opcodes 2 and 7
// other meanings, so never send it these commands. Its uplinks are refused with
// [meterwire.ErrUnknownMessage].
package outpour

//go:generate go run ../cmd/meterwire-gen --out . ../spec/outpour.yaml
