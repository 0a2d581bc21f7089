// Package command is the meterwire command. The folders below it hold its parts:
//
//   - cli: what every subcommand needs, such as exit statuses, flags and output.
//   - input: standard input as a stream of payloads and JSON bodies.
//   - protocol: the protocols by name, and a session that decodes and encodes with one.
//   - explain: the table that lays out a packet.
//   - packets: the subcommands decode, encode and explain.
//   - viewer: the subcommand view, and its page.
//   - c12cmd, hayencmd and so on: one family of protocols each, with its own subcommands.
//   - commandtest: what the tests of all these share.
//
// The folder generator is the other command, meterwire-gen.
package command

import (
	"context"
	"io"

	"github.com/meterwire/meterwire/internal/command/cli"

	// Each of these registers its subcommands and protocols.
	_ "github.com/meterwire/meterwire/internal/command/c12cmd"
	_ "github.com/meterwire/meterwire/internal/command/h2odegreecmd"
	_ "github.com/meterwire/meterwire/internal/command/hayencmd"
	_ "github.com/meterwire/meterwire/internal/command/mbuscmd"
	_ "github.com/meterwire/meterwire/internal/command/outpourcmd"
	_ "github.com/meterwire/meterwire/internal/command/packets"
	_ "github.com/meterwire/meterwire/internal/command/viewer"
	_ "github.com/meterwire/meterwire/internal/command/volumetercmd"
)

// Run runs the command with the arguments after its name, and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return cli.Run(ctx, args, stdin, stdout, stderr)
}
