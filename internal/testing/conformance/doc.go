// Package conformance has only tests. They make random specs, generate and
// compile them, and check that the generated code and the engine agree on values,
// bytes, JSON, computed fields, readings, and the kind, field and offset of each
// error. The specs in testdata are tried with them.
//
// The default run is small. For longer ones:
//
//	go test ./internal/testing/conformance -timeout 1h -run Agree -specs 200 -seed 1000
//	go test ./internal/testing/conformance -timeout 1h -run Sound -mutants 1000 -seed 1000
//	go test ./internal/testing/conformance -run Awkward -names
//	go test ./internal/testing/conformance -run Agree -arm
//
// A failure names its spec's seed. To run that spec alone, and keep it and its code:
//
//	go test ./internal/testing/conformance -run Agree -specs 1 -seed 1017 -keep DIR
package conformance
