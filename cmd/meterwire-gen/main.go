// Meterwire-gen turns a YAML description of a device's packets into a Go codec
// with tests. It is meant for go generate:
//
//	//go:generate go tool meterwire-gen sensor.yaml
//
// Usage:
//
//	meterwire-gen [--out DIR] [--target LIST] [--check] SPEC...
//	meterwire-gen init NAME
//	meterwire-gen compat OLD NEW
//
// Run it with --help for the details.
package main

import (
	"os"

	"github.com/meterwire/meterwire/internal/command/generator"
)

func main() {
	os.Exit(generator.Run(os.Args[1:], os.Stdout, os.Stderr))
}
