// Command meterwire decodes, encodes and explains the packets of utility meters.
// Run "meterwire --help" for its commands.
package main

import (
	"context"
	"os"

	"github.com/meterwire/meterwire/internal/command"
)

func main() {
	os.Exit(command.Run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
