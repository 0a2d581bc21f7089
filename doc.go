// Package meterwire holds what all meterwire codecs share: the [Message]
// interface that generated messages implement, and the [Error] that they return.
//
// The codecs are in the packages below this one, each generated from a YAML
// spec. To generate one for another device, run
// github.com/meterwire/meterwire/cmd/meterwire-gen from go generate.
package meterwire
