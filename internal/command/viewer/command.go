// Package viewer is "meterwire view": a page that shows packets, and the server behind it.
//
// The server keeps only the specs. Each request brings its input and choices, and is decoded
// by a session as the other commands open it. The page, in the folder page, only draws the
// answers; page/types.js describes them. A field's value is always sent as text, because
// JavaScript's numbers would round it.
package viewer

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func init() { cli.AddCommands(newView) }

func newView() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "view [PROTOCOL]",
		Short: "Look at packets in a browser",
		Long: `Serve a page that shows a packet's bytes, fields and readings side by side, and
print its address. On the page you can paste a payload, edit its fields, copy it
as a vector, and chart a log. The page follows a spec as you save it.

The flags are those of decode, and give the page its first choices. Without
PROTOCOL, you choose a built-in one on the page.

` + protocol.Help(),
		Example: `  meterwire view
  meterwire view h2odegree --liters-per-pulse 10
  meterwire view sensor.yaml --listen 9000`,
	}
	address := cmd.Flags().String("listen", "", "serve at this `ADDRESS`: a port on loopback, or HOST:PORT (default "+defaultAddress+", or a free port)")
	flags := protocol.AddFlags(cmd, "")
	flags.AddOwn(cmd, true)
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) > 1 {
			return errors.New("too many arguments: paste the payload on the page")
		}
		return nil
	}

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		protocols := newCatalog(flags.Choices())
		if len(args) == 1 {
			if err := protocols.startWith(args[0], flags.Files.ImportRoot); err != nil {
				return err
			}
		}
		if err := protocols.checkFlags(); err != nil {
			return err
		}
		at, err := listen(*address)
		if err != nil {
			return err
		}
		if at.secret != "" {
			cli.Warn(cmd, errors.New("warning: other machines can reach the viewer, and nothing is encrypted; whoever has this address can use it"))
		}
		ctx, stop := cli.UntilInterrupted(cmd)
		defer stop()
		fmt.Fprintln(cmd.OutOrStdout(), at.url())
		return serve(ctx, at, protocols)
	}
	return cmd
}

// serve does not wait for requests when it ends, since none changes anything.
func serve(ctx context.Context, at *site, protocols *catalog) error {
	server := &http.Server{Handler: at.guard(routes(protocols)), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(at.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
