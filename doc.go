// Package meterwire holds what all meterwire codecs share.
//
// The packages outpour, hayen, h2odegree and volumeter are each generated from a YAML
// spec, and have the same shape. DecodeUplink returns a [Message] for a type switch, and
// so does DecodeDownlink where a protocol has commands. Every message encodes back with
// MarshalBinary, and a bad packet gives an [Error] with its field and byte offset. Package
// c1219 has protobuf messages inside a generated header, and the packages below it talk
// to ANSI meters.
//
// [ParseUplink] takes the packet out of a LoRaWAN network server's webhook, and a
// protocol's Readings function turns a message into [Reading] values in common units.
// Package fleet does all of that in one call, for a mix of meters.
//
// To generate a codec for another device, run
// github.com/meterwire/meterwire/cmd/meterwire-gen from go generate. To load its spec
// while your program runs, use package gen/dynamic.
package meterwire
