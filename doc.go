// Package meterwire holds what all meterwire codecs share.
//
// Each protocol is a package below this one, generated from a YAML spec: outpour,
// hayen, h2odegree, volumeter and c1219. All have the same shape. DecodeUplink and
// DecodeDownlink return a [Message] for a type switch, every message encodes
// back with MarshalBinary, and a bad packet gives an [Error] with its field and
// byte offset.
//
// [ParseUplink] takes the packet out of a LoRaWAN network server's webhook, and a
// protocol's Readings function turns a message into [Reading] values in common units.
//
// To generate a codec for another device, run
// github.com/meterwire/meterwire/cmd/meterwire-gen from go generate.
package meterwire
