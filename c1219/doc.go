// Package c1219 builds, encodes and decodes C12.19 program sequences: lists of
// table reads, writes and procedures that a head-end sends to an On-Ramp Wireless
// endpoint, which runs them on its ANSI meter and answers.
//
// Make a [Request] from constructors such as [Read], [WritePartial] and [Audit],
// check it with [Request.Validate], encode it with [Request.MarshalBinary], and
// cut it up for the radio with [Split]. [DecodeUplink] reads the [Response]. The
// messages are protobuf types too, so proto.Equal and prototext work on them;
// proto.Marshal gives a body with no header and no profile applied.
//
// Some numbers of the protocol are not public. A [Profile] holds them. The default
// one is assumed, and has not been tested against On-Ramp hardware: if its table
// types are wrong, a real meter writes the wrong table.
//
// This package is all that a head-end needs. Beside it:
//
//   - load reads programs and profiles from files;
//   - executor runs programs, as an endpoint does;
//   - meter is the interface that they run against;
//   - c1218 is the link to a real meter, and tables decodes its standard tables;
//   - readout turns those tables into energy, demand and other readings;
//   - simulator is a meter in memory.
package c1219

//go:generate go run ./internal/protogen ../spec/c1219.proto c1219.pb.go
