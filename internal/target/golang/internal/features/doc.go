// Package features is generated from specs that use every feature of the
// language. Its generated files are the emitter's golden text, and its tests
// compile and run them. The vectors' bytes were worked out from the layouts, apart
// from this project's code.
package features

//go:generate go run github.com/meterwire/meterwire/cmd/meterwire-gen numbers.yaml bits.yaml lists.yaml unions.yaml frames.yaml codings.yaml shapes.yaml large.yaml meaning.yaml
