// Package downstream tests the generator as other modules use it, through the
// go command. The tests use no network: they take other modules from the module cache.
package downstream

// The example is a module of its own, which go generate would not enter.
//go:generate go run ../../../cmd/meterwire-gen ../../../examples/downstream/flow.yaml
